// An aggregate over all the rows of one predicate reads them where they are, and needs no copy. If
// its groups are just those of the rows, it needs no list of groups either.

import { isAtom, sameAtom, variablesOf, type Atom, type Condition } from '../../logic/atom.js';
import { isVariable, sameTerm, termKey, type Term } from '../../logic/term.js';
import type { Aggregation, Pass, Plan, Step } from '../plan.js';
import { mentions } from '../rewriting.js';

/** Whether the atom reads every row of its predicate. */
const readsAll = ({ args }: Atom): boolean =>
  args.every(isVariable) && new Set(args.map(termKey)).size === args.length;

function isStored(predicate: string, { deferrals }: Plan): boolean {
  return deferrals.every((deferral) => {
    if (deferral.kind === 'equality') return !deferral.congruent.has(predicate);
    const implicit = deferral.kind === 'paths' ? deferral.members[0].atom : deferral.source.head[0];
    return implicit.predicate !== predicate;
  });
}

/** Whether the condition reads all of the same predicate, with the group in the same columns. */
function listsGroups(
  condition: Condition,
  source: Atom,
  group: readonly Term[],
): condition is Atom {
  const isShared = (term: Term): boolean => group.some((other) => sameTerm(other, term));
  return (
    isAtom(condition) &&
    condition.predicate === source.predicate &&
    readsAll(condition) &&
    source.args.every((term, column) => !isShared(term) || sameTerm(term, condition.args[column]))
  );
}

function inPlace(plan: Plan, aggregation: Aggregation): Plan {
  const { aggregate, groups, matches, results } = aggregation;
  const writersOf = ({ predicate }: Atom): Step[] =>
    plan.steps.filter(({ head }) => head[0].predicate === predicate);
  const [source, ...more] = aggregate.body;
  if (more.length > 0 || !isAtom(source) || !readsAll(source) || !isStored(source.predicate, plan))
    return plan;
  if (!aggregate.group.every((term) => source.args.some((other) => sameTerm(other, term))))
    return plan;

  const [reader] = writersOf(matches);
  const [lister] = writersOf(groups!);
  const listing =
    lister?.body.length === 1 && listsGroups(lister.body[0], source, aggregate.group)
      ? lister.body[0]
      : undefined;
  const replacement: Aggregation =
    listing === undefined
      ? { ...aggregation, matches: source, reader }
      : { ...aggregation, matches: source, reader: lister, groups: undefined };

  // Each result then has a match, so an atom that asks only for that adds nothing.
  const withoutListing = (step: Step): Step => {
    if (listing === undefined || !step.body.some((part) => isAtom(part) && sameAtom(part, results)))
      return step;
    const body = step.body.filter((part) => !isAtom(part) || !sameAtom(part, listing));
    const used = variablesOf([...step.head, ...body]);
    const needed = [...variablesOf([listing])].filter((name) => used.has(name));
    return needed.every((name) => mentions([groups!], name)) ? { ...step, body } : step;
  };
  return {
    ...plan,
    steps: plan.steps
      .filter((step) => step !== reader && step !== replacement.reader)
      .map(withoutListing),
    aggregations: plan.aggregations.map((other) => (other === aggregation ? replacement : other)),
  };
}

/** A proof reads the copies. */
export const foldInPlace: Pass = (plan, { storeImplicit }) =>
  storeImplicit ? plan : plan.aggregations.reduce(inPlace, plan);
