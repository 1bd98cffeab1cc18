// What would make an export answer otherwise than psilog does.
import { hasValueSpaces } from '../../datatypes/recognized.js';
import type { Theory } from '../../embedding/theory.js';
import type { Budget } from '../../engine/budget.js';
import { computes } from '../../logic/atom.js';
import { inputError } from '../../logic/errors.js';
import type { Goal } from '../../logic/program.js';
import { ruleName, type Rule } from '../../logic/rule.js';
import { Reasoner } from '../../reasoner/reasoner.js';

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

export function refuseExtensional({ notHorn }: Theory, target: string): void {
  if (notHorn === undefined) return;
  throw inputError(
    `${target} can express @extensional only by its direct embedding, but ${notHorn}`,
    {
      hint: 'Export to tptp, which has the full axioms, or to dl.',
    },
  );
}

/**
 * The rules of a regime with value spaces are sound but not complete. They are exported where they are enough for this data
 * and goal, which only reasoning can tell. Gives the lines that say so in a header.
 */
export async function refuseCases(
  { program, source: { problem, goal } }: Theory,
  target: string,
  budget: Budget,
): Promise<string[]> {
  if (!hasValueSpaces(program)) return [];
  const reasoner = new Reasoner(problem);
  const result =
    goal === undefined ? await reasoner.check(budget) : await reasoner.entails(goal, budget);
  budget.check();
  if (
    result.verdict !== 'consistent' &&
    result.verdict !== 'not-entailed' &&
    result.reason !== undefined
  ) {
    throw inputError(
      `${target} gets only the Horn rules of "@datatypes spaces", and they may not be enough here: ${result.reason}`,
      {
        hint: 'Export to dl, which keeps the reasoning by cases.',
      },
    );
  }
  return [
    'The datatypes have only their Horn rules. They settle this question, but not what needs reasoning by cases.',
  ];
}
