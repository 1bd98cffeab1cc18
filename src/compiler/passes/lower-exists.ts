// Turns a rule with `exists` into an obligation for the chase: its body derives a trigger, and its head follows from a witness.
import { variablesOf } from '../../logic/atom.js';
import type { Draft, Obligation, Pass } from '../plan.js';
import { atomOver, helperStep, stepOf } from '../rewriting.js';

export const lowerExists: Pass = (plan) => {
  const obligations: Obligation[] = [];
  const drafts = plan.drafts.flatMap((draft, serial): Draft[] => {
    const { existentials = [], head } = draft;
    if (existentials.length === 0) return [draft];
    const frontier = [...variablesOf(head)].filter((name) => !existentials.includes(name));
    const trigger = atomOver(`#trigger${serial}`, frontier);
    const satisfied = atomOver(`#satisfied${serial}`, frontier);
    const witness = atomOver(`#witness${serial}`, [...frontier, ...existentials]);
    obligations.push({ rule: draft.origin ?? draft, trigger, satisfied, witness });
    return [
      helperStep('exists', satisfied, trigger, ...head),
      ...head.map((conclusion) => stepOf(draft, conclusion, [witness])),
      stepOf(draft, trigger, draft.body),
    ];
  });
  return { ...plan, drafts, obligations };
};
