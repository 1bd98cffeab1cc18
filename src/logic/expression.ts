// Atoms and comparisons hold only terms. The parser gives an expression that is written in one
// a temporary variable, and a computation that binds it.
import { xsd } from './names.js';
import { constant, variable, type Term, type Variable } from './term.js';

/**
 * An operator or a function, applied. An operator is named by its sign, unary minus `neg`, a
 * function by its name in lower case without `$`, and a cast by the text of its datatype's IRI.
 */
export interface Call {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
}

export type Expression = Term | Call;

/**
 * `result` is the very term that the expression gives. A variable that nothing else binds is bound
 * to it, and any other term must match it: a boolean function as a condition has the result `true`.
 * An error fails the match. A body may list a computation before those that bind its variables.
 */
export interface Computation {
  readonly kind: 'computation';
  readonly result: Term;
  readonly expression: Expression;
}

export function call(name: string, ...args: Expression[]): Call {
  return { kind: 'call', name, args };
}

export function computation(result: Term, expression: Expression): Computation {
  return { kind: 'computation', result, expression };
}

/** The terms in an expression, from left to right. */
export function leavesOf(expression: Expression): Term[] {
  return expression.kind === 'call' ? expression.args.flatMap(leavesOf) : [expression];
}

export function mapLeaves(expression: Expression, map: (term: Term) => Term): Expression {
  if (expression.kind !== 'call') return map(expression);
  return { ...expression, args: expression.args.map((arg) => mapLeaves(arg, map)) };
}

/** Stands for an expression. It counts as anonymous, so no answer shows it. */
export const temporary = (serial: number): Variable => variable(`_#=${serial}`);
export const isTemporary = (name: string): boolean => name.startsWith('_#=');

/** The result of a computation that stands as a condition. Under `not`, its expression is a call of `!`. */
export const TRUTH = constant(`"true"^^${xsd('boolean')}`);
