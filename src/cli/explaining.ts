// --explain and --dot. The commands import this only where one of them is given.
import { comparisonExplanationLines } from '../explain/text/contrast-text.js';
import { contrastData, explainComparison } from '../explain/contrast.js';
import { dotLines } from '../explain/text/dot.js';
import { explain, explanationData, type Question } from '../explain/explain.js';
import type { ExplanationData } from '../explain/explanation.js';
import { explanationLines } from '../explain/text/text.js';
import type { Abbreviate } from '../logic/prefixes.js';
import type { Comparison } from '../compare/compare.js';
import type { Inputs } from './inputs.js';
import type { ExplainOptions } from './options.js';
import type { Run } from './run.js';
import { batched, emit, outputColours } from './terminal.js';
import { verdictJson, type Decision } from './verdicts.js';

const { dim } = outputColours;

async function draw(
  explanation: ExplanationData,
  show: Abbreviate,
  { dot }: ExplainOptions,
): Promise<void> {
  if (dot !== undefined) await emit(dot, batched(dotLines(explanation, show), '\n'));
}

export async function explainDecision(
  run: Run,
  question: Question,
  decision: Decision,
  options: ExplainOptions,
): Promise<Decision> {
  const { show } = decision;
  const { result, explanation } = await explain(question, decision.result, run.budget);
  await draw(explanation, show, options);
  return {
    result,
    show,
    explanation: {
      json: explanationData(explanation),
      lines: explanationLines(explanation, { show, dim }),
    },
  };
}

export interface ComparisonExplanation {
  readonly lines: readonly string[];
  /** What each regime's result gains in JSON. */
  readonly columns: readonly object[];
  readonly contrasts: readonly object[];
}

/** It draws the proof of the first contrast, or else the first regime's explanation. */
export async function explainRegimes(
  run: Run,
  comparison: Comparison,
  names: readonly string[],
  { problems, goal, show }: Inputs,
  options: ExplainOptions,
): Promise<ComparisonExplanation> {
  const explained = await explainComparison(
    comparison,
    { problems, names, goal },
    run.budget,
    run.report,
  );
  const { verdicts, contrasts } = explained;
  await draw(contrasts[0] ?? verdicts[0].explanation, show, options);
  return {
    lines: comparisonExplanationLines(explained, names, { show, dim }),
    columns: verdicts.map(({ result, explanation }, regime) => ({
      ...verdictJson(result, names[regime]),
      ...explanationData(explanation),
    })),
    contrasts: contrasts.map(contrastData),
  };
}
