import type { Budget } from '../engine/budget.js';
import { integers } from '../engine/storage/arrays.js';
import type { Table } from '../engine/storage/table.js';
import { RowStore, type Version } from './row-store.js';

const ROWS_BETWEEN_PAUSES = 1 << 14;

/** Calls `take` with each number below `count`, within the limits. */
export async function forEachRow(
  count: number,
  budget: Budget,
  take: (row: number) => void,
): Promise<void> {
  for (let from = 0; from < count; from += ROWS_BETWEEN_PAUSES) {
    const to = Math.min(count, from + ROWS_BETWEEN_PAUSES);
    for (let row = from; row < to; row++) take(row);
    if (budget.due) await budget.pause('loading', to);
  }
}

/**
 * A version as a table, or those `size` of its rows whose tags pass `isWanted`. The rows are
 * gathered only if they are read, so asking for the size costs nothing.
 */
export function tableOf(
  version: Version,
  arity: number,
  size = version.size,
  isWanted: (tag: number) => boolean = () => true,
): Table {
  const { rows, tags } = version.columns;
  let gathered = size === version.end ? rows : undefined;
  const gather = (): Int32Array => {
    const kept = integers(size * arity);
    for (let row = 0, at = 0; row < version.end; row++) {
      if (!version.has(row) || !isWanted(tags[row])) continue;
      for (let column = 0; column < arity; column++) kept[at++] = rows[row * arity + column];
    }
    return kept;
  };
  return {
    arity,
    size,
    get rows() {
      return (gathered ??= gather());
    },
  };
}

export async function storeOf({ rows, size, arity }: Table, budget: Budget): Promise<RowStore> {
  const store = new RowStore(arity, size);
  await forEachRow(size, budget, (row) => store.add(rows, row * arity));
  store.commit();
  return store;
}
