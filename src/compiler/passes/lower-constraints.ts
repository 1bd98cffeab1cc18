// Gives each rule `false :- body` a head, so that a clash is a fact.
import { atom } from '../../logic/atom.js';
import { isConstraint } from '../../logic/rule.js';
import type { Constraint, Pass } from '../plan.js';

export const lowerConstraints: Pass = (plan, { clashHead }) => {
  const constraints: Constraint[] = [];
  const drafts = plan.drafts.map((draft) => {
    if (!isConstraint(draft)) return draft;
    const rule = draft.origin ?? draft;
    const raised = clashHead?.(rule, constraints.length) ?? atom(`#raised${constraints.length}`);
    constraints.push({ rule, raised });
    return { ...draft, head: [raised] };
  });
  return { ...plan, drafts, constraints };
};
