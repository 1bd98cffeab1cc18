import { isComparison, isNegation, type Atom } from '../../logic/atom.js';
import { inputError } from '../../logic/errors.js';
import { ruleName, type Rule } from '../../logic/rule.js';

/** What tells atoms apart. Dependencies through an atom with no key are left out. */
export type DependencyKey = (atom: Atom) => string | undefined;

export const hasNegation = (rule: Rule): boolean => rule.body.some(isNegation);

/** Gives each rule with `not` the lowest level, from 1, above the rules that its negated atoms depend on. */
export function negationLevels(rules: readonly Rule[], keyOf: DependencyKey): Map<Rule, number> {
  const negating = rules.filter(hasNegation);
  if (negating.length === 0) return new Map();
  const producers = new Map<string | undefined, Rule[]>();
  for (const rule of rules.filter(({ body }) => body.length > 0)) {
    for (const key of rule.head.map(keyOf))
      if (key !== undefined) producers.set(key, [...(producers.get(key) ?? []), rule]);
  }
  const atomsOf = (rule: Rule): Atom[] =>
    rule.body.flatMap((condition) =>
      isComparison(condition) ? [] : [isNegation(condition) ? condition.atom : condition],
    );
  const upstream = (atoms: readonly Atom[]): Rule[] => {
    const reached = new Set(atoms.flatMap((atom) => producers.get(keyOf(atom)) ?? []));
    for (const rule of reached)
      for (const atom of atomsOf(rule))
        for (const producer of producers.get(keyOf(atom)) ?? []) reached.add(producer);
    return [...reached].filter(hasNegation);
  };
  const needs = negating.map((rule) => ({
    rule,
    below: upstream(rule.body.filter(isNegation).map(({ atom }) => atom)),
    beside: upstream(atomsOf(rule)),
  }));
  const cyclic = needs.find(({ rule, below }) => below.includes(rule))?.rule;
  if (cyclic !== undefined) {
    throw inputError(
      `rule ${ruleName(cyclic)} negates something that depends on its own conclusion`,
      {
        ...cyclic.location,
        hint: 'negation may not be part of a cycle',
      },
    );
  }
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
  return levels;
}
