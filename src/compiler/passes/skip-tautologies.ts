import { comparison, type Comparison } from '../../logic/atom.js';
import { positiveAtoms } from '../../logic/rule.js';
import { mayUnify } from '../../logic/substitution.js';
import { sameTerm } from '../../logic/term.js';
import type { Step } from '../rewriting.js';

/** Where the head differs from a body atom in one column only, a firing with one value in both derives its own premise. */
export function tautologyTests(step: Step): Comparison[] {
  const [head] = step.head;
  return positiveAtoms(step).flatMap((premise) => {
    if (!mayUnify(head, premise)) return [];
    const columns = [...head.args.keys()].filter(
      (column) => !sameTerm(head.args[column], premise.args[column]),
    );
    return columns.length === 1
      ? [comparison('distinct', head.args[columns[0]], premise.args[columns[0]])]
      : [];
  });
}

/** A reflexive schema fact, `p` below `p`, would otherwise derive every fact a second time. */
export function skipTautologies(step: Step): Step {
  const tests = tautologyTests(step);
  return tests.length === 0 ? step : { ...step, body: [...step.body, ...tests] };
}
