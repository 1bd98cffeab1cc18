import {
  hashTable,
  integers,
  isShared,
  mix,
  mixLast,
  NO_LIMIT,
  powerOfTwoAtLeast,
  regrown,
  type LimitCheck,
} from './arrays.js';
import { Index } from './index-chains.js';
import { Matrix, type Orientation } from './matrix.js';
import type { Moves } from './moves.js';
import { SeenRows } from './seen.js';
import type { Table } from './table.js';

/** Rows hashed per batch. Touching a batch's slots first lets their cache misses overlap. */
const HASHED_TOGETHER = 256;
const ROWS_BETWEEN_CHECKS = 1 << 18;
/** Growing means hashing every row again, so up to this size a table grows fourfold. */
const QUADRUPLED_SLOTS = 1 << 22;
const MOST_LOAD = 0.7;

/** Going through so many slots in order takes as long as finding one row's. */
const SWEPT_FOR_ONE_PROBE = 64;
const hashes = new Int32Array(HASHED_TOGETHER + 1);

/** Frees the slots of the rows from `row` on. It has no branch, since none could be predicted. */
function freeSlotsFrom(slots: Int32Array, row: number): void {
  const mask = slots.length - 1;
  for (let slot = 0; slot <= mask; slot++) slots[slot] &= ((slots[slot] & mask) - row - 1) >> 31;
}

/**
 * A set of rows in the order added. So a delta is a range of rows, and taking back the latest facts
 * is a truncation. Only an update of the input moves rows. The hash table, the indexes and the
 * matrices all follow from the rows, and each catches up only when it is read.
 */
export class Relation implements Table {
  size = 0;
  rows: Int32Array;
  /**
   * Open addressing with linear probing; 0 is free. A slot holds `row + 1` in the bits that index
   * the table, and the rest of the row's hash above them, so a probe seldom reads a wrong row.
   */
  slots: Int32Array = integers(16);
  /** How many rows are in the hash table. */
  hashed = 0;
  /** Of a relation of two columns: a matrix of all its rows, which then finds the repeats. */
  keyed?: { readonly matrix: Matrix; readonly keyColumn: number };
  readonly seen: SeenRows = new SeenRows(this);
  private readonly indexes = new Map<string, Index>();
  private readonly matrices = new Map<string, { matrix: Matrix; orientation: Orientation }>();

  constructor(
    readonly name: string,
    readonly arity: number,
  ) {
    this.rows = integers(8 * arity);
  }

  /** The row that equals the tuple at `offset`, or -1. */
  find(tuple: ArrayLike<number>, offset = 0): number {
    if (this.hashed < this.size) this.hashRows(0);
    const slot = this.slotOf(tuple, offset, this.hash(tuple, offset));
    return (this.slots[slot] & (this.slots.length - 1)) - 1;
  }

  has(tuple: ArrayLike<number>, offset = 0): boolean {
    const { keyed } = this;
    if (keyed === undefined) return this.find(tuple, offset) >= 0;
    return keyed.matrix.has(tuple[offset + keyed.keyColumn], tuple[offset + 1 - keyed.keyColumn]);
  }

  /** Whether the tuple at `offset` was new. */
  add(tuple: ArrayLike<number>, offset = 0): boolean {
    const { keyed, arity } = this;
    this.reserve(1);
    if (keyed === undefined) {
      const hash = this.hash(tuple, offset);
      const slot = this.slotOf(tuple, offset, hash);
      if (this.slots[slot] !== 0) return false;
      this.slots[slot] = (hash & -this.slots.length) | ++this.hashed;
    } else {
      if (this.has(tuple, offset)) return false;
      keyed.matrix.add(tuple[offset + keyed.keyColumn], tuple[offset + 1 - keyed.keyColumn]);
      keyed.matrix.size++;
    }
    const start = this.size++ * arity;
    for (let column = 0; column < arity; column++)
      this.rows[start + column] = tuple[offset + column];
    return true;
  }

  /** Adds a tuple that is known to be new. No hash table is needed for that. */
  addNew(tuple: ArrayLike<number>): void {
    if (this.keyed !== undefined) return void this.add(tuple);
    this.reserveRows(1);
    const { rows, arity } = this;
    const start = this.size++ * arity;
    for (let column = 0; column < arity; column++) rows[start + column] = tuple[column];
  }

  /** Makes ready for adding `count` more rows. */
  reserve(count: number, check: LimitCheck = NO_LIMIT): void {
    this.reserveRows(count);
    if (this.keyed === undefined) this.hashRows(count, check);
  }

  /** Makes room for a writer that finds the repeats itself, with other threads if it is `shared`. */
  reserveRows(count: number, shared = false): void {
    const { rows, arity, size } = this;
    const needed = (size + count) * arity;
    if (needed > rows.length || (shared && !isShared(rows)))
      this.rows = regrown(rows, size * arity, needed, shared || isShared(rows));
  }

