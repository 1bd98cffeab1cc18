// From a table of ids to the bytes of a file that `--facts` reads.
import { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import type { Column } from '../logic/table-declaration.js';
import { chunksOf, Spellings, type Layout } from '../rdf/writers/chunks.js';
import { csvCell, csvField, tsvCell } from './cells.js';

export interface TableWriteOptions {
  /** Any but `csv` gives tabs. */
  readonly format?: string;
  /** Those of the predicate's `@table`. They give CSV a header. */
  readonly columns?: readonly Column[];
  readonly budget?: Budget;
}

export function writeTable(
  { rows, size, arity }: Table,
  dictionary: Dictionary,
  { format, columns, budget = new Budget() }: TableWriteOptions = {},
): AsyncIterable<Uint8Array> {
  const isCsv = format === 'csv';
  const separator = isCsv ? ',' : '\t';
  // An empty line would be skipped.
  const csv = (text: string): string => csvCell(text) || (arity === 1 ? '""' : '');
  const cells = new Spellings(dictionary, isCsv ? csv : tsvCell);
  const row: Layout['row'] = (chunk, index) => {
    if (arity === 0) chunk.text('\n');
    for (let column = 0; column < arity; column++) {
      const id = rows[index * arity + column];
      const end = column === arity - 1 ? '\n' : separator;
      if (isCsv || dictionary.isLiteral(id)) cells.write(chunk, id, end);
      else chunk.term(dictionary, id, end);
    }
  };
  const start = isCsv && columns ? `${columns.map(({ name }) => csvField(name)).join(',')}\n` : '';
  return chunksOf({ start, row }, size, budget);
}
