import { isInequality } from '../../logic/assuming.js';
import { computes } from '../../logic/atom.js';
import { LimitError } from '../../logic/errors.js';
import type { Goal } from '../../logic/program.js';
import { ruleName } from '../../logic/rule.js';

import { Chase } from '../chase/chase.js';
import type { Scope } from '../scope.js';
import type { Conflict } from './choices.js';
import type { Guess, Suppositions } from './suppositions.js';

/** The most sets of guesses that one question may try. A trial counts once more for so many facts, and for so many guesses. */
const MOST_TRIALS = 100_000;
const FACTS_PER_TRIAL = 50_000;
const GUESSES_PER_TRIAL = 500;

/** How far `exists` rules are followed to prove the goal in a case. */
export const CHASE_DEPTH_IN_CASE = 4;

/** A `not` or an aggregate that a rule has relied on, in words. A case may undo it. */
export function relianceOf(scope: Scope): string | undefined {
  const [[negation], [aggregation]] = [scope.reliedOn, scope.folded];
  if (negation !== undefined) return `the \`not\` of rule ${ruleName(negation.rule)}`;
  return aggregation && `the aggregate of rule ${ruleName(aggregation.rule)}`;
}

/** What in a body may tell a term from the literal that stands for it. */
function distinctionIn(body: Goal): string | undefined {
  if (body.some(isInequality)) return 'inequality';
  return body.some(computes) ? 'computed value' : undefined;
}

/** Tries guesses against a goal, or against the constraints alone, and finds out which of them are to blame. */
export class Trials {
  /** Set once a trial has failed for a reason that more knowledge could take away. The conflicts then prove nothing. */
  doubt?: string;
  /** So many constraints had fired before any guess. */
  private readonly clashes: number;

  constructor(
    private readonly supposed: Suppositions,
    private readonly goal: Goal | undefined,
  ) {
    this.clashes = supposed.scope.clashes;
    const inGoal = distinctionIn(goal ?? []);
    const rule = supposed.scope.program.rules.find(({ body }) => distinctionIn(body) !== undefined);
    if (inGoal !== undefined) this.doubt = `the ${inGoal} in the goal`;
    else if (rule !== undefined)
      this.doubt = `the ${distinctionIn(rule.body)} in rule ${ruleName(rule)}`;
  }

  /** `Suppositions.suppose`, within the limit. */
  suppose<T>(guesses: readonly Guess[], work: () => Promise<T>): Promise<T> {
    this.supposed.trials +=
      1 + this.supposed.scope.factCount / FACTS_PER_TRIAL + guesses.length / GUESSES_PER_TRIAL;
    if (this.supposed.trials > MOST_TRIALS)
      throw new LimitError(`reasoning by cases reached its limit of ${MOST_TRIALS} trials`);
    return this.supposed.suppose(guesses, work);
  }

  /** Whether the facts as they stand hold a clash, the goal, or something that undoes a rule's `not` or aggregate. */
  async fails(): Promise<boolean> {
    const { supposed, goal } = this;
    const { scope, budget } = supposed;
    const matches = async (): Promise<boolean> =>
      goal !== undefined &&
      (await scope.tentatively(() => scope.match(supposed.reword(goal), budget))) !== undefined;
    const isUndone = (scope.overturned() ?? (await scope.outdated(budget))) !== undefined;
    if (!isUndone && scope.clashes === this.clashes && !(await matches())) return false;
    this.doubt ??= relianceOf(scope);
    return true;
  }

  /** Up to `most` disjoint conflicts among the guesses. Those between neighbours are the cheapest to find, and are looked for first. */
  async conflictsAmong(guesses: readonly Guess[], most: number): Promise<Conflict[]> {
    if (!(await this.suppose(guesses, () => this.provesFailure()))) return [];
    if (guesses.length <= 1) return [guesses];
    const [left, right] = halves(guesses);
    const found = await this.conflictsAmong(left, most);
    if (found.length < most) found.push(...(await this.conflictsAmong(right, most - found.length)));
    return found.length > 0 ? found : [await this.culprits(guesses)];
  }

  /** The conflict, with a whole region in place of a value wherever that is enough. */
  async widened(conflict: Conflict, hasOtherRegions: (term: number) => boolean): Promise<Conflict> {
    for (const [at, { term, region, value }] of conflict.entries()) {
      if (value === undefined || region.size === 1 || !hasOtherRegions(term)) continue;
      const wider = conflict.with(at, { term, region });
      if (await this.suppose(wider, () => this.provesFailure())) conflict = wider;
    }
    return conflict;
  }

  /** QuickXplain (Junker): with all these guesses the present case fails, and without any it does not. */
  private async culprits(guesses: readonly Guess[]): Promise<readonly Guess[]> {
    if (guesses.length === 1) return guesses;
    const [left, right] = halves(guesses);
    const beside = (given: readonly Guess[], rest: readonly Guess[]): Promise<readonly Guess[]> =>
      this.suppose(given, async () =>
        given.length > 0 && (await this.provesFailure()) ? [] : this.culprits(rest),
      );
    const fromRight = await beside(left, right);
    return [...(await beside(fromRight, left)), ...fromRight];
  }

  private async provesFailure(): Promise<boolean> {
    const { scope, budget } = this.supposed;
    if (scope.plan.obligations.length === 0) return this.fails();
    return scope.tentatively(async () => {
      await new Chase(scope).deepen(CHASE_DEPTH_IN_CASE, budget);
      return this.fails();
    });
  }
}

function halves<T>(items: readonly T[]): [T[], T[]] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}
