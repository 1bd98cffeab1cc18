// Recognizes the clauses that are products of matrices.

import { isSlot, type Clause, type Operand, type Test } from '../joins/clause.js';

/** A body atom with two variables, read from one to the other. */
export interface Hop {
  /** Its place in the body. */
  readonly position: number;
  readonly from: Operand;
  readonly to: Operand;
}

/**
 * A clause `h(x, y) :- a(x, z), b(z, w), ..., c(v, y)`, whose atoms lead from one variable of its
 * head to the other. An atom may be turned either way, and may have constants in other columns.
 * The other atoms have one variable or none.
 */
export interface Chain {
  readonly hops: readonly Hop[];
  /** For each variable along the chain, the places of the atoms that have only that one. */
  readonly guards: readonly (readonly number[])[];
  /** The tests that matter. Like the negated atoms, they read only the head's variables. */
  readonly tests: readonly Test[];
}

/** Whether the test only keeps the clause from deriving one of its premises, as `skipTautologies` adds. */
function isIdle({ operator, args: [left, right] }: Test, { head, body }: Clause): boolean {
  const merged = (args: readonly Operand[]): string =>
    args.map((operand) => (operand === left ? right : operand)).join();
  return (
    operator === 'distinct' &&
    body.some(
      ({ relation, args }) => relation === head.relation && merged(args) === merged(head.args),
    )
  );
}

/** The chain that starts at the head's first variable, if the clause is one. */
export function chainOf(clause: Clause): Chain | undefined {
  if (clause.calculations.length > 0) return undefined;
  const ends = clause.head.args.filter(isSlot);
  const slots = clause.body.map(({ args }) => args.filter(isSlot));
  if (ends.length !== 2 || ends[0] === ends[1] || slots.some((own) => own.length > 2))
    return undefined;

  const unused = new Set([...slots.keys()].filter((position) => slots[position].length === 2));
  const nodes = [ends[0]];
  const hops: Hop[] = [];
  for (let from = ends[0]; from !== ends[1]; from = nodes[hops.length]) {
    const position = [...unused].find((candidate) => slots[candidate].includes(from));
    const to =
      position === undefined ? undefined : slots[position].find((slot) => !nodes.includes(slot));
    if (position === undefined || to === undefined) return undefined;
    unused.delete(position);
    hops.push({ position, from, to });
    nodes.push(to);
  }

  const tests = clause.tests.filter((test) => !isIdle(test, clause));
  const filtered = [...tests, ...clause.negated].flatMap(({ args }) => args.filter(isSlot));
  if (
    unused.size > 0 ||
    !slots.flat().every((slot) => nodes.includes(slot)) ||
    !filtered.every((slot) => ends.includes(slot))
  )
    return undefined;
  const guards = nodes.map((node) =>
    [...slots.keys()].filter((position) => slots[position].join() === `${node}`),
  );
  return { hops, guards, tests };
}

export function reversedChain({ hops, guards, tests }: Chain): Chain {
  return {
    hops: hops.map(({ position, from, to }) => ({ position, from: to, to: from })).reverse(),
    guards: guards.toReversed(),
    tests,
  };
}
