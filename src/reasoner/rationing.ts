import { atomsRead, type Unit } from '../compiler/analysis/select-relevant.js';
import {
  supply,
  withDependents,
  type Deferred,
  type Reader,
  type Supply,
} from '../compiler/demand/magic-sets.js';
import type { Step } from '../compiler/plan.js';
import type { Budget } from '../engine/budget.js';
import type { Evaluator } from '../engine/evaluator.js';
import { atom } from '../logic/atom.js';
import { positiveAtoms, type Rule } from '../logic/rule.js';
import { mayUnify } from '../logic/substitution.js';

/**
 * A rule may derive so many facts in one run, and so many more for each one given. Nearly all stay
 * within that, and so never pay for demand. Tests lower it, to reach demand on small data.
 */
export const QUOTA = { facts: 1 << 18, perInputFact: 4 };

/** Which rules run on demand. It is replaced, never changed, so a mark can keep it. */
interface Choice extends Deferred {
  /** The magic sets in use. */
  readonly steps: readonly Step[];
  /** The readers that they serve. */
  readonly readers: ReadonlySet<Reader>;
  /** Rules that were stopped, and run in full again as a copy. */
  readonly replaced: ReadonlySet<Step>;
}

export interface RationingMark {
  readonly choice: Choice;
  readonly readers: number;
}

export interface RationingOptions {
  readonly inputSize: number;
  /** False for a step whose rows something other than a rule or a declared reader looks at. */
  readonly mayDefer: (step: Step) => boolean;
  readonly forProofs: boolean;
}

/**
 * Runs rules bottom-up while that is cheap. One that passes its quota is stopped, and from then on
 * derives only what the other rules and the question want of it.
 *
 * Invariant: after a run, each rule and each declared reader can find all its matches.
 */
export class Rationing {
  /** Whether the question reads whole relations, so that nothing is deferred. */
  wantsAll = false;
  private readonly readers: Reader[] = [];
  private choice: Choice;
  private choices = 0;

  private readonly deferrable = new WeakSet<Rule>();

  constructor(
    private readonly evaluator: Evaluator,
    readonly options: RationingOptions,
  ) {
    this.choice = {
      rules: [],
      stem: '',
      served: new Set(),
      factors: !options.forProofs,
      steps: [],
      readers: new Set(),
      replaced: new Set(),
    };
  }

  /** Whether some rule runs on demand. */
  get defers(): boolean {
    return this.choice.rules.length > 0;
  }

  /** Whether one ever has. */
  get hasDeferred(): boolean {
    return this.choices > 0;
  }

  add(units: readonly Unit[]): void {
    for (const unit of units) {
      if ('kind' in unit) this.declare({ head: [atom('#procedure')], body: atomsRead(unit) });
      else if (unit.body.length > 0) {
        this.readers.push({ step: unit, stores: true });
        if (this.options.mayDefer(unit)) this.deferrable.add(unit);
      }
    }
    this.evaluator.add(units);
  }

  /** For a body that is matched later, or by other means. */
  declare(step: Step): void {
    this.readers.push({ step, stores: false });
  }

  async run(budget: Budget, enough?: () => boolean): Promise<void> {
    const quota = QUOTA.facts + QUOTA.perInputFact * this.options.inputSize;
    const quotaOf = (rule: Rule): number =>
      this.deferrable.has(rule) && !this.wantsAll ? quota : Infinity;
    this.revise(budget);
    do await this.evaluator.run(budget, { enough, quotaOf });
    while (this.revise(budget));
  }

  mark(): RationingMark {
    return { choice: this.choice, readers: this.readers.length };
  }

  /** The caller takes the evaluator back. */
  rollback({ choice, readers }: RationingMark): void {
    this.choice = choice;
    this.readers.length = readers;
  }

  /**
   * Whether the step may fire. Most rules of a regime wait for a schema triple that the data lacks,
   * and they want nothing until it comes.
   */
  private isLive(step: Step, deferred: readonly Step[]): boolean {
    return positiveAtoms(step).every(
      (read) =>
        this.evaluator.hasRows(read) || deferred.some(({ head }) => mayUnify(head[0], read)),
    );
  }

  /** Serves the readers and the stopped rules that are new. Says whether there were any. */
  private revise(budget: Budget): boolean {
    const { choice, evaluator } = this;
    if (evaluator.retired.size === 0) return false;
    const readers = this.readers.filter(({ step }) => !choice.replaced.has(step));
    const rules = readers.flatMap(({ step }) => (this.deferrable.has(step) ? [step] : []));
    const stopped = rules.filter((rule) => evaluator.retired.has(rule));
    if (stopped.length === 0) return false;
    const readersOf = (deferred: readonly Step[]): Reader[] =>
      readers.filter(
        ({ step, stores }) => !deferred.includes(step) && (!stores || this.isLive(step, deferred)),
      );
    const isSettled = stopped.length === choice.rules.length && !this.wantsAll;
    const unserved = isSettled
      ? readersOf(choice.rules).filter((reader) => !choice.readers.has(reader))
      : [];
    if (isSettled && unserved.length === 0) return false;

    let deferred = this.wantsAll
      ? []
      : withDependents(stopped, rules, (step, found) => this.isLive(step, found));
    if (isSettled && deferred.length === stopped.length) {
      const more = supply(unserved, choice, budget);
      if (more.whole.size === 0) return this.adopt(choice, unserved, more);
    }
    for (;;) {
      const fresh: Choice = {
        ...choice,
        rules: deferred,
        stem: `${this.choices++}`,
        served: new Set(),
        steps: [],
        readers: new Set(),
      };
      const live = readersOf(deferred);
      const all = supply(live, fresh, budget);

      deferred = deferred.filter((rule) => !all.whole.has(rule));
      if (all.whole.size > 0) continue;
      for (const rule of [...choice.steps, ...deferred]) evaluator.retired.add(rule);
      const resumed = stopped.filter((rule) => !deferred.includes(rule));
      // A retired rule stays retired. Its copy gets a quota again only if a later question may need less.
      const copies = resumed.map((rule) => ({ ...rule }));
      this.add(copies);
      if (!this.wantsAll) for (const copy of copies) this.deferrable.delete(copy);
      return this.adopt(
        { ...fresh, replaced: new Set([...choice.replaced, ...resumed]) },
        live,
        all,
      );
    }
  }

  private adopt(choice: Choice, readers: readonly Reader[], { steps, served }: Supply): true {
    this.evaluator.add(steps);
    this.choice = {
      ...choice,
      served,
      steps: [...choice.steps, ...steps],
      readers: new Set([...choice.readers, ...readers]),
    };
    return true;
  }
}
