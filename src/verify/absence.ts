// No derivation shows that something cannot be derived, so the checker evaluates the rules itself, in the plainest way.
// It takes Van Gelder's alternating fixpoint, which needs no levels: what that finds false is false in every stable model.
import { compareTerms, type ValueOperator } from '../datatypes/compare.js';
import { isBuiltin } from '../logic/builtins.js';
import { ANY, bind, DISTINCT, instanceOf, keyOf, mapClaim, OPERATORS, type Bindings, type Claim } from './claims.js';
import { Unchecked } from './faults.js';
import type { Clause, Theory } from './theory.js';

export const MOST_FACTS = 1_000_000;

export function compares({ predicate, terms: [left, right] }: Claim): boolean {
  return predicate === DISTINCT ? left !== right : compareTerms(predicate as ValueOperator, left, right);
}

class Facts {
  readonly list: Claim[] = [];
  private readonly keys = new Set<string>();
  private readonly byTerm = new Map<string, Map<string, Claim[]>[]>();

  add(fact: Claim): void {
    if (this.keys.size === this.keys.add(keyOf(fact)).size) return;
    if (this.list.push(fact) > MOST_FACTS) throw new Unchecked(`to check a "not", the checker derives every fact itself, and it stops at ${MOST_FACTS}`);
    // One more column, of ANY, lists all the facts of the predicate.
    const terms = [...fact.terms, ANY];
    if (!this.byTerm.has(fact.predicate)) this.byTerm.set(fact.predicate, terms.map(() => new Map()));
    this.byTerm.get(fact.predicate)!.forEach((column, place) => column.get(terms[place])?.push(fact) ?? column.set(terms[place], [fact]));
  }

  /** A short list that holds every fact that fits the pattern. */
  candidates({ predicate, terms }: Claim): readonly Claim[] {
    const columns = this.byTerm.get(predicate) ?? [];
    let best = columns[terms.length]?.get(ANY) ?? [];
    terms.forEach((term, place) => {
      const list = term === ANY ? best : (columns[place]?.get(term) ?? []);
      if (list.length < best.length) best = list;
    });
    return best;
  }

  has(pattern: Claim): boolean {
    return this.candidates(pattern).some(({ terms }) => pattern.terms.every((term, place) => term === ANY || term === terms[place]));
  }
}

const isPositive = ({ predicate, not }: Claim): boolean => !not && !OPERATORS.has(predicate);

function* matches(facts: Facts, atoms: readonly Claim[], bindings: Bindings): Iterable<Bindings> {
  if (atoms.length === 0) return yield bindings;
  const lists = atoms.map((atom) => facts.candidates(instanceOf(atom, bindings)));
  const place = lists.reduce((best, list, at) => (list.length < lists[best].length ? at : best), 0);
  const rest = atoms.toSpliced(place, 1);
  for (const fact of lists[place]) {
    const extended = new Map(bindings);
    if (bind(atoms[place], fact, extended)) yield* matches(facts, rest, extended);
  }
}

/** The least model when `not A` holds wherever `assumed` lacks A. */
async function leastModel({ grounds, vocabulary, clauses }: Theory, assumed: Facts): Promise<Facts> {
  const facts = new Facts();
  const fire = ({ head, body }: Clause, bindings: Bindings): void => {
    const passes = (test: Claim): boolean => (test.not ? !assumed.has(test) : compares(test));
    if (body.every((condition) => isPositive(condition) || passes(instanceOf(condition, bindings)))) for (const atom of head) facts.add(instanceOf(atom, bindings));
  };
  for (const given of grounds.input) facts.add(mapClaim(given, vocabulary.constant));
  const triggers = new Map<string, { clause: Clause; atom: Claim; rest: Claim[] }[]>();
  for (const clause of clauses) {
    const atoms = clause.body.filter(isPositive);
    if (atoms.length === 0) fire(clause, new Map());
    atoms.forEach((atom, place) => triggers.set(atom.predicate, [...(triggers.get(atom.predicate) ?? []), { clause, atom, rest: atoms.toSpliced(place, 1) }]));
  }
  const read = new Set(clauses.flatMap(({ body }) => body.map(({ predicate }) => predicate)));
  for (const predicate of read) if (isBuiltin(predicate)) for (const terms of vocabulary.rows(predicate)) facts.add({ predicate, terms });
  for (const fact of facts.list) {
    for (const { clause, atom, rest } of triggers.get(fact.predicate) ?? []) {
      const bindings: Bindings = new Map();
      if (!bind(atom, fact, bindings)) continue;
      for (const match of matches(facts, rest, bindings)) {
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
  private lower = new Facts();
  private upper?: Facts;

  constructor(private readonly theory: Theory) {}

  async holds(claim: Claim): Promise<boolean> {
    const { theory } = this;
    if (isBuiltin(claim.predicate)) return ![...theory.vocabulary.rows(claim.predicate)].some((row) => claim.terms.every((term, place) => term === ANY || term === row[place]));
    if (theory.clauses.some(({ existentials }) => existentials.length > 0)) throw new Unchecked('the checker does not evaluate "exists" rules, so it cannot check a "not" beside them');
    for (;;) {
      if (this.lower.has(claim)) return false;
      this.upper ??= await leastModel(theory, this.lower);
      if (!this.upper.has(claim)) return true;
      const lower = await leastModel(theory, this.upper);
      if (lower.list.length === this.lower.list.length) throw new Unchecked('whether this can be derived depends on the order in which the rules with "not" run');
      [this.lower, this.upper] = [lower, undefined];
    }
  }
}
