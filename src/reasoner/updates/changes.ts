import { Relation } from '../../engine/storage/relation.js';
import type { Table } from '../../engine/storage/table.js';

/**
 * A net change of the input, by predicate. `data` stands for the merged graphs and its own table
 * together. Rows are distinct and spelled as in the input, and none is both added and removed.
 */
export type Changes = ReadonlyMap<string, { readonly added: Table; readonly removed: Table }>;

/** The rows of one predicate that have changed, and by row 1 if it has come, -1 if gone, else 0. */
export interface Touched {
  readonly rows: Relation;
  readonly signs: number[];
}

/** The changes that a model has not heard of yet, added up. */
export class PendingChanges {
  readonly byPredicate = new Map<string, Touched>();
  /** How many rows they touch. Infinity if they do not add up, as when an arity has changed. */
  size = 0;

  add(changes: Changes): void {
    for (const [predicate, { added, removed }] of changes) {
      const touched = this.byPredicate.get(predicate) ?? {
        rows: new Relation('', added.arity),
        signs: [],
      };
      this.byPredicate.set(predicate, touched);
      if (touched.rows.arity !== added.arity) this.size = Infinity;
      else {
        this.count(touched, added, 1);
        this.count(touched, removed, -1);
      }
    }
  }

  private count(touched: Touched, { rows, size, arity }: Table, sign: number): void {
    for (let start = 0, row = 0; row < size; row++, start += arity) {
      if (!touched.rows.add(rows, start)) touched.signs[touched.rows.find(rows, start)] += sign;
      else {
        touched.signs.push(sign);
        this.size++;
      }
    }
  }
}
