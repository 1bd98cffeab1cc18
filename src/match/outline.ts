// The goal and the data as two labelled graphs of one kind, so that invariants of nodes can be compared across them.
import { mix } from '../engine/storage/arrays.js';
import { Relation } from '../engine/storage/relation.js';
import type { Table } from '../engine/storage/table.js';
import {
  isAtomConstraint,
  shapeOf,
  type Admits,
  type AtomConstraint,
  type Network,
} from './constraint.js';
import { SLICE, type Work } from '../engine/work.js';

/** Heights are taken along all links together, and along each of so many of the goal's commonest kinds of link. */
const SINGLE_KINDS = 2;

const COLOUR_ROUNDS = 6;

/** The height of a node that leads to a cycle. */
const ENDLESS = 2 ** 31 - 1;

interface Graph {
  readonly nodes: number;
  /** Rows of `from`, `to` and a kind. An atom with one variable is a loop. */
  readonly edges: Table;
}

export interface Outline {
  readonly goal: Graph;
  readonly data: Graph;
  /** The kinds of the atoms with several variables, the commonest first. */
  readonly links: readonly number[];
}

/** An atom, and each row with its constants, is an edge from its first variable's column to its last. No edge repeats, though an atom may. */
export function* outlineOf({ facts, size, constraints }: Network): Work<Outline> {
  const goal = new Relation('', 3);
  const data = new Relation('', 3);
  const kinds = new Map<string, number>();
  const linkCounts = new Map<number, number>();
  let nodes = 0;
  function* addRows(pattern: AtomConstraint, from: number, to: number, kind: number): Work<void> {
    const { rows, arity } = pattern.relation;
    const lookup = facts.lookup(pattern, () => false);
    for (
      let row = lookup.first(pattern.constants);
      row >= 0;
      row = lookup.next(row, pattern.constants)
    ) {
      const isNew = data.add([rows[row * arity + from], rows[row * arity + to], kind]);
      nodes = Math.max(nodes, rows[row * arity + from] + 1, rows[row * arity + to] + 1);
      if (isNew && data.size % SLICE === 0) yield;
    }
  }
  for (const pattern of constraints.filter(isAtomConstraint)) {
    const from = pattern.variables.findIndex((variable) => variable >= 0);
    const to = pattern.variables.findLastIndex((variable) => variable >= 0);
    const shape = shapeOf(pattern);
    const kind = kinds.get(shape) ?? kinds.size;
    if (kind === kinds.size) yield* addRows(pattern, from, to, kind);
    kinds.set(shape, kind);
    if (from !== to) linkCounts.set(kind, (linkCounts.get(kind) ?? 0) + 1);
    if (goal.add([pattern.variables[from], pattern.variables[to], kind]) && goal.size % SLICE === 0)
      yield;
  }
  const links = [...linkCounts].sort((one, other) => other[1] - one[1]).map(([kind]) => kind);
  return { goal: { nodes: size, edges: goal }, data: { nodes, edges: data }, links };
}

/** The longest walk from each node, along the edges of some kinds, that leaves by column `from`. */
function heightsOf(
  { nodes, edges: { rows, size } }: Graph,
  kinds: ReadonlySet<number>,
  from: 0 | 1,
): Int32Array {
  const unsettled = new Int32Array(nodes);
  const firstArrival = new Int32Array(nodes).fill(-1);
  const nextArrival = new Int32Array(size);
  for (let edge = 0; edge < size; edge++) {
    if (!kinds.has(rows[3 * edge + 2])) continue;
    unsettled[rows[3 * edge + from]]++;
    nextArrival[edge] = firstArrival[rows[3 * edge + 1 - from]];
    firstArrival[rows[3 * edge + 1 - from]] = edge;
  }
  const heights = unsettled.map((count) => (count === 0 ? 0 : ENDLESS));
  const settled: number[] = [];
  for (let node = 0; node < nodes; node++) if (heights[node] === 0) settled.push(node);
  // Nodes settle in order of height, so the last successor to settle is the highest.
  for (const node of settled) {
    for (let edge = firstArrival[node]; edge >= 0; edge = nextArrival[edge]) {
      const source = rows[3 * edge + from];
      if (--unsettled[source] > 0) continue;
      heights[source] = heights[node] + 1;
      settled.push(source);
    }
  }
  return heights;
}

/** A match maps walks to walks, so no value is lower than its variable. This tells the cells of a list of equal items apart. */
export function* highEnough({ goal, data, links }: Outline): Work<Admits> {
  const measures: { needed: Int32Array; offered: Int32Array }[] = [];
  for (const kinds of links.length > 1
    ? [links, ...links.slice(0, SINGLE_KINDS).map((kind) => [kind])]
    : [links]) {
    for (const from of [0, 1] as const) {
      measures.push({
        needed: heightsOf(goal, new Set(kinds), from),
        offered: heightsOf(data, new Set(kinds), from),
      });
      yield;
    }
  }
  return (variable, value) =>
    measures.every(({ needed, offered }) => needed[variable] <= (offered[value] ?? 0));
}

/** Colour refinement: a hash of each node's surroundings. */
function* coloursOf({ nodes, edges: { rows, size } }: Graph): Work<Int32Array> {
  let colours = new Int32Array(nodes);
  for (let round = 0; round < COLOUR_ROUNDS; round++) {
    const refined = new Int32Array(nodes);
    for (let at = 0; at < 3 * size; at += 3) {
      refined[rows[at]] += mix(mix(1, rows[at + 2]), colours[rows[at + 1]]);
      refined[rows[at + 1]] += mix(mix(-7, rows[at + 2]), colours[rows[at]]);
    }
    colours = refined;
    yield;
  }
  return colours;
}

/** A guess that is right where the data holds a copy of the goal: a value looks like its variable. Undefined if some variable has no such value. */
export function* lookAlike({ goal, data }: Outline): Work<Admits | undefined> {
  const wanted = yield* coloursOf(goal);
  const offered = yield* coloursOf(data);
  const missing = new Set(wanted);
  for (const colour of offered) missing.delete(colour);
  return missing.size > 0 ? undefined : (variable, value) => wanted[variable] === offered[value];
}
