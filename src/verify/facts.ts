import { ANY, keyOf, type Claim } from './claims.js';
import { Unchecked } from './faults.js';

const MOST_FACTS = 1_000_000;
/** Stands for every term that `exists` rules may make. It reads as a blank node, but is none's text. */
export const WITNESS = '*';

/** A set of ground claims, in the order added. */
export class Facts {
  readonly list: Claim[] = [];
  /** The terms in the conclusions of rules that may make new ones. */
  readonly computed = new Set<string>();
  private readonly keys = new Set<string>();
  private readonly byTerm = new Map<string, Map<string, Claim[]>[]>();

  add(fact: Claim): void {
    if (this.keys.size === this.keys.add(keyOf(fact)).size) return;
    if (this.list.push(fact) > MOST_FACTS)
      throw new Unchecked(
        `to check a "not" or an aggregate, the checker derives every fact itself, and it stops at ${MOST_FACTS}`,
      );
    // One more column, of ANY, lists all the facts of the predicate.
    const terms = [...fact.terms, ANY];
    if (!this.byTerm.has(fact.predicate))
      this.byTerm.set(
        fact.predicate,
        terms.map(() => new Map()),
      );
    this.byTerm
      .get(fact.predicate)!
      .forEach(
        (column, place) => column.get(terms[place])?.push(fact) ?? column.set(terms[place], [fact]),
      );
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

  equals({ list }: Facts): boolean {
    return list.length === this.list.length && list.every((fact) => this.keys.has(keyOf(fact)));
  }

  has(pattern: Claim): boolean {
    return this.candidates(pattern).some(({ terms }) =>
      pattern.terms.every((term, place) => term === ANY || term === terms[place]),
    );
  }
}
