// Why a goal is not entailed: a part of it that fails by itself.
import {
  computes,
  inBindingOrder,
  isAtom,
  mapTerms,
  variablesOf,
  type Condition,
} from '../logic/atom.js';
import { isTemporary } from '../logic/expression.js';
import type { Goal } from '../logic/program.js';
import { constant, isAnonymous, isVariable } from '../logic/term.js';
import type { Entailment } from '../reasoner/results.js';

/** Decides a goal as the verdict was decided. */
export type Oracle = (goal: Goal) => Promise<Entailment>;

/** The search ends when the goals it has tried have this many conditions in all, beyond a few times the goal's. */
const EFFORT = 100_000;
const EFFORT_PER_CONDITION = 5;
/** A question costs at least as much as this many conditions. */
const LEAST_COST = 100;

export interface FailingPart {
  readonly conditions: Goal;
  /** Whether the rest is known to be entailed when any one condition is left out. */
  readonly minimal: boolean;
}

/** Without the conditions whose variables are no longer bound. */
function safe(goal: Goal): Goal {
  const binding = new Set<Condition>([...goal.filter(isAtom), ...inBindingOrder(goal)]);
  const bound = variablesOf(binding);
  const isKnown = (name: string): boolean =>
    bound.has(name) || (isAnonymous(name) && !isTemporary(name));
  return goal.filter(
    (condition) =>
      binding.has(condition) ||
      (!computes(condition) && [...variablesOf([condition])].every(isKnown)),
  );
}

/** Leaves out ever smaller stretches of a goal that is not entailed, for as long as it stays so. */
export async function failingPart(goal: Goal, oracle: Oracle): Promise<FailingPart> {
  let conditions = goal;
  let effort = EFFORT + EFFORT_PER_CONDITION * goal.length;
  let minimal = true;
  for (let size = Infinity; size > 1 && conditions.length > 1;) {
    size = Math.ceil(Math.min(size, conditions.length) / 2);
    // From the end, so that of several failing parts the first remains.
    const order = conditions;
    for (let end = order.length; end > 0; end -= size) {
      const stretch = new Set(order.slice(Math.max(0, end - size), end));
      const rest = safe(conditions.filter((condition) => !stretch.has(condition)));
      if (rest.length === 0 || rest.length === conditions.length) continue;
      if ((effort -= Math.max(LEAST_COST, rest.length)) < 0) return { conditions, minimal: false };
      const { verdict } = await oracle(rest);
      if (verdict === 'not-entailed') conditions = rest;
      else if (verdict === 'unknown' && size === 1) minimal = false;
    }
  }
  return { conditions, minimal: minimal || conditions.length === 1 };
}

/** The part's last condition, with the values of one match of the others. One that only tests counts as last. */
export async function missingInstance(
  conditions: Goal,
  oracle: Oracle,
): Promise<Condition | undefined> {
  const isTest = (condition: Condition): boolean =>
    computes(condition) ? !isVariable(condition.result) : !isAtom(condition);
  const last = conditions.findLast(isTest) ?? conditions[conditions.length - 1];
  if (conditions.length === 1) return last;
  const { witness } = await oracle(safe(conditions.filter((condition) => condition !== last)));
  return witness === null
    ? undefined
    : mapTerms(last, (term) =>
        isVariable(term) && witness.has(term.name) ? constant(witness.get(term.name)!) : term,
      );
}
