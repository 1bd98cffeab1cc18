import { grown, integers, mix } from '../storage/arrays.js';
import { Index, type RowList } from '../storage/index-chains.js';
import { GONE, Moves } from '../storage/moves.js';
import { ANY, passes } from '../storage/matrix.js';
import type { Relation } from '../storage/relation.js';

const SAMPLE_SIZE = 128;

/** The first of the rows `from` to `to` that has the value in the column, or `to`. */
function nextWith(
  rows: Int32Array,
  arity: number,
  column: number,
  value: number,
  from: number,
  to: number,
): number {
  let row = from;
  for (let cell = from * arity + column; row < to && rows[cell] !== value; cell += arity) row++;
  return row;
}

/** The last position below `end` whose row has its bit set, or -1. */
function previousMarked(members: Int32Array, end: number, bits: Int32Array): number {
  let position = end - 1;
  while (position >= 0 && (bits[members[position] >> 5] & (1 << members[position])) === 0)
    position--;
  return position;
}

/**
 * The visible rows of a relation that have given constants, such as the few schema triples among millions.
 * Positions below `stable` have been joined with everything; those from there to `size` are the round's delta.
 */
export class View implements RowList {
  stable = 0;
  size = 0;
  /** The row at each position. Unused in a whole view, where the position is the row. */
  members: Int32Array = integers(0);
  /** How often it has lost rows, or they have moved. */
  truncations = 0;
  /** The views that take their rows from this one. */
  dependents: View[] = [];
  private inUse = true;
  private readonly firstConstant: number;
  private readonly indexes = new Map<string, Index>();
  /** The keys of the indexes that no join has asked for since the view was dropped. */
  private idleIndexes = new Set<string>();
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

  /** Whether the joins that read it are gone. */
  get dropped(): boolean {
    return !this.inUse;
  }

  rowAt(position: number): number {
    return this.whole ? position : this.members[position];
  }

  drop(): void {
    this.inUse = false;
    this.dependents = [];
  }

  /**
   * Puts a dropped view to use again. To the planner it looks new, so that a question gives its
   * rows in the same order when it is repeated.
   */
  revive(): void {
    this.inUse = true;
    this.idleIndexes = new Set(this.indexes.keys());
    this.estimates = [];
    this.estimatedAt = 0;
  }

  /** About how many integers it holds, with its indexes. */
  get weight(): number {
    let weight = this.members.length;
    for (const { heads, links } of this.indexes.values()) weight += heads.length + links.length;
    return weight;
  }

  /** Appends those of the rows `from` to `to` that pass the filter. */
  scan(from: number, to: number): void {
    const { rows, arity } = this.relation;
    const column = this.firstConstant;
    const value = this.filter[column];
    for (let row = from; (row = nextWith(rows, arity, column, value, row, to)) < to; row++)
      this.offer(row);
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
    this.idleIndexes.delete(key);
    let index = this.indexes.get(key);
    if (index === undefined)
      this.indexes.set(key, (index = new Index(this.relation, columns, this)));
    return index;
  }

  /** How many positions an index on these columns has yet to chain. */
  unindexed(columns: readonly number[]): number {
    if (this.idleIndexes.has(columns.join())) return this.size;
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

  /** Follows the moves of its relation's rows, all of them stable. Must run before they are made. */
  rearrange(moves: Moves): void {
    this.dependents = this.dependents.filter(({ dropped }) => !dropped);
    for (const dependent of this.dependents) dependent.rearrange(moves);
    const count = this.own(moves).length;
    if (count > 0) this.truncations++;
    if (!this.whole) this.renumber(moves, count);
    else this.size = moves.size;
    this.stable = this.size;
  }

  /** The moving rows that pass the filter. */
  protected own({ targets }: Moves): number[] {
    const { rows, arity } = this.relation;
    return [...targets.keys()].filter((row) => passes(this.filter, rows, row * arity));
  }

  /** At most `count` of its members move. */
  private renumber({ targets, moving }: Moves, count: number): void {
    const { members } = this;
    const positions = new Moves(this.size);
    const staying: number[] = [];
    for (let position = this.size; count > 0; count--) {
      if ((position = previousMarked(members, position, moving)) < 0) break;
      if (targets.get(members[position]) === GONE) positions.remove(position);
      else staying.push(position);
    }
    if (positions.size < this.size) {
      for (const index of this.indexes.values()) index.unchain(positions);
      positions.applyTo(members, 1);
      for (const index of this.indexes.values()) index.rechain(positions);
      this.size = positions.size;
    }
    for (const old of staying) {
      const position = positions.targets.get(old) ?? old;
      members[position] = targets.get(members[position])!;
    }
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
