// Which seeds have a match at all, as EXISTS asks. A stored fact mostly shows that, while demand
// would derive every match of each seed.
import type { Budget } from '../engine/budget.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { isAtom, variablesOf } from '../logic/atom.js';
import { isTripleAtom } from '../logic/triple-term.js';
import { withSeed } from '../reasoner/answers-stored.js';
import { SEED } from '../reasoner/question.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { copyVisibleRows } from '../reasoner/listing/rows.js';
import { attempt } from './attempt.js';
import { legalRows, restrictionsOf } from './legal-rows.js';
import type { Selection } from './selection.js';

/** Whether just the seeds' variables are wanted, of a pattern that has others too. */
export function isSemiJoin({ pattern, projected, distinct, seeds, enough }: Selection): boolean {
  return (
    distinct === true &&
    enough === undefined &&
    seeds?.variables.join(' ') === projected.join(' ') &&
    variablesOf(pattern).size > projected.length &&
    !pattern.some(isTripleAtom)
  );
}

/** Parts the seeds into those that have a legal match among the stored facts, and the others. */
export async function meetSeeds(
  reasoner: Reasoner,
  { pattern, projected, seeds }: Selection,
  budget: Budget,
): Promise<{ met: Relation; open: Table }> {
  const restrictions = restrictionsOf(pattern);
  const listed = [...new Set([...projected, ...restrictions.keys()])];
  const places = listed.map((name) => restrictions.get(name) ?? 2);
  const met = new Relation('', projected.length);
  const open = await attempt(reasoner, budget, (capped) =>
    reasoner.ask(pattern, [], capped, async (workspace, goal) => {
      const body = withSeed(workspace, goal.filter(isAtom), seeds);
      const stored = await workspace.storedRows(body, listed, capped);
      const visible = copyVisibleRows(workspace, stored, new TableBuilder(listed.length));
      const known = workspace.stored(SEED, projected.length);
      return unmet(known, legalRows(workspace.dictionary, visible, places), met);
    }),
  );
  return { met, open: open ?? seeds!.table };
}

/** The seeds that no match starts with. It adds the others to `met`. */
function unmet(seeds: Table, { rows, size, arity }: Table, met: Relation): Table {
  met.reserve(seeds.size);
  for (let row = 0; row < size; row++) met.add(rows, row * arity);
  const open = new TableBuilder(seeds.arity);
  for (let start = 0; start < seeds.size * seeds.arity; start += seeds.arity)
    if (!met.has(seeds.rows, start)) open.push(seeds.rows, start);
  return open;
}
