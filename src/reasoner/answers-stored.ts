// Some answers at little cost: the matches among the facts that are stored anyway, with no path or equality spelled out.
import type { Budget } from '../engine/budget.js';
import { variablesOf, type Atom } from '../logic/atom.js';
import { isVariable } from '../logic/term.js';
import { Candidates } from '../match/candidates.js';
import { constraintsByVariable, Facts, FREE } from '../match/constraint.js';
import { finishWithin, SLICE, type Work } from '../engine/work.js';
import { SEED, seedAtom, type Seed } from './question.js';
import { assumeKnownRows } from './listing/rows.js';
import type { Scope } from './scope.js';
import type { Workspace } from './workspace.js';

/** A search that tries more values than this is better left to the generated joins. */
const MOST_STEPS = 1 << 18;

/** Takes a binding, and says whether it wants more. */
export type Take = (binding: Int32Array) => boolean;

function* offer(
  { database, vocabulary }: Workspace,
  body: readonly Atom[],
  variables: readonly string[],
  take: Take,
): Work<void> {
  const facts = new Facts(database);
  const numbers = new Map([...variablesOf(body)].map((name, number) => [name, number]));
  const constraints = body.map((atom) =>
    facts.constrain(
      atom,
      atom.args.map((term) => (isVariable(term) ? numbers.get(term.name)! : -1)),
    ),
  );
  const assignment = new Int32Array(numbers.size);
  if (
    numbers.size === 0 ||
    constraints.some(
      ({ variables, holds }) => variables.every((number) => number < 0) && !holds(assignment),
    )
  )
    return;
  const network = {
    facts,
    size: numbers.size,
    constraints,
    byVariable: constraintsByVariable(constraints, numbers.size),
  };
  const levels = Array.from(assignment, (_zero, depth) => ({
    candidates: new Candidates(network, depth, (other) => other < depth),
    tried: new Set<number>(),
  }));
  const binding = new Int32Array(variables.length);

  for (let depth = 0, steps = 1; depth >= 0 && steps < MOST_STEPS; steps++) {
    if (steps % SLICE === 0) yield;
    const { candidates, tried } = levels[depth];
    const value = (assignment[depth] = candidates.next(assignment));
    if (value === FREE) {
      candidates.restart();
      tried.clear();
      depth--;
    } else if (
      tried.size < tried.add(value).size &&
      !vocabulary.isHidden(value) &&
      candidates.accepts(assignment)
    ) {
      if (depth < levels.length - 1) depth++;
      else if (!take(binding.map((_old, column) => assignment[numbers.get(variables[column])!])))
        return;
    }
  }
}

/** Assumes the seed's rows, and gives a body that only they satisfy. */
export function withSeed(scope: Scope, body: readonly Atom[], seed?: Seed): readonly Atom[] {
  if (seed === undefined) return body;
  assumeKnownRows(scope, SEED, seed.table);
  return [seedAtom(seed), ...body];
}

/** Hands over the values of `variables` in one match of a normalized body after another, each match once. It may stop at any time. */
export function offerStoredAnswers(
  workspace: Workspace,
  body: readonly Atom[],
  variables: readonly string[],
  take: Take,
  budget: Budget,
): Promise<void> {
  return finishWithin(
    offer(workspace, body, variables, take),
    budget,
    workspace.database.factCount,
  );
}
