// An explanation as a Graphviz graph. Arrows lead from premises up to their conclusion.
import type { Abbreviate } from '../../logic/prefixes.js';
import { harmless } from '../../parser/diagnostic-text.js';
import type { ProofStep, StepKind } from '../../verify/proof.js';
import type { ExplanationData, Failure } from '../explanation.js';
import { conclusionInWords, groundInWords, statementInWords } from './wording.js';

const [GIVEN, SUPPLIED, DERIVED, SUPPOSED, ROOT, MISSING] = [
  '#e3f2fd',
  '#eeeeee',
  '#ffffff',
  '#fff8e1',
  '#e8f5e9',
  '#ffebee',
];
const FILLS: Partial<Record<StepKind, string>> = {
  input: GIVEN,
  'built-in': SUPPLIED,
  comparison: SUPPLIED,
  absence: SUPPOSED,
  assumption: SUPPOSED,
};

/** Graphviz reads backslash escapes and character entities in a label. */
const quoted = (lines: readonly string[]): string =>
  `"${lines.map((line) => line.replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;')).join('\\n')}"`;

const node = (name: string, lines: readonly string[], fill: string): string =>
  `  ${name} [label=${quoted(lines)}, fillcolor="${fill}"];`;

function* proofGraph(steps: readonly ProofStep[], show: Abbreviate): Iterable<string> {
  for (const step of steps) {
    yield node(
      `s${step.step}`,
      [conclusionInWords(step, show), groundInWords(step)],
      step.step === steps.length ? ROOT : (FILLS[step.kind] ?? DERIVED),
    );
    for (const premise of new Set(step.premises)) yield `  s${premise} -> s${step.step};`;
  }
}

function* failureGraph({ part, missing, nearest }: Failure, show: Abbreviate): Iterable<string> {
  yield node(
    'part',
    [...part.map((condition) => statementInWords(condition, show)), '(not entailed)'],
    MISSING,
  );
  const target = part.length > 1 && missing !== undefined ? 'missing' : 'part';
  if (target === 'missing')
    yield* [
      node(target, [statementInWords(missing!, show), '(unmet)'], MISSING),
      '  missing -> part [style=dashed];',
    ];
  for (const [place, fact] of nearest.entries())
    yield* [
      node(`n${place}`, [statementInWords(fact, show), '(holds)'], GIVEN),
      `  n${place} -> ${target} [style=dotted];`,
    ];
}

export function* dotLines(
  { proof, failure, remark = '' }: ExplanationData,
  show: Abbreviate,
): Iterable<string> {
  yield* [
    'digraph explanation {',
    '  rankdir=BT;',
    '  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11];',
  ];
  yield* proof
    ? proofGraph(proof, show)
    : failure
      ? failureGraph(failure, show)
      : [node('remark', [harmless(remark)], SUPPLIED)];
  yield '}';
}
