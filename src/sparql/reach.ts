// The nodes to which a path's stored steps lead. One recursive rule finds them, where a search
// would put a question for each step of the way.
import type { Budget } from '../engine/budget.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { isAtom, type Atom } from '../logic/atom.js';
import { withSeed } from '../reasoner/answers-stored.js';
import { SEED } from '../reasoner/question.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { copyVisibleRows } from '../reasoner/listing/rows.js';

/** A pattern that leads from one of its variables to another. */
export interface PathStep {
  readonly atoms: readonly Atom[];
  readonly from: string;
  readonly to: string;
}

/** Only a guess at what the starts lead to: it misses what is derived on demand, and follows triples that are not legal RDF. */
export function storedReach(
  reasoner: Reasoner,
  { atoms, from, to }: PathStep,
  starts: Table,
  budget: Budget,
): Promise<Table> {
  return reasoner.ask(atoms, [], budget, async (workspace, goal) => {
    const body = withSeed(workspace, goal.filter(isAtom), { variables: [from], table: starts });
    const reached = await workspace.storedRows(body, [to], budget, SEED);
    return copyVisibleRows(workspace, reached, new TableBuilder(1));
  });
}
