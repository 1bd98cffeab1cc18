import type { Atom } from '../logic/atom.js';
import { ruleName, type Rule } from '../logic/rule.js';
import { isVariable } from '../logic/term.js';
import type { Budget } from './budget.js';
import type { Calculator } from './calculator.js';
import { clauseOf, isSlot, type Clause, type Pattern } from './joins/clause.js';
import type { JoinContext } from './joins/context.js';
import { Feed, type FeedMark } from './joins/feed.js';
import { Join } from './joins/join.js';
import type { Range, Source } from './joins/source.js';
import type { View } from './joins/view.js';
import { RunningProcedure, type ProcedureSpec } from './procedures.js';
import { Workbench } from './sets/workbench.js';
import type { Database, Sizes } from './storage/database.js';
import { ANY } from './storage/matrix.js';
import type { Moves } from './storage/moves.js';
import type { Relation } from './storage/relation.js';

/**
 * A round takes so many new rows of a derived relation, or half as many as are stable if that is more.
 * Early rounds then find the schema before they read much data, and the rounds stay few.
 */
const STRETCH = 1 << 15;

export interface Tally {
  readonly factsByRule: Map<string, number>;
  rounds: number;
}

export interface EvaluatorOptions {
  readonly tally?: Tally;
  /** Keeps the promise of `roundOf`, at the price of the joins that read ahead. */
  readonly keepsRounds?: boolean;
  /** Rules with expressions need it. */
  readonly calculator?: Calculator;
  /** Whether the terms in a rule's conclusions must be admitted, since some may be computed. */
  readonly makesTerms?: (rule: Rule) => boolean;
}

export interface RunOptions {
  /** Asked at the end of each round. */
  readonly enough?: () => boolean;
  /** How many facts a rule may derive in this run. One that derives more is retired. */
  readonly quotaOf?: (rule: Rule) => number;
}

export interface EvaluatorMark {
  readonly sizes: Sizes;
  readonly feeds: readonly FeedMark[];
  readonly triggers: number;
  readonly installed: number;
  readonly facts: number;
  readonly retired: number;
  readonly taken: readonly number[];
  readonly waiting: readonly (Rule | ProcedureSpec)[];
  readonly parked: readonly Firing[];
}

/** A rule that has run, with a view for each atom of its body. */
export interface InstalledRule {
  readonly rule: Rule;
  readonly clause: Clause;
  readonly views: readonly View[];
  readonly makesTerms: boolean;
}

/** A join, and the rule that it is part of. */
interface Firing {
  readonly rule: Rule;
  readonly join: Join;
  /** For a rule that makes terms: its join over all rows, which makes up for any that were skipped. */
  catchUp?: Firing;
}

/**
 * The semi-naive loop. Rules and facts may be added between runs, and taken back to a mark.
 * A run that a limit ends leaves sound facts, and the next run goes on from there.
 */
export class Evaluator {
  private readonly feeds: Feed[] = [];
  private readonly feedsByRelation = new Map<Relation, Feed>();
  private readonly derived = new Set<Relation>();
  /** The joins that a view's delta sets off, and the order in which they were registered. */
  private readonly joinsByView = new Map<View, Firing[]>();
  private readonly triggers: View[] = [];
  readonly procedures: RunningProcedure[] = [];
  readonly installed: InstalledRule[] = [];
  /** The rules without a body that it has stored. */
  readonly facts: Rule[] = [];
  private waiting: (Rule | ProcedureSpec)[] = [];
  /** What is left of the round under way. */
  private agenda: Firing[] = [];
  private changed: View[] = [];
  private round = 0;
  /** The rules that run no more, in the order in which they stopped. */
  readonly retired = new Set<Rule>();
  /** The rules that have met an error in an expression or a comparison. The caller empties it. */
  readonly erring = new Set<Rule>();
  private allowance = Infinity;
  private hasParked = false;
  private parked = new Set<Firing>();
  private readonly tally: Tally;
  private bench?: Workbench;

  constructor(
    private readonly database: Database,
    private readonly options: EvaluatorOptions = {},
  ) {
    this.tally = options.tally ?? { factsByRule: new Map(), rounds: 0 };
  }

  /** A negated atom has no variable of its own, and reads the facts as of the last `freeze`. */
  add(additions: Iterable<Rule | ProcedureSpec>): void {
    for (const addition of additions) this.waiting.push(addition);
  }

  /** For a few rules on a finished model: they read its rows all at once, not a stretch each round. Only before the first run. */
  settle(): void {
    for (const relation of this.database.relations) {
      const feed = this.feed(relation);
      feed.stable = feed.visible = relation.size;
    }
  }

  freeze(): void {
    for (const relation of this.database.relations) this.feed(relation).frozen = relation.size;
  }

  /**
   * Rules that make terms may never end, so they wait once they have used this up. A fact costs 1,
   * and so do 64 bytes of new terms.
   */
  allow(allowance: number): void {
    this.allowance = allowance;
    this.hasParked = false;
  }

  /** Whether a rule has had to wait since `allow`, so that facts may be or have been missing. */
  get isCutShort(): boolean {
    return this.hasParked || this.parked.size > 0;
  }

