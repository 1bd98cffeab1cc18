import { hashTable, integers, mix, powerOfTwoAtLeast } from '../engine/storage/arrays.js';

/** Removed rows are dropped once they are this share of all, and at least this many. */
const [MOST_REMOVED, FEW_ROWS] = [1 / 16, 256];
const MOST_LOAD = 0.7;

/** The arrays that hold rows. A row that is written never moves within them. */
interface Columns {
  readonly rows: Int32Array;
  /** By row: a number that is part of its identity, such as its graph. Mostly 0. */
  readonly tags: Int32Array;
  /** By row: the first version that lacks it, or 0. */
  readonly removedAt: Int32Array;
}

/** The rows that a store had at one time. Later changes do not show in it. */
export class Version {
  constructor(
    readonly columns: Columns,
    /** No row from here on belongs to it. */
    readonly end: number,
    readonly size: number,
    private readonly serial: number,
  ) {}

  has(row: number): boolean {
    const removedAt = this.columns.removedAt[row];
    return removedAt === 0 || removedAt > this.serial;
  }
}

/**
 * A set of rows in the order of their arrival, and all its versions. A removed row stays in place
 * with a mark, so a change costs only a look-up, and a version costs nothing.
 */
export class RowStore {
  size = 0;
  /** How many rows are written, the removed ones included. */
  end = 0;
  columns: Columns;
  /** Linear probing. A slot holds 1 + the latest row with some content, or 0. */
  private slots: Int32Array;
  /** Of the version that is being made. */
  private serial = 1;
  private committedEnd = 0;
  private removals: number[] = [];

  constructor(
    readonly arity: number,
    expected = 0,
  ) {
    this.columns = this.columnsFor(expected);
    this.slots = hashTable(powerOfTwoAtLeast(Math.ceil(this.columns.tags.length / MOST_LOAD)));
  }

  /** Whether it pays to copy the rows to a new store. */
  get isWasteful(): boolean {
    return this.end - this.size > Math.max(FEW_ROWS, MOST_REMOVED * this.size);
  }

  has(tuple: ArrayLike<number>, offset: number, tag = 0): boolean {
    const row = this.slots[this.slotOf(tuple, offset, tag)] - 1;
    return row >= 0 && this.columns.removedAt[row] === 0;
  }

  /** Whether the row was new. One that this very version removed gets its place back. */
  add(tuple: ArrayLike<number>, offset: number, tag = 0): boolean {
    if (this.end === this.columns.tags.length) this.grow();
    const { arity, columns } = this;
    const slot = this.slotOf(tuple, offset, tag);
    const row = this.slots[slot] - 1;
    if (row >= 0 && columns.removedAt[row] === 0) return false;
    this.size++;
    if (row >= 0 && columns.removedAt[row] === this.serial) {
      columns.removedAt[row] = 0;
      return true;
    }
    for (let column = 0; column < arity; column++)
      columns.rows[this.end * arity + column] = tuple[offset + column];
    if (tag !== 0) columns.tags[this.end] = tag;
    this.slots[slot] = ++this.end;
    return true;
  }

  /** Whether the row was there. */
  remove(tuple: ArrayLike<number>, offset: number, tag = 0): boolean {
    const row = this.slots[this.slotOf(tuple, offset, tag)] - 1;
    if (row < 0 || this.columns.removedAt[row] !== 0) return false;
    this.columns.removedAt[row] = this.serial;
    this.removals.push(row);
    this.size--;
    return true;
  }

  /** Ends the version that is being made. */
  version(): Version {
    return new Version(this.columns, this.end, this.size, this.serial++);
  }

  /** The numbers of the rows that went and came since the last commit. */
  uncommitted(): { removed: number[]; added: number[] } {
    const { removedAt } = this.columns;
    const removed = [...new Set(this.removals)].filter(
      (row) => row < this.committedEnd && removedAt[row] !== 0,
    );
    const added: number[] = [];
    for (let row = this.committedEnd; row < this.end; row++)
      if (removedAt[row] === 0) added.push(row);
    return { removed, added };
  }

  commit(): void {
    this.committedEnd = this.end;
    this.removals = [];
  }

  /** Goes back to the last commit. The versions that were made since are of no more use. */
  rollback(): void {
    const { removed, added } = this.uncommitted();
    const { rows, tags, removedAt } = this.columns;
    for (const row of added) removedAt[row] = this.serial;
    for (const row of removed) {
      removedAt[row] = 0;
      this.slots[this.slotOf(rows, row * this.arity, tags[row])] = row + 1;
    }
    this.size += removed.length - added.length;
    this.serial++;
    this.commit();
  }

  private columnsFor(count: number): Columns {
    const room = Math.ceil(count * (1 + 2 * MOST_REMOVED)) + 2 * FEW_ROWS;
    return { rows: integers(room * this.arity), tags: integers(room), removedAt: integers(room) };
  }

  /** Earlier versions keep the old arrays, whose marks are all that they need. */
  private grow(): void {
    const [old, oldSlots] = [this.columns, this.slots];
    const columns = this.columnsFor(1.5 * this.end);
    const slots = hashTable(powerOfTwoAtLeast(Math.ceil(columns.tags.length / MOST_LOAD)));
    columns.rows.set(old.rows);
    columns.tags.set(old.tags);
    columns.removedAt.set(old.removedAt);
    [this.columns, this.slots] = [columns, slots];
    for (const entry of oldSlots)
      if (entry !== 0)
        slots[this.slotOf(old.rows, (entry - 1) * this.arity, old.tags[entry - 1])] = entry;
  }

  /** The slot of this content, or the free one where it belongs. */
  private slotOf(tuple: ArrayLike<number>, offset: number, tag: number): number {
    const { slots, arity } = this;
    const { rows, tags } = this.columns;
    let hash = mix(0, tag);
    for (let column = 0; column < arity; column++) hash = mix(hash, tuple[offset + column]);
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const row = slots[slot] - 1;
      if (row < 0) return slot;
      let column = 0;
      while (column < arity && rows[row * arity + column] === tuple[offset + column]) column++;
      if (column === arity && tags[row] === tag) return slot;
    }
  }
}
