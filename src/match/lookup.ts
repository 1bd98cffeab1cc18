import type { Index } from '../engine/storage/index-chains.js';
import type { Relation } from '../engine/storage/relation.js';

/** Building an index costs about as much as this many scans. */
const SCANS_BEFORE_INDEX = 6;

/** The rows scanned so far, by key columns. It outlives a match, so that many easy goals do earn an index. */
const scanned = new WeakMap<Relation, Map<string, { rows: number }>>();

/**
 * Finds the rows that agree with a whole-row tuple on some columns, newest first.
 * It scans until an index would have paid for itself. The relation must not change meanwhile.
 */
export class Lookup {
  private index?: Index;
  private readonly spent: { rows: number };

  constructor(
    readonly relation: Relation,
    readonly columns: readonly number[],
  ) {
    const byColumns = scanned.get(relation) ?? new Map<string, { rows: number }>();
    this.spent = byColumns.get(columns.join()) ?? { rows: 0 };
    scanned.set(relation, byColumns.set(columns.join(), this.spent));
  }

  /** A row, or -1. */
  first(tuple: ArrayLike<number>): number {
    const { relation, columns } = this;
    if (columns.length === relation.arity) return relation.find(tuple);
    if (
      this.index === undefined &&
      columns.length > 0 &&
      this.spent.rows > SCANS_BEFORE_INDEX * relation.size
    )
      this.index = relation.index(columns);
    return this.index === undefined ? this.scan(relation.size, tuple) : this.index.first(tuple);
  }

  next(row: number, tuple: ArrayLike<number>): number {
    if (this.columns.length === this.relation.arity) return -1;
    return this.index === undefined ? this.scan(row, tuple) : this.index.next(row, tuple);
  }

  private scan(end: number, tuple: ArrayLike<number>): number {
    const { columns } = this;
    const { rows, arity } = this.relation;
    let row = end - 1;
    for (; row >= 0; row--) {
      let at = 0;
      while (at < columns.length && rows[row * arity + columns[at]] === tuple[columns[at]]) at++;
      if (at === columns.length) break;
    }
    this.spent.rows += end - row;
    return row;
  }
}
