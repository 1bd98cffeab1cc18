import { regrown } from './arrays.js';

/** Rows of term ids, end to end. `rows` may be longer than `size * arity`. */
export interface Table {
  readonly arity: number;
  readonly size: number;
  readonly rows: Int32Array;
}

/** A table that grows at its end, and keeps duplicates. */
export class TableBuilder implements Table {
  size = 0;
  rows: Int32Array = new Int32Array(0);

  constructor(readonly arity: number) {}

  /** Makes room for `count` more rows. */
  reserve(count: number): void {
    const needed = (this.size + count) * this.arity;
    if (needed > this.rows.length)
      this.rows = regrown(this.rows, Math.min(this.rows.length, this.size * this.arity), needed);
  }

  /** Appends the row that starts at `offset` in `source`. */
  push(source: ArrayLike<number>, offset = 0): void {
    this.reserve(1);
    const start = this.size++ * this.arity;
    for (let column = 0; column < this.arity; column++)
      this.rows[start + column] = source[offset + column];
  }
}
