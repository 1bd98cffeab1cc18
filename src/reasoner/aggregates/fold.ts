// Folds the matches of an aggregate into its results. All its state is in relations, so a rollback
// takes it back.
import type { Aggregation } from '../../compiler/plan.js';
import type { Embedding } from '../../embedding/embed.js';
import type { Budget } from '../../engine/budget.js';
import { Grouping } from '../../engine/storage/grouping.js';
import type { Relation } from '../../engine/storage/relation.js';
import type { Atom } from '../../logic/atom.js';

import { sameTerm } from '../../logic/term.js';
import { FAILED, Folder } from './folder.js';
import { finishPausing, type Work } from '../../engine/work.js';

const ROWS_BETWEEN_PAUSES = 1 << 14;

/** One pass over an aggregate's relations. It hands each row of results to `take`, in one array. */
export class Folding {
  readonly folder: Folder;
  readonly groups?: Relation;
  readonly matches: Relation;
  /** The columns of the matches that hold the group. */
  readonly columns: readonly number[];
  /** The group at hand, and then its result. */
  private readonly row: Int32Array;
  private work = 0;

  constructor(
    private readonly embedding: Embedding,
    aggregation: Aggregation,
    private readonly take: (row: Int32Array) => void,
  ) {
    const { aggregate, groups, matches } = aggregation;
    this.groups = groups && relationOf(embedding, groups);
    this.matches = relationOf(embedding, matches);
    this.folder = new Folder(embedding, aggregation, this.matches);
    this.columns = aggregate.group.map((term) =>
      matches.args.findIndex((other) => sameTerm(other, term)),
    );
    this.row = new Int32Array(this.columns.length + 1);
  }

  /** Folds every group. It yields now and then. */
  *all(): Work {
    const { groups, matches, columns, embedding } = this;
    const grouping = new Grouping(matches, columns, embedding.database.dictionary.size);
    const matched = new Uint8Array(groups?.size ?? 0);
    for (const [from, to] of grouping.parts()) {
      for (let start = from; start < to;) {
        start = this.foldSome(grouping, start, to, matched);
        if (this.isDue()) yield;
      }
    }
    for (let group = 0; group < matched.length; group++) {
      if (matched[group] === 0) this.foldGroup(group, []);
      if (this.isDue()) yield;
    }
  }

  /** Folds the groups that have come since there were so many groups and matches. */
  *since(groupCount: number, matchCount: number, onLate: () => void): Work {
    const { groups, matches } = this;
    for (let match = matchCount; match < matches.size; match++) {
      this.readGroup(match);
      if (groups !== undefined) {
        if (groups.find(this.row) >>> 0 < groupCount) onLate();
      } else if (this.isNewest(match)) {
        const order = this.matchesOfGroup();
        if (order.at(-1)! < matchCount) onLate();
        else this.emit(order, 0, order.length);
      }
      if (this.isDue()) yield;
    }
    for (let group = groupCount; group < (groups?.size ?? 0); group++) {
      this.foldGroup(group);
      if (this.isDue()) yield;
    }
  }

  /** Folds one group, if it is still among them. Gives the number of its matches. */
  foldAgain(group: Int32Array): number {
    this.row.set(group);
    const order = this.matchesOfGroup();
    if (this.groups?.has(group) ?? order.length > 0) this.emit(order, 0, order.length);
    return order.length;
  }

  private isDue(): boolean {
    if (++this.work < ROWS_BETWEEN_PAUSES) return false;
    this.work = 0;
    return true;
  }

  /** Folds the groups from `from` on until a pause is due, and says where it stopped. */
  private foldSome(grouping: Grouping, from: number, to: number, matched: Uint8Array): number {
    const { groups, row } = this;
    while (from < to && this.work < ROWS_BETWEEN_PAUSES) {
      const end = grouping.endOfRun(from, to);
      this.readGroup(grouping.order[from]);
      const group = groups === undefined ? 0 : groups.find(row);
      if (group >= 0) this.emit(grouping.order, from, end);
      if (groups !== undefined && group >= 0) matched[group] = 1;
      from = end;
    }
    return from;
  }

  private foldGroup(group: number, known?: readonly number[]): void {
    const { rows, arity } = this.groups!;
    this.row.set(rows.subarray(group * arity, (group + 1) * arity));
    const order = known ?? this.matchesOfGroup();
    this.emit(order, 0, order.length);
  }

