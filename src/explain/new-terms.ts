import { atomsOf, makesTerms } from '../logic/rule.js';
import { isConstant } from '../logic/term.js';
import type { Scope } from '../reasoner/scope.js';
import type { Fact } from './history.js';

type Row = Pick<Fact, 'predicate' | 'terms' | 'round'>;

/** Finds the fact by which a computed term came into the vocabulary. */
export class NewTerms {
  private firsts?: Map<number, Row>;

  constructor(private readonly scope: Scope) {}

  refresh(): void {
    this.firsts = undefined;
  }

  /** Undefined for a term of the input or of the rules. */
  firstFactWith(term: number): Row | undefined {
    return (this.firsts ??= this.findFirsts()).get(term);
  }

  private findFirsts(): Map<number, Row> {
    const { scope } = this;
    const { dictionary, program, vocabulary } = scope;
    const firsts = new Map<number, Row>();
    const heads = program.rules.filter(makesTerms).flatMap(({ head }) => head);
    if (heads.size === 0) return firsts;
    const withParts = (term: number): number[] => [
      term,
      ...(vocabulary.tripleTerms.get(term)?.flatMap(withParts) ?? []),
    ];

    const isOld = new Uint8Array(dictionary.size);
    const know = (term: number): void => {
      if (!isOld[term]) for (const part of withParts(term)) isOld[part] = 1;
    };
    for (const { name, rows, arity } of scope.relations)
      rows.subarray(0, scope.givenCount(name) * arity).forEach(know);
    for (const { args } of program.rules.flatMap(atomsOf))
      for (const { text } of args.filter(isConstant)) know(dictionary.intern(text));

    for (const [predicate, arity] of new Map(heads.map((h) => [h.predicate, h.args.length]))) {
      const { rows, size } = scope.stored(predicate, arity);
      for (let cell = 0; cell < size * arity; cell++) {
        if (isOld[rows[cell]]) continue;
        const row = Math.floor(cell / arity);
        const round = scope.roundOf(predicate, row);
        for (const term of withParts(rows[cell])) {
          if (isOld[term] || (firsts.has(term) && firsts.get(term)!.round <= round)) continue;
          const terms = Array.from(rows.subarray(row * arity, (row + 1) * arity));
          firsts.set(term, { predicate, terms, round });
        }
      }
    }
    return firsts;
  }
}
