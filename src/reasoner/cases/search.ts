import { LimitError } from '../../logic/errors.js';
import type { Goal } from '../../logic/program.js';
import { Chase } from '../chase/chase.js';
import { Choices, fallsUnder, type Conflict } from './choices.js';
import { anyResource, openFactCount, openTerms, sketches, type Range } from './open.js';
import type { Guess, Suppositions } from './suppositions.js';
import { CHASE_DEPTH_IN_CASE, Trials } from './trials.js';
import { checkTripleTerms } from './triple-terms.js';
import { ValueSupply } from './values.js';

/** How often in a row `exists` rules may make new open terms, whose values then fire them again. */
const MOST_GENERATIONS = 16;

/**
 * Looks for values of the open terms under which the data has no clash and lacks the goal. It gives every term a value at once,
 * which nearly always succeeds. Otherwise it finds the few guesses that are to blame, changes them, and tries again.
 */
export class CaseSearch {
  readonly choices: Choices;
  readonly trials: Trials;
  private readonly supply: ValueSupply;
  private readonly widest: Range;
  private readonly openFacts: number;
  private sketches?: Int32Array;

  /** The scope holds no guess, and its scope neither a clash nor the goal. */
  constructor(
    private readonly supposed: Suppositions,
    private readonly goal: Goal | undefined,
  ) {
    const { scope, budget } = supposed;
    this.supply = new ValueSupply(scope);
    this.choices = new Choices(this.supply, budget, (term) => scope.vocabulary.show(term));
    this.trials = new Trials(supposed, goal);
    this.widest = anyResource(scope);
    this.openFacts = openFactCount(scope);
    for (const [term, range] of openTerms(scope, this.widest, 0, scope.standIns))
      this.choices.ranges.set(term, range);
  }

  /** So many variants put each term in each of its regions, and give any two terms different values, unless a conflict prevents it. */
  get variants(): number {
    const regions = Math.max(
      ...Array.from(new Set(this.choices.ranges.values()), (range) => range.regions.length),
    );
    return regions * 2 + this.strides;
  }

  private get strides(): number {
    return 2 + Math.ceil(Math.log2(this.choices.ranges.size + 1));
  }

  /** Runs `visit` inside a model, if there is one. Each variant starts from other guesses. */
  async find<T extends object>(visit: () => Promise<T>, variant = 0): Promise<T | undefined> {
    const { choices, trials } = this;
    this.supply.restart();
    for (const [term, range] of choices.ranges)
      choices.guesses.set(term, this.firstGuess(term, range, variant));
    if (!(await choices.resolve(choices.conflicts))) return undefined;
    for (let most = 1; ; most *= 2) {
      const late: Guess[] = [];
      const found = await this.extend([...choices.guesses.values()], late, 0, visit);
      if (found !== undefined) return found;
      // A term that is open only in some cases may be anything in the others. One that the case itself made is gone.
      for (const guess of late.filter(
        ({ term }) => this.supposed.scope.vocabulary.constantOf(term) >= 0,
      )) {
        choices.ranges.set(guess.term, this.widest);
        choices.guesses.set(guess.term, guess);
      }
      const conflicts: Conflict[] = [];
      for (const conflict of await trials.conflictsAmong([...choices.guesses.values()], most)) {
        conflicts.push(
          await trials.widened(conflict, (term) => choices.ranges.get(term)!.regions.length > 1),
        );
      }
      if (conflicts.length === 0)
        throw new LimitError(
          `in one case, \`exists\` rules gave neither a finite model nor a proof within depth ${CHASE_DEPTH_IN_CASE}`,
        );
      for (const conflict of conflicts) choices.forbid(conflict);
      if (!(await choices.resolve(conflicts))) return undefined;
      this.moveLookalikes(conflicts[0]);
    }
  }

  private firstGuess(term: number, { regions }: Range, variant: number): Guess {
    const region = regions[variant % regions.length];
    const scarce = region.size <= 2 * this.choices.ranges.size;
    return {
      term,
      region,
      value: this.supply.next(region, scarce ? 2 ** (variant % this.strides) : 1, variant),
    };
  }

  /** Makes the guesses, and then guesses, listed in `late`, for the terms that they make open. */
  private extend<T>(
    guesses: readonly Guess[],
    late: Guess[],
    generation: number,
    visit: () => Promise<T>,
  ): Promise<T | undefined> {
    const { supposed, trials } = this;
    const { scope, budget } = supposed;
    const chases = scope.plan.obligations.length > 0;
    const examine = async (): Promise<T | undefined> => {
      if (await trials.fails()) return undefined;
      const more = Array.from(
        openTerms(scope, this.widest, this.openFacts, scope.standIns),
        ([term, range]) => this.firstGuess(term, range, 0),
      );
      if (more.length === 0) {
        checkTripleTerms(scope);
        return visit();
      }
      for (const guess of more) late.push(guess);
      return chases && generation === MOST_GENERATIONS
        ? undefined
        : this.extend(more, late, generation + 1, visit);
    };
    return trials.suppose(guesses, () =>
      chases ? new Chase(scope, this.goal).folded(budget, examine) : examine(),
    );
  }

  /** What went wrong for one term will most likely go wrong for the thousands that play the same part, so they follow it. */
  private moveLookalikes(conflict: Conflict): void {
    const { choices } = this;
    const sketch = (this.sketches ??= sketches(this.supposed.scope));
    for (const wrong of conflict) {
      const better = choices.guesses.get(wrong.term)!;
      if (fallsUnder(better, wrong)) continue;
      const range = choices.ranges.get(wrong.term);
      const avoided = new Set(
        wrong.value !== undefined && better.region === wrong.region ? [wrong.value] : [],
      );
      for (const guess of choices.guesses.values()) {
        const { term } = guess;
        if (
          sketch[term] !== sketch[wrong.term] ||
          !fallsUnder(guess, wrong) ||
          choices.isDisputed(term) ||
          choices.ranges.get(term) !== range
        )
          continue;
        choices.guesses.set(term, choices.guessBeside(term, better.region, avoided)!);
      }
    }
  }
}
