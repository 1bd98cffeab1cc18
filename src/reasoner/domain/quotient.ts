// The minimal model of the data under one mapping of terms to resources (Pichler et al., Definition 1), and why a goal holds in it.
import type { Budget } from '../../engine/budget.js';
import { Database } from '../../engine/storage/database.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import type { Table } from '../../engine/storage/table.js';
import { mapTerms, type Atom } from '../../logic/atom.js';
import { DATA } from '../../logic/molecule.js';
import { constant, isVariable, termKey } from '../../logic/term.js';
import { matchGoal } from '../../match/match.js';

/** Two terms that denote one resource. */
export type Merger = readonly [number, number];

/** One match is varied into reasons with about this many atoms in all, or as many as the data has rows: a round costs that anyway. */
const MOST_ATOMS_IN_REASONS = 1 << 12;
const ROWS_BETWEEN_PAUSES = 1 << 14;

/** What the goal's atoms need in order to match these rows of the data, one each: the mergers of a spanning forest. */
function mergersOf(
  goal: readonly Atom[],
  support: readonly number[],
  { rows }: Table,
  constants: ReadonlyMap<string, number>,
): Merger[] {
  const anchors = new Map(constants);
  const leaders = new Map<number, number>();
  const leaderOf = (start: number): number => {
    let at = start;
    for (let next = leaders.get(at); next !== undefined; at = next, next = leaders.get(at))
      leaders.set(at, leaders.get(next) ?? next);
    return at;
  };
  const mergers: Merger[] = [];
  goal.forEach(({ args }, at) =>
    args.forEach((arg, column) => {
      const term = rows[3 * support[at] + column];
      const anchor = anchors.get(termKey(arg)) ?? term;
      anchors.set(termKey(arg), anchor);
      if (leaderOf(term) === leaderOf(anchor)) return;
      leaders.set(leaderOf(term), leaderOf(anchor));
      mergers.push([anchor, term]);
    }),
  );
  return mergers;
}

/** For each atom, the one of its rows that repeats most of the terms taken so far: the fewer mergers, the stronger the clause. */
function closestSupport(
  goal: readonly Atom[],
  origins: readonly number[][],
  { rows }: Table,
  constants: ReadonlyMap<string, number>,
): number[] {
  const anchors = new Map(constants);
  return goal.map(({ args }, at) => {
    const wanted = args.map((arg) => anchors.get(termKey(arg)));
    const agreement = (row: number): number =>
      wanted.filter((term, column) => term === rows[3 * row + column]).length;
    const best = origins[at]
      .slice(0, MOST_ATOMS_IN_REASONS)
      .reduce((one, other) => (agreement(other) > agreement(one) ? other : one));
    args.forEach((arg, column) =>
      anchors.set(termKey(arg), wanted[column] ?? rows[3 * best + column]),
    );
    return best;
  });
}

/**
 * Matches the goal in the data with each term replaced by its `image`, a term that stands for its resource.
 * Gives sets of mergers, each of which holds under this mapping and makes the goal true under any. None if the goal fails.
 */
export async function reasonsForGoal(
  triples: Table,
  dictionary: Dictionary,
  goal: readonly Atom[],
  image: (term: number) => number,
  budget: Budget,
): Promise<Merger[][]> {
  const database = new Database(dictionary, () => false);
  const quotient = database.relation(DATA, 3);
  const images = new Int32Array(triples.size);
  const triple = new Int32Array(3);
  for (let row = 0; row < triples.size; row++) {
    for (let column = 0; column < 3; column++)
      triple[column] = image(triples.rows[3 * row + column]);
    images[row] = quotient.add(triple) ? quotient.size - 1 : quotient.find(triple);
    if (row % ROWS_BETWEEN_PAUSES === 0 && budget.due) await budget.pause('matching', triples.size);
  }

  const constants = new Map(
    goal.flatMap(({ args }) =>
      args.flatMap((arg) =>
        isVariable(arg) ? [] : [[arg.text, dictionary.find(arg.text)] as const],
      ),
    ),
  );
  const mapped = goal.map((atom) =>
    mapTerms(atom, (arg) =>
      isVariable(arg) ? arg : constant(dictionary.text(image(constants.get(arg.text)!))),
    ),
  );
  const { witness } = await matchGoal(database, mapped, budget);
  if (witness === undefined) return [];

  const matched = goal.map(({ args }) =>
    quotient.find(
      args.map((arg) =>
        isVariable(arg) ? witness.get(arg.name)! : image(constants.get(arg.text)!),
      ),
    ),
  );
  const rowsByImage = new Map(matched.map((row) => [row, [] as number[]]));
  images.forEach((mappedRow, row) => rowsByImage.get(mappedRow)?.push(row));
  const origins = matched.map((row) => rowsByImage.get(row)!);
  const support = closestSupport(goal, origins, triples, constants);
  const supports = [support];
  for (const [at, rows] of origins.entries()) {
    for (const row of rows) {
      if (supports.length * goal.length > Math.max(MOST_ATOMS_IN_REASONS, triples.size)) break;
      if (row !== support[at]) supports.push(support.with(at, row));
    }
  }
  const reasons: Merger[][] = [];
  for (const rows of supports) {
    reasons.push(mergersOf(goal, rows, triples, constants));
    if (budget.due) await budget.pause('matching', triples.size);
  }
  return reasons;
}
