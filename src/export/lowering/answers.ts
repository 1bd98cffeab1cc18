// The nullary predicates by which an export answers.
import { REFUSED } from '../../compiler/passes/copy-levels.js';
import { atom } from '../../logic/atom.js';
import type { Goal } from '../../logic/program.js';
import type { Rule } from '../../logic/rule.js';
import { splitGoal } from './split-goal.js';

export const ENTAILED = '$entailed';
export const INCONSISTENT = '$inconsistent';

export const ANSWERS: readonly string[] = [ENTAILED, INCONSISTENT, REFUSED];

/** Rules that derive `entailed` when the goal holds: small ones, along its tree decomposition. */
export function goalRules(goal: Goal): Rule[] {
  return splitGoal(goal, atom(ENTAILED)).map((rule) => ({ ...rule, label: 'goal' }));
}

export const EX_FALSO: Rule = {
  label: 'ex-falso',
  head: [atom(ENTAILED)],
  body: [atom(INCONSISTENT)],
};
