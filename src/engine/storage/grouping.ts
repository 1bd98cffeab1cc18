import { integers } from './arrays.js';
import type { Table } from './table.js';

/**
 * Brings together the rows of a table that agree in some columns, by a counting sort on each in
 * turn. All but the first work within one value of the first, and so within the processor's cache.
 */
export class Grouping {
  /** The numbers of the rows. Each group is a stretch of it, once `parts` has reached that. */
  readonly order: Int32Array;
  /** Both by id, and the first all zero between two sorts. */
  private readonly counts: Int32Array;
  private readonly values: Int32Array;
  private spare = integers(0);

  /** Every id is below `terms`. */
  constructor(
    private readonly table: Table,
    private readonly columns: readonly number[],
    terms: number,
  ) {
    this.order = integers(table.size);
    this.counts = integers(terms);
    this.values = integers(terms);
  }

  /** Stretches of `order` that hold whole groups. */
  *parts(): Iterable<readonly [from: number, to: number]> {
    const { order, columns, table } = this;
    if (columns.length > 0) this.sort(undefined, 0, table.size, columns[0]);
    else for (let row = 0; row < table.size; row++) order[row] = row;
    for (let from = 0, to; from < table.size; from = to) {
      to = this.endOfRun(from, table.size, Math.min(1, columns.length));
      this.sortWithin(from, to, 1);
      yield [from, to];
    }
  }

  /** Where the group that starts at `from` ends, by its first so many columns. */
  endOfRun(from: number, limit: number, depth = this.columns.length): number {
    const { order, columns } = this;
    const { rows, arity } = this.table;
    const first = order[from] * arity;
    for (let to = from + 1; to < limit; to++) {
      const start = order[to] * arity;
      for (let at = depth - 1; at >= 0; at--)
        if (rows[start + columns[at]] !== rows[first + columns[at]]) return to;
    }
    return limit;
  }

  private sortWithin(from: number, to: number, depth: number): void {
    if (depth >= this.columns.length || to - from < 2) return;
    if (this.spare.length < to - from) this.spare = integers(2 * (to - from));
    for (let at = from; at < to; at++) this.spare[at - from] = this.order[at];
    this.sort(this.spare, from, to - from, this.columns[depth]);
    for (let start = from, end; depth + 1 < this.columns.length && start < to; start = end)
      this.sortWithin(start, (end = this.endOfRun(start, to, depth + 1)), depth + 1);
  }

  /** Writes the first `count` rows of `source`, or else of the table, to `order` from `from` on. */
  private sort(source: Int32Array | undefined, from: number, count: number, column: number): void {
    const { order, counts, values } = this;
    const { rows, arity } = this.table;
    let distinct = 0;
    for (let at = 0; at < count; at++) {
      const value = rows[(source === undefined ? at : source[at]) * arity + column];
      if (counts[value]++ === 0) values[distinct++] = value;
    }
    for (let at = 0, place = from; at < distinct; at++) {
      const size = counts[values[at]];
      counts[values[at]] = place;
      place += size;
    }
    for (let at = 0; at < count; at++) {
      const row = source === undefined ? at : source[at];
      order[counts[rows[row * arity + column]]++] = row;
    }
    for (let at = 0; at < distinct; at++) counts[values[at]] = 0;
  }
}
