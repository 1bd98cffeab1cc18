// No derivation shows that something cannot be derived, or that an aggregate has missed no match.
// For those the checker evaluates the rules itself.
import { isBlankText } from '../logic/term-text.js';
import { ANY, isAggregate, mapClaim, type Claim } from './claims.js';
import { Facts } from './facts.js';
import { Unchecked } from './faults.js';
import { isExistential, leastModel, levelledModel, sliceFor, type Slice } from './models.js';
import type { Theory } from './theory.js';
import { Matcher } from './work-out.js';

/** Decides the claims that are about all the facts. */
export class Absences {
  private readonly slice: Slice;
  /** A bound on the facts is of no use to an aggregate, and may be endless where rules make terms. */
  private readonly needsLevels: boolean;
  private exact?: Promise<Matcher>;
  /** One model has only what must be derived, and the other all that may be. */
  private lower = new Facts();
  private upper?: Promise<Facts>;

  /** `asked` has the absences and aggregates that will be asked about. */
  constructor(
    private readonly theory: Theory,
    asked: readonly Claim[],
  ) {
    this.slice = sliceFor(theory, asked);
    const { clauses } = this.slice;
    this.needsLevels =
      asked.some(isAggregate) ||
      clauses.some(({ makesTerms, body }) => makesTerms || body.some(isAggregate));
  }

  /** Without levels, it takes Van Gelder's alternating fixpoint: what that finds false is false in every stable model. */
  async holds(claim: Claim): Promise<boolean> {
    const { theory, slice } = this;
    if (this.needsLevels) return !(await this.matcher()).settled.has(claim);
    // The witness of an `exists` rule may be any term.
    const widened = mapClaim(claim, (term) =>
      isBlankText(term) && !theory.vocabulary.has(term) ? ANY : term,
    );
    const clauses = slice.clauses.filter((clause) => !isExistential(clause));
    for (;;) {
      if (this.lower.has(claim)) return false;
      const upper = await (this.upper ??= leastModel(theory, slice, this.lower));
      if (!upper.has(widened)) return true;
      const lower = await leastModel(theory, { ...slice, clauses }, upper);
      if (lower.list.length === this.lower.list.length)
        throw new Unchecked(
          'whether this can be derived depends on the order in which the rules run, or on what an "exists" rule makes',
        );
      [this.lower, this.upper] = [lower, undefined];
    }
  }

  /** The result of an aggregate, or undefined if it fails. */
  async resultOf(claim: Claim): Promise<string | undefined> {
    return (await this.matcher()).resultOf(claim);
  }

  private matcher(): Promise<Matcher> {
    const { theory, slice } = this;
    return (this.exact ??= levelledModel(theory, slice).then(
      (model) => new Matcher(theory.vocabulary, model),
    ));
  }
}
