import type { Moves } from '../storage/moves.js';
import type { Relation } from '../storage/relation.js';
import { View } from './view.js';

const MOST_VIEWS = 64;
/** Together they hold at most so many integers for each cell of the relation. */
const MOST_WEIGHT_PER_CELL = 2;

interface Spare {
  readonly view: View;
  /** The view has been offered the rows below this. */
  end: number;
}

/**
 * The views of one relation that earlier questions used, with their indexes. A question that needs
 * one again reads only the rows that have come since. The one that has lain longest goes first.
 */
export class SpareViews {
  private readonly spares = new Map<string, Spare>();

  constructor(private readonly relation: Relation) {}

  /** A view of the rows below `end`, all of them stable. It is a new one if none is spare. */
  take(filter: readonly number[], end: number): View {
    const key = filter.join();
    const { view, end: from } = this.spares.get(key) ?? {
      view: new View(this.relation, filter),
      end: 0,
    };
    if (this.spares.delete(key)) view.revive();
    if (view.whole) view.size = end;
    else view.scan(from, end);
    view.stable = view.size;
    return view;
  }

  /** Drops a view that has been offered just the rows below `end`. */
  keep(view: View, end: number): void {
    const { spares, relation } = this;
    view.drop();
    if (view.whole) return;
    spares.set(view.filter.join(), { view, end });
    let excess = -MOST_WEIGHT_PER_CELL * Math.max(relation.size * relation.arity, 1 << 10);
    for (const spare of spares.values()) excess += spare.view.weight;
    for (const [key, spare] of spares) {
      if (excess <= 0 && spares.size <= MOST_VIEWS) break;
      excess -= spare.view.weight;
      spares.delete(key);
    }
  }

  /** See `View.rearrange`. */
  rearrange(moves: Moves): void {
    for (const spare of this.spares.values()) {
      spare.view.scan(spare.end, this.relation.size);
      spare.view.rearrange(moves);
      spare.end = moves.size;
    }
  }

  /** Forgets the rows from `row` on. Must run before the relation drops them. */
  truncate(row: number): void {
    for (const spare of this.spares.values()) {
      spare.view.truncate(row);
      spare.end = Math.min(spare.end, row);
    }
  }
}
