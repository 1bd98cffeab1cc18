import { leavesOf, mapLeaves, type Computation, type Expression } from './expression.js';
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

/** `result = $name{ value | body }`. It binds or matches `result` as a computation does, and reads like `not`. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly result: Term;
  readonly name: 'count' | 'sum' | 'min' | 'max' | 'avg';
  readonly distinct: boolean;
  readonly value: Expression;
  readonly body: readonly Condition[];
  /** The variables that it shares with the conditions around it, or their values. Its others are local. */
  readonly group: readonly Term[];
}

/** One conjunct of a rule's body or of a goal. */
export type Condition = Atom | Negation | Comparison | Computation | Aggregate;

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

export const isAggregate = (condition: Condition): condition is Aggregate =>
  condition.kind === 'aggregate';
/** Whether it gives a `result`. */
export const computes = (condition: Condition): condition is Computation | Aggregate =>
  condition.kind === 'computation' || condition.kind === 'aggregate';
/** Whether one more fact can make it false, so that it must wait for a level below it. */
export const isNonMonotonic = (condition: Condition): condition is Negation | Aggregate =>
  condition.kind === 'not' || condition.kind === 'aggregate';

/** The atoms that the conditions read, also under `not` and in aggregates. */
export function atomsIn(conditions: readonly Condition[]): Atom[] {
  return conditions.flatMap((part) => {
    if (isAggregate(part)) return atomsIn(part.body);
    return isNegation(part) ? part.atom : isAtom(part) ? part : [];
  });
}

/** The condition with other names for the predicates that it reads. */
export function renamed<C extends Condition>(
  condition: C,
  rename: (predicate: string) => string,
): C {
  if (condition.kind === 'not') return { ...condition, atom: renamed(condition.atom, rename) };
  if (condition.kind === 'aggregate')
    return { ...condition, body: condition.body.map((part) => renamed(part, rename)) };
  return condition.kind === 'atom'
    ? { ...condition, predicate: rename(condition.predicate) }
    : condition;
}

/** Every term that is written in it, an aggregate's local variables too. */
export function termsOf(condition: Condition): readonly Term[] {
  switch (condition.kind) {
    case 'atom':
      return condition.args;
    case 'not':
      return condition.atom.args;
    case 'comparison':
      return [condition.left, condition.right];
    case 'computation':
      return [condition.result, ...leavesOf(condition.expression)];
    case 'aggregate':
      return [condition.result, ...leavesOf(condition.value), ...condition.body.flatMap(termsOf)];
  }
}

export function mapTerms<C extends Condition>(condition: C, map: (term: Term) => Term): C {
  switch (condition.kind) {
    case 'atom':
      return { ...condition, args: condition.args.map((term) => map(term)) };
    case 'not':
      return { ...condition, atom: mapTerms(condition.atom, map) };
    case 'comparison':
      return { ...condition, left: map(condition.left), right: map(condition.right) };
    case 'computation':
      return {
        ...condition,
        result: map(condition.result),
        expression: mapLeaves(condition.expression, map),
      };
    case 'aggregate':
      return {
        ...condition,
        result: map(condition.result),
        value: mapLeaves(condition.value, map),
        body: condition.body.map((part) => mapTerms(part, map)),
        group: condition.group.map((term) => map(term)),
      };
  }
}

/** The terms that must be known before it can be worked out. */
export function inputsOf(condition: Computation | Aggregate): readonly Term[] {
  return isAggregate(condition) ? condition.group : leavesOf(condition.expression);
}

/** The computations and aggregates that can be worked out from the atoms and the `given` variables, each after those that it needs. */
export function inBindingOrder(
  conditions: readonly Condition[],
  given: Iterable<string> = [],
): (Computation | Aggregate)[] {
  const bound = new Set([...given, ...variablesOf(conditions.filter(isAtom))]);
  const ordered = new Set<Computation | Aggregate>();
  for (let before = -1; ordered.size > before;) {
    before = ordered.size;
    for (const part of conditions.filter(computes)) {
      if (inputsOf(part).some((term) => isVariable(term) && !bound.has(term.name))) continue;
      ordered.add(part);
      if (isVariable(part.result)) bound.add(part.result.name);
    }
  }
  return [...ordered];
}

/** The variables to which a match of a safe body gives values: all but the wildcards under `not`, and those local to an aggregate. */
export function boundVariables(body: readonly Condition[]): Set<string> {
  return variablesOf(body.filter((part) => isAtom(part) || computes(part)));
}

/** The names of the variables, in order of first occurrence. Those local to an aggregate are left out. */
export function variablesOf(conditions: Iterable<Condition>): Set<string> {
  const names = new Set<string>();
  for (const condition of conditions) {
    const terms = isAggregate(condition)
      ? [condition.result, ...condition.group]
      : termsOf(condition);
    for (const term of terms) if (isVariable(term)) names.add(term.name);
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
  if (computes(condition)) return JSON.stringify(condition);
  return `${condition.kind === 'atom' ? condition.predicate : condition.operator}(${termsOf(condition).map(termKey).join(' ')})`;
}

/** The predicate's name as its file spells it. */
export function writtenName(predicate: string): string {
  return predicate.replace(/#\d+$/, '');
}
