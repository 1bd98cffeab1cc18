import { harmless } from '../../parser/diagnostic-text.js';
import type { ExplainedComparison, RuledContrast } from '../contrast.js';
import { explanationLines, indented, ruleInWords } from './text.js';
import { conclusionInWords, groundInWords, statementInWords, type Style } from './wording.js';

function contrastLines(
  { triple, regime, lacking, proof, rules }: RuledContrast,
  { show, dim = String }: Style,
): string[] {
  const subject = triple
    ? statementInWords({ triple }, show)
    : proof[proof.length - 1].goal
      ? 'The goal'
      : 'A contradiction';
  return [...new Set(lacking.map(({ step }) => step))].flatMap((number) => {
    const [step, rule] = [proof[number - 1], rules[number - 1]];
    const others = lacking
      .filter((other) => other.step === number)
      .map((other) => harmless(other.regime));
    const conclusion = conclusionInWords(step, show);
    return [
      `${subject} follows under ${harmless(regime)}, and not under ${others.join(', ')}:`,
      ...indented([
        rule && rule.body.length > 0 ? ruleInWords(rule, show) : groundInWords(step),
        ...(conclusion === subject ? [] : [`${dim('gives')} ${conclusion}`]),
      ]),
    ];
  });
}

/** Each verdict is explained once, under the first regime that gives it. */
export function comparisonExplanationLines(
  { verdicts, contrasts }: ExplainedComparison,
  names: readonly string[],
  style: Style,
): string[] {
  const firsts = verdicts.flatMap(({ result, explanation }, regime) => {
    const isFirst =
      verdicts.findIndex((other) => other.result.verdict === result.verdict) === regime;
    return isFirst && !['consistent', 'unknown'].includes(result.verdict)
      ? ['', `Under ${harmless(names[regime])}:`, ...indented(explanationLines(explanation, style))]
      : [];
  });
  const differences = contrasts.flatMap((contrast) => contrastLines(contrast, style));
  return [
    ...firsts,
    ...(differences.length > 0 ? ['', 'What makes the difference:', ...indented(differences)] : []),
  ];
}
