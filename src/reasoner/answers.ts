import { equalVariants } from '../compiler/passes/defer-equality.js';
import { presenceStep, projectNegations } from '../compiler/passes/lower-negation.js';
import { shortenBody } from '../compiler/passes/shorten-bodies.js';
import type { Step } from '../compiler/plan.js';
import { atomOver } from '../compiler/rewriting.js';
import type { Budget } from '../engine/budget.js';
import type { Table } from '../engine/storage/table.js';
import type { Goal } from '../logic/program.js';
import { collectRelation } from './closure.js';
import type { Workspace } from './workspace.js';

export const ANSWER = '#answer';

/** Stores as `ANSWER` the bindings of `variables` under which a normalized body holds, on the generated joins. The caller rolls the workspace back. */
export async function deriveAnswers(
  workspace: Workspace,
  query: Goal,
  variables: readonly string[],
  budget: Budget,
  legal = false,
): Promise<void> {
  await workspace.demand(query, variables, budget, legal);
  const { evaluator, plan } = workspace;
  const { body, reliances } = projectNegations({ head: [], body: query }, ANSWER);
  evaluator.add(reliances.map(presenceStep));
  await workspace.saturate(budget, true);
  evaluator.freeze();
  const rule: Step = { label: '(query)', head: [atomOver(ANSWER, variables)], body };
  evaluator.add([
    ...shortenBody(rule, ANSWER),
    ...(plan.equality === undefined ? [] : equalVariants(rule, plan.equality)),
  ]);
  await workspace.saturate(budget, true);
}

/** Those of them that hold no hidden term. */
export async function collectAnswers(
  workspace: Workspace,
  query: Goal,
  variables: readonly string[],
  budget: Budget,
  legal = false,
): Promise<Table> {
  await deriveAnswers(workspace, query, variables, budget, legal);
  return collectRelation(workspace, ANSWER, variables.length, 0, budget);
}
