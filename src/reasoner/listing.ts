import type { Budget } from '../engine/budget.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { addRowsByCases, type Listed } from './cases/rows.js';
import { Chase } from './chase/chase.js';
import { foldedConsistency } from './decide.js';
import type { Listing } from './results.js';
import type { Workspace } from './workspace.js';

/** Finishes the model of a saturated workspace as far as it can, and lists the rows that `collect` takes from it. */
export async function list(
  workspace: Workspace,
  listed: Listed,
  despiteClashes: boolean,
  budget: Budget,
  collect: () => Promise<Table>,
): Promise<Listing> {
  if (despiteClashes) await workspace.saturate(budget, true);
  const chase = new Chase(workspace);
  await chase.deepen(Infinity, budget, despiteClashes);
  const clash = await workspace.clash(budget);
  if (clash === undefined && !chase.ended) {
    const consistent = await foldedConsistency(workspace, chase, budget);
    return { table: await collect(), consistent, incomplete: chase.bound };
  }
  const { consistent, reason } =
    clash === undefined
      ? await addRowsByCases(workspace, listed, budget)
      : { consistent: false, reason: undefined };
  if (consistent !== false) return { table: await collect(), consistent, incomplete: reason };
  if (!despiteClashes)
    return { table: new TableBuilder(listed.variables.length), consistent, clash, reason };
  return {
    table: await collect(),
    consistent,
    clash,
    reason,
    incomplete: chase.ended ? undefined : chase.bound,
  };
}

function holdsAny(cells: Int32Array, from: number, to: number, marks: Uint8Array): boolean {
  let marked = 0;
  for (let cell = from; cell < to; cell++) marked |= marks[cells[cell]];
  return marked !== 0;
}

/** Appends the rows `from` to `to` that hold no hidden term and pass `keep`, which is given where a row starts. A target without columns only counts them. */
export function copyVisibleRows(
  source: Table,
  from: number,
  to: number,
  target: TableBuilder,
  hidden: Uint8Array,
  keep?: (start: number) => boolean,
): void {
  const { rows, arity } = source;
  target.reserve(to - from);
  const copy = target.rows;
  const copies = target.arity > 0;
  if (keep === undefined && !holdsAny(rows, from * arity, to * arity, hidden)) {
    if (copies) copy.set(rows.subarray(from * arity, to * arity), target.size * arity);
    target.size += to - from;
    return;
  }
  let size = target.size;
  for (let start = from * arity, row = from; row < to; row++, start += arity) {
    let concealed = 0;
    for (let column = 0; column < arity; column++) {
      concealed |= hidden[rows[start + column]];
      if (copies) copy[size * arity + column] = rows[start + column];
    }
    if (concealed === 0 && (keep === undefined || keep(start))) size++;
  }
  target.size = size;
}

/** By id: 1 for the helper terms that no listing shows. */
export function hiddenTerms({ database: { dictionary }, vocabulary }: Workspace): Uint8Array {
  const hidden = new Uint8Array(dictionary.size);
  for (const id of vocabulary.hiddenIds) hidden[id] = 1;
  return hidden;
}
