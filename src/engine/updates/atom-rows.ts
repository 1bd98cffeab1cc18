// Finds the rows of one atom under some bindings, and the atom that has the fewest.

import { isSlot, type Operand, type Pattern } from '../joins/clause.js';
import type { View } from '../joins/view.js';
import type { Index } from '../storage/index-chains.js';
import { COST, type Effort } from './effort.js';

/** By variable: its id, or `UNBOUND`. */
export type SlotValues = Int32Array;
export const UNBOUND = -1;

/** Chains are measured up to the first length, and while all are longer, up to the next. */
const RACES = [8, 64, 1024];

export const valueOf = (operand: Operand, bindings: SlotValues): number =>
  isSlot(operand) ? bindings[~operand] : operand;

/** Whether the row at `start` has the atom's constants and bound values. */
export function agrees(
  args: readonly Operand[],
  cells: ArrayLike<number>,
  start: number,
  bindings?: SlotValues,
): boolean {
  for (let column = 0; column < args.length; column++) {
    const operand = args[column];
    const value = isSlot(operand) ? (bindings?.[~operand] ?? UNBOUND) : operand;
    if (value !== UNBOUND && value !== cells[start + column]) return false;
  }
  return true;
}

/** An atom's rows: those of its view, or else all of its relation. Every row must be visible. */
export class AtomRows {
  /** By column. */
  private readonly indexes: Index[] = [];
  constructor(
    readonly pattern: Pattern,
    private readonly view?: View,
  ) {}

  get size(): number {
    return (this.view ?? this.pattern.relation).size;
  }

  tupleUnder(bindings: SlotValues): number[] {
    return this.pattern.args.map((operand) => valueOf(operand, bindings));
  }

  isKnown(bindings: SlotValues): boolean {
    for (const operand of this.pattern.args)
      if (valueOf(operand, bindings) === UNBOUND) return false;
    return true;
  }

  /** The rows that agree with the bindings, by an index on `column`, or else by a scan. */
  *rows(bindings: SlotValues, column: number | undefined, effort: Effort): Iterable<number> {
    const { relation, args } = this.pattern;
    const tuple = this.tupleUnder(bindings);
    effort.spend(COST.lookUp);
    if (!tuple.includes(UNBOUND)) {
      const row = relation.find(tuple);
      if (row >= 0) yield row;
      return;
    }
    const index = column === undefined ? undefined : this.index(column);
    let position = index?.first(tuple) ?? this.size - 1;
    for (; position >= 0; position = index?.next(position, tuple) ?? position - 1) {
      effort.spend(1);
      const row = this.view?.rowAt(position) ?? position;
      if (agrees(args, relation.rows, row * relation.arity, bindings)) yield row;
    }
  }

  /** Appends a way for each column on which an index would narrow the search. */
  addKeyedWays(bindings: SlotValues, ways: Required<Way>[]): void {
    const { args } = this.pattern;
    for (let column = 0; column < args.length; column++)
      if (isSlot(args[column]) ? bindings[~args[column]] !== UNBOUND : this.view === undefined)
        ways.push({ lookup: this, column });
  }

  /** How many rows have the bound value in a column, counted up to `most`. */
  count(bindings: SlotValues, column: number, most: number): number {
    const [index, tuple] = [this.index(column), this.tupleUnder(bindings)];
    let count = 0;
    for (let at = index.first(tuple); at >= 0 && count < most; at = index.next(at, tuple)) count++;
    return count;
  }

  /** How many rows a value has in a column, on average. */
  typicalCount(column: number): number {
    return this.size / (this.view?.distinct(column) ?? 1);
  }

  /** Indexes on single columns are few and small, so all rules can share them. */
  private index(column: number): Index {
    const index = (this.indexes[column] ??=
      this.view?.index([column]) ?? this.pattern.relation.indexSoFar([column]));
    if (index.size < this.size) index.extend(this.size);
    return index;
  }
}

/** A way to find the rows of an atom. With no column, it is a scan. */
export interface Way {
  readonly lookup: AtomRows;
  readonly column?: number;
}

/** The way with the fewest rows. They are counted, since skewed data defeats estimates. */
export function shortestWay(
  lookups: readonly AtomRows[],
  bindings: SlotValues,
  effort: Effort,
): Way {
  let best: Way = { lookup: lookups.reduce((a, b) => (b.size < a.size ? b : a)) };
  let fewest = best.lookup.size;
  if (fewest <= 1) return best;
  const keyed: Required<Way>[] = [];
  for (const lookup of lookups) if (lookup.size > RACES[0]) lookup.addKeyedWays(bindings, keyed);
  if (lookups.length === 1 && keyed.length === 1) return keyed[0];
  for (const most of RACES) {
    for (const way of keyed) {
      if (fewest <= 1) return best;
      const count = way.lookup.count(bindings, way.column, Math.min(most, fewest));
      effort.spend(count);
      if (count < Math.min(most, fewest)) [best, fewest] = [way, count];
    }
    if (fewest <= most) return best;
  }
  for (const way of keyed) {
    const count = way.lookup.typicalCount(way.column);
    if (count <= fewest) [best, fewest] = [way, count];
  }
  return best;
}
