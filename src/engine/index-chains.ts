import { grown, integers, mix, powerOfTwoAtLeast } from './arrays.js';
import type { Table } from './table.js';

/** Some rows of a table, by number. */
export interface RowList {
  readonly members: Int32Array;
}

/**
 * Chains the rows of a table, or the positions of a list of its rows, by key, newest first.
 * A key of one column is its own bucket, so a look-up is one array read. Longer keys are hashed, and share chains.
 */
export class Index {
  /** How many positions are chained. */
  size = 0;
  /** Both hold `position + 1`; 0 ends a chain. */
  heads: Int32Array = integers(16);
  links: Int32Array = integers(16);

  constructor(
    private readonly table: Table,
    readonly columns: readonly number[],
    private readonly list?: RowList,
  ) {}

  /** Chains the positions below `size`. */
  extend(size: number): void {
    if (size <= this.size) return;
    // As much room as the rows have: it costs nothing until it is used.
    if (size > this.links.length)
      this.links = grown(this.links, this.list?.members.length ?? this.table.rows.length / this.table.arity);
    if (this.columns.length === 1) return this.extendByValue(size);
    if (size > this.heads.length) {
      this.heads = integers(powerOfTwoAtLeast(size * 2));
      this.size = 0;
    }
    const { links } = this;
    const { rows, arity } = this.table;
    const members = this.list?.members;
    for (let position = this.size; position < size; position++) {
      const bucket = this.bucketOf(rows, (members === undefined ? position : members[position]) * arity);
      links[position] = this.heads[bucket];
      this.heads[bucket] = this.size = position + 1;
    }
  }

  /** Must run before the table drops the rows. */
  truncate(size: number): void {
    const { rows, arity } = this.table;
    for (; this.size > size; this.size--) {
      const position = this.size - 1;
      this.heads[this.bucketOf(rows, (this.list?.members[position] ?? position) * arity)] = this.links[position];
    }
  }

  /** The newest position whose key columns agree with those of a whole-row `tuple`, or -1. */
  first(tuple: ArrayLike<number>): number {
    const bucket = this.bucketOf(tuple, 0);
    return bucket < this.heads.length ? this.agreeing(this.heads[bucket] - 1, tuple) : -1;
  }

  /** The next older such position, or -1. */
  next(position: number, tuple: ArrayLike<number>): number {
    return this.agreeing(this.links[position] - 1, tuple);
  }

  private extendByValue(size: number): void {
    const {
      links,
      columns: [column],
    } = this;
    const { rows, arity } = this.table;
    const members = this.list?.members;
    let largest = 0;
    for (let position = this.size; position < size; position++) {
      const value = (links[position] = rows[(members === undefined ? position : members[position]) * arity + column]);
      if (value > largest) largest = value;
    }
    if (largest >= this.heads.length) this.heads = grown(this.heads, largest + 1);
    const { heads } = this;
    for (let position = this.size; position < size; position++) {
      const value = links[position];
      links[position] = heads[value];
      heads[value] = position + 1;
    }
    this.size = size;
  }

  private agreeing(from: number, tuple: ArrayLike<number>): number {
    const { columns } = this;
    if (columns.length === 1) return from;
    const { rows, arity } = this.table;
    for (let position = from; position >= 0; position = this.links[position] - 1) {
      const start = (this.list === undefined ? position : this.list.members[position]) * arity;
      let at = 0;
      while (at < columns.length && rows[start + columns[at]] === tuple[columns[at]]) at++;
      if (at === columns.length) return position;
    }
    return -1;
  }

  private bucketOf(tuple: ArrayLike<number>, offset: number): number {
    const { columns } = this;
    if (columns.length === 1) return tuple[offset + columns[0]];
    let hash = 0;
    for (let at = 0; at < columns.length; at++) hash = mix(hash, tuple[offset + columns[at]]);
    return hash & (this.heads.length - 1);
  }
}
