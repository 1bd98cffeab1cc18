// Under `not` and aggregates, an update goes in rounds: what a new fact contradicts is doubted, and
// what a lost fact held back is derived. That ends in a stable model. It is the model of a fresh
// load if all that a level negates or aggregates follows from the levels below, which is checked last.

import type { Aggregation } from '../../compiler/plan.js';
import { Relation } from '../../engine/storage/relation.js';
import { StartOver, type Effort } from '../../engine/updates/effort.js';
import type { Instances } from '../../engine/updates/instances.js';
import type { Lost, Retraction } from '../../engine/updates/retraction.js';
import { Support, type IsGiven, type StoredFact } from '../../engine/updates/support.js';
import type { Atom } from '../../logic/atom.js';
import { groupBy } from '../../logic/collections.js';
import { Refolding } from '../aggregates/refold.js';
import { rowsIn } from '../listing/rows.js';
import type { Workspace } from '../workspace.js';
import type { Work } from '../../engine/work.js';

/** A fact that may have lost its proof, and the level of the change that calls it in doubt. */
export interface Doubt extends StoredFact {
  readonly level: number;
}

/** A relation that must be complete before a level starts. */
interface Settled {
  readonly relation: Relation;
  readonly level: number;
  /** Its rows that may not follow from the lower levels. */
  readonly suspects: Relation;
  /** How many of its rows the rules of the level have taken into account. */
  known: number;
  readonly refolding?: Refolding;
}

/** The levels of a finished model, during one update. */
export class Levels {
  private readonly settled: Settled[] = [];
  /** The level of each relation that is negated, or holds an aggregate's results. */
  private readonly levels = new Map<Relation, number>();
  /** The relations that only aggregates read, and those of their groups. */
  private readonly matches = new Set<Relation>();
  private readonly groups = new Set<Relation>();

  constructor(
    private readonly workspace: Workspace,
    private readonly retraction: Retraction,
    private readonly effort: Effort,
  ) {
    const { plan, level: reached, negatedSizes } = workspace;
    for (const { present, level } of reached > 0 ? plan.reliances : []) {
      const relation = this.relationOf(present);
      this.watch(relation, level, negatedSizes.get(relation.name)!);
      this.levels.set(relation, level);
    }
    for (const aggregation of reached > 0 ? plan.aggregations : [])
      this.watchAggregate(aggregation);
  }

  private get refoldings(): Refolding[] {
    return this.settled.flatMap(({ refolding }) => refolding ?? []);
  }

  /** An aggregate's result is given until it is replaced. */
  isGiven(fact: StoredFact): boolean {
    return this.refoldings.some((refolding) => refolding.stands(fact));
  }

  /** Takes note of the rows that have come. At the fixpoint, and before any row moves. */
  noteGains(): void {
    for (const settled of this.settled) {
      const { relation, suspects, refolding, known } = settled;
      for (let row = known; row < relation.size; row++)
        suspects.add(relation.rows, row * relation.arity);
      refolding?.noteGains(known);
    }
  }

  /** What the gains, and the earlier losses, call in doubt. */
  doubts(): Doubt[] {
    return this.settled.flatMap(({ relation, level, known, refolding }) => {
      const facts =
        refolding?.refold(this.effort) ??
        this.retraction.contradictedBy(relation, known, this.effort);
      return Array.from(facts, (fact) => ({ ...fact, level }));
    });
  }

  /** Whether there are new results to store. */
  get hasResults(): boolean {
    return this.refoldings.some(({ hasResults }) => hasResults);
  }

  /** Notes the rows that lose their proof from lower levels, though they may keep another. */
  *suspect(doubts: readonly Doubt[], rules: readonly Instances[], isGiven: IsGiven): Work {
    for (const [level, watched, support] of this.supportsBelow(rules, isGiven)) {
      const lost = yield* support.unsupported(doubts.filter((doubt) => doubt.level < level));
      for (const { relation, row } of lost)
        for (const settled of watched)
          if (settled.relation === relation)
            settled.suspects.add(relation.rows, row * relation.arity);
    }
  }

  /** Goes on from a removal, and stores the new results. */
  resume(lost: Lost): void {
    for (const settled of this.settled) settled.known = settled.relation.size;
    for (const refolding of this.refoldings) refolding.resume(lost);
  }

  /** Makes the last check, and leaves the levels finished. */
  *finish(rules: readonly Instances[], isGiven: IsGiven): Work {
    for (const [, watched, support] of this.supportsBelow(rules, isGiven)) {
      for (const { relation, suspects } of watched) {
        for (const row of rowsIn(suspects).map((tuple) => relation.find(tuple)))
          if (row >= 0 && !(yield* support.holds({ relation, row })))
            throw new StartOver('a level reads what it helps to derive');
      }
    }
    for (const refolding of this.refoldings) refolding.finish();
    this.workspace.noteNegatedSizes(1);
  }

  /** For each level that could feed what it reads: the proofs that use only lower levels. */
  private *supportsBelow(
    rules: readonly Instances[],
    isGiven: IsGiven,
  ): Iterable<[number, Settled[], Support]> {
    const writers = groupBy(rules, ({ clause }) => clause.head.relation);
    for (const [level, watched] of groupBy(this.settled, ({ level }) => level)) {
      const upstream = new Set(watched.map(({ relation }) => relation));
      const relevant: Instances[] = [];
      for (const relation of upstream) {
        for (const rule of this.groups.has(relation) ? [] : (writers.get(relation) ?? [])) {
          relevant.push(rule);
          for (const atom of rule.clause.body) upstream.add(atom.relation);
        }
      }
      const lower = relevant.filter((rule) => this.levelOf(rule) < level);
      // Which groups are wanted may depend on any level.
      const isBasis: IsGiven = (fact) => this.groups.has(fact.relation) || isGiven(fact);
      if (lower.length < relevant.length)
        yield [level, watched, new Support(lower, isBasis, this.effort)];
    }
  }

  private levelOf({ clause: { head, body, negated } }: Instances): number {
    const read = [...body, ...negated.filter(({ isFrozen }) => isFrozen)];
    const levels = read.map(({ relation }) => this.levels.get(relation) ?? 0);
    return this.matches.has(head.relation) ? 0 : Math.max(0, ...levels);
  }

  private watchAggregate(aggregation: Aggregation): void {
    const { groups, matches, results, reader, level } = aggregation;
    const refolding = new Refolding(this.workspace.embedding, aggregation, (match) =>
      this.workspace.warnings.aggregateFailed(aggregation, match),
    );
    this.watch(this.relationOf(matches), level, refolding.foldedMatches, refolding);
    this.levels.set(this.relationOf(results), level);
    if (reader === undefined) this.matches.add(this.relationOf(matches));
    if (groups !== undefined) this.groups.add(this.relationOf(groups));
  }

  private watch(relation: Relation, level: number, known: number, refolding?: Refolding): void {
    this.settled.push({
      relation,
      level,
      known,
      refolding,
      suspects: new Relation('', relation.arity),
    });
  }

  private relationOf({ predicate, args }: Atom): Relation {
    return this.workspace.database.relation(predicate, args.length);
  }
}
