import {
  hashTable,
  integers,
  mix,
  NO_LIMIT,
  powerOfTwoAtLeast,
  regrown,
  type LimitCheck,
} from './arrays.js';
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

/** Spreads the keys of one column that lie beyond the buckets. Those within are their own bucket. */
export const SPREAD = 0x9e3779b1 | 0;
const ROWS_BETWEEN_CHECKS = 1 << 20;

/** Replaces each position's key by its link. `spread` is 0 for keys that are hashes. */
function chain(
  links: Int32Array,
  from: number,
  to: number,
  heads: Int32Array,
  bits: number,
  spread: number,
): void {
  for (let position = from; position < to; position++) {
    const key = links[position];
    const bucket = (key + Math.imul(key >>> bits, spread)) & (heads.length - 1);
    links[position] = heads[bucket];
    heads[bucket] = position + 1;
  }
}

/**
 * Chains the rows of a table, or the positions of a list of its rows, by key, newest first.
 * Keys may share a chain, so a reader compares them.
 */
export class Index {
  /** How many positions are chained. */
  size = 0;
  /** Both hold `position + 1`; 0 ends a chain. */
  heads: Int32Array = integers(16);
  links: Int32Array = integers(16);
  /** The logarithm of the number of buckets. */
  bits = 4;

  constructor(
    private readonly table: Table,
    readonly columns: readonly number[],
    private readonly list?: RowList,
  ) {}

  /** Chains the positions below `size`. */
  extend(size: number, check: LimitCheck = NO_LIMIT): void {
    if (size > this.links.length) this.links = regrown(this.links, this.size, size);
    const { links, columns } = this;
    const { rows, arity } = this.table;
    const isHashed = columns.length > 1;
    while (this.size < size) {
      const end = Math.min(size, this.size + ROWS_BETWEEN_CHECKS);
      let largest = 0;
      if (isHashed) links.fill(0, this.size, end);
      for (const column of columns)
        largest = readKeys(
          links,
          this.size,
          end,
          rows,
          arity,
          this.list?.members,
          column,
          isHashed,
        );
      const buckets = isHashed ? 2 * size : Math.min(largest + 1, 8 * size);
      if (this.heads.length < Math.min(buckets, isHashed ? size : 2 * size)) {
        this.heads = hashTable(powerOfTwoAtLeast(buckets));
        this.bits = 31 - Math.clz32(this.heads.length);
        this.size = 0;
        continue;
      }
      chain(links, this.size, end, this.heads, this.bits, isHashed ? 0 : SPREAD);
      this.size = end;
      if (end < size) check();
    }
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
    return this.agreeing(this.heads[this.bucketOf(tuple, 0)] - 1, tuple);
  }

  /** The next older such position, or -1. */
  next(position: number, tuple: ArrayLike<number>): number {
    return this.agreeing(this.links[position] - 1, tuple);
  }

  private agreeing(from: number, tuple: ArrayLike<number>): number {
    const { columns } = this;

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
    if (columns.length === 1) {
      const key = tuple[offset + columns[0]];
      return (key + Math.imul(key >>> this.bits, SPREAD)) & (this.heads.length - 1);
    }
    let hash = 0;
    for (let at = 0; at < columns.length; at++) hash = mix(hash, tuple[offset + columns[at]]);
    return hash & (this.heads.length - 1);
  }
}
