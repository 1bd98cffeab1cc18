// For a back end that lists all it stores: unfolds the `@ondemand` rules into their readers, so that nothing need be demanded.
import { isAtom, type Condition } from '../../logic/atom.js';
import { inputError } from '../../logic/errors.js';
import { ruleName } from '../../logic/rule.js';
import { mayUnify } from '../../logic/substitution.js';
import { withSteps, type Pass, type Step } from '../plan.js';
import { onDemandSteps, unfold } from '../unfolding.js';
import { presenceStep, projectNegations } from './lower-negation.js';
import { withoutTautologies } from './skip-tautologies.js';

/** A step gets a variant for each subset of its atoms that read such conclusions. */
const MOST_READING_ATOMS = 10;

export const inlineOnDemand: Pass = (plan, { onDemand }) => {
  const sources = onDemandSteps(plan.steps, onDemand);
  const reads = (part: Condition): boolean =>
    isAtom(part) && sources.some(({ head }) => mayUnify(head[0], part));
  const withVariants = (step: Step): Step[] => {
    const positions = [...step.body.keys()].filter((position) => reads(step.body[position]));
    if (positions.length > MOST_READING_ATOMS)
      throw inputError(
        `rule ${ruleName(step)} has more than ${MOST_READING_ATOMS} atoms that read an @ondemand rule`,
        { ...step.location, hint: 'Split it.' },
      );
    // Without the tests against tautologies, `x = x` would make the rules of equality store every conclusion.
    const variants = [withoutTautologies(step)];
    for (const position of positions.reverse())
      for (const variant of [...variants])
        for (const source of sources) {
          const label = `${ruleName(variant)}, with ${ruleName(source)}`;
          variants.push(...unfold({ ...variant, label }, position, source, `${position}`));
        }
    return variants.with(0, step);
  };
  const readers = plan.steps.flatMap((step, serial) => {
    if (sources.includes(step)) return [];
    // A negation cannot be unfolded, but the step that projects it can.
    const { body, reliances } = projectNegations(step, `@ondemand${serial}`, reads);
    return [...reliances.map(presenceStep), { ...step, body }];
  });
  return withSteps(plan, readers.flatMap(withVariants));
};
