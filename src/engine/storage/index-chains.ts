import { grown, hashTable, integers, mix, powerOfTwoAtLeast } from './arrays.js';
import type { Table } from './table.js';

/** Some rows of a table, by number. */
export interface RowList {
  readonly members: Int32Array;
}

// The long loops are functions of plain arrays, which V8 optimizes once for all indexes.

/** Makes each position's cell its key, or folds it into the key if that is `hashed`. Returns the largest cell. */
function readKeys(
  keys: Int32Array,
  from: number,
  to: number,
  rows: Int32Array,
  arity: number,
  members: Int32Array | undefined,
  column: number,
  hashed: boolean,
): number {
  let largest = 0;
  for (let position = from; position < to; position++) {
    const cell = rows[(members === undefined ? position : members[position]) * arity + column];
    keys[position] = hashed ? mix(keys[position], cell) : cell;
    if (cell > largest) largest = cell;
  }
  return largest;
}

/** Replaces each position's key by its link. */
function chain(links: Int32Array, from: number, to: number, heads: Int32Array, mask: number): void {
  for (let position = from; position < to; position++) {
    const bucket = links[position] & mask;
    links[position] = heads[bucket];
    heads[bucket] = position + 1;
  }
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
      this.links = grown(
        this.links,
        this.list?.members.length ?? this.table.rows.length / this.table.arity,
      );
    const { links, columns } = this;
    const { rows, arity } = this.table;
    const members = this.list?.members;
    if (columns.length === 1) {
      const largest = readKeys(links, this.size, size, rows, arity, members, columns[0], false);
      if (largest >= this.heads.length) this.heads = grown(this.heads, largest + 1);
    } else {
      if (size > this.heads.length)
        [this.heads, this.size] = [hashTable(powerOfTwoAtLeast(size * 2)), 0];
      links.fill(0, this.size, size);
      for (const column of columns)
        readKeys(links, this.size, size, rows, arity, members, column, true);
    }
    chain(links, this.size, size, this.heads, columns.length === 1 ? -1 : this.heads.length - 1);
    this.size = size;
  }

  /** Must run before the table drops the rows. */
  truncate(size: number): void {
    const { rows, arity } = this.table;
    for (; this.size > size; this.size--) {
      const position = this.size - 1;
      this.heads[this.bucketOf(rows, (this.list?.members[position] ?? position) * arity)] =
        this.links[position];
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