  private readGroup(match: number): void {
    const { columns, row } = this;
    const { rows, arity } = this.matches;
    for (let at = 0; at < columns.length; at++) row[at] = rows[match * arity + columns[at]];
  }

  /** A row of matches that has the group at hand. */
  private get probe(): number[] {
    const tuple: number[] = [];
    this.columns.forEach((column, at) => (tuple[column] = this.row[at]));
    return tuple;
  }

  private isNewest(match: number): boolean {
    const { matches, columns } = this;
    return (
      match === (columns.length === 0 ? matches.size - 1 : matches.index(columns).first(this.probe))
    );
  }

  /** Newest first. */
  private matchesOfGroup(): number[] {
    const { matches, columns, probe } = this;
    if (columns.length === 0)
      return Array.from({ length: matches.size }, (_, row) => row).reverse();
    const index = matches.index(columns);
    const order: number[] = [];
    for (let row = index.first(probe); row >= 0; row = index.next(row, probe)) order.push(row);
    return order;
  }

  private emit(order: ArrayLike<number>, from: number, to: number): void {
    const { row } = this;
    this.work += to - from;
    if ((row[row.length - 1] = this.folder.fold(order, from, to)) !== FAILED) this.take(row);
  }
}

export const relationOf = ({ database }: Embedding, { predicate, args }: Atom): Relation =>
  database.relation(predicate, args.length);

/** Has its one row once a match has come after its group was folded. */
const lateOf = ({ database }: Embedding, { results }: Aggregation): Relation =>
  database.relation(`${results.predicate}.late`, 0);

export const isLate = (embedding: Embedding, aggregation: Aggregation): boolean =>
  lateOf(embedding, aggregation).size > 0;

/** How many groups and matches there were at each fold. */
export const foldsOf = ({ database }: Embedding, { results }: Aggregation): Relation =>
  database.relation(`${results.predicate}.folds`, 2);

const finish = (work: Work, { database }: Embedding, budget: Budget): Promise<void> =>
  finishPausing(work, budget, 'evaluating', () => database.factCount);

/** Folds the groups that have not been folded yet. Says whether that gave any result. */
export async function foldNewGroups(
  embedding: Embedding,
  aggregation: Aggregation,
  onFailure: (match: Int32Array) => void,
  budget: Budget,
): Promise<boolean> {
  const folds = foldsOf(embedding, aggregation);
  const [groupCount = 0, matchCount = 0] = folds.rows.subarray(
    Math.max(0, 2 * folds.size - 2),
    2 * folds.size,
  );
  const { groups, matches } = aggregation;
  const now = [
    groups ? relationOf(embedding, groups).size : 0,
    relationOf(embedding, matches).size,
  ];
  if (now[0] === groupCount && (now[1] === matchCount || (groups && groupCount === 0)))
    return false;

  const results = relationOf(embedding, aggregation.results);
  const before = results.size;
  const folding = new Folding(embedding, aggregation, (row) => results.addNew(row));
  const onLate = (): void => void lateOf(embedding, aggregation).add([]);
  try {
    await finish(
      folds.size === 0 ? folding.all() : folding.since(groupCount, matchCount, onLate),
      embedding,
      budget,
    );
  } catch (error) {
    results.truncate(before);
    throw error;
  }
  folds.add(now);
  if (folding.folder.failing !== undefined) onFailure(folding.folder.failing);
  return results.size > before;
}

/** Whether it has been worked out for some group. */
export const isFolded = (embedding: Embedding, { groups, matches }: Aggregation): boolean =>
  relationOf(embedding, groups ?? matches).size > 0;

/** Whether what was derived after a fold would give another result. */
export async function isOutdated(
  embedding: Embedding,
  aggregation: Aggregation,
  budget: Budget,
): Promise<boolean> {
  if (!isLate(embedding, aggregation)) return false;
  const stored = relationOf(embedding, aggregation.results);
  let [found, missing] = [0, 0];
  const folding = new Folding(embedding, aggregation, (row) =>
    stored.has(row) ? found++ : missing++,
  );
  await finish(folding.all(), embedding, budget);
  return missing > 0 || found < stored.size;
}
