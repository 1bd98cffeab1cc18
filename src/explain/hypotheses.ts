import { SAME_VALUE as SAME_VALUE_ROWS } from '../reasoner/cases/suppositions.js';
import { SAME_VALUE } from '../verify/claims.js';
import type { Derivation, Premise } from './derivation.js';
import type { Fact, History } from './history.js';
import { OPEN } from './patterns.js';

/** What a part of a proof assumes: a triple about fresh constants, and the suppositions of a case. */
export class Hypotheses {
  constructor(
    readonly assumptions: readonly Derivation[] = [],
    private readonly fresh: readonly number[] = [],
  ) {}

  with(
    facts: readonly Pick<Fact, 'predicate' | 'terms'>[],
    fresh: readonly number[] = [],
  ): Hypotheses {
    return new Hypotheses(
      [
        ...this.assumptions,
        ...facts.map((fact): Derivation => ({ kind: 'assumption', ...fact, premises: [] })),
      ],
      [...this.fresh, ...fresh],
    );
  }

  stating({ predicate, terms }: Fact): Derivation | undefined {
    return this.assumptions.find(
      (assumption) =>
        assumption.predicate === predicate &&
        assumption.terms.every((term, column) => term === terms[column]),
    );
  }

  introducing(term: number): Derivation | undefined {
    return this.fresh.includes(term)
      ? this.assumptions.find(({ terms }) => terms.includes(term))
      : undefined;
  }

  /** Derives a fact that was copied between a term and its supposed value. */
  copied({ predicate, terms, round }: Fact, history: History): Derivation | undefined {
    for (const [column, term] of this.assumptions.length === 0 ? [] : terms.entries()) {
      for (const {
        terms: [other],
      } of history.facts(SAME_VALUE_ROWS, [OPEN, term], round)) {
        const source = history.first(predicate, terms.with(column, other), round);
        if (source !== undefined) return this.restated(source, terms) as Derivation;
      }
    }
    return undefined;
  }

  /** In a case, terms are compared by their supposed values. */
  onValues(premise: Premise): Premise {
    if (!('kind' in premise) || premise.kind !== 'comparison') return premise;
    const valueOf = (term: number): number =>
      this.assumptions.find(({ predicate, terms }) => predicate === SAME_VALUE && terms[0] === term)
        ?.terms[1] ?? term;
    return this.restated({ ...premise, terms: premise.terms.map(valueOf) }, premise.terms);
  }

  /** The premise with other names for the same values. */
  restated(premise: Premise, terms: readonly number[]): Premise {
    const pairs = terms.flatMap((term, column) =>
      term === premise.terms[column] ? [] : [[term, premise.terms[column]]],
    );
    const used = this.assumptions.filter(
      (assumption) =>
        assumption.predicate === SAME_VALUE &&
        pairs.some((pair) => pair.every((term) => assumption.terms.includes(term))),
    );
    return pairs.length === 0
      ? premise
      : { kind: 'same-value', predicate: premise.predicate, terms, premises: [premise, ...used] };
  }
}
