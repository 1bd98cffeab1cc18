// The nullary predicates by which an export answers.
import { atom } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { isConstraint, type Rule } from '../logic/rule.js';
import { splitGoal } from '../match/split.js';

export const ENTAILED = '$entailed';
export const INCONSISTENT = '$inconsistent';
/** A negation that a rule relied on does not hold in the end, so the program has no meaning. */
export const REFUSED = '$refused';

export const ANSWERS: readonly string[] = [ENTAILED, INCONSISTENT, REFUSED];

/** Gives each constraint the head `inconsistent`. */
export function nameFalsum(rules: readonly Rule[]): Rule[] {
  return rules.map((rule) => (isConstraint(rule) ? { ...rule, head: [atom(INCONSISTENT)] } : rule));
}

/** Rules that derive `entailed` when the goal holds: small ones, along its tree decomposition. */
export function goalRules(goal: Goal): Rule[] {
  return splitGoal(goal, atom(ENTAILED)).map((rule) => ({ ...rule, label: 'goal' }));
}

export const EX_FALSO: Rule = {
  label: 'ex-falso',
  head: [atom(ENTAILED)],
  body: [atom(INCONSISTENT)],
};