  /** Derives facts until none is left. */
  async run(budget: Budget, { enough, quotaOf }: RunOptions = {}): Promise<void> {
    const { database, retired } = this;
    const { calculator } = this.options;
    const context = this.contextOf(budget);
    const quotas = new Map<Rule, number>();
    budget.check();
    // Counting the facts takes a pass over the relations, which a round of a few rows should not pay for.
    let counted = database.factCount;
    do {
      for (; this.agenda.length > 0; this.agenda.pop()) {
        const { rule, join, catchUp } = this.agenda[this.agenda.length - 1];
        if (retired.has(rule)) continue;
        if (catchUp !== undefined && this.allowance <= 0) {
          this.parked.add(catchUp);
          this.hasParked = true;
          continue;
        }
        const { relation } = join.clause.head;
        const before = relation.size;
        const errors = calculator?.errors;
        const { byteCount } = database.dictionary;
        const ceiling = before + (quotas.get(rule) ?? quotaOf?.(rule) ?? Infinity);
        try {
          for (
            const work = join.run(context, ceiling);
            !work.next().done && relation.size <= ceiling;
          ) {
            budget.checkFacts(counted + relation.size - before);
            if (budget.due) await budget.pause('evaluating', database.factCount);
          }
        } finally {
          if (catchUp !== undefined) this.admit(relation, before, byteCount);
        }
        if (calculator?.errors !== errors) this.erring.add(rule);
        if (relation.size === before) continue;
        counted += relation.size - before;
        this.count(ruleName(rule), relation.size - before);
        quotas.set(rule, ceiling - relation.size);
        if (relation.size > ceiling) retired.add(rule);
      }
      this.finishRound();
      budget.checkFacts(counted);
      if (budget.due) await budget.pause('evaluating', (counted = database.factCount));
    } while (this.startRound(enough));
  }

  /** Whether the rules have been shown a row with the atom's constants. Only between runs. */
  hasRows({ predicate, args }: Atom): boolean {
    const { database } = this;
    const filter = args.map((term) =>
      isVariable(term) ? ANY : database.dictionary.intern(term.text),
    );
    return this.feed(database.relation(predicate, args.length)).view(filter).size > 0;
  }

  /** With `keepsRounds`, a fact's premises all have earlier rounds than the fact. Infinity for a fact that no rule has read. */
  roundOf(relation: Relation, row: number): number {
    return this.feedsByRelation.get(relation)?.roundOf(row) ?? Infinity;
  }

  /** Only where the last run was not ended by an error. */
  mark(): EvaluatorMark {
    return {
      sizes: this.database.sizes(),
      feeds: this.feeds.map((feed) => feed.mark()),
      triggers: this.triggers.length,
      installed: this.installed.length,
      facts: this.facts.length,
      retired: this.retired.size,
      taken: this.procedures.map(({ taken }) => taken),
      waiting: [...this.waiting],
      parked: [...this.parked],
    };
  }

  rollback(mark: EvaluatorMark): void {
    while (this.triggers.length > mark.triggers) {
      const view = this.triggers.pop()!;
      const joins = this.joinsByView.get(view)!;
      joins.pop();
      if (joins.length === 0) this.joinsByView.delete(view);
    }
    for (const feed of this.feeds.splice(mark.feeds.length)) {
      feed.drop();
      this.feedsByRelation.delete(feed.relation);
      this.derived.delete(feed.relation);
    }
    this.feeds.forEach((feed, serial) => feed.rollback(mark.feeds[serial]));
    this.installed.length = mark.installed;
    this.facts.length = mark.facts;
    this.procedures.length = mark.taken.length;
    this.procedures.forEach((procedure, serial) => (procedure.taken = mark.taken[serial]));
    for (const rule of [...this.retired].slice(mark.retired)) this.retired.delete(rule);
    this.waiting = [...mark.waiting];
    this.parked = new Set(mark.parked);
    this.erring.clear();
    this.agenda = [];
    this.changed = [];
    this.database.truncate(mark.sizes);
  }

  /** Moves and removes rows. Only at the fixpoint, and no earlier mark may be used again. */
  rearrange(relation: Relation, moves: Moves): void {
    this.feedsByRelation.get(relation)?.rearrange(moves);
    relation.rearrange(moves);
    for (const procedure of this.procedures)
      if (procedure.input === relation) procedure.taken = relation.size;
  }

  /** Stores a conclusion of the rule that was found by other means. */
  conclude({ clause, makesTerms }: InstalledRule, row: readonly number[]): void {
    const { relation } = clause.head;
    if (relation.add(row) && makesTerms)
      this.admit(relation, relation.size - 1, this.database.dictionary.byteCount);
  }

  /** Admits the terms of the rows from `first` on. Their texts began at `byteCount` in the dictionary. */
  private admit({ rows, size, arity }: Relation, first: number, byteCount: number): void {
    this.options.calculator!.admit(rows, first * arity, size * arity);
    this.allowance -= size - first + (this.database.dictionary.byteCount - byteCount) / 64;
  }