  /** Brings the hash table up to date, with room for `count` more rows. */
  hashRows(count: number, check: LimitCheck = NO_LIMIT): void {
    const needed = this.size + count;
    if (needed > MOST_LOAD * this.slots.length) {
      const roomy = Math.min(4 * this.slots.length, QUADRUPLED_SLOTS);
      this.slots = hashTable(Math.max(powerOfTwoAtLeast(Math.ceil(needed / MOST_LOAD)), roomy));
      this.hashed = 0;
    }
    while (this.hashed < this.size) {
      this.hashUpTo(Math.min(this.size, this.hashed + ROWS_BETWEEN_CHECKS));
      if (this.hashed < this.size) check();
    }
  }

  /** Takes back every row from `size` on. */
  truncate(size: number): void {
    if (size >= this.size) return;
    this.seen.forget();
    for (const index of this.indexes.values()) index.truncate(size);
    for (const { matrix, orientation } of this.matrices.values())
      matrix.truncate(this, orientation, size);
    if (SWEPT_FOR_ONE_PROBE * (this.hashed - size) > this.slots.length) {
      freeSlotsFrom(this.slots, size);
      this.hashed = size;
    }
    for (; this.hashed > size; this.hashed--) {
      const offset = (this.hashed - 1) * this.arity;
      this.slots[this.slotOf(this.rows, offset, this.hash(this.rows, offset))] = 0;
    }
    this.size = size;
  }

  /** Moves and removes rows. It can then no longer be truncated to fewer than it has. */
  rearrange(moves: Moves): void {
    const { arity } = this;
    if (moves.size < this.size) this.seen.forget();
    for (const index of this.indexes.values()) index.unchain(moves);
    for (const row of moves.targets.keys()) {
      if (row < this.hashed) this.unhash(row);
      for (const { matrix, orientation } of this.matrices.values())
        matrix.setRow(this, orientation, row, false);
    }
    moves.applyTo(this.rows, arity);
    this.size = moves.size;
    this.hashed = Math.min(this.hashed, this.size);
    for (const { matrix } of this.matrices.values()) matrix.size = Math.min(matrix.size, this.size);
    for (const index of this.indexes.values()) index.rechain(moves);
    for (const row of moves.arrivals) {
      for (const { matrix, orientation } of this.matrices.values())
        matrix.setRow(this, orientation, row, true);
      if (row >= this.hashed) continue;
      const hash = this.hash(this.rows, row * arity);
      this.slots[this.slotOf(this.rows, row * arity, hash)] =
        (hash & -this.slots.length) | (row + 1);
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

  /** The rows by key, as far as some reader has had them read. */
  matrixSoFar(orientation: Orientation): Matrix {
    const key = [orientation.keyColumn, orientation.valueColumn, ...orientation.filter].join();
    if (!this.matrices.has(key)) this.matrices.set(key, { matrix: new Matrix(false), orientation });
    return this.matrices.get(key)!.matrix;
  }

  /** Gives up the hash table of a relation of two columns for a matrix that is up to date. */
  keepByKey(matrix: Matrix, keyColumn: number): void {
    this.keyed = { matrix, keyColumn };
    this.slots = integers(16);
    this.hashed = 0;
  }

  /** In row order, so that no row's probe passes over a later row: `truncate` relies on it. */
  private hashUpTo(end: number): void {
    const { slots, rows, arity } = this;
    const mask = slots.length - 1;
    for (let first = this.hashed; first < end; first += HASHED_TOGETHER) {
      const count = Math.min(HASHED_TOGETHER, end - first);
      for (let at = 0; at < count; at++) hashes[at] = this.hash(rows, (first + at) * arity);
      let fetched = 0;
      for (let at = 0; at < count; at++) fetched |= slots[hashes[at] & mask];
      hashes[count] = fetched; // Keeps V8 from dropping the reads above.
      for (let at = 0; at < count; at++) {
        let slot = hashes[at] & mask;
        while (slots[slot] !== 0) slot = (slot + 1) & mask;
        slots[slot] = (hashes[at] & ~mask) | (first + at + 1);
      }
    }
    this.hashed = end;
  }

  /** Frees a row's slot. A later row whose probe passes over it moves there, and frees its own. */
  private unhash(row: number): void {
    const { slots, rows, arity } = this;
    const mask = slots.length - 1;
    let free = this.slotOf(rows, row * arity, this.hash(rows, row * arity));
    for (let slot = (free + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const home = this.hash(rows, ((slots[slot] & mask) - 1) * arity);
      if (((slot - home) & mask) < ((slot - free) & mask)) continue;
      slots[free] = slots[slot];
      free = slot;
    }
    slots[free] = 0;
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
