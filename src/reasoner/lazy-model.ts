import { anyRowOf } from '../compiler/analysis/select-relevant.js';
import { admitGoal, embed } from '../embedding/embed.js';
import type { Problem } from '../embedding/problem.js';
import { Budget } from '../engine/budget.js';
import { StartOver } from '../engine/updates/effort.js';
import { atomsIn, termsOf, type Atom } from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { InputError, LimitError, type Report } from '../logic/errors.js';
import type { Goal } from '../logic/program.js';
import { isConstant } from '../logic/term.js';

import { ErrorWarnings } from './error-warnings.js';
import type { Meter } from './meter.js';
import { evaluateLevels, levelsStand } from './negation.js';
import { Turns } from './turns.js';
import { PendingChanges, type Changes } from './updates/changes.js';
import type { Maintainer } from './updates/maintainer.js';
import { Workspace, type Checkpoint } from './workspace.js';

/** What rules that make terms may first use of `Evaluator.allow`. It grows fourfold. */
const FIRST_ALLOWANCE = 64;
/** A question that is settled still waits so long, or longer on large data, for the rules to end. */
const AMPLE_ALLOWANCE = 1 << 16;

/** A change of more rows than this, and this share of the model, costs more than a new model. */
const LARGEST_CHANGE = { rows: 1 << 12, share: 1 / 32 };

export interface AskOptions<T> {
  /** Whether the work reads whole relations. */
  readonly wantsAll?: boolean;
  /** Whether a result stands however many facts follow. It then need not wait for rules that make terms without end. */
  readonly isFinal?: (result: T) => boolean;
}

/** Takes questions one at a time. It keeps what follows from the problem, and takes back what a question added. */
export class LazyModel {
  private workspace?: Workspace;
  /** The model before any rule with `not` ran, unless an update has changed it since. */
  private positive?: Checkpoint;
  /** What a question added is taken back only when the next one comes, so a single one does not pay for that. */
  private beforeQuestion?: Checkpoint;
  private pending?: PendingChanges;
  private maintainer?: Maintainer;
  /** The problem whose warnings have been given. */
  private reported?: Problem;
  private isSpoiled = false;
  private defersNegated = true;
  private readonly turns = new Turns();
  /** The built-ins that questions have read. The model has the facts of no others but the rules'. */
  private readonly builtins = new Map<string, Atom>();

  constructor(
    private problem: Problem,
    private readonly meter: Meter,
    private readonly report?: Report,
    private readonly storeImplicit = false,
  ) {}

  /**
   * Runs `work` on the model over the names of the problem and the goal, saturated as far as the goal and `forms` need,
   * and takes back what it adds. It is given the goal with its literals normalized.
   */
  ask<T>(
    goal: Goal,
    forms: readonly Atom[],
    budget: Budget,
    work: (workspace: Workspace, goal: Goal) => Promise<T>,
    { wantsAll = false, isFinal }: AskOptions<T> = {},
  ): Promise<T> {
    const within = async (allowance: number): Promise<T> => {
      const workspace = await this.prepare(goal, forms, wantsAll, allowance, budget);
      await workspace.warnOfErrors(budget);
      this.beforeQuestion = workspace.checkpoint();
      try {
        const normalized = admitGoal(workspace.embedding, goal);
        workspace.allow(allowance);
        await workspace.saturate(budget);
        await evaluateLevels(workspace, budget);
        await workspace.warnOfErrors(budget);
        const { errors } = workspace.calculator;
        const result = await work(workspace, normalized);
        if (this.isSpoiled) return result;
        await workspace.warnOfErrors(budget);
        if (workspace.calculator.errors > errors)
          await workspace.warnings.examineGoal(normalized, budget);
        return result;
      } finally {
        workspace.countFacts();
        if (this.isSpoiled) this.drop();
      }
    };
    const attempt = async (): Promise<T> => {
      this.workspace?.warnings.startQuestion();
      if (isFinal === undefined) return within(Infinity);
      let settled: { result: T } | undefined;
      for (let allowance = FIRST_ALLOWANCE; ; allowance *= 4) {
        try {
          const result = await within(allowance);
          if (!this.workspace!.isCutShort) return result;
          if (isFinal(result)) settled = { result };
        } catch (error) {
          if (!settled || !(error instanceof LimitError)) throw error;
          return settled.result;
        }
        if (settled && allowance >= AMPLE_ALLOWANCE + this.workspace!.inputSize)
          return settled.result;
      }
    };
    return this.turns.take(budget, () =>
      attempt().catch((error) => {
        // A level may come to negate a fact that nothing had wanted when the level began. Such a
        // fact is derived too late and fails the final check, so it is then derived beforehand.
        if (!(
          error instanceof InputError &&
          this.defersNegated &&
          this.workspace?.rationing.hasDeferred
        ))
          throw error;
        this.defersNegated = false;
        this.drop();
        return attempt();
      }),
    );
  }