  private contextOf(budget: Budget): JoinContext {
    const { database, feedOf } = this;
    const { dictionary, compare } = database;
    const workbench = (width: number): Workbench => {
      // Where new terms are being made, more will follow.
      if (this.bench?.team !== budget.team || this.bench.width < width)
        this.bench = new Workbench(
          budget.team,
          this.bench === undefined ? width : width + (width >> 2),
        );
      return this.bench;
    };
    const check = (): void => {
      budget.checkFacts(database.factCount);
      budget.check();
    };
    return { feedOf, dictionary, compare, check, workbench, readsAhead: !this.options.keepsRounds };
  }

  /** Fills the agenda. False at the fixpoint. */
  private startRound(enough?: () => boolean): boolean {
    if (enough?.()) return false;
    if (this.allowance > 0 && this.parked.size > 0) {
      this.agenda = [...this.parked];
      this.parked.clear();
      return true;
    }
    if (this.install((addition) => 'kind' in addition || addition.unless === undefined))
      return true;
    let advanced = false;
    for (const feed of this.feeds) {
      const { relation, visible } = feed;
      if (visible === relation.size) continue;
      feed.advance(
        this.derived.has(relation)
          ? Math.min(relation.size, visible + Math.max(STRETCH, visible >> 1))
          : relation.size,
        this.round,
        this.changed,
      );
      advanced = true;
    }
    if (!advanced) return this.runProcedures(false) || this.install(() => true);
    this.round++;
    this.tally.rounds++;
    for (const view of this.changed) {
      for (const firing of this.joinsByView.get(view) ?? [])
        if (firing.join.hasWork) this.agenda.push(firing);
    }
    this.agenda.reverse();
    return true;
  }

  /** Starts those that are waiting and ready. Says whether there were any. */
  private install(isReady: (addition: Rule | ProcedureSpec) => boolean): boolean {
    if (!this.waiting.some(isReady)) return false;
    const ready = this.waiting.filter(isReady);
    this.waiting = this.waiting.filter((addition) => !isReady(addition));
    for (const addition of ready) {
      if ('kind' in addition) this.installProcedure(addition);
      else if (!this.retired.has(addition)) this.installRule(addition);
    }
    return true;
  }

  private finishRound(): void {
    this.runProcedures(true);
    for (const view of this.changed) view.stable = view.size;
    for (const feed of this.feeds) feed.stable = feed.visible;
    this.changed.length = 0;
  }

  private runProcedures(eager: boolean): boolean {
    let ran = false;
    for (const procedure of this.procedures) ran = procedure.advance(eager) || ran;
    return ran;
  }

  private installProcedure(spec: ProcedureSpec): void {
    const { database } = this;
    const feed = this.feed(database.relation(spec.input.predicate, spec.input.arity));
    this.procedures.push(new RunningProcedure(spec, feed, database));
  }

  private installRule(rule: Rule): void {
    const clause = clauseOf(rule, this.database, this.options.calculator);
    const name = ruleName(rule);
    if (rule.body.length + clause.negated.length === 0) {
      if (clause.head.relation.add(clause.head.args)) this.count(name, 1);
      this.facts.push(rule);
      return;
    }
    this.derived.add(this.feed(clause.head.relation).relation);
    for (const pattern of clause.negated) this.feedOf(pattern);
    const views = clause.body.map((pattern) =>
      this.feedOf(pattern).view(pattern.args.map((operand) => (isSlot(operand) ? ANY : operand))),
    );
    const join = (rangeAt: (position: number) => Range, catchUp?: Firing): Firing => {
      const sources = clause.body.map(({ relation, args }, position): Source => ({
        relation,
        args,
        feed: this.feed(relation),
        view: views[position],
        range: rangeAt(position),
      }));
      return { rule, join: new Join(clause, sources), catchUp };
    };
    const whole = join(() => 'all');
    const makesTerms = this.options.makesTerms?.(rule) ?? false;
    this.installed.push({ rule, clause, views, makesTerms });
    if (makesTerms) whole.catchUp = whole;
    // The rule has missed the rows that are stable already.
    if (!rule.skipsOldFacts && views.every((view) => view.size > 0)) this.agenda.push(whole);
    views.forEach((view, delta) => {
      if (!this.joinsByView.has(view)) this.joinsByView.set(view, []);
      this.joinsByView
        .get(view)!
        .push(
          join(
            (position) => (position < delta ? 'old' : position === delta ? 'delta' : 'all'),
            whole.catchUp,
          ),
        );
      this.triggers.push(view);
    });
  }

  private count(name: string, facts: number): void {
    this.tally.factsByRule.set(name, (this.tally.factsByRule.get(name) ?? 0) + facts);
  }

  private feed(relation: Relation): Feed {
    let feed = this.feedsByRelation.get(relation);
    if (feed === undefined) {
      this.feedsByRelation.set(relation, (feed = new Feed(relation)));
      this.feeds.push(feed);
    }
    return feed;
  }

  private readonly feedOf = (pattern: Pattern): Feed => this.feed(pattern.relation);
}
