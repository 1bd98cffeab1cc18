// The predicates by which an export answers.
import { REFUSED } from '../../compiler/passes/copy-levels.js';
import { atomOver } from '../../compiler/rewriting.js';
import { atom } from '../../logic/atom.js';
import type { Goal } from '../../logic/program.js';
import type { Rule } from '../../logic/rule.js';
import { splitGoal } from './split-goal.js';

export const ENTAILED = '$entailed';
export const INCONSISTENT = '$inconsistent';

/** Its rows are the answers to a query. The others are nullary. */
export const ROW = '#answer';

export const ANSWERS: readonly string[] = [ENTAILED, INCONSISTENT, REFUSED];

/**
 * Rules that derive `entailed` when the goal holds: small ones, along its tree decomposition.
 * With `columns`, they also derive the answers.
 */
export function goalRules(goal: Goal, columns?: readonly string[]): Rule[] {
  if (columns !== undefined) {
    const row = atomOver(ROW, columns);
    return [
      { label: 'query', head: [row], body: goal },
      { label: 'query', head: [atom(ENTAILED)], body: [row] },
    ];
  }
  return splitGoal(goal, atom(ENTAILED)).map((rule) => ({ ...rule, label: 'goal' }));
}

export const EX_FALSO: Rule = {
  label: 'ex-falso',
  head: [atom(ENTAILED)],
  body: [atom(INCONSISTENT)],
};
