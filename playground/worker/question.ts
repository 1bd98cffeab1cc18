// The editors' texts, as the library takes them.
import { DataFactory } from 'n3';
import { loadProgram } from '../../src/embedding/regimes.js';
import {
  InputError,
  LimitError,
  load,
  type Consistency,
  type Diagnostic,
  type Document,
  type Entailment,
  type ExplainOptions,
  type InputOptions,
  type Model,
} from '../../src/index.js';
import { budgetOf, readGoal, readInputs, type Inputs } from '../../src/library/inputs.js';
import type { Goal } from '../../src/logic/program.js';
import type { EditorName, Question } from '../protocol.js';

/** Far below the library's default: several regimes share the memory of one tab. */
export const LIMITS = { maxFacts: 5_000_000 };

export const documentOf = (
  question: Question,
  name: EditorName,
): { name: string; text: string } => ({
  name,
  text: question[name],
});

export const goalOf = (question: Question): Document | undefined =>
  question.goal.trim() === '' ? undefined : documentOf(question, 'goal');

export function modelOf(
  question: Question,
  regime: string,
  options: InputOptions = {},
): Promise<Model> {
  return load(documentOf(question, 'data'), {
    ...LIMITS,
    ...options,
    regime,
    rules: documentOf(question, 'rules'),
  });
}

/** The graph, the goal and the prefixes, which a model does not show. */
export async function partsOf(
  question: Question,
  regime: string,
): Promise<Inputs & { goal?: Goal }> {
  const budget = budgetOf(LIMITS);
  const inputs = await readInputs(
    documentOf(question, 'data'),
    [regime],
    { rules: documentOf(question, 'rules') },
    budget,
  );
  return {
    ...inputs,
    goal: (await readGoal(goalOf(question), {}, budget)) ?? inputs.problems[0].program.goal,
  };
}

/** With neither a goal nor a `?-` line, the question is whether the data is consistent. */
export function decide(
  model: Model,
  question: Question,
  regime: string,
  options: ExplainOptions,
): Promise<Entailment | Consistency> {
  const goal = goalOf(question);
  if (goal === undefined && loadProgram([regime, documentOf(question, 'rules')]).goal === undefined)
    return model.check({ ...LIMITS, ...options });
  const domain =
    question.domain === undefined
      ? undefined
      : Array.from({ length: question.domain }, (_, nth) =>
          DataFactory.namedNode(`urn:resource:${nth + 1}`),
        );
  return model.entails(goal, { ...LIMITS, ...options, domain });
}

/** Throws again what is neither bad input nor a limit. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof InputError) return error.diagnostics;
  if (error instanceof LimitError) return [{ severity: 'error', message: error.message }];
  throw error;
}
