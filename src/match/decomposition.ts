import type { Component } from './components.js';
import { Heap } from './heap.js';
import { SLICE, type Work } from '../engine/work.js';

/** Eliminating a variable costs the square of its degree, and a wider bag is of no use. */
const MAX_SEPARATOR = 24;

/**
 * A tree decomposition (Pichler et al., Definition 2) with a bag for each variable: the variable and its separator.
 * The bag's parent is that of the separator's last variable in `order`.
 */
export interface Decomposition {
  /** Every variable, from the root down: the reverse of the order of elimination. */
  readonly order: readonly number[];
  /** The place of each variable in `order`. */
  readonly ranks: readonly number[];
  readonly separators: readonly (readonly number[])[];
  /** So many variables at the start of `order` share the root bag, and have no separator. More than one makes a goal dense. */
  readonly core: number;
  readonly width: number;
}

function* neighboursOf({ variables, columns }: Component): Work<Set<number>[]> {
  const neighbours = variables.map(() => new Set<number>());
  for (const [at, scope] of columns.entries()) {
    for (const one of scope)
      for (const other of scope)
        if (one !== other && one >= 0 && other >= 0) neighbours[one].add(other);
    if (at % SLICE === SLICE - 1) yield;
  }
  return neighbours;
}

function breadthFirst(neighbours: readonly Set<number>[], root: number): number[] {
  const reached = new Set([root]);
  for (const variable of reached)
    for (const neighbour of neighbours[variable]) reached.add(neighbour);
  return [...reached];
}

/**
 * Eliminates a variable of least degree, again and again, and the root last. Ties go to the variable farthest from the root,
 * so that on the way down nearly every variable shares an atom with one above it.
 */
export function* decompose(component: Component, root: number): Work<Decomposition> {
  const neighbours = yield* neighboursOf(component);
  const farthestFirst = breadthFirst(neighbours, root).reverse();
  const places = inverse(farthestFirst);
  const queue = new Heap(neighbours.length);
  const offer = (variable: number): void => {
    if (variable !== root && neighbours[variable].size <= MAX_SEPARATOR)
      queue.push(places[variable], neighbours[variable].size);
  };
  farthestFirst.forEach(offer);

  const separators: number[][] = neighbours.map(() => []);
  const eliminated: number[] = [];
  let width = 0;
  let steps = 0;
  while (queue.size > 0) {
    const { item, priority } = queue.pop();
    const variable = farthestFirst[item];
    if (priority !== neighbours[variable].size) continue;
    const separator = (separators[variable] = [...neighbours[variable]]);
    neighbours[variable].clear();
    for (const one of separator) {
      neighbours[one].delete(variable);
      for (const other of separator) if (other !== one) neighbours[one].add(other);
      offer(one);
    }
    eliminated.push(variable);
    width = Math.max(width, separator.length);
    if ((steps += separator.length ** 2) < SLICE) continue;
    steps = 0;
    yield;
  }
  const core = farthestFirst.filter((variable) => separators[variable].length === 0);
  const order = eliminated.concat(core).reverse();
  return {
    order,
    ranks: inverse(order),
    separators,
    core: core.length,
    width: Math.max(width, core.length - 1),
  };
}

function inverse(permutation: readonly number[]): number[] {
  const places = permutation.slice();
  permutation.forEach((item, place) => (places[item] = place));
  return places;
}

/** The variable farthest from the root, or -1 if there is none. Its bag holds all the variables of a condition or separator. */
export function deepest(variables: readonly number[], { ranks }: Decomposition): number {
  let found = -1;
  for (const variable of variables)
    if (variable >= 0 && (found < 0 || ranks[variable] > ranks[found])) found = variable;
  return found;
}
