import { LimitError } from '../../logic/errors.js';
import { integersFor, isShared, regrown } from './arrays.js';
import {
  addBits,
  emptyPool,
  placeOf,
  POOL_FULL,
  POOL_HEADER,
  wordOf,
  type BitSets,
} from './bit-sets.js';
import type { Table } from './table.js';

/** In a filter: any value passes. */
export const ANY = -1;

/** In place of a column: all the rows have the key 0. */
export const NO_KEY = -1;

/** Places in a pool are 32-bit integers. */
const LARGEST_POOL = 2 ** 30;

/** How the rows of a table are read as pairs of a key and a value. */
export interface Orientation {
  /** By column: the id that a row must have there, or `ANY`. */
  readonly filter: readonly number[];
  readonly keyColumn: number;
  readonly valueColumn: number;
}

export function passes(filter: readonly number[], rows: Int32Array, start: number): boolean {
  for (let column = 0; column < filter.length; column++)
    if (filter[column] !== ANY && filter[column] !== rows[start + column]) return false;
  return true;
}

/** Rows kept by key: for each value of one column, the set of those of another. */
export class Matrix implements BitSets {
  starts: Int32Array;
  pool: Int32Array;
  keys: Int32Array;
  width = 0;
  /** How many rows of its table it has read. */
  size = 0;

  constructor(shared: boolean) {
    this.starts = this.keys = integersFor(0, shared);
    this.pool = integersFor(1 << 12, shared);
    emptyPool(this.pool);
  }

  /** Makes room for the ids of so many words, in memory that is `shared` if that is asked for. */
  widen(width: number, shared = false): void {
    const { starts, pool, keys } = this;
    this.width = Math.max(this.width, width);
    // A pool starts with room for a small set for every id. Room that is not used costs nothing.
    if ((shared && !isShared(pool)) || starts.length === 0)
      this.pool = regrown(
        pool,
        pool[0],
        Math.max(pool.length, Math.min(64 * width, 1 << 18)),
        shared || isShared(pool),
      );
    if (32 * this.width <= starts.length && isShared(starts) === isShared(this.pool)) return;
    const words = Math.max(this.width, Math.ceil(1.5 * keys.length));
    this.starts = integersFor(32 * words, isShared(this.pool));
    this.starts.set(starts);
    this.keys = integersFor(words + 1, isShared(this.pool));
    this.keys.set(keys);
  }

  /** Does work that adds to the sets, and does it again on a larger pool for as long as that is full. */
  withRoom(work: () => void): void {
    for (;;) {
      try {
        return work();
      } catch (error) {
        if (error !== POOL_FULL) throw error;
        this.growPool();
      }
    }
  }

  has(key: number, value: number): boolean {
    const place =
      key < this.starts.length ? placeOf(this.pool, this.starts[key], wordOf(value)) : 0;
    return place !== 0 && (this.pool[place] & (1 << value)) !== 0;
  }

  add(key: number, value: number): void {
    const width = wordOf(Math.max(key, value));
    if (width > this.width) this.widen(width);
    this.withRoom(() => addBits(this, key, wordOf(value), 1 << value, 1, 0));
  }

  /** Forgets the rows from `size` on. Must run before the table drops them. */
  truncate(table: Table, orientation: Orientation, size: number): void {
    for (; this.size > size; this.size--) this.setRow(table, orientation, this.size - 1, false);
  }

  /** Adds or drops the pair of one row, if that is among those it has read. */
  setRow(
    { rows, arity }: Table,
    { filter, keyColumn, valueColumn }: Orientation,
    row: number,
    holds: boolean,
  ): void {
    const start = row * arity;
    if (row >= this.size || !passes(filter, rows, start)) return;
    const key = keyColumn === NO_KEY ? 0 : rows[start + keyColumn];
    const value = rows[start + valueColumn];
    if (holds) this.add(key, value);
    else this.pool[placeOf(this.pool, this.starts[key], wordOf(value))] &= ~(1 << value);
  }

  private growPool(): void {
    const { pool } = this;
    if (pool.length >= LARGEST_POOL)
      throw new LimitError('the memory limit was reached: a relation takes more than 4 GiB');
    this.pool = regrown(pool, pool.length, Math.min(4 * pool.length, LARGEST_POOL));
    this.pool[0] = Math.max(POOL_HEADER, pool.length);
  }
}
