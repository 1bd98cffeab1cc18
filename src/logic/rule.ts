import {
  atomsIn,
  boundVariables,
  computes,
  isAtom,
  mapTerms,
  renamed,
  variablesOf,
  type Atom,
  type Condition,
} from './atom.js';
import type { Location } from './errors.js';
import type { Term } from './term.js';

/** A fact has an empty body, and a constraint (`false :- body`) an empty head. */
export interface Rule {
  readonly head: readonly Atom[];
  readonly body: readonly Condition[];
  /** The variables after `exists`. */
  readonly existentials?: readonly string[];
  /** Only from a pass: the rule need not fire where this fact is stored already. It starts once the other rules are done. */
  readonly unless?: Atom;
  /** Only from a pass: other rules see to the facts that are stored when this one starts. */
  readonly skipsOldFacts?: boolean;
  readonly label?: string;
  readonly location?: Location;
}

export const isFact = (rule: Rule): boolean =>
  rule.body.length === 0 && rule.head.length > 0 && !isExistential(rule);
export const isConstraint = (rule: Rule): boolean => rule.head.length === 0;
export const isExistential = (rule: Rule): boolean => (rule.existentials?.length ?? 0) > 0;

export function positiveAtoms(rule: Rule): Atom[] {
  return rule.body.filter(isAtom);
}

/** Whether its head holds a computed term, which may be a new one. */
export function makesTerms({ head, body }: Rule): boolean {
  if (!body.some(computes)) return false;
  const [matched, bound] = [variablesOf(body.filter(isAtom)), boundVariables(body)];
  return [...variablesOf(head)].some((name) => bound.has(name) && !matched.has(name));
}

/** The atoms of the head and of the body, the negated ones too. */
export function atomsOf({ head, body }: Rule): Atom[] {
  return [...head, ...atomsIn(body)];
}

export function mapRuleTerms<R extends Rule>(rule: R, map: (term: Term) => Term): R {
  return {
    ...rule,
    head: rule.head.map((atom) => mapTerms(atom, map)),
    body: rule.body.map((condition) => mapTerms(condition, map)),
    ...(rule.unless && { unless: mapTerms(rule.unless, map) }),
  };
}

export function renamePredicates(rule: Rule, rename: (predicate: string) => string): Rule {
  return {
    ...rule,
    head: rule.head.map((part) => renamed(part, rename)),
    body: rule.body.map((part) => renamed(part, rename)),
  };
}

/** How messages, statistics and proofs name a rule: its label, or else its place. */
export function ruleName(rule: Rule): string {
  return (
    rule.label ?? (rule.location ? `${rule.location.file}:${rule.location.line}` : 'unnamed rule')
  );
}