  /** The next question brings the model up to date, within its own limits. */
  change(changes: Changes, problem: Problem): Promise<void> {
    return this.turns.take(new Budget(), async () => {
      this.problem = problem;
      if (this.workspace === undefined) return;
      (this.pending ??= new PendingChanges()).add(changes);
      const most = LARGEST_CHANGE.rows + LARGEST_CHANGE.share * this.workspace.factCount;
      // Proofs are found from the order of the rows, which an update does not keep.
      if (this.pending.size > most || this.storeImplicit) this.drop();
    });
  }

  /** Lets the question in progress spoil the model. A later one gets a new model. */
  giveUp(): void {
    this.isSpoiled = true;
  }

  private drop(): void {
    this.isSpoiled = false;
    this.workspace = this.positive = this.beforeQuestion = undefined;
    this.pending = this.maintainer = undefined;
  }

  /** Applies the pending changes to the model, or else drops it. */
  private async catchUp(
    workspace: Workspace,
    pending: PendingChanges,
    budget: Budget,
  ): Promise<void> {
    // What a chase has made up cannot be taken back piece by piece.
    if (this.positive && (workspace.plan.obligations.length > 0 || !levelsStand(workspace)))
      workspace.rollback(this.positive);
    this.positive = this.pending = undefined;
    try {
      const { Maintainer } = await import('./updates/maintainer.js');
      const maintainer = (this.maintainer ??= new Maintainer(workspace));
      await this.meter.time('evaluating', () => maintainer.apply(pending, this.problem, budget));
    } catch (error) {
      this.drop();
      // The model between two states may pass a limit that a new one keeps to.
      if (!(error instanceof StartOver || error instanceof LimitError)) throw error;
      budget.check();
    }
  }

  /** Whether the finished levels stay right beside the goal's new names. */
  private levelsStandWith(workspace: Workspace, goal: Goal, budget: Budget): Promise<boolean> {
    return workspace.tentatively(async () => {
      if (workspace.plan.obligations.length > 0) return false;
      admitGoal(workspace.embedding, goal);
      workspace.evaluator.allow(AMPLE_ALLOWANCE);
      await workspace.saturate(budget);
      const ends = !workspace.isCutShort;
      workspace.evaluator.allow(Infinity);
      return ends && levelsStand(workspace);
    });
  }

  /** Does the part of a question's work that later ones can reuse. */
  private async prepare(
    goal: Goal,
    forms: readonly Atom[],
    wantsAll: boolean,
    allowance: number,
    budget: Budget,
  ): Promise<Workspace> {
    budget.check();
    const { meter } = this;

    for (const { predicate, args } of atomsIn(goal)) {
      if (!isBuiltin(predicate) || this.builtins.has(predicate)) continue;
      this.builtins.set(predicate, anyRowOf({ predicate, arity: args.length }));
      this.drop();
    }
    if (this.workspace !== undefined) {
      if (this.beforeQuestion !== undefined) this.workspace.rollback(this.beforeQuestion);
      this.beforeQuestion = undefined;
      this.workspace.rationing.wantsAll = wantsAll;
      if (this.pending !== undefined) await this.catchUp(this.workspace, this.pending, budget);
    }
    if (this.workspace === undefined) {
      meter.models++;
      const embedding = await meter.time('embedding', () =>
        embed(
          this.problem,
          [...this.builtins.values()],
          budget,
          this.reported === this.problem ? undefined : this.report,
        ),
      );
      this.reported = this.problem;
      const warnings = new ErrorWarnings(embedding, this.report);
      this.workspace = new Workspace(
        embedding,
        meter,
        warnings,
        this.storeImplicit,
        this.defersNegated,
      );
    }
    const { workspace } = this;
    workspace.rationing.wantsAll = wantsAll;
    workspace.allow(allowance);
    workspace.wake([...forms, ...atomsIn(goal)]);
    await workspace.saturate(budget);
    if (workspace.plan.levels === 0 || workspace.isCutShort) return workspace;
    await workspace.warnOfErrors(budget);
    if (workspace.level === 0) this.positive ??= workspace.checkpoint();
    const { vocabulary, dictionary } = workspace;
    const isNew = (id: number): boolean => vocabulary.constantOf(id) !== id;
    const terms = goal.flatMap((condition) => termsOf(condition).filter(isConstant));
    if (!terms.some(({ text }) => isNew(dictionary.intern(text)))) {
      await evaluateLevels(workspace, budget).catch((error) => {
        workspace.rollback(this.positive!);
        throw error;
      });
    } else if (workspace.level > 0 && !(await this.levelsStandWith(workspace, goal, budget))) {
      // A new name has made a negated atom true, so the levels must be evaluated with it.
      if (this.positive !== undefined) workspace.rollback(this.positive);
      else {
        this.drop();
        return this.prepare(goal, forms, wantsAll, allowance, budget);
      }
    }
    return workspace;
  }
}
