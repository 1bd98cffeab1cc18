// Rules treat alike all the terms that they do not name. So two sets of facts that differ only in
// such terms need the same facts for a clash, and one of them is enough to try.
import { hasValueSpaces } from '../datatypes/recognized.js';
import { computes, isComparison, isNonMonotonic, termsOf } from '../logic/atom.js';
import { W3C } from '../logic/names.js';
import { isFact } from '../logic/rule.js';
import { iriOf, isIriText, isLiteralText, isTripleText } from '../logic/term-text.js';
import { isConstant } from '../logic/term.js';
import type { Scope } from '../reasoner/scope.js';

/** Some terms under a name, such as a fact. */
export interface Part {
  readonly predicate: string;
  readonly ids: readonly number[];
}

export class Shapes {
  private readonly named = new Set<number>();
  /** Whether a rule looks into terms, or at facts beyond those that it is given. */
  private readonly tellsAll: boolean;
  private readonly tellsLiterals: boolean;
  private readonly kinds = new Map<number, string>();

  constructor(private readonly scope: Scope) {
    const { program, dictionary } = scope;
    const rules = program.rules.filterNot(isFact).toArray();
    const conditions = rules.flatMap(({ head, body }) => [...head, ...body]);
    for (const term of conditions.flatMap(termsOf).filter(isConstant))
      this.named.add(dictionary.intern(term.text));
    this.tellsAll = conditions.some((part) => computes(part) || isNonMonotonic(part));
    this.tellsLiterals =
      hasValueSpaces(program) ||
      conditions.some((part) => isComparison(part) && part.operator !== 'distinct');
  }

  /** Equal for two lists only where a renaming that the rules cannot see turns one into the other. */
  keyOf(parts: readonly Part[]): string {
    const { vocabulary, dictionary } = this.scope;
    const hasTripleTerm = parts.some(({ ids }) =>
      ids.some((id) => id >= 0 && this.kindOf(id) === '' && isTripleText(dictionary.text(id))),
    );
    const serials = new Map<number, number>();
    const look = (id: number): string => {
      const kind = id < 0 || this.tellsAll || hasTripleTerm ? '' : this.kindOf(id);
      if (kind === '') return `${id}`;
      const constant = vocabulary.constantOf(id) < 0 ? id : vocabulary.constantOf(id);
      if (!serials.has(constant)) serials.set(constant, serials.size);
      return `${kind}#${serials.get(constant)}`;
    };
    return parts.map(({ predicate, ids }) => `${predicate}(${ids.map(look)})`).join();
  }

  /** All that the rules can know of a term. Empty where it is the term itself. */
  private kindOf(id: number): string {
    if (!this.kinds.has(id)) this.kinds.set(id, this.classify(id));
    return this.kinds.get(id)!;
  }

  private classify(id: number): string {
    const { vocabulary, dictionary } = this.scope;
    const text = dictionary.text(id);
    if (this.named.has(vocabulary.constantOf(id)) || vocabulary.isHidden(id)) return '';
    if (text.startsWith(W3C) || isTripleText(text)) return '';
    if (!isLiteralText(text))
      return isIriText(text) && vocabulary.recognized.has(iriOf(text)) ? '' : 'name';
    if (this.tellsLiterals) return '';
    const region = vocabulary.regionOf(id);
    return `${region && vocabulary.termOf(region)}${text.slice(text.lastIndexOf('"'))}`;
  }
}
