import { chaseEnds } from '../../compiler/analysis/termination.js';
import type { Obligation } from '../../compiler/plan.js';
import type { Budget } from '../../engine/budget.js';
import { grown, integers } from '../../engine/storage/arrays.js';
import { isInequality } from '../../logic/assuming.js';
import { computes, inputsOf, isAtom, mapTerms, termsOf, variablesOf } from '../../logic/atom.js';
import { LimitError } from '../../logic/errors.js';
import type { Goal } from '../../logic/program.js';
import { ruleName } from '../../logic/rule.js';
import { isVariable, sameTerm } from '../../logic/term.js';
import { everyRow } from '../question.js';
import { rowsIn } from '../listing/rows.js';
import type { Scope } from '../scope.js';
import { COARSE_FOLD, FineFold } from './folds.js';
import { Guide } from './guide.js';

/** The chase stops this far below the depth that the goal's size could need, or once it has made this many terms beyond its first step's. */
const MOST_DEPTH = 1024;
const MOST_NEW_TERMS = 500_000;

const PACE = 1 << 8;
/** How many terms one guide may make. */
const MOST_GUIDED_TERMS = 4096;

/** A fine fold's cycles are longer than the goal, within these limits. */
const [LEAST_PERIOD, MOST_PERIOD] = [3, 64];

/** A fold may have this many times the facts of the chase so far, and so many more. */
const [FOLD_GROWTH, FOLD_SPARE_FACTS] = [8, 200_000];

/** How a step treats the rule instances whose heads do not hold yet. */
interface Policy {
  /** For each obligation, how many of its triggers have been seen to. The step advances it. */
  readonly seen: number[];
  /** The frontier is what the body passes to the head. Undefined skips the instance. */
  readonly witnesses: (
    serial: number,
    frontier: readonly number[],
    count: number,
  ) => number[] | undefined;
  /** Leaves the other instances for later. */
  readonly enough?: () => boolean;
  readonly despiteClashes?: boolean;
}

/** Runs on a folded model. It may ask for a guide to some of that model's terms. */
type FoldedWork<T> = (guideTo: (terms: Iterable<number>) => Guide) => Promise<T>;

type FoldKind = 'coarse' | 'fine';

/** The restricted chase, breadth first: each step gives new terms to every `exists` rule instance whose head does not hold yet. */
export class Chase {
  depth = 0;
  ended: boolean;
  /** By id, 1 for the terms that the chase made. */
  private made = integers(0);
  private madeCount = 0;
  /** The first step is as large as the data makes it, and does not count towards the bound. */
  private firstStepSize = Infinity;
  private readonly start: readonly number[];
  private lastFired?: Obligation;
  private ends?: boolean;
  /** Under equality, one shared witness can merge a whole chain. A deeper fold would be worse. */
  private readonly oversized = new Set<FoldKind>();
  private readonly seen: number[];

  /** The scope is saturated. */
  constructor(
    private readonly scope: Scope,
    private readonly goal: Goal = [],
  ) {
    this.start = Array.from(scope.relations, ({ size }) => size);
    this.seen = scope.plan.obligations.map(() => 0);
    this.ended = this.seen.length === 0;
  }

  /** Why the chase may go no further, if so. */
  get bound(): string | undefined {
    const depth = MOST_DEPTH + this.goal.length;
    const reached =
      this.depth >= depth && !this.isKnownToEnd
        ? `depth ${depth}`
        : this.isFull()
          ? `${MOST_NEW_TERMS} new terms`
          : undefined;
    return (
      reached &&
      this.lastFired &&
      `the chase of rule ${ruleName(this.lastFired.rule)} had not ended at its bound of ${reached}`
    );
  }

  /** Such a chase has no bound. */
  private get isKnownToEnd(): boolean {
    return (this.ends ??= chaseEnds(this.scope.program.rules.toArray()));
  }

  /** Steps until the chase ends, meets a clash, or reaches its bound or `depth`. */
  async deepen(depth: number, budget: Budget, despiteClashes = false): Promise<void> {
    const policy: Policy = {
      seen: this.seen,
      witnesses: (_serial, _frontier, length) => {
        const terms: number[] = [];
        while (terms.length < length) terms.push(this.newTerm());
        return terms;
      },
      enough: this.isFull,
      despiteClashes,
    };
    while (
      !this.ended &&
      this.bound === undefined &&
      this.depth < depth &&
      (despiteClashes || this.scope.clashes === 0)
    ) {
      this.ended = !(await this.step(policy, budget));
      if (this.depth++ === 0) this.firstStepSize = this.madeCount;
    }
  }

  /** Goes ahead on the branches that a guide picks. These are steps of the chase like any other, so what they add is entailed. */
  async follow(guide: Guide, budget: Budget): Promise<void> {
    const most = this.madeCount + MOST_GUIDED_TERMS;
    const witnesses: Policy['witnesses'] = (serial, frontier) =>
      guide.witnessesFor(serial, frontier, this.newTerm);
    const policy: Policy = {
      seen: [...this.seen],
      witnesses,
      enough: () => this.madeCount >= most,
    };
    for (
      let left = guide.size + this.goal.length;
      left > 0 && this.scope.clashes === 0 && (await this.step(policy, budget));
      left--
    );
  }

