import { grown, integers, mix } from '../storage/arrays.js';
import { Index, type RowList } from '../storage/index-chains.js';
import { ANY } from '../storage/matrix.js';
import type { Relation } from '../storage/relation.js';

const SAMPLE_SIZE = 128;

/**
 * The visible rows of a relation that have given constants, such as the few schema triples among millions.
 * Positions below `stable` have been joined with everything; those from there to `size` are the round's delta.
 */
export class View implements RowList {
  stable = 0;
  size = 0;
  /** The row at each position. Unused in a whole view, where the position is the row. */
  members: Int32Array = integers(0);
  /** How often it has lost rows. */
  truncations = 0;
  /** The views that take their rows from this one. */
  dependents: View[] = [];
  private inUse = true;
  private readonly firstConstant: number;
  private readonly indexes = new Map<string, Index>();
  private estimates: number[] = [];
  private estimatedAt = 0;

  constructor(
    readonly relation: Relation,
    readonly filter: readonly number[],
    readonly whole = filter.every((value) => value === ANY),
  ) {
    this.firstConstant = Math.max(
      0,
      filter.findIndex((value) => value !== ANY),
    );
  }

  /** Whether no join will read it again. */
  get dropped(): boolean {
    return !this.inUse;
  }

  rowAt(position: number): number {
    return this.whole ? position : this.members[position];
  }

  drop(): void {
    this.inUse = false;
  }

  adopt<V extends View>(dependent: V): V {
    this.dependents = [...this.dependents.filter(({ dropped }) => !dropped), dependent];
    return dependent;
  }

  /** Appends the row if it passes the filter, which the caller has checked from column `checked` on. */
  offer(row: number, checked = this.filter.length): boolean {
    const { filter } = this;
    const { rows } = this.relation;
    for (let column = this.firstConstant, start = row * filter.length; column < checked; column++) {
      if (filter[column] !== ANY && filter[column] !== rows[start + column]) return false;
    }
    if (this.size === this.members.length) this.members = grown(this.members, this.size + 1);
    this.members[this.size++] = row;
    return true;
  }

  /** A join extends it. That of a whole view is the relation's own, which may chain rows that are not visible yet. */
  index(columns: readonly number[]): Index {
    if (this.whole) return this.relation.indexSoFar(columns);
    const key = columns.join();
    let index = this.indexes.get(key);
    if (index === undefined)
      this.indexes.set(key, (index = new Index(this.relation, columns, this)));
    return index;
  }

  /** How many positions an index on these columns has yet to chain. */
  unindexed(columns: readonly number[]): number {
    return Math.max(0, this.size - this.index(columns).size);
  }

  /** About how many different values the column holds. */
  distinct(column: number): number {
    if (this.size > 2 * this.estimatedAt || 2 * this.size < this.estimatedAt) {
      this.estimates = [];
      this.estimatedAt = this.size;
    }
    return (this.estimates[column] ??= this.sample(column));
  }

  /** Forgets the rows from `row` on. Must run before the relation drops them. */
  truncate(row: number): void {
    const before = this.size;
    if (this.whole) this.size = Math.min(this.size, row);
    else while (this.size > 0 && this.members[this.size - 1] >= row) this.size--;
    this.stable = this.size;
    if (this.size === before) return;
    this.truncations++;
    for (const index of this.indexes.values()) index.truncate(this.size);
    for (const dependent of this.dependents) dependent.truncate(row);
  }

  protected clear(): void {
    for (const index of this.indexes.values()) index.truncate(0);
    this.size = this.stable = 0;
  }

  /** The first-order jackknife of Haas and Stokes, on one row from each of equal stretches. */
  private sample(column: number): number {
    const { rows, arity } = this.relation;
    const count = Math.min(this.size, SAMPLE_SIZE);
    const stride = Math.floor(this.size / count);
    const seenOnce = new Map<number, boolean>();
    for (let draw = 0; draw < count; draw++) {
      const position = draw * stride + ((mix(0, draw) >>> 0) % stride);
      const value = rows[this.rowAt(position) * arity + column];
      seenOnce.set(value, !seenOnce.has(value));
    }
    const singles = [...seenOnce.values()].filter(Boolean).length;
    return Math.max(
      1,
      (count * seenOnce.size) / (count - singles + (singles * count) / this.size) || 1,
    );
  }
}
