// From a statement back to logic, so that an expression or an aggregate is shown as a rule has it.
import { atom, comparison, not, type Condition, type Operator } from '../../logic/atom.js';
import { call, computation, type Expression } from '../../logic/expression.js';
import { constant, variable, type Term } from '../../logic/term.js';
import { claimOfStatement, DISTINCT, isOpen, OPERATORS } from '../../verify/claims.js';
import type { Formula, Statement } from '../../verify/proof.js';

/** The variables of a goal stand in its other conditions too, so they pass for constants and keep their names. */
export function conditionOf(statement: Statement, locals: readonly string[] = []): Condition {
  const { result, expression, aggregate } = statement;
  const over = [...locals, ...(aggregate?.over ?? [])];
  const termOf = (text: string): Term =>
    isOpen(text) && over.includes(text) ? variable(text.slice(1)) : constant(text);
  const expressionOf = (formula: Formula): Expression =>
    typeof formula === 'string'
      ? termOf(formula)
      : call(formula.call, ...formula.args.map(expressionOf));
  if (expression !== undefined) return computation(termOf(result!), expressionOf(expression));
  if (aggregate !== undefined)
    return {
      kind: 'aggregate',
      ...aggregate,
      result: termOf(result!),
      value: expressionOf(aggregate.value),
      body: aggregate.body.map((part) => conditionOf(part, over)),
      group: [],
    };
  const { predicate, terms } = claimOfStatement(statement);
  const args = terms.map(termOf);
  if (OPERATORS.has(predicate))
    return comparison(
      predicate === DISTINCT ? 'distinct' : (predicate as Operator),
      args[0],
      args[1],
    );
  return statement.not ? not(atom(predicate, ...args)) : atom(predicate, ...args);
}
