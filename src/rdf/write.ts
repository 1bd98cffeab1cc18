import { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/dictionary.js';
import type { Table } from '../engine/table.js';

export { outputFormatOf } from './formats.js';

export interface WriteOptions {
  readonly format?: string;
  readonly prefixes?: Iterable<readonly [string, string]>;
  readonly budget?: Budget;
}

async function* lines({ rows, size, arity }: Table, dictionary: Dictionary, between: string, end: string, budget: Budget): AsyncIterable<Uint8Array> {
  for (let row = 0; row < size; row++) {
    yield new TextEncoder().encode(Array.from(rows.subarray(row * arity, (row + 1) * arity), (id) => dictionary.text(id)).join(between) + end);
    if (budget.due) await budget.pause('writing', row);
  }
}

export function writeTriples(table: Table, dictionary: Dictionary, options: WriteOptions = {}): AsyncIterable<Uint8Array> {
  return lines(table, dictionary, ' ', ' .\n', options.budget ?? new Budget());
}

export function writeTsv(table: Table, dictionary: Dictionary, budget = new Budget()): AsyncIterable<Uint8Array> {
  return lines(table, dictionary, '\t', '\n', budget);
}
