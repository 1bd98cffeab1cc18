// Matches bodies against facts, and works out expressions and aggregates, in the plainest way.
import { AGGREGATES } from '../datatypes/functions/aggregates.js';
import type { Outcome } from '../datatypes/functions/operand.js';
import { callOf } from '../datatypes/functions/table.js';
import { textOf } from '../datatypes/functions/text.js';
import {
  bind,
  claimOfStatement,
  compares,
  instanceOf,
  isOpen,
  isPositive,
  keyOf,
  mapClaim,
  statementOf,
  type Bindings,
  type Claim,
} from './claims.js';
import { WITNESS, type Facts } from './facts.js';
import { demand, Unchecked } from './faults.js';
import type { AggregateFormula, Formula } from './proof.js';
import type { Vocabulary } from './vocabulary.js';

export class Matcher {
  /** By aggregate and group. */
  private readonly results = new Map<string, string | undefined>();

  /** `not` and the aggregates read `settled`. */
  constructor(
    private readonly vocabulary: Vocabulary,
    readonly settled: Facts,
  ) {}

  /** Every way to extend the bindings so that the atoms are facts, and the other conditions hold. */
  *matches(facts: Facts, conditions: readonly Claim[], bindings: Bindings): Iterable<Bindings> {
    if (conditions.length === 0) return yield bindings;
    const place = this.easiest(facts, conditions, bindings);
    const rest = conditions.toSpliced(place, 1);
    for (const instance of this.instances(facts, instanceOf(conditions[place], bindings))) {
      const extended = new Map(bindings);
      const { not } = instance;
      if (not || bind(conditions[place], instance, extended))
        yield* this.matches(facts, rest, extended);
    }
  }

  /** The result that a computing claim must have, or undefined for an error. */
  resultOf(claim: Claim): string | undefined {
    if (claim.terms.includes(WITNESS, 1))
      throw new Unchecked('a rule computes with what an "exists" rule makes');
    const { expression, aggregate } = statementOf(claim);
    if (aggregate === undefined) return this.constantOf(this.valueOf(expression!, new Map()));
    const key = keyOf({ ...claim, terms: claim.terms.slice(1) });
    if (!this.results.has(key)) this.results.set(key, this.constantOf(this.fold(aggregate)));
    return this.results.get(key);
  }

  /** What can be worked out at once, else the atom with the fewest facts, else a `not` with wildcards. */
  private easiest(facts: Facts, conditions: readonly Claim[], bindings: Bindings): number {
    const isReady = (condition: Claim): boolean =>
      !isPositive(condition) &&
      condition.terms.slice(condition.shape ? 1 : 0).every((t) => !isOpen(t) || bindings.has(t));
    let best = conditions.findIndex(isReady);
    if (best >= 0) return best;
    let least = Infinity;
    for (const [place, condition] of conditions.entries()) {
      if (!isPositive(condition)) continue;
      const { length } = facts.candidates(instanceOf(condition, bindings));
      if (length < least) [best, least] = [place, length];
    }
    if (best < 0) best = conditions.findIndex(({ not }) => not);
    demand(best >= 0, 'it has a variable that nothing binds');
    return best;
  }

  /** True claims, among which are all those that fit the pattern. */
  private instances(facts: Facts, pattern: Claim): readonly Claim[] {
    if (isPositive(pattern)) return facts.candidates(pattern);
    if (pattern.not) return this.settled.has(pattern) ? [] : [pattern];
    if (pattern.shape === undefined)
      return pattern.terms.includes(WITNESS) || compares(pattern) ? [pattern] : [];
    const result = this.resultOf(pattern);
    return result === undefined ? [] : [{ ...pattern, terms: pattern.terms.with(0, result) }];
  }

  private fold({ name, distinct, value, body }: AggregateFormula): Outcome {
    const { vocabulary, settled } = this;
    const conditions = body.map((part) => mapClaim(claimOfStatement(part), vocabulary.constant));
    const matched = conditions.filter(isPositive).flatMap(({ terms }) => terms.filter(isOpen));
    const isHidden = (term: string): boolean =>
      vocabulary.isHidden(term) && !settled.computed.has(term);
    const total = AGGREGATES[name]();
    const seen = new Set<string | undefined>();
    for (const match of this.matches(settled, conditions, new Map())) {
      if (matched.some((variable) => isHidden(match.get(variable)!))) continue;
      const outcome = this.valueOf(value, match);
      if (!distinct || seen.size < seen.add(this.constantOf(outcome)).size) total.add(outcome);
    }
    return total.result();
  }

  private valueOf(formula: Formula, bindings: Bindings): Outcome {
    if (typeof formula !== 'string') {
      const args = formula.args.map((arg) => (): Outcome => this.valueOf(arg, bindings));
      return callOf<undefined>(formula.call, args)(undefined);
    }
    const term = isOpen(formula) ? bindings.get(formula) : formula;
    demand(term !== undefined, 'it has a variable that nothing binds');
    return this.vocabulary.operandOf(term);
  }

  private constantOf(outcome: Outcome): string | undefined {
    return outcome && this.vocabulary.constant(textOf(outcome));
  }
}
