import { isVariable, sameTerm, termKey, type Term } from './term.js';

/**
 * A built-in predicate starts with `$`. A predicate that is local to a file is `_name#n`,
 * where n numbers the file; no other name of a source program holds a `#`.
 */
export interface Atom {
  readonly kind: 'atom';
  readonly predicate: string;
  readonly args: readonly Term[];
}

/** Its anonymous variables are existential: no fact matches the atom. */
export interface Negation {
  readonly kind: 'not';
  readonly atom: Atom;
}

/** `distinct`, written `$distinct(a, b)`, compares identity. The others compare literals by value. */
export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=' | 'distinct';

export interface Comparison {
  readonly kind: 'comparison';
  readonly operator: Operator;
  readonly left: Term;
  readonly right: Term;
}

/** One conjunct of a rule's body or of a goal. */
export type Condition = Atom | Negation | Comparison;

export function atom(predicate: string, ...args: Term[]): Atom {
  return { kind: 'atom', predicate, args };
}

export function not(negated: Atom): Negation {
  return { kind: 'not', atom: negated };
}

export function comparison(operator: Operator, left: Term, right: Term): Comparison {
  return { kind: 'comparison', operator, left, right };
}

export const isAtom = (condition: Condition): condition is Atom => condition.kind === 'atom';
export const isNegation = (condition: Condition): condition is Negation => condition.kind === 'not';
export const isComparison = (condition: Condition): condition is Comparison =>
  condition.kind === 'comparison';

/** The atoms that the conditions read, the negated ones too. */
export function atomsIn(conditions: readonly Condition[]): Atom[] {
  return conditions.flatMap((part) => (isNegation(part) ? part.atom : isAtom(part) ? part : []));
}

/** The condition with another name for the predicate that it reads. */
export function renamed<C extends Condition>(
  condition: C,
  rename: (predicate: string) => string,
): C {
  if (condition.kind === 'not') return { ...condition, atom: renamed(condition.atom, rename) };
  return condition.kind === 'atom'
    ? { ...condition, predicate: rename(condition.predicate) }
    : condition;
}

export function termsOf(condition: Condition): readonly Term[] {
  if (condition.kind === 'comparison') return [condition.left, condition.right];
  return condition.kind === 'not' ? condition.atom.args : condition.args;
}

export function mapTerms<C extends Condition>(condition: C, map: (term: Term) => Term): C {
  if (condition.kind === 'comparison')
    return { ...condition, left: map(condition.left), right: map(condition.right) };
  if (condition.kind === 'not') return { ...condition, atom: mapTerms(condition.atom, map) };
  return { ...condition, args: condition.args.map((term) => map(term)) };
}

/** The names of the variables, in order of first occurrence. */
export function variablesOf(conditions: Iterable<Condition>): Set<string> {
  const names = new Set<string>();
  for (const condition of conditions) {
    for (const term of termsOf(condition)) if (isVariable(term)) names.add(term.name);
  }
  return names;
}

/** How often each variable stands in the conditions. */
export function occurrencesIn(conditions: readonly Condition[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { name } of conditions.flatMap(termsOf).filter(isVariable))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

export function sameAtom(left: Atom, right: Atom): boolean {
  return (
    left.predicate === right.predicate &&
    left.args.every((term, column) => sameTerm(term, right.args[column]))
  );
}

/** Equal for two conditions exactly when they are written the same. */
export function conditionKey(condition: Condition): string {
  if (condition.kind === 'not') return `not ${conditionKey(condition.atom)}`;
  return `${condition.kind === 'atom' ? condition.predicate : condition.operator}(${termsOf(condition).map(termKey).join(' ')})`;
}

/** The predicate's name as its file spells it. */
export function writtenName(predicate: string): string {
  return predicate.replace(/#\d+$/, '');
}
