// Replaces each aggregate by an atom over its results. The rest of the body says which groups are wanted,
// so a group without a match is folded too, and the aggregate's own body need not bind its group.
import {
  atom,
  boundVariables,
  inBindingOrder,
  isAggregate,
  isAtom,
  isComparison,
  variablesOf,
  type Aggregate,
  type Atom,
  type Condition,
} from '../../logic/atom.js';
import { variable } from '../../logic/term.js';
import type { Aggregation, Draft, Pass } from '../plan.js';
import { helperStep } from '../rewriting.js';

/** The conditions that can be worked out without `part`, whose own inputs are then known. */
function contextOf(part: Aggregate, body: readonly Condition[]): Condition[] {
  const ordered = inBindingOrder(body);
  const known = [...body.filter(isAtom), ...ordered.slice(0, ordered.indexOf(part))];
  const bound = boundVariables(known);
  const tests = body.filter(
    (other) => isComparison(other) && [...variablesOf([other])].every((name) => bound.has(name)),
  );
  return [...known, ...tests];
}

/** The rule, and before it those that derive the groups and matches. `stem` names the new predicates. */
export function withoutAggregates(
  rule: Draft,
  stem: string,
): { drafts: Draft[]; aggregations: Aggregation[] } {
  const drafts: Draft[] = [];
  const aggregations: Aggregation[] = [];
  let serial = 0;
  const partOf = rule.origin ?? rule.partOf ?? rule;
  const helper = (head: Atom, body: readonly Condition[]): void =>
    void drafts.push({ ...helperStep('aggregate', head, ...body), level: rule.level, partOf });
  const lower = (body: readonly Condition[]): readonly Condition[] => {
    const replaced = new Map<Condition, Atom>();
    const replace = (part: Condition): Condition => replaced.get(part) ?? part;
    for (const aggregate of inBindingOrder(body).filter(isAggregate)) {
      const name = `${stem}.${serial++}`;
      const { group, result } = aggregate;
      const groups = atom(`#groups${name}`, ...group);
      const inner = [groups, ...aggregate.body];
      const shared = variablesOf([groups]);
      const locals = [...boundVariables(inner)].filter((local) => !shared.has(local));
      const matches = atom(`#matches${name}`, ...group, ...locals.map(variable));
      const results = atom(`#results${name}`, ...group, result);
      helper(groups, contextOf(aggregate, body).map(replace));
      helper(matches, lower(inner));
      aggregations.push({
        rule: partOf,
        aggregate,
        groups,
        matches,
        results,
        level: rule.level ?? 0,
      });
      replaced.set(aggregate, results);
    }
    return body.map(replace);
  };
  const body = lower(rule.body);
  return { drafts: [...drafts, { ...rule, body }], aggregations };
}

export const lowerAggregates: Pass = (plan) => {
  const aggregations: Aggregation[] = [];
  const drafts = plan.drafts.flatMap((rule, serial) => {
    if (!rule.body.some(isAggregate)) return [rule];
    const lowered = withoutAggregates(rule, `${serial}`);
    aggregations.push(...lowered.aggregations);
    return lowered.drafts;
  });
  return { ...plan, drafts, aggregations };
};
