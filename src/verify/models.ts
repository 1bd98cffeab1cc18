// The checker's own evaluation of the rules.
import { isBuiltin } from '../logic/builtins.js';
import { append } from '../logic/collections.js';
import {
  atomsRead,
  bind,
  instanceOf,
  isPositive,
  mapClaim,
  type Bindings,
  type Claim,
} from './claims.js';
import { Facts, WITNESS } from './facts.js';
import { Unchecked } from './faults.js';
import type { Clause, Theory } from './theory.js';
import { Matcher } from './work-out.js';

/** The predicates that some claims depend on, and the clauses that derive them. */
export interface Slice {
  readonly predicates: ReadonlySet<string>;
  readonly clauses: readonly Clause[];
}

export const isExistential = ({ existentials }: Clause): boolean => existentials.length > 0;

export function sliceFor({ clauses }: Theory, claims: readonly Claim[]): Slice {
  const predicates = new Set(claims.flatMap(atomsRead).map(({ predicate }) => predicate));
  const needed = new Set<Clause>();
  for (const predicate of predicates) {
    for (const clause of clauses) {
      // A new term brings built-in facts.
      const feeds = isBuiltin(predicate)
        ? clause.makesTerms || isExistential(clause)
        : clause.head.some((atom) => atom.predicate === predicate);
      if (!feeds) continue;
      needed.add(clause);
      for (const atom of clause.body.flatMap(atomsRead)) predicates.add(atom.predicate);
    }
  }
  return { predicates, clauses: [...needed] };
}

/** The least model when `not` and the aggregates read `settled`. One term stands for all that `exists` rules make. */
export async function leastModel(
  { grounds, vocabulary }: Theory,
  { predicates, clauses }: Slice,
  settled: Facts,
): Promise<Facts> {
  const facts = new Facts();
  const matcher = new Matcher(vocabulary, settled);
  const builtins = [...predicates].filter(isBuiltin);
  const admit = (term: string): void => {
    if (facts.computed.size === facts.computed.add(term).size) return;
    for (const predicate of builtins)
      for (const terms of vocabulary.rowsAbout(predicate, term)) facts.add({ predicate, terms });
  };
  const fire = async (clause: Clause, body: readonly Claim[], start: Bindings): Promise<void> => {
    for (const bindings of matcher.matches(facts, body, start)) {
      for (const name of clause.existentials) bindings.set(name, WITNESS);
      for (const fact of clause.head.map((atom) => instanceOf(atom, bindings))) {
        facts.add(fact);
        if (clause.makesTerms || isExistential(clause)) fact.terms.forEach(admit);
      }
      const paused = grounds.pause();
      if (paused) await paused;
    }
  };

  for (const given of grounds.input)
    if (predicates.has(given.predicate)) facts.add(mapClaim(given, vocabulary.constant));
  for (const predicate of builtins)
    for (const terms of vocabulary.rows(predicate)) facts.add({ predicate, terms });

  const triggers = new Map<string, { clause: Clause; atom: Claim; rest: Claim[] }[]>();
  for (const clause of clauses) {
    const { body } = clause;
    if (!body.some(isPositive)) await fire(clause, body, new Map());
    for (const [place, atom] of body.entries())
      if (isPositive(atom))
        append(triggers, atom.predicate, { clause, atom, rest: body.toSpliced(place, 1) });
  }
  for (const fact of facts.list) {
    for (const { clause, atom, rest } of triggers.get(fact.predicate) ?? []) {
      const bindings: Bindings = new Map();
      if (bind(atom, fact, bindings)) await fire(clause, rest, bindings);
    }
  }
  return facts;
}

/** The clauses that a clause's `not`s and aggregates depend on, by the names of predicates, properties and classes. */
function below({ keys }: Clause, clauses: readonly Clause[]): Clause[] {
  const wanted = new Set(keys.awaited);
  const found = new Set<Clause>();
  for (const key of wanted) {
    for (const other of clauses.filter((clause) => clause.keys.derived.includes(key))) {
      found.add(other);
      for (const read of other.keys.read) wanted.add(read);
    }
  }
  return [...found];
}

/** The model that the levels give. Each is evaluated afresh on the one below, and the last must give itself again. */
export async function levelledModel(theory: Theory, slice: Slice): Promise<Facts> {
  const needs = new Map(
    slice.clauses
      .filter(({ waits }) => waits)
      .map((clause) => [clause, below(clause, slice.clauses)]),
  );
  const hasLevels = needs.size > 0;
  const step = async (settled: Facts): Promise<Facts> => {
    const clauses = slice.clauses.filter((clause) => !needs.has(clause));
    const model = await leastModel(theory, { ...slice, clauses }, settled);
    if (model.computed.has(WITNESS))
      throw new Unchecked('this depends on what an "exists" rule makes');
    return model;
  };
  let model = await step(new Facts());
  for (let before = Infinity; needs.size > 0 && needs.size < before; model = await step(model)) {
    before = needs.size;
    const ready = [...needs].filter(([, lower]) => !lower.some((clause) => needs.has(clause)));
    for (const [clause] of ready) needs.delete(clause);
  }
  if (hasLevels && (needs.size > 0 || !model.equals(await step(model))))
    throw new Unchecked('this depends on the order in which the rules run');
  return model;
}
