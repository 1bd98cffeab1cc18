import { grown, integers } from '../storage/arrays.js';
import { ANY } from '../storage/matrix.js';
import type { Moves } from '../storage/moves.js';
import type { Relation } from '../storage/relation.js';
import { SpareViews } from './spare-views.js';
import type { View } from './view.js';

/** The views whose filter is keyed on one column: `lists[byValue[id] - 1]` are those that want that id there. */
interface Route {
  readonly column: number;
  byValue: Int32Array;
  readonly lists: View[][];
}

export interface FeedMark {
  readonly stable: number;
  readonly frozen: number;
  readonly views: number;
}

/** So many rows stay in the processor's cache while each route reads them. */
const ROUTED_TOGETHER = 1 << 11;

function sortRows(
  { rows, arity }: Relation,
  from: number,
  to: number,
  { column, byValue, lists }: Route,
  changed: View[],
): void {
  for (let row = from; row < to; row++) {
    const value = rows[row * arity + column];
    if (value >= byValue.length || byValue[value] === 0) continue;
    const views = lists[byValue[value] - 1];
    for (let at = 0; at < views.length; at++) {
      const view = views[at];
      if (view.offer(row, column) && view.size === view.stable + 1) changed.push(view);
    }
  }
}

/** Shows a relation's rows to the joins, a stretch each round. One scan of the stretch fills every view. */
export class Feed {
  /** Rows below `stable` were shown in earlier rounds; those from there to `visible` are the delta. */
  stable = 0;
  visible = 0;
  /** Negation reads the rows below this. */
  frozen = 0;
  private readonly views = new Map<string, View>();
  private whole?: View;
  /** Those that have views. */
  private readonly routes: Route[] = [];
  private readonly routesByColumn: Route[] = [];
  /** In round `rounds[i]`, the rows up to `ends[i]` became visible. */
  private readonly rounds: number[] = [];
  private readonly ends: number[] = [];

  private readonly spares: SpareViews;

  constructor(readonly relation: Relation) {
    this.spares = new SpareViews(relation);
  }

  /** Only between rounds. */
  view(filter: readonly number[]): View {
    const key = filter.join();
    let view = this.views.get(key);
    if (view !== undefined) return view;
    this.views.set(key, (view = this.spares.take(filter, this.stable)));
    this.route(view);
    return view;
  }

  /** Makes the rows up to `end` visible, and appends the views that gain their first delta rows to `changed`. */
  advance(end: number, round: number, changed: View[]): void {
    if (this.whole !== undefined) {
      changed.push(this.whole);
      this.whole.size = end;
    }
    for (let from = this.visible; from < end; from += ROUTED_TOGETHER) {
      for (const route of this.routes)
        sortRows(this.relation, from, Math.min(end, from + ROUTED_TOGETHER), route, changed);
    }
    this.visible = end;
    this.rounds.push(round);
    this.ends.push(end);
  }

  /** The round in which the row became visible, or Infinity. */
  roundOf(row: number): number {
    let [low, high] = [0, this.ends.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.ends[middle] > row) high = middle;
      else low = middle + 1;
    }
    return this.rounds[low] ?? Infinity;
  }

  mark(): FeedMark {
    return { stable: this.stable, frozen: this.frozen, views: this.views.size };
  }

  rollback({ stable, frozen, views }: FeedMark): void {
    if (this.visible > stable) {
      for (const view of this.views.values()) view.truncate(stable);
      this.spares.truncate(stable);
    }
    if (this.views.size > views) {
      for (const [key, view] of [...this.views].slice(views).reverse()) {
        this.spares.keep(view, Math.min(stable, this.visible));
        this.views.delete(key);
        this.unroute(view);
      }
    }
    while (this.ends.length > 0 && this.ends[this.ends.length - 1] > stable) {
      this.ends.pop();
      this.rounds.pop();
    }
    this.stable = this.visible = stable;
    this.frozen = frozen;
  }

  /** See `View.rearrange`. The rows' rounds are forgotten. */
  rearrange(moves: Moves): void {
    for (const view of this.views.values()) view.rearrange(moves);
    this.spares.rearrange(moves);
    this.stable = this.visible = this.frozen = moves.size;
    this.rounds.length = this.ends.length = 0;
  }

  drop(): void {
    for (const view of this.views.values()) view.drop();
  }

  private route(view: View): void {
    const column = view.filter.findLastIndex((value) => value !== ANY);
    if (column < 0) {
      this.whole = view;
      return;
    }
    const route = (this.routesByColumn[column] ??= { column, byValue: integers(0), lists: [] });
    if (route.lists.length === 0) this.routes.push(route);
    const value = view.filter[column];
    if (value >= route.byValue.length) route.byValue = grown(route.byValue, value + 1);
    route.byValue[value] ||= route.lists.push([]);
    route.lists[route.byValue[value] - 1].push(view);
  }

  /** Undoes the latest `route`. */
  private unroute(view: View): void {
    const column = view.filter.findLastIndex((value) => value !== ANY);
    if (column < 0) {
      this.whole = undefined;
      return;
    }
    const { byValue, lists } = this.routesByColumn[column];
    const list = lists[byValue[view.filter[column]] - 1];
    list.pop();
    if (list.length > 0) return;
    byValue[view.filter[column]] = 0;
    lists.pop();
    if (lists.length === 0) this.routes.pop();
  }
}
