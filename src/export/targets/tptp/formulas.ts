import { termsOf, variablesOf, type Condition } from '../../../logic/atom.js';
import type { Rule } from '../../../logic/rule.js';
import { isConstant } from '../../../logic/term.js';
import { variableNames } from '../../lowering/names.js';
import { tptpConstant } from './terms.js';

/** Writes an atom over spelled terms. */
export type AtomForm = (predicate: string, args: readonly string[]) => string;

export function conjunction(parts: readonly string[], empty = '$true'): string {
  return parts.length > 1 ? `(${parts.join('\n     & ')})` : (parts[0] ?? empty);
}

/** Writes the formulas of one rule, whose body has only atoms. */
export class Formulas {
  private readonly names: ReadonlyMap<string, string>;

  /** `inclusion` is one more premise of the rule, closed over the variables that only it has. */
  constructor(
    private readonly rule: Rule,
    private readonly form: AtomForm,
    private readonly inclusion?: Rule,
  ) {
    this.names = variableNames({
      head: rule.head,
      body: [...rule.body, ...(inclusion ? [...inclusion.body, ...inclusion.head] : [])],
    });
  }

  implication(): string {
    const { rule, inclusion } = this;
    return this.closed(
      rule,
      new Set(),
      inclusion
        ? [`(${this.closed(inclusion, variablesOf([...rule.head, ...rule.body]), [])})`]
        : [],
    );
  }

  /** That the body has a match. */
  question(): string {
    return this.bind(
      '?',
      [...variablesOf(this.rule.body)],
      conjunction(this.atoms(this.rule.body)),
    );
  }

  private closed(
    { head, body, existentials = [] }: Rule,
    free: ReadonlySet<string>,
    more: readonly string[],
  ): string {
    const universals = [...variablesOf([...body, ...head])].filter(
      (name) => !existentials.includes(name) && !free.has(name),
    );
    const premises = [...this.atoms(body), ...more];
    const conclusion = this.bind('?', existentials, conjunction(this.atoms(head), '$false'));
    return this.bind(
      '!',
      universals,
      premises.length === 0 ? conclusion : `(${conjunction(premises)}\n     => ${conclusion})`,
    );
  }

  private bind(quantifier: string, bound: readonly string[], scope: string): string {
    return bound.length === 0
      ? scope
      : `${quantifier} [${bound.map((name) => this.names.get(name)).join(', ')}] :\n    ${scope}`;
  }

  private atoms(parts: readonly Condition[]): string[] {
    return parts.map((part) =>
      this.form(
        part.kind === 'atom' ? part.predicate : '',
        termsOf(part).map((term) =>
          isConstant(term) ? tptpConstant(term.text) : this.names.get(term.name)!,
        ),
      ),
    );
  }
}
