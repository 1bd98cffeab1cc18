// No derivation shows that something cannot be derived, so the checker evaluates the rules itself, in the plainest way.
// It takes Van Gelder's alternating fixpoint, which needs no levels: what that finds false is false in every stable model.
import { isBuiltin, TERM } from '../logic/builtins.js';
import { isBlankText } from '../logic/term-text.js';
import {
  ANY,
  bind,
  compares,
  instanceOf,
  mapClaim,
  OPERATORS,
  type Bindings,
  type Claim,
} from './claims.js';
import { Facts, matches } from './facts.js';
import { Unchecked } from './faults.js';
import type { Clause, Theory } from './theory.js';

/** Stands for every term that `exists` rules may make. It is no term's text. */
const WITNESS = '*';

const isPositive = ({ predicate, not }: Claim): boolean => !not && !OPERATORS.has(predicate);

/** The predicates that are negated somewhere, and those that they depend on. */
function relevantPredicates(clauses: readonly Clause[], negated: readonly string[]): Set<string> {
  const relevant = new Set(negated);
  for (const predicate of relevant) {
    for (const { head, body } of clauses)
      if (head.some((atom) => atom.predicate === predicate))
        body.forEach((condition) => relevant.add(condition.predicate));
  }
  return relevant;
}

/** The least model when `not A` holds wherever `assumed` lacks A. Only an upper bound fires `exists` rules. */
async function leastModel(
  { grounds, vocabulary, clauses }: Theory,
  relevant: ReadonlySet<string>,
  assumed: Facts,
  upper: boolean,
): Promise<Facts> {
  const facts = new Facts();
  const fire = ({ head, body, existentials }: Clause, bindings: Bindings): void => {
    const passes = (test: Claim): boolean =>
      test.not ? !assumed.has(test) : test.terms.includes(WITNESS) || compares(test);
    if (
      !body.every((condition) => isPositive(condition) || passes(instanceOf(condition, bindings)))
    )
      return;
    for (const name of existentials) bindings.set(name, WITNESS);
    for (const atom of head) facts.add(instanceOf(atom, bindings));
  };
  for (const given of grounds.input)
    if (relevant.has(given.predicate)) facts.add(mapClaim(given, vocabulary.constant));
  for (const predicate of relevant)
    if (isBuiltin(predicate))
      for (const terms of vocabulary.rows(predicate)) facts.add({ predicate, terms });
  if (upper && clauses.some(({ existentials }) => existentials.length > 0))
    for (const predicate of [TERM, '$opaque']) facts.add({ predicate, terms: [WITNESS] });
  const triggers = new Map<string, { clause: Clause; atom: Claim; rest: Claim[] }[]>();
  for (const clause of clauses.filter(
    ({ head, existentials }) =>
      head.some(({ predicate }) => relevant.has(predicate)) && (upper || existentials.length === 0),
  )) {
    const atoms = clause.body.filter(isPositive);
    if (atoms.length === 0) fire(clause, new Map());
    atoms.forEach((atom, place) =>
      triggers.set(atom.predicate, [
        ...(triggers.get(atom.predicate) ?? []),
        { clause, atom, rest: atoms.toSpliced(place, 1) },
      ]),
    );
  }
  for (const fact of facts.list) {
    for (const { clause, atom, rest } of triggers.get(fact.predicate) ?? []) {
      const bindings: Bindings = new Map();
      for (const match of bind(atom, fact, bindings) ? matches(facts, rest, bindings) : []) {
        fire(clause, match);
        const paused = grounds.pause();
        if (paused) await paused;
      }
    }
  }
  return facts;
}

/** Decides absences between two models: one that has only what must be derived, and one that has all that may be. */
export class Absences {
  private readonly relevant: ReadonlySet<string>;
  private lower = new Facts();
  private upper?: Facts;
  /** Set once a limit has been met, so that no later step does the work again. */
  private givenUp?: Unchecked;

  /** `negated` has the predicates that will be asked about. */
  constructor(
    private readonly theory: Theory,
    negated: readonly string[],
  ) {
    this.relevant = relevantPredicates(theory.clauses, negated);
  }

  async holds(claim: Claim): Promise<boolean> {
    const { theory } = this;
    // The witness of an `exists` rule may be any term.
    const widened = mapClaim(claim, (term) =>
      isBlankText(term) && !theory.vocabulary.has(term) ? ANY : term,
    );
    for (;;) {
      if (this.lower.has(claim)) return false;
      this.upper ??= await this.model(this.lower, true);
      if (!this.upper.has(widened)) return true;
      const lower = await this.model(this.upper, false);
      if (lower.list.length === this.lower.list.length)
        throw new Unchecked(
          'whether this can be derived depends on the order in which the rules run, or on what an "exists" rule makes',
        );
      [this.lower, this.upper] = [lower, undefined];
    }
  }

  private async model(assumed: Facts, upper: boolean): Promise<Facts> {
    if (this.givenUp !== undefined) throw this.givenUp;
    return leastModel(this.theory, this.relevant, assumed, upper).catch((error) => {
      if (error instanceof Unchecked) this.givenUp = error;
      throw error;
    });
  }
}