  /**
   * Runs `work` on a finite model: the chase goes on, but instances that differ only in terms it made share their witnesses.
   * That model may hold more than is entailed, so it can refute a goal but not prove one.
   */
  folded<T>(budget: Budget, work: FoldedWork<T>): Promise<T | undefined> {
    return this.foldedBy('coarse', budget, work);
  }

  /** The same, and if `work` gives undefined, once more on a larger model that shares less. */
  async anyFolded<T>(budget: Budget, work: FoldedWork<T | undefined>): Promise<T | undefined> {
    return (await this.folded(budget, work)) ?? this.foldedBy('fine', budget, work);
  }

  private async foldedBy<T>(
    kind: FoldKind,
    budget: Budget,
    work: FoldedWork<T>,
  ): Promise<T | undefined> {
    if (this.oversized.has(kind)) return undefined;
    const { scope } = this;
    const shared = new Map<string, number[]>();
    const origins = new Map<number, readonly number[]>();
    const isMade = (term: number): boolean => this.made[term] === 1 || origins.has(term);
    const period = Math.min(Math.max(this.goal.length + 1, LEAST_PERIOD), MOST_PERIOD);
    const fold = kind === 'coarse' ? COARSE_FOLD : new FineFold(scope, this.start, isMade, period);
    const capped = budget.capped(FOLD_GROWTH * scope.factCount + FOLD_SPARE_FACTS);
    const witnesses: Policy['witnesses'] = (serial, frontier, length) => {
      const key = `${serial} ${frontier.map((term) => (isMade(term) ? fold.look(term, origins.size) : term)).join()}`;
      if (!shared.has(key)) {
        shared.set(
          key,
          Array.from({ length }, () => scope.fresh()),
        );
        for (const term of shared.get(key)!) origins.set(term, frontier);
      }
      return shared.get(key);
    };
    const policy: Policy = { seen: [...this.seen], witnesses };
    return scope.tentatively(async () => {
      try {
        do fold.prepare();
        while (scope.clashes === 0 && (await this.step(policy, capped)));
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        budget.check();
        this.oversized.add(kind);
        return undefined;
      }
      if (await this.hidesDifference(origins, budget)) return undefined;
      return work((terms) => new Guide(scope, { origins, isMade }, terms));
    });
  }

  /**
   * Whether a fold's witness stands on both sides of an inequality, or is computed with. It may stand
   * for two terms of the chase, which differ, so the fold lacks what the chase would derive.
   */
  private async hidesDifference(
    shared: ReadonlyMap<number, unknown>,
    budget: Budget,
  ): Promise<boolean> {
    const { scope } = this;
    const isShared = (term: number): boolean =>
      shared.has(term) || (scope.vocabulary.tripleTerms.get(term)?.some(isShared) ?? false);
    const takesShared = async (atoms: Goal, name: string): Promise<boolean> =>
      variablesOf(atoms).has(name) &&
      scope.tentatively(async () =>
        rowsIn(await scope.rows(everyRow(atoms, [name], budget))).some(([term]) => isShared(term)),
      );
    for (const body of [this.goal, ...scope.program.rules.map((rule) => rule.body)]) {
      const atoms = body.filter(isAtom);
      for (const { name } of body.filter(computes).flatMap(inputsOf).filter(isVariable))
        if (await takesShared(atoms, name)) return true;
      for (const [left, right] of body.filter(isInequality).map(termsOf)) {
        if (!isVariable(left) || !isVariable(right)) continue;
        const merged = atoms.map((atom) =>
          mapTerms(atom, (term) => (sameTerm(term, right) ? left : term)),
        );
        if (await takesShared(merged, left.name)) return true;
      }
    }
    return false;
  }

  private readonly isFull = (): boolean =>
    this.madeCount >= this.firstStepSize + MOST_NEW_TERMS && !this.isKnownToEnd;

  private readonly newTerm = (): number => {
    const term = this.scope.fresh();
    if (term >= this.made.length) this.made = grown(this.made, term + 1);
    this.made[term] = 1;
    this.madeCount++;
    return term;
  };

  /** Whether anything fired. */
  private async step(
    { seen, witnesses, enough, despiteClashes }: Policy,
    budget: Budget,
  ): Promise<boolean> {
    const { scope } = this;
    let fired = false;
    for (const [serial, obligation] of scope.plan.obligations.entries()) {
      const [triggers, satisfied] = [obligation.trigger, obligation.satisfied].map(
        ({ predicate, args }) => scope.stored(predicate, args.length),
      );
      const { arity } = triggers;
      for (; seen[serial] < triggers.size && !enough?.(); seen[serial]++) {
        const start = seen[serial] * arity;
        if (satisfied.find(triggers.rows, start) >= 0) continue;
        const frontier: number[] = [];
        for (let column = 0; column < arity; column++) frontier.push(triggers.rows[start + column]);
        const terms = witnesses(serial, frontier, obligation.witness.args.length - arity);
        if (terms === undefined) continue;
        this.scope.assume(obligation.witness.predicate, frontier.concat(terms));
        this.lastFired = obligation;
        fired = true;
        if (seen[serial] % PACE === 0 && budget.due)
          await budget.pause('evaluating', scope.factCount);
      }
    }
    if (fired) await this.scope.saturate(budget, despiteClashes);
    return fired;
  }
}
