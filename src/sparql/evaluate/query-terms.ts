// The terms of one query: the model's, and those that the query computes.
import type { Outcome } from '../../datatypes/functions/operand.js';
import type { Problem } from '../../embedding/problem.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import { UNBOUND } from './tables.js';
import { Terms } from './terms.js';

/** The ids from here on are the query's own. */
const OWN = 1 << 30;

/**
 * A variable that no pattern matches takes ids of the query's own, so that its values do not pile
 * up in a long-lived model. Ids are compared only within one variable, so the two kinds never meet.
 */
export class QueryTerms {
  /** The model's. */
  readonly dictionary: Dictionary;
  private readonly shared: Terms;
  private own?: Terms;

  constructor(
    private readonly problem: Problem,
    private readonly matched: ReadonlySet<string>,
  ) {
    this.shared = Terms.of(problem);
    this.dictionary = this.shared.dictionary;
  }

  text(id: number): string {
    return id < OWN ? this.dictionary.text(id) : this.own!.dictionary.text(id - OWN);
  }

  operand(id: number): Outcome {
    return id < OWN ? this.shared.operand(id) : this.own!.operand(id - OWN);
  }

  /** Two values of one variable join exactly when their keys are equal. */
  key(id: number): number {
    return id < OWN ? this.shared.key(id) : OWN + this.own!.key(id - OWN);
  }

  /** Gives the ids of the values that are computed for this variable, or for none. */
  idsFor(variable?: string): (outcome: Outcome) => number {
    if (variable !== undefined && this.matched.has(variable))
      return (outcome) => this.shared.idOf(outcome);
    const own = (this.own ??= Terms.apart(this.problem));
    return (outcome) => (outcome === undefined ? UNBOUND : OWN + own.idOf(outcome));
  }
}
