import type { Budget } from '../engine/budget.js';
import { Sat, type Literal } from './sat.js';

/** Something that a case may make true: see `is` and `same`. */
export type Assumption = Literal;

/** For each choice, by its number, the option taken. */
export type Case = readonly number[];

/**
 * Examines a case. If its model has the goal or a clash, it returns one or more reasons: each lists assumptions that are true
 * in this case and that force the goal or a clash in any case. The shorter they are, the more cases they rule out.
 * No reason means that the case is a countermodel. It may add choices, which the next case includes.
 */
export type Refute = (candidate: Case) => Promise<readonly (readonly Assumption[])[]>;

/**
 * Looks for a way to settle some finite choices under which a goal fails. The solver proposes a case,
 * each match in that case's model gives a clause, and so on: cases are never enumerated.
 */
export class CountermodelSearch {
  /** Clauses only ever forbid assumptions, so where a solution allows a choice several options, any of them will do. */
  private readonly options: Literal[][] = [];
  private readonly agreements = new Map<string, Literal>();

  /** Loads the solver. Every method throws a LimitError when the solver's memory is used up. */
  static async create(budget: Budget): Promise<CountermodelSearch> {
    return new CountermodelSearch(await Sat.create(budget));
  }

  private constructor(private readonly sat: Sat) {}

  /** Adds a choice among the options 0 to `count - 1`. Choices are numbered from 0. */
  choice(count: number): number {
    const options = Array.from({ length: count }, () => this.sat.variable());
    this.sat.add(options);
    return this.options.push(options) - 1;
  }

  /** That two choices take options of the same number, whichever it is. */
  same(one: number, other: number): Assumption {
    const key = `${Math.min(one, other)} ${Math.max(one, other)}`;
    let agreement = this.agreements.get(key);
    if (agreement === undefined) {
      this.agreements.set(key, (agreement = this.sat.variable()));
      const [left, right] = [this.options[one], this.options[other]];
      for (let option = 0; option < Math.min(left.length, right.length); option++)
        this.sat.add([-left[option], -right[option], agreement]);
    }
    return agreement;
  }

  /** Rules out every case in which all of these hold. */
  forbid(assumptions: readonly Assumption[]): void {
    this.sat.add(assumptions.map((assumption) => -assumption));
  }

  /** A case that `refute` accepts, or undefined if there is none. */
  async find(refute: Refute): Promise<Case | undefined> {
    while (await this.sat.solve()) {
      const candidate = this.options.map((options) =>
        options.findIndex((option) => this.sat.holds(option)),
      );
      const reasons = await refute(candidate);
      if (reasons.length === 0) return candidate;
      for (const reason of reasons) this.forbid(reason);
    }
    return undefined;
  }
}
