// Statements and conditions in one form, and matching between them.
import { compareTerms, type ValueOperator } from '../datatypes/compare.js';
import { computes, termsOf, type Condition } from '../logic/atom.js';
import { inputError } from '../logic/errors.js';
import { DATA } from '../logic/molecule.js';
import { isVariable } from '../logic/term.js';
import type { Statement } from './proof.js';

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
}

export type Bindings = Map<string, string>;

export const isOpen = (term: string): boolean => term[0] === '?';

export const keyOf = ({ predicate, terms, not }: Claim): string =>
  `${not ? 'not ' : ''}${predicate}\n${terms.join('\n')}`;

export const mapClaim = (claim: Claim, map: (term: string) => string): Claim => ({
  ...claim,
  terms: claim.terms.map((term) => map(term)),
});

/** A goal's blank node `_:b` is the variable `?_:b`. */
export const variableText = (name: string): string => `?${name}`;

export function claimOfCondition(condition: Condition): Claim {
  if (computes(condition)) throw inputError('proofs do not cover expressions and aggregates');
  const terms = termsOf(condition).map((term) =>
    isVariable(term) ? variableText(term.name) : term.text,
  );
  if (condition.kind === 'comparison')
    return { predicate: condition.operator === 'distinct' ? DISTINCT : condition.operator, terms };
  return condition.kind === 'not'
    ? { predicate: condition.atom.predicate, terms, not: true }
    : { predicate: condition.predicate, terms };
}

export function claimOfStatement({ triple, predicate = DATA, terms = [], not }: Statement): Claim {
  return { predicate, terms: triple ?? terms, not };
}

export function statementOf({ predicate, terms, not }: Claim): Statement {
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
