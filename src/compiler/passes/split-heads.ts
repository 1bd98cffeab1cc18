// Makes a step, or a fact, of each head atom. No `exists` may be left, since its variables tie the atoms together.
import { withSteps, type Pass, type Step } from '../plan.js';

export const splitHeads: Pass = (plan) =>
  withSteps(
    { ...plan, drafts: [] },
    plan.drafts.flatMap((draft) => draft.head.map((head): Step => ({ ...draft, head: [head] }))),
  );
