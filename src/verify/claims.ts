// Statements and conditions in one form, and matching between them.
import { compareTerms, type ValueOperator } from '../datatypes/compare.js';
import { computes, termsOf, variablesOf, type Condition } from '../logic/atom.js';
import type { Expression } from '../logic/expression.js';
import { DATA } from '../logic/molecule.js';
import { termKey } from '../logic/term.js';
import type { Formula, Statement } from './proof.js';

export const FALSE = 'false';
export const ANY = '?_';
export const DISTINCT = '$distinct';
/** A case supposes that a term has the value of a literal. */
export const SAME_VALUE = '$sameValue';
export const OPERATORS: ReadonlySet<string> = new Set(['=', '!=', '<', '<=', '>', '>=', DISTINCT]);

/** A term that starts with `?` is a variable. */
export interface Claim {
  readonly predicate: string;
  readonly terms: readonly string[];
  readonly not?: boolean;
  /**
   * For an expression or an aggregate: its statement, with holes. `terms` fill them, the result first.
   * The predicate is then a key of the shape, so that such claims match like any other.
   */
  readonly shape?: Statement;
}

export type Bindings = Map<string, string>;

export const isOpen = (term: string): boolean => term[0] === '?';

/** Whether it is an atom that must be a fact. */
export const isPositive = ({ predicate, not, shape }: Claim): boolean =>
  !not && shape === undefined && !OPERATORS.has(predicate);

export const isAggregate = ({ shape }: Claim): boolean => shape?.aggregate !== undefined;

/** The atoms that it reads, also under `not` and in aggregates. */
export function atomsRead(claim: Claim): Claim[] {
  if (isPositive(claim) || claim.not) return [claim];
  return claim.shape?.aggregate?.body.map(claimOfStatement).flatMap(atomsRead) ?? [];
}

export const keyOf = ({ predicate, terms, not }: Claim): string =>
  `${not ? 'not ' : ''}${predicate}\n${terms.join('\n')}`;

export const mapClaim = (claim: Claim, map: (term: string) => string): Claim => ({
  ...claim,
  terms: claim.terms.map((term) => map(term)),
});

/** A goal's blank node `_:b` is the variable `?_:b`. */
export const variableText = (name: string): string => `?${name}`;

type Rewrite = (term: string) => string;

function mapFormula(formula: Formula, map: Rewrite): Formula {
  return typeof formula === 'string'
    ? map(formula)
    : { call: formula.call, args: formula.args.map((arg) => mapFormula(arg, map)) };
}

/** Rewrites the terms from left to right, but by `local` the variables that are an aggregate's own. */
function mapStatement(statement: Statement, map: Rewrite, local: Rewrite = String): Statement {
  const { expression, aggregate } = statement;
  if (statement.result === undefined)
    return statementOf(mapClaim(claimOfStatement(statement), map));
  const result = map(statement.result);
  if (aggregate === undefined) return { result, expression: mapFormula(expression!, map) };
  const { name, distinct, over } = aggregate;
  const inner: Rewrite = (term) => (over.includes(term) ? local(term) : map(term));
  const value = mapFormula(aggregate.value, inner);
  const body = aggregate.body.map((part) => mapStatement(part, inner, local));
  return { result, aggregate: { name, distinct, over: over.map(local), value, body } };
}

function formulaOf(expression: Expression): Formula {
  return expression.kind === 'call'
    ? { call: expression.name, args: expression.args.map(formulaOf) }
    : termKey(expression);
}

export function statementOfCondition(condition: Condition): Statement {
  if (!computes(condition)) return statementOf(claimOfCondition(condition));
  const result = termKey(condition.result);
  if (condition.kind === 'computation')
    return { result, expression: formulaOf(condition.expression) };
  const { name, distinct, value, body, group } = condition;
  const shared = group.map(termKey);
  const over = Array.from(variablesOf(body), variableText).filter((text) => !shared.includes(text));
  return {
    result,
    aggregate: {
      name,
      distinct,
      over,
      value: formulaOf(value),
      body: body.map(statementOfCondition),
    },
  };
}

export function claimOfCondition(condition: Condition): Claim {
  if (computes(condition)) return claimOfStatement(statementOfCondition(condition));
  const terms = termsOf(condition).map(termKey);
  if (condition.kind === 'comparison')
    return { predicate: condition.operator === 'distinct' ? DISTINCT : condition.operator, terms };
  return condition.kind === 'not'
    ? { predicate: condition.atom.predicate, terms, not: true }
    : { predicate: condition.predicate, terms };
}

export function claimOfStatement(statement: Statement): Claim {
  const { triple, predicate = DATA, terms = [], not, result } = statement;
  if (result === undefined) return { predicate, terms: triple ?? terms, not };
  const free: string[] = [];
  const shape = mapStatement(statement, (term) => (free.push(term), ''));
  // The key numbers the local variables. Its space sets it apart from any predicate's name.
  const serials = new Map<string, number>();
  const numbered: Rewrite = (name) =>
    `?${serials.get(name) ?? serials.set(name, serials.size).get(name)}`;
  const key = JSON.stringify(mapStatement(shape, String, numbered));
  return { predicate: `= ${key}`, terms: free, shape };
}

export function statementOf({ predicate, terms, not, shape }: Claim): Statement {
  let next = 0;
  if (shape !== undefined) return mapStatement(shape, () => terms[next++]);
  return {
    ...(not && { not }),
    ...(predicate === DATA ? { triple: [terms[0], terms[1], terms[2]] } : { predicate, terms }),
  };
}

export function compares({ predicate, terms: [left, right] }: Claim): boolean {
  return predicate === DISTINCT
    ? left !== right
    : compareTerms(predicate as ValueOperator, left, right);
}

/** Extends the bindings so that the pattern becomes the claim. After a failure they are of no use. */
export function bind(pattern: Claim, claim: Claim, bindings: Bindings): boolean {
  if (
    pattern.predicate !== claim.predicate ||
    !pattern.not !== !claim.not ||
    pattern.terms.length !== claim.terms.length
  )
    return false;
  return pattern.terms.every((term, column) => {
    if (!isOpen(term)) return term === claim.terms[column];
    if (!bindings.has(term)) bindings.set(term, claim.terms[column]);
    return bindings.get(term) === claim.terms[column];
  });
}

/** A variable without a value stands for any term. */
export const instanceOf = (pattern: Claim, bindings: Bindings): Claim =>
  mapClaim(pattern, (term) => (isOpen(term) ? (bindings.get(term) ?? ANY) : term));

/** The bindings under which each condition is the claim in its place. */
export function bindAll(
  conditions: readonly Claim[],
  claims: readonly Claim[],
): Bindings | undefined {
  const bindings: Bindings = new Map();
  if (
    conditions.length !== claims.length ||
    !conditions.every(
      (condition, place) => condition.not || bind(condition, claims[place], bindings),
    )
  )
    return undefined;
  return conditions.every(
    (condition, place) =>
      !condition.not || keyOf(instanceOf(condition, bindings)) === keyOf(claims[place]),
  )
    ? bindings
    : undefined;
}
