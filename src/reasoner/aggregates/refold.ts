import type { Aggregation } from '../../compiler/plan.js';
import type { Embedding } from '../../embedding/embed.js';
import { Relation } from '../../engine/storage/relation.js';
import type { Table } from '../../engine/storage/table.js';
import { COST, StartOver, type Effort } from '../../engine/updates/effort.js';
import type { Lost } from '../../engine/updates/retraction.js';
import type { StoredFact } from '../../engine/updates/support.js';
import { rowsIn } from '../listing/rows.js';
import { Folding, foldsOf, isLate, relationOf } from './fold.js';

/** Keeps an aggregate's results right during an update, by folding the groups that it touches again. */
export class Refolding {
  /** How many matches there were at the last fold. */
  readonly foldedMatches: number;
  private foldedGroups: number;
  private readonly folding: Folding;
  private readonly results: Relation;
  private readonly touched: Relation;
  private readonly outdated = new Set<number>();
  private fresh: Int32Array[] = [];

  constructor(
    private readonly embedding: Embedding,
    private readonly aggregation: Aggregation,
    private readonly onFailure: (match: Int32Array) => void,
  ) {
    if (isLate(embedding, aggregation)) throw new StartOver('a match came after its fold');
    [this.foldedGroups, this.foldedMatches] = rowsIn(foldsOf(embedding, aggregation)).at(-1) ?? [
      0, 0,
    ];
    this.folding = new Folding(embedding, aggregation, (row) => this.fresh.push(row.slice()));
    this.results = relationOf(embedding, aggregation.results);
    this.touched = new Relation('', this.results.arity - 1);
  }

  get hasResults(): boolean {
    return this.fresh.length > 0;
  }

  /** Whether the fact is a result that still holds. */
  stands({ relation, row }: StoredFact): boolean {
    return relation === this.results && !this.outdated.has(row);
  }

  /** The matches from `first` on are new, and so may be some groups. */
  noteGains(first: number): void {
    const { groups, matches } = this.folding;
    this.touch(matches, first, groups, this.foldedGroups);
  }

  /** Folds the touched groups, and gives the stored results that are wrong now. */
  refold(effort: Effort): StoredFact[] {
    const { results, touched, folding } = this;
    const index = results.index([...Array(touched.arity).keys()]);
    for (const group of rowsIn(touched)) {
      const count = this.fresh.length;
      effort.spend(COST.lookUp + folding.foldAgain(group));
      const old = touched.arity === 0 ? results.size - 1 : index.first(group);
      if (old < 0) continue;
      if (this.fresh.length > count && results.find(this.fresh[count]) === old) this.fresh.pop();
      else this.outdated.add(old);
    }
    touched.truncate(0);
    if (folding.folder.failing !== undefined) this.onFailure(folding.folder.failing);
    return Array.from(this.outdated, (row) => ({ relation: results, row }));
  }

  /** Goes on once the outdated results, and these other rows, are removed. */
  resume(lost: Lost): void {
    const { groups, matches } = this.folding;
    this.touch(lost.get(matches), 0, groups && lost.get(groups), 0);
    this.foldedGroups = groups?.size ?? 0;
    for (const row of this.fresh) this.results.add(row);
    this.fresh = [];
    this.outdated.clear();
  }

  /** Records that every group is folded. */
  finish(): void {
    const { groups, matches } = this.folding;
    const folds = foldsOf(this.embedding, this.aggregation);
    folds.truncate(0);
    folds.add([groups?.size ?? 0, matches.size]);
  }

  private touch(
    matches: Table | undefined,
    firstMatch: number,
    groups: Table | undefined,
    firstGroup: number,
  ): void {
    const { touched, folding } = this;
    for (let row = firstMatch; matches !== undefined && row < matches.size; row++)
      touched.add(folding.columns.map((column) => matches.rows[row * matches.arity + column]));
    for (let row = firstGroup; groups !== undefined && row < groups.size; row++)
      touched.add(groups.rows, row * groups.arity);
  }
}
