import { allocate, grown } from '../storage/arrays.js';
import { GONE, type Moves } from '../storage/moves.js';
import type { Feed } from './feed.js';
import type { Access, Source } from './source.js';
import { View } from './view.js';

/** Each new value costs a scan of the whole view. After so many, every row passes. */
const MOST_RESCANS = 16;
/** A view is narrowed only by one that is so many times smaller. */
const NARROWING_RATIO = 8;
const SCANNED_TOGETHER = 1 << 12;

/** Appends to `selected`, from `size` on, the rows at positions `from` to `to` whose cell is wanted. Returns the new size. */
function select(
  selected: Int32Array,
  size: number,
  members: Int32Array | undefined,
  from: number,
  to: number,
  rows: Int32Array,
  arity: number,
  column: number,
  wanted: Uint8Array | undefined,
): number {
  for (let position = from; position < to; position++) {
    const row = (selected[size] = members === undefined ? position : members[position]);
    const value = rows[row * arity + column];
    size += wanted === undefined ? 1 : value < wanted.length ? wanted[value] : 0;
  }
  return size;
}

/**
 * The rows of a large view that have, in one column, a value from a column of a small view. It specializes a rule on
 * the small relation: an index on `?x[?p -> ?y]` holds only the triples of the transitive properties, say.
 * It may hold more rows than that, so a join still compares the column.
 */
export class NarrowedView extends View {
  private wanted = new Uint8Array(0);
  private rescans = 0;
  /** How many positions of the base, and of the small view, have been read. */
  private scanned = 0;
  private read = 0;
  private readAt = 0;

  constructor(
    private readonly base: View,
    private readonly column: number,
    private readonly small: View,
    private readonly smallColumn: number,
  ) {
    super(base.relation, base.filter, false);
  }

  /** Shared by all joins that narrow the same views in the same way. */
  static of(base: View, column: number, small: View, smallColumn: number): NarrowedView {
    const isSame = (view: View): view is NarrowedView =>
      view instanceof NarrowedView &&
      view.column === column &&
      view.small === small &&
      view.smallColumn === smallColumn;
    return (
      base.dependents.find(isSame) ?? base.adopt(new NarrowedView(base, column, small, smallColumn))
    );
  }

  override get dropped(): boolean {
    return this.small.dropped;
  }

  /** A join calls this before it reads the view. */
  catchUp(feed: Feed): void {
    if (this.rescans <= MOST_RESCANS && this.readValues() && this.scanned > 0) {
      this.rescans++;
      this.clear();
      this.scanned = 0;
    }
    this.scanBase();
    while (this.stable < this.size && this.members[this.stable] < feed.stable) this.stable++;
  }

  override rearrange(moves: Moves): void {
    this.scanBase();
    super.rearrange(moves);
    this.scanned -= this.own(moves).filter((row) => moves.targets.get(row) === GONE).length;
  }

  private scanBase(): void {
    const { base } = this;
    const { rows, arity } = this.relation;
    const members = base.whole ? undefined : base.members;
    const wanted = this.rescans > MOST_RESCANS ? undefined : this.wanted;
    while (this.scanned < base.size) {
      const end = Math.min(base.size, this.scanned + SCANNED_TOGETHER);
      const room = this.size + end - this.scanned;
      if (room > this.members.length) this.members = grown(this.members, room);
      this.size = select(
        this.members,
        this.size,
        members,
        this.scanned,
        end,
        rows,
        arity,
        this.column,
        wanted,
      );
      this.scanned = end;
    }
  }

  override truncate(row: number): void {
    super.truncate(row);
    this.scanned = Math.min(this.scanned, this.base.size);
  }

  /** Whether the small view has a value that it had not before. */
  private readValues(): boolean {
    const { small, smallColumn } = this;
    const { rows, arity } = small.relation;
    let isNew = false;
    if (this.readAt !== small.truncations) [this.read, this.readAt] = [0, small.truncations];
    for (; this.read < small.size; this.read++) {
      const value = rows[small.rowAt(this.read) * arity + smallColumn];
      if (value >= this.wanted.length) {
        const larger = allocate(() => new Uint8Array(2 * value + 1));
        larger.set(this.wanted);
        this.wanted = larger;
      }
      isNew ||= this.wanted[value] === 0;
      this.wanted[value] = 1;
    }
    return isNew;
  }
}

/** Before a large view gets an index on several columns, it is narrowed on the one with the fewest values that a small outer loop binds. */
export function narrowed(
  { view, args }: Source,
  { kind, keys }: Access,
  outer: readonly Source[],
): NarrowedView | undefined {
  if (kind !== 'chain' || keys.length < 2) return undefined;
  const bySize = outer
    .filter((source) => source.view.size * NARROWING_RATIO <= view.size)
    .sort((left, right) => left.view.size - right.view.size);
  for (const column of keys.toSorted((left, right) => view.distinct(left) - view.distinct(right))) {
    const small = bySize.find((source) => source.args.includes(args[column]));
    if (small !== undefined)
      return NarrowedView.of(view, column, small.view, small.args.indexOf(args[column]));
  }
  return undefined;
}
