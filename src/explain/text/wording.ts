// Statements and steps in words, for the text and for the drawing.
import { writtenName } from '../../logic/atom.js';
import type { Abbreviate } from '../../logic/prefixes.js';
import { harmless } from '../../parser/diagnostic-text.js';
import { printCondition } from '../../parser/print.js';
import { DISTINCT, FALSE, isOpen, OPERATORS, SAME_VALUE } from '../../verify/claims.js';
import type { ProofStep, Statement, StepKind } from '../../verify/proof.js';

import { conditionOf } from './conditions.js';

export interface Style {
  readonly show: Abbreviate;
  /** Whether `show` says all of this triple when it shows the subject. */
  readonly isSpelledOut?: (triple: readonly string[]) => boolean;
  /** For what stands beside the facts. */
  readonly dim?: (text: string) => string;
}

const LONGEST_TERM = 200;
const GOAL_CONDITIONS_SHOWN = 3;

const PHRASES: Readonly<Record<string, (...terms: string[]) => string>> = {
  $term: (term) => `${term} is a term`,
  $plainLiteral: (literal) => `${literal} is a plain literal`,
  $membershipProperty: (name) => `${name} is a membership property`,
  $datatype: (datatype) => `${datatype} is a recognized datatype`,
  $wellTyped: (literal, datatype) => `${literal} is a valid ${datatype}`,
  $illTyped: (literal, datatype) => `${literal} is not a valid ${datatype}`,
  $opaque: (term) => `the value of ${term} is not given`,
  $region: (term, region) => `the value of ${term} is in ${region}`,
  $inside: (region, datatype) => `${region} lies inside ${datatype}`,
  $outside: (region, datatype) => `${region} lies outside ${datatype}`,
  $contained: (narrow, wide) => `every value of ${narrow} is one of ${wide}`,
  $disjoint: (first, second) => `${first} and ${second} share no value`,
  $overlap: (first, second, third) => `what ${first} and ${second} share lies in ${third}`,
  [DISTINCT]: (first, second) => `${first} and ${second} are different terms`,
  [SAME_VALUE]: (term, literal) => `${term} denotes ${literal}`,
  [FALSE]: () => 'a contradiction',
};

const KINDS: Readonly<Record<StepKind, string>> = {
  input: 'input',
  rule: 'rule',
  'same-value': 'same value',
  'built-in': 'built in',
  comparison: 'comparison',
  computation: 'worked out',
  aggregate: 'of all the matches',
  absence: 'not derivable',
  assumption: 'assumed',
  generalization: 'on fresh constants',
  cases: 'by cases',
  goal: 'goal',
};

export function termInWords(term: string, show: Abbreviate): string {
  const shown = harmless(
    isOpen(term)
      ? term
          .replace(/^\?_#=/, '?v')
          .replace(/^\?_#.*/, '?_')
          .replace(/^\?_:/, '_:')
      : show(term).replace(/^_:g0_region/, 'region '),
  );
  return shown.length <= LONGEST_TERM
    ? shown
    : `${shown.slice(0, LONGEST_TERM - 40)}…${shown.slice(-39)}`;
}

export function statementInWords(statement: Statement, show: Abbreviate): string {
  const { triple, predicate = '', terms = [], not, result } = statement;
  if (result !== undefined)
    return printCondition(conditionOf(statement), (term) => termInWords(term, show));
  const shown = (triple ?? terms).map((term) => termInWords(term, show));
  if (!not && Object.hasOwn(PHRASES, predicate)) return PHRASES[predicate](...shown);
  if (OPERATORS.has(predicate)) return shown.join(` ${predicate} `);
  return (
    (not ? 'not ' : '') +
    (triple
      ? shown.join(' ')
      : harmless(writtenName(predicate)) + (shown.length > 0 ? `(${shown.join(', ')})` : ''))
  );
}

export function conclusionInWords(step: ProofStep, show: Abbreviate): string {
  const { goal } = step;
  if (goal === undefined) return statementInWords(step, show);
  if (goal.length === 0) return 'the empty goal';
  return goal.length > GOAL_CONDITIONS_SHOWN
    ? `the ${goal.length} parts of the goal`
    : goal.map((condition) => statementInWords(condition, show)).join(', ');
}

/** A rule is in square brackets, as its label is written. Any other ground is in round ones. */
export function groundInWords({ kind, rule, file, triple, witnesses }: ProofStep): string {
  if (kind !== 'rule')
    return `(${harmless(file ?? (kind === 'input' && triple === undefined ? 'given row' : KINDS[kind]))})`;
  return `[${harmless(rule)}]${witnesses === undefined ? '' : ` with new ${Object.values(witnesses).join(', ')}`}`;
}
