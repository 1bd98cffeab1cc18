// As skip-tautologies, and where several columns may differ, as when `sameAs` replaces subject and object, a copy for each.
// Its test then lies within one atom, which seldom has any fact that passes.
import { comparison, type Atom } from '../../logic/atom.js';
import { positiveAtoms } from '../../logic/rule.js';
import { mayUnify } from '../../logic/substitution.js';
import { sameTerm, type Term } from '../../logic/term.js';
import { columnsThatDiffer } from '../analysis/shapes.js';
import { eachStep } from '../plan.js';
import { tautologyTests, withoutTautologies } from './skip-tautologies.js';

export const splitTautologies = eachStep((step) => {
  if (tautologyTests(step).length > 0) return withoutTautologies(step);
  const [head] = step.head;
  const atoms = positiveAtoms(step);
  const holds = ({ args }: Atom, pair: readonly Term[]): boolean =>
    pair.every((term) => args.some((arg) => sameTerm(arg, term)));
  for (const premise of atoms.filter((candidate) => mayUnify(head, candidate))) {
    const pairs = columnsThatDiffer(head, premise).map((at) => [head.args[at], premise.args[at]]);
    if (pairs.every((pair) => !holds(premise, pair) && atoms.some((other) => holds(other, pair))))
      return pairs.map(([left, right]) => ({
        ...step,
        body: [...step.body, comparison('distinct', left, right)],
      }));
  }
  return step;
});
