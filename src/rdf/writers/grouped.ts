import { integers } from '../../engine/storage/arrays.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import type { Table } from '../../engine/storage/table.js';
import { inputError, type InputError } from '../../logic/errors.js';

/** A stable counting sort of row numbers by one column. */
function sortedBy(
  order: Int32Array,
  { rows }: Table,
  column: number,
  termCount: number,
): Int32Array {
  const starts = integers(termCount + 1);
  for (let index = 0; index < order.length; index++) starts[rows[3 * index + column] + 1]++;
  for (let id = 0; id < termCount; id++) starts[id + 1] += starts[id];
  const sorted = integers(order.length);
  for (let index = 0; index < order.length; index++)
    sorted[starts[rows[3 * order[index] + column]]++] = order[index];
  return sorted;
}

/** Triples in the order of their subjects, and then of their predicates. */
export class Grouped {
  readonly size: number;
  private readonly rows: Int32Array;
  private readonly order: Int32Array;

  constructor(
    table: Table,
    readonly dictionary: Dictionary,
  ) {
    this.size = table.size;
    this.rows = table.rows;
    const given = integers(table.size).map((_zero, row) => row);
    this.order = sortedBy(sortedBy(given, table, 1, dictionary.size), table, 0, dictionary.size);
  }

  term(index: number, column: number): number {
    return this.rows[3 * this.order[index] + column];
  }

  /** What a triple has in common with the one before: 0 nothing, 1 the subject, 2 the predicate too. Past the end it is 0. */
  shared(index: number): number {
    if (index === 0 || index === this.size || this.term(index, 0) !== this.term(index - 1, 0))
      return 0;
    return this.term(index, 1) === this.term(index - 1, 1) ? 2 : 1;
  }

  refusal(index: number, format: string, cause: string): InputError {
    const triple = [0, 1, 2]
      .map((column) => this.dictionary.text(this.term(index, column)).slice(0, 200))
      .join(' ');
    return inputError(`${format} cannot express ${cause}: ${triple}`, {
      hint: 'Write N-Triples or Turtle, or .n3 for generalized triples.',
    });
  }
}
