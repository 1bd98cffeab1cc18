// Explanations as the library gives them. It is imported only when one is asked for.
import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { contrastData, explainComparison } from '../explain/contrast.js';
import { dotLines } from '../explain/text/dot.js';
import { explain, explanationData, type Explained, type Question } from '../explain/explain.js';
import { ProofFinder } from '../explain/prove.js';
import { explanationLines, ruleInWords } from '../explain/text/text.js';
import { conclusionInWords, groundInWords } from '../explain/text/wording.js';
import type { Report } from '../logic/errors.js';
import { abbreviator } from '../logic/prefixes.js';
import type { Goal } from '../logic/program.js';
import type { Comparison } from '../compare/compare.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type * as Core from '../reasoner/results.js';
import type { Contrast, Explanation } from './types.js';

type Prefixes = ReadonlyMap<string, string>;

export interface WithExplanation<Result> {
  readonly result: Result;
  readonly explanation: Explanation;
}

/** So that a model reasons a second time only once. */
const finders = new WeakMap<Reasoner, ProofFinder>();

function published<Result>(
  { result, explanation }: Explained<Result>,
  prefixes: Prefixes,
): WithExplanation<Result> {
  const show = abbreviator(prefixes);
  const describe: Explanation['describe'] = (step) => {
    const rule = explanation.rules?.[step.step - 1];
    return {
      conclusion: conclusionInWords(step, show),
      ground: groundInWords(step),
      ...(rule && { rule: ruleInWords(rule, show) }),
    };
  };
  const [text, dot] = [
    (): Iterable<string> => explanationLines(explanation, { show }),
    (): Iterable<string> => dotLines(explanation, show),
  ].map((lines) => () => `${[...lines()].join('\n')}\n`);
  return { result, explanation: { ...explanationData(explanation), describe, text, dot } };
}

export async function explainResult<Result extends Core.Entailment | Core.Consistency>(
  question: Question,
  result: Result,
  prefixes: Prefixes,
  budget: Budget,
): Promise<WithExplanation<Result>> {
  const { reasoner } = question;
  if (!finders.has(reasoner)) finders.set(reasoner, new ProofFinder(reasoner.problem));
  return published(
    await explain({ ...question, finder: finders.get(reasoner) }, result, budget),
    prefixes,
  );
}

export async function explainRegimes(
  comparison: Comparison,
  inputs: {
    problems: readonly Problem[];
    names: readonly string[];
    goal?: Goal;
    prefixes: Prefixes;
  },
  budget: Budget,
  report?: Report,
): Promise<{
  verdicts: WithExplanation<Core.Entailment | Core.Consistency>[];
  contrasts: Contrast[];
}> {
  const { verdicts, contrasts } = await explainComparison(comparison, inputs, budget, report);
  return {
    verdicts: verdicts.map((verdict) => published(verdict, inputs.prefixes)),
    contrasts: contrasts.map(contrastData),
  };
}
