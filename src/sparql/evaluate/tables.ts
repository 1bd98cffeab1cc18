// Solutions are rows of ids, with one column for each variable of the query.
import type { Budget } from '../../engine/budget.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';

export const UNBOUND = -1;

/** A stream of solutions. Whoever takes a table from it may change that table. */
export type Solutions = AsyncIterable<Table>;

/** The most rows that an operator makes between two looks at the clock. */
export const ROWS_AT_ONCE = 4096;

export function unboundRows(arity: number, size: number): Table {
  return { arity, size, rows: new Int32Array(arity * size).fill(UNBOUND) };
}

/** The rows `from` to `to`, not copied. */
export function rowsBetween({ arity, rows, size }: Table, from: number, to: number): Table {
  const end = Math.min(to, size);
  return { arity, size: Math.max(0, end - from), rows: rows.subarray(from * arity, end * arity) };
}

export function append(target: TableBuilder, { arity, rows, size }: Table): TableBuilder {
  target.reserve(size);
  target.rows.set(rows.subarray(0, size * arity), target.size * arity);
  target.size += size;
  return target;
}

export const copyOf = (table: Table): Table => append(new TableBuilder(table.arity), table);

/** Moves the rows that pass to the front. `test` is given where a row starts. */
export function keepRows({ arity, rows, size }: Table, test: (start: number) => boolean): Table {
  let kept = 0;
  for (let row = 0; row < size; row++) {
    const start = row * arity;
    if (!test(start)) continue;
    if (kept < row) for (let at = 0; at < arity; at++) rows[kept * arity + at] = rows[start + at];
    kept++;
  }
  return { arity, rows, size: kept };
}

/** How many rows bind the column. */
export function boundCount({ arity, rows, size }: Table, column: number): number {
  let count = 0;
  for (let at = column; at < size * arity; at += arity) if (rows[at] !== UNBOUND) count++;
  return count;
}

export async function* streamOf(table: Table): Solutions {
  for (let from = 0; from < table.size; from += ROWS_AT_ONCE)
    yield rowsBetween(table, from, from + ROWS_AT_ONCE);
}

/** Rows that are held at once count against the limit on facts. */
export async function collect(solutions: Solutions, arity: number, budget: Budget): Promise<Table> {
  const all = new TableBuilder(arity);
  for await (const table of solutions) budget.checkFacts(append(all, table).size);
  return all;
}

const FIRST_BLOCK = 16;
const LARGEST_BLOCK = 1 << 20;

/**
 * The solutions in blocks, for an operator that puts a question for each block. Where `few` may
 * be wanted, the blocks start small. Their sizes do not depend on how few, so pages fit together.
 */
export async function* inBlocks(solutions: Solutions, few: boolean): Solutions {
  let room = few ? FIRST_BLOCK : LARGEST_BLOCK;
  let block: TableBuilder | undefined;
  for await (let table of solutions) {
    while (table.size > 0) {
      block ??= new TableBuilder(table.arity);
      const taken = room - block.size;
      append(block, rowsBetween(table, 0, taken));
      table = rowsBetween(table, taken, table.size);
      if (block.size < room) continue;
      yield block;
      block = undefined;
      room = Math.min(8 * room, LARGEST_BLOCK);
    }
  }
  if (block !== undefined) yield block;
}
