// Gives each rule with `not` or an aggregate the lowest level, from 1, above the rules that those conditions depend on.
import {
  atomsIn,
  isAggregate,
  isNonMonotonic,
  type Atom,
  type Condition,
} from '../../logic/atom.js';
import { append } from '../../logic/collections.js';
import { inputError } from '../../logic/errors.js';
import { ruleName, type Rule } from '../../logic/rule.js';
import { isAsked, type Draft, type Pass } from '../plan.js';

const waits = (rule: Rule): boolean => rule.body.some(isNonMonotonic);

export const assignLevels: Pass = (plan, { dependencyKey, question }) => {
  const negating = plan.drafts.filter((rule) => waits(rule) && !isAsked(rule, question));
  if (negating.length === 0) return plan;
  const producers = new Map<string | undefined, Draft[]>();
  for (const rule of plan.drafts.filter(({ body }) => body.length > 0))
    for (const key of rule.head.map(dependencyKey))
      if (key !== undefined) append(producers, key, rule);
  const producersOf = (atoms: readonly Atom[]): Draft[] =>
    atoms.flatMap((atom) => producers.get(dependencyKey(atom)) ?? []);
  const upstream = (conditions: readonly Condition[]): Draft[] => {
    const reached = new Set(producersOf(atomsIn(conditions)));
    for (const { body } of reached)
      for (const producer of producersOf(atomsIn(body))) reached.add(producer);
    return negating.filter((rule) => reached.has(rule));
  };
  const needs = negating.map((rule) => ({
    rule,
    below: upstream(rule.body.filter(isNonMonotonic)),
    beside: upstream(rule.body),
  }));
  const cyclic = needs.find(({ rule, below }) => below.includes(rule))?.rule;
  if (cyclic !== undefined)
    throw inputError(
      `rule ${ruleName(cyclic)} ${cyclic.body.some(isAggregate) ? 'aggregates or negates' : 'negates'} something that depends on its own conclusion`,
      {
        ...cyclic.location,
        hint: `${cyclic.body.some(isAggregate) ? 'an aggregate or a ' : ''}negation may not be part of a cycle`,
      },
    );
  const levels = new Map(negating.map((rule) => [rule, 1]));
  for (let raised = true; raised;) {
    raised = false;
    for (const { rule, below, beside } of needs) {
      const level = Math.max(
        1,
        ...below.map((other) => levels.get(other)! + 1),
        ...beside.map((other) => levels.get(other)!),
      );
      raised ||= level > levels.get(rule)!;
      levels.set(rule, level);
    }
  }
  return {
    ...plan,
    drafts: plan.drafts.map((rule) =>
      levels.has(rule) ? { ...rule, level: levels.get(rule) } : rule,
    ),
    levels: Math.max(...levels.values()),
  };
};
