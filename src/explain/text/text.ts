// An explanation as lines of text, in which users' terms are harmless.
import type { Abbreviate } from '../../logic/prefixes.js';
import { ruleName, type Rule } from '../../logic/rule.js';
import { harmless } from '../../parser/diagnostic-text.js';
import { printRule } from '../../parser/print.js';
import type { Case } from '../../reasoner/results.js';
import type { ProofStep } from '../../verify/proof.js';
import { restsOn } from '../../verify/rests-on.js';
import type { Explanation } from '../explain.js';
import type { Failure } from '../explanation.js';
import { treeOf } from './tree.js';
import {
  conclusionInWords,
  groundInWords,
  statementInWords,
  termInWords,
  type Style,
} from './wording.js';

/** A proof that is too large for a tree is a numbered list, and of a long list only both ends are shown. */
const LONGEST_LIST = 60;
const PREMISES_SHOWN = 8;

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length === 0 ? [] : [title, ...indented(lines)];

function elided<T>(items: readonly T[], noun: string, line: (item: T) => string): string[] {
  if (items.length <= LONGEST_LIST) return items.map(line);
  const shown = LONGEST_LIST / 3;
  return [
    ...items.slice(0, shown).map(line),
    `… ${(items.length - 2 * shown).toLocaleString('en')} more ${noun}; --json gives them all …`,
    ...items.slice(-shown).map(line),
  ];
}

function listLines(steps: readonly ProofStep[], { show, dim = String }: Style): string[] {
  return elided(steps, 'steps', (step) => {
    const premises =
      step.premises.slice(0, PREMISES_SHOWN).join(', ') +
      (step.premises.length > PREMISES_SHOWN ? ', …' : '');
    const number = `${step.step}.`.padStart(`${steps.length}.`.length);
    return `${dim(number)} ${conclusionInWords(step, show)}  ${dim(groundInWords(step) + (premises === '' ? '' : ` from ${premises}`))}`;
  });
}

/** For each case of each split, what it supposes. */
function casesOf(steps: readonly ProofStep[]): ProofStep[][] {
  if (!steps.some(({ kind }) => kind === 'cases')) return [];
  const supposed: ProofStep[][] = [];
  for (const step of steps) {
    const isSupposition = step.kind === 'assumption' && step.triple === undefined;
    supposed.push(
      isSupposition
        ? [step]
        : step.kind === 'cases'
          ? []
          : [...new Set(step.premises.flatMap((premise) => supposed[premise - 1]))],
    );
  }
  return steps
    .flatMap(({ kind, premises }) =>
      kind === 'cases' ? premises.map((premise) => supposed[premise - 1]) : [],
    )
    .filter((suppositions) => suppositions.length > 0);
}

export function ruleInWords(rule: Rule, show: Abbreviate): string {
  return harmless(printRule({ ...rule, label: ruleName(rule) }, show));
}

/** A proof without its rules. */
export const proofSteps = (steps: readonly ProofStep[], style: Style): string[] =>
  treeOf(steps, style)?.lines ?? listLines(steps, style);

function proofLines(
  steps: readonly ProofStep[],
  rules: readonly (Rule | undefined)[],
  style: Style,
): string[] {
  const tree = treeOf(steps, style);
  const applied = [
    ...new Set(rules.filter((_, place) => tree?.shown.has(steps[place]) ?? true)),
  ].flatMap((rule) =>
    rule === undefined || (rule.body.length === 0 && !rule.existentials) ? [] : [rule],
  );
  return [
    ...section('Proof:', tree?.lines ?? listLines(steps, style)),
    ...section(
      'Cases:',
      elided(casesOf(steps), 'cases', (supposed) =>
        supposed.map((step) => statementInWords(step, style.show)).join('; '),
      ),
    ),
    ...section(
      'Rules:',
      elided(applied, 'rules', (rule) => ruleInWords(rule, style.show)),
    ),
    ...restsOn(steps).map((ground) => `The proof rests on ${ground}.`),
  ];
}

function failureLines(
  { part, minimal, missing, nearest, strangers }: Failure,
  { show }: Style,
): string[] {
  const words = (statement: Failure['part'][number]): string => statementInWords(statement, show);
  const title =
    part.length === 1
      ? 'This part of the goal is not entailed:'
      : `These parts of the goal are not entailed together${minimal ? ', though any fewer are' : ' (fewer might fail too)'}:`;
  return [
    ...section(title, elided(part, 'parts', words)),
    ...section(
      'One match of the others leaves this unmet:',
      part.length > 1 && missing ? [words(missing)] : [],
    ),
    ...section(
      'Only the goal mentions:',
      elided(strangers, 'names', (term) => termInWords(term, show)),
    ),
    ...section('Nearest facts:', nearest.map(words)),
  ];
}

function caseInWords(supposed: Case, show: Abbreviate): string {
  const term = (text: string): string => termInWords(text, show);
  const each = supposed.map(
    (one) =>
      `${term(one.term)} ${'value' in one ? `denotes ${term(one.value)}` : `is in ${one.datatypes.length > 0 ? `just ${one.datatypes.map(term).join(', ')}` : 'no datatype'}`}`,
  );
  return each.join('; ');
}

export function explanationLines(
  { proof, rules = [], failure, remark, cases = [] }: Explanation,
  style: Style,
): string[] {
  if (proof !== null) return proofLines(proof, rules, style);
  return failure
    ? failureLines(failure, style)
    : [
        harmless(remark ?? ''),
        ...indented(elided(cases, 'cases', (supposed) => caseInWords(supposed, style.show))),
      ];
}
