import { comparison, type Comparison } from '../../logic/atom.js';
import { positiveAtoms } from '../../logic/rule.js';
import { mayUnify } from '../../logic/substitution.js';
import { columnsThatDiffer } from '../analysis/shapes.js';
import { eachStep, type Step } from '../plan.js';

/** Where the head differs from a body atom in one column only, a firing with one value in both derives its own premise. */
export function tautologyTests(step: Step): Comparison[] {
  const [head] = step.head;
  return positiveAtoms(step).flatMap((premise) => {
    if (!mayUnify(head, premise)) return [];
    const columns = columnsThatDiffer(head, premise);
    return columns.length === 1
      ? [comparison('distinct', head.args[columns[0]], premise.args[columns[0]])]
      : [];
  });
}

export function withoutTautologies(step: Step): Step {
  return { ...step, body: [...step.body, ...tautologyTests(step)] };
}

/** A reflexive schema fact, `p` below `p`, would otherwise derive every fact a second time. */
export const skipTautologies = eachStep(withoutTautologies);
