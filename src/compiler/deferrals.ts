// How to get at the conclusions that a plan leaves implicit.
import { equalityExpansion, pinsOf } from './passes/defer-equality.js';
import { pathDemand, pathExpansion } from './passes/defer-transitivity.js';
import { unfoldedCopies, unfoldedDemand } from './passes/unfold-implicit.js';
import type { Deferral, Plan, Step } from './plan.js';
import { withoutRepeats } from './rewriting.js';

function demandOf(deferral: Deferral, reader: Step): Step[] {
  if (deferral.kind === 'equality') return pinsOf(reader, deferral);
  return deferral.kind === 'paths'
    ? pathDemand(deferral, reader)
    : unfoldedDemand(deferral, reader);
}

/** Steps that store every fact that one more rule, such as a goal, needs to read. */
export function demand({ deferrals }: Plan, reader: Step): Step[] {
  let demands: Step[] = [];
  for (const deferral of deferrals) {
    const added = [reader, ...demands].flatMap((step) => demandOf(deferral, step));
    demands = withoutRepeats([...demands, ...added]);
  }
  return demands;
}

/**
 * Stages that, each run to its fixpoint and with no other rule, store all the implicit facts of a predicate.
 * They undo the passes, so the last comes first.
 */
export function expansion({ deferrals }: Plan, predicate: string): Step[][] {
  // What an `@ondemand` rule says of a class's root is not stored, but holds of the other members too.
  const withUnlisted = (stage: Step[]): Step[] => [
    ...stage,
    ...deferrals.flatMap((deferral) =>
      deferral.kind === 'unfolding' && !deferral.listed ? unfoldedCopies(deferral, stage) : [],
    ),
  ];
  return deferrals.toReversed().flatMap((deferral) => {
    if (deferral.kind === 'equality')
      return equalityExpansion(deferral, predicate).map(withUnlisted);
    if (deferral.kind === 'paths') return pathExpansion(deferral, predicate);
    const { listed, source } = deferral;
    return listed && predicate === source.head[0].predicate ? [[source]] : [];
  });
}
