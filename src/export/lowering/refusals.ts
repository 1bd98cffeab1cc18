// What would make an export answer otherwise than psilog does.
import { hasValueSpaces } from '../../datatypes/recognized.js';
import { isExtensional, isGroundSchemaTriple } from '../../embedding/extensional.js';
import type { Theory } from '../../embedding/theory.js';
import type { Budget } from '../../engine/budget.js';
import { TableBuilder } from '../../engine/storage/table.js';
import { computes } from '../../logic/atom.js';
import { inputError } from '../../logic/errors.js';
import type { Goal } from '../../logic/program.js';
import { ruleName, type Rule } from '../../logic/rule.js';
import { everyRow } from '../../reasoner/question.js';
import { Reasoner } from '../../reasoner/reasoner.js';
import { copyVisibleRows } from '../../reasoner/listing/rows.js';

export function refusal(rule: Rule, why: string, hint: string): Error {
  return inputError(`rule ${ruleName(rule)} cannot be exported: ${why}`, {
    ...rule.location,
    hint,
  });
}

/** Refuses the first rule that has a feature. */
export function refuseRules(
  rules: Iterable<Rule>,
  has: (rule: Rule) => boolean,
  why: string,
  hint: string,
): void {
  for (const rule of rules) if (has(rule)) throw refusal(rule, why, hint);
}

export function refuseComputing(rules: Iterable<Rule>, goal: Goal = []): void {
  refuseRules(
    [...rules, { label: 'goal', head: [], body: goal }],
    ({ body }) => body.some(computes),
    'this target gets no expressions and no aggregates',
    'Export to dl.',
  );
}

/** The fresh constants that stand for such a triple would pass for answers. */
export function refuseSchemaQuery(
  { columns, source: { problem, goal } }: Theory,
  target: string,
): void {
  if (columns && isExtensional(problem.program) && goal?.some(isGroundSchemaTriple))
    throw inputError(
      `under @extensional, ${target} cannot list the answers to a query with a schema triple`,
      {
        hint: 'Ask for that triple as a goal of its own.',
      },
    );
}

export function refuseExtensional({ notHorn }: Theory, target: string): void {
  if (notHorn === undefined) return;
  throw inputError(
    `${target} can express @extensional only by its direct embedding, but ${notHorn}`,
    {
      hint: 'Export to tptp, which has the full axioms, or to dl.',
    },
  );
}

/** Why the rules alone may not give all the answers to a query, if so. */
async function missingAnswers(
  reasoner: Reasoner,
  body: Goal,
  columns: readonly string[],
  budget: Budget,
): Promise<string | undefined> {
  const { table, incomplete, reason } = await reasoner.answers(body, columns, budget);
  const byRules = await reasoner.ask(body, [], budget, async (scope, normalized) =>
    copyVisibleRows(
      scope,
      await scope.rows(everyRow(normalized, columns, budget)),
      new TableBuilder(0),
    ),
  );
  return (
    incomplete ??
    reason ??
    (byRules.size < table.size ? 'some answers hold only by cases' : undefined)
  );
}

/** The same for a verdict. */
async function missingVerdict(
  reasoner: Reasoner,
  goal: Goal | undefined,
  budget: Budget,
): Promise<string | undefined> {
  const { verdict, reason } = await reasoner.entails(goal, budget);
  return verdict === 'not-entailed' ? undefined : reason;
}

/**
 * The rules of a regime with value spaces are sound but not complete. They are exported where they are enough for this data
 * and goal, which only reasoning can tell. Gives the lines that say so in a header.
 */
export async function refuseCases(
  { program, columns, source: { problem, goal } }: Theory,
  target: string,
  budget: Budget,
): Promise<string[]> {
  if (!hasValueSpaces(program)) return [];
  const reasoner = new Reasoner(problem);
  const reason = await (columns
    ? missingAnswers(reasoner, goal!, columns, budget)
    : missingVerdict(reasoner, goal, budget));
  budget.check();
  if (reason !== undefined) {
    throw inputError(
      `${target} gets only the Horn rules of "@datatypes spaces", and they may not be enough here: ${reason}`,
      {
        hint: 'Export to dl, which keeps the reasoning by cases.',
      },
    );
  }
  return [
    'The datatypes have only their Horn rules. They settle this question, but not what needs reasoning by cases.',
  ];
}
