// Decisions with their explanations. This file is imported only when one is asked for.
import type { Comparison } from '../compare/compare.js';
import type { Budget } from '../engine/budget.js';
import type { Table } from '../engine/storage/table.js';
import { derivedAsGoal } from '../explain/closure.js';
import { contrastData, explainComparison } from '../explain/contrast.js';
import { explain, explanationData, type Explained, type Inquiry } from '../explain/explain.js';
import { ProofFinder } from '../explain/prove.js';
import { comparisonExplanationLines } from '../explain/text/contrast-text.js';
import { dotLines } from '../explain/text/dot.js';
import { explanationLines, proofSteps, ruleInWords } from '../explain/text/text.js';
import { lastStepLines } from '../explain/text/tree.js';
import { conclusionInWords, groundInWords, type Style } from '../explain/text/wording.js';
import { InputError, LimitError } from '../logic/errors.js';
import type { LateFactError } from '../reasoner/negation.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { perInput } from '../reasoner/snapshot.js';
import type { Consistency, Entailment } from '../reasoner/results.js';
import type { Inputs } from './input/inputs.js';
import { decisionOf, type Decision } from './results.js';
import { styleOf } from './diagnosis/style.js';
import type { Contrast, Explanation } from './types.js';

export interface ComparisonExplanation {
  /** One for each regime. */
  readonly decisions: readonly Decision[];
  readonly contrasts: readonly Contrast[];
  text(): string;
  /** Draws the proof of the first contrast, or else the first regime's explanation. */
  dot(): string;
}

/** So that a model reasons a second time only once. */
export const finderOf = perInput(({ problem }) => new ProofFinder(problem));

const textOf = (lines: Iterable<string>): string =>
  Array.from(lines, (line) => `${line}\n`).join('');

function explainedDecision(
  { result, explanation }: Explained<Entailment | Consistency>,
  style: Style,
): Decision {
  const { show } = style;
  return {
    ...decisionOf(result),
    explanation: {
      ...explanationData(explanation),
      describe(step) {
        const rule = explanation.rules?.[step.step - 1];
        return {
          conclusion: conclusionInWords(step, show),
          ground: groundInWords(step),
          ...(rule && { rule: ruleInWords(rule, show) }),
        };
      },
      text: () => textOf(explanationLines(explanation, style)),
      dot: () => textOf(dotLines(explanation, show)),
    },
  };
}

export async function explainResult(
  question: Inquiry,
  result: Entailment | Consistency,
  inputs: Inputs,
  budget: Budget,
): Promise<Decision> {
  const finder = finderOf(question.reasoner);
  const style = styleOf(question.reasoner.problem.graph, inputs);
  return explainedDecision(await explain({ ...question, finder }, result, budget), style);
}

/** One proof of all the derived triples of a closure. Its text has each one's last step. */
export async function explainClosure(
  reasoner: Reasoner,
  closure: Table,
  inputs: Inputs,
  budget: Budget,
): Promise<Explanation> {
  const goal = derivedAsGoal(closure, reasoner.problem);
  const result = await reasoner.entails(goal, budget);
  const explanation = (await explainResult({ reasoner, goal }, result, inputs, budget))
    .explanation!;
  const { proof } = explanation;
  const style = styleOf(reasoner.problem.graph, inputs);
  return proof ? { ...explanation, text: () => textOf(lastStepLines(proof, style)) } : explanation;
}

/** The same refusal, with how the late fact came about. */
export async function explainLateFact(
  error: LateFactError,
  { problem }: Reasoner,
  inputs: Inputs,
  budget: Budget,
): Promise<InputError> {
  const proved = await new ProofFinder({ ...problem, overlooksLateFacts: true })
    .prove([error.fact], {}, budget)
    .catch((other) => (other instanceof LimitError ? undefined : Promise.reject(other)));
  if (proved === undefined) return error;
  const style = { ...styleOf(problem.graph, inputs), dim: undefined };
  return new InputError([
    { ...error.diagnostics[0], details: proofSteps(proved.proof.steps, style) },
  ]);
}

export async function explainRegimes(
  comparison: Comparison,
  inputs: Inputs,
  budget: Budget,
): Promise<ComparisonExplanation> {
  const { names, problems, report } = inputs;
  const style = styleOf(problems[0].graph, inputs);
  const explained = await explainComparison(comparison, inputs, budget, report);
  const { verdicts, contrasts } = explained;
  return {
    decisions: verdicts.map((verdict) => explainedDecision(verdict, style)),
    contrasts: contrasts.map(contrastData),
    text: () => textOf(comparisonExplanationLines(explained, names, style)),
    dot: () => textOf(dotLines(contrasts[0] ?? verdicts[0].explanation, style.show)),
  };
}
