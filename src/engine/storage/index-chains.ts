import {
  hashTable,
  integers,
  mix,
  NO_LIMIT,
  powerOfTwoAtLeast,
  regrown,
  type LimitCheck,
} from './arrays.js';
import type { Moves } from './moves.js';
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
  /** For `rearrange`: the position before each in its chain, as the first `linkedBack` tell. */
  private backLinks = integers(0);
  private linkedBack = 0;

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
        this.size = this.linkedBack = 0;
        continue;
      }
      chain(links, this.size, end, this.heads, this.bits, isHashed ? 0 : SPREAD);
      this.size = end;
      if (end < size) check();
    }
  }

  /** Must run before the table drops the rows. It keeps none or all of those that were rearranged. */
  truncate(size: number): void {
    this.linkedBack = Math.min(this.linkedBack, size);
    if (size === 0 && this.size > 0) {
      this.heads.fill(0);
      this.size = 0;
    }
    for (; this.size > size; this.size--)
      this.heads[this.bucketAt(this.size - 1)] = this.links[this.size - 1];
  }

  /** Takes the positions that are about to move out of their chains. `rechain` must follow. */
  unchain({ targets }: Moves): void {
    const { heads, links } = this;
    if (this.backLinks.length < this.size) {
      this.backLinks = integers(this.size + (this.size >> 3));
      this.linkedBack = 0;
    }
    const { backLinks } = this;
    for (let position = this.linkedBack; position < this.size; position++)
      if (links[position] > 0) backLinks[links[position] - 1] = position;
    for (const position of targets.keys()) {
      if (position >= this.size) continue;
      const [bucket, next] = [this.bucketAt(position), links[position]];
      if (heads[bucket] === position + 1) heads[bucket] = next;
      else links[backLinks[position]] = next;
      if (next > 0) backLinks[next - 1] = backLinks[position];
    }
  }

  /** Chains the positions that have moved. They come first, though they are not the newest. */
  rechain({ arrivals, size }: Moves): void {
    const { heads, links, backLinks } = this;
    this.linkedBack = this.size = Math.min(this.size, size);
    for (const position of arrivals) {
      if (position >= this.size) continue;
      const bucket = this.bucketAt(position);
      if ((links[position] = heads[bucket]) > 0) backLinks[heads[bucket] - 1] = position;
      heads[bucket] = position + 1;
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

  private bucketAt(position: number): number {
    const { rows, arity } = this.table;
    return this.bucketOf(rows, (this.list?.members[position] ?? position) * arity);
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
