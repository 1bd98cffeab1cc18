// Gives each negated atom a predicate of its own, which projects the anonymous variables away,
// and records what each firing took to be false, for the last check.
import {
  boundVariables,
  isNegation,
  not,
  variablesOf,
  type Atom,
  type Condition,
} from '../../logic/atom.js';
import type { Draft, Pass, Reliance, Step } from '../plan.js';
import { atomOver, helperStep } from '../rewriting.js';

/** `stem` names the new predicates. Only the negated atoms that `picks` are replaced. */
export function projectNegations(
  rule: Draft,
  stem: string,
  picks: (negated: Atom) => boolean = () => true,
): { body: Condition[]; reliances: Reliance[] } {
  const bound = boundVariables(rule.body);
  const reliances: Reliance[] = [];
  const body = rule.body.map((condition, position) => {
    if (!isNegation(condition) || !picks(condition.atom)) return condition;
    const shared = [...variablesOf([condition])].filter((name) => bound.has(name));
    const [present, relied] = ['present', 'relied'].map((name) =>
      atomOver(`#${name}${stem}.${position}`, shared),
    );
    reliances.push({
      rule: rule.origin ?? rule,
      negated: condition.atom,
      present,
      relied,
      level: rule.level ?? 0,
    });
    return not(present);
  });
  return { body, reliances };
}

export function presenceStep({ present, negated }: Reliance): Step {
  return helperStep('negation', present, negated);
}

/** Whether the step finds the true instances of a negated atom. */
export const isPresence = ({ head }: Step): boolean => head[0].predicate.startsWith('#present');

export const lowerNegation: Pass = (plan) => {
  const all: Reliance[] = [];
  const drafts = plan.drafts.flatMap((rule, serial): Draft[] => {
    const { level } = rule;
    if (level === undefined) return [rule];
    const { body, reliances } = projectNegations(rule, `${serial}`);
    all.push(...reliances);
    return [
      { ...rule, body },
      ...reliances.map(presenceStep),
      ...reliances.map(({ relied }) => ({ ...helperStep('negation', relied, ...body), level })),
    ];
  });
  return { ...plan, drafts, reliances: all };
};
