// How to get at the conclusions that a plan leaves implicit.
import { equalityExpansion, pinsOf } from './passes/defer-equality.js';
import { pathDemand, pathExpansion } from './passes/defer-transitivity.js';
import { unfoldedCopies, unfoldedDemand } from './passes/unfold-implicit.js';
import type { Deferral, Plan, Step, Unfolding } from './plan.js';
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
 * Stages that, each run to its fixpoint and with no other rule, store all the implicit facts of a
 * predicate. Paths come first, with just the unfolded facts that they need. The many facts about every
 * term then need no hash table, unless equals must replace equals in them. An unfolded rule that
 * `isUnwanted` gives only what the paths need.
 */
export function expansion(
  { deferrals, equality }: Plan,
  predicate: string,
  isUnwanted: (source: Step) => boolean = () => false,
): Step[][] {
  const lastFirst = deferrals.toReversed();
  const unfoldings = lastFirst.filter(
    (deferral): deferral is Unfolding =>
      deferral.kind === 'unfolding' &&
      deferral.listed &&
      deferral.source.head[0].predicate === predicate,
  );
  const paths = lastFirst.flatMap((deferral) => {
    const stages = deferral.kind === 'paths' ? pathExpansion(deferral, predicate) : [];
    const needed = (stages[0] ?? []).flatMap((reader) =>
      unfoldings.flatMap((unfolding) => unfoldedDemand(unfolding, reader)),
    );
    return needed.length > 0 ? [needed, ...stages] : stages;
  });
  // What an `@ondemand` rule says of a class's root is not stored, but holds of the other members too.
  const withUnlisted = (stage: Step[]): Step[] => [
    ...stage,
    ...deferrals.flatMap((deferral) =>
      deferral.kind === 'unfolding' && !deferral.listed ? unfoldedCopies(deferral, stage) : [],
    ),
  ];
  return [
    ...paths,
    ...unfoldings
      .flatMap(({ source }) => (isUnwanted(source) ? [] : [[source]]))
      .sort(([left], [right]) => right.body.length - left.body.length),
    ...(equality === undefined ? [] : equalityExpansion(equality, predicate).map(withUnlisted)),
  ];
}
