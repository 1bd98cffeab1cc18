import { grown, hashTable, integers, mix, mixLast, powerOfTwoAtLeast } from './arrays.js';
import { Index } from './index-chains.js';
import { SeenRows } from './seen.js';
import type { Table } from './table.js';

/** Their slots are fetched in one loop, so that the waits for memory overlap. */
const REHASHED_TOGETHER = 256;
/** Growing means hashing every row again, so up to this size a table grows fourfold. */
const QUADRUPLED_SLOTS = 1 << 24;
const hashes = new Int32Array(REHASHED_TOGETHER + 1);

/**
 * A set of rows in the order added. Rows never move, so a delta is a range of rows,
 * and taking back the latest facts is a truncation.
 */
export class Relation implements Table {
  size = 0;
  rows: Int32Array;
  /**
   * Open addressing with linear probing; 0 is free. A slot holds `row + 1` in the bits that index the table,
   * and the rest of the row's hash above them, so a probe seldom reads a row that is not the one sought.
   */
  slots: Int32Array = integers(16);
  /** How many rows fit before `reserve` must run. */
  capacity = 8;
  readonly seen: SeenRows = new SeenRows(this);
  private readonly indexes = new Map<string, Index>();

  constructor(
    readonly name: string,
    readonly arity: number,
  ) {
    this.rows = integers(this.capacity * arity);
  }

  /** The row that equals the tuple at `offset`, or -1. */
  find(tuple: ArrayLike<number>, offset = 0): number {
    return (
      (this.slots[this.slotOf(tuple, offset, this.hash(tuple, offset))] & (this.slots.length - 1)) -
      1
    );
  }

  /** Whether the tuple at `offset` was new. */
  add(tuple: ArrayLike<number>, offset = 0): boolean {
    if (this.size === this.capacity) this.reserve(1);
    const hash = this.hash(tuple, offset);
    const slot = this.slotOf(tuple, offset, hash);
    if (this.slots[slot] !== 0) return false;
    const start = this.size * this.arity;
    for (let column = 0; column < this.arity; column++)
      this.rows[start + column] = tuple[offset + column];
    this.slots[slot] = (hash & -this.slots.length) | ++this.size;
    return true;
  }

  /** Makes room for `count` more rows. */
  reserve(count: number): void {
    const needed = this.size + count;
    if (needed <= this.capacity) return;
    const slots = hashTable(
      Math.max(
        powerOfTwoAtLeast(Math.ceil(needed / 0.7)),
        Math.min(4 * this.slots.length, QUADRUPLED_SLOTS),
      ),
    );
    const capacity = Math.floor(slots.length * 0.7);
    const rows = grown(this.rows, capacity * this.arity);
    // In row order, so that no row's probe passes over a later row: `truncate` relies on it.
    const mask = slots.length - 1;
    for (let first = 0; first < this.size; first += REHASHED_TOGETHER) {
      const count = Math.min(REHASHED_TOGETHER, this.size - first);
      for (let at = 0; at < count; at++) hashes[at] = this.hash(rows, (first + at) * this.arity);
      let fetched = 0;
      for (let at = 0; at < count; at++) fetched |= slots[hashes[at] & mask];
      hashes[count] = fetched;
      for (let at = 0; at < count; at++) {
        let slot = hashes[at] & mask;
        while (slots[slot] !== 0) slot = (slot + 1) & mask;
        slots[slot] = (hashes[at] & ~mask) | (first + at + 1);
      }
    }
    this.rows = rows;
    this.slots = slots;
    this.capacity = capacity;
  }

  /** Takes back every row from `size` on. */
  truncate(size: number): void {
    if (size < this.size) this.seen.forget();
    for (const index of this.indexes.values()) index.truncate(size);
    for (; this.size > size; this.size--) {
      const offset = (this.size - 1) * this.arity;
      this.slots[this.slotOf(this.rows, offset, this.hash(this.rows, offset))] = 0;
    }
  }

  /** An index on these columns over all the present rows. Ask again after the relation has grown. */
  index(columns: readonly number[]): Index {
    const index = this.indexSoFar(columns);
    index.extend(this.size);
    return index;
  }

  /** The same index, with only the rows that some reader has had it chain. */
  indexSoFar(columns: readonly number[]): Index {
    const key = columns.join();
    let index = this.indexes.get(key);
    if (index === undefined) this.indexes.set(key, (index = new Index(this, columns)));
    return index;
  }

  private hash(tuple: ArrayLike<number>, offset: number): number {
    let hash = 0;
    const last = offset + this.arity - 1;
    for (let cell = offset; cell < last; cell++) hash = mix(hash, tuple[cell]);
    return this.arity === 0 ? 0 : mixLast(hash, tuple[last]);
  }

  /** The tuple's slot, or the free one where it belongs. */
  private slotOf(tuple: ArrayLike<number>, offset: number, hash: number): number {
    const { slots, rows, arity } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const start = ((entry & mask) - 1) * arity;
      let column = 0;
      while (column < arity && rows[start + column] === tuple[offset + column]) column++;
      if (column === arity) return slot;
    }
  }
}
