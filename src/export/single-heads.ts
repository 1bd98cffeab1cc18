import type { Rule } from '../logic/rule.js';

/** One rule for each head atom. The rules must have no `exists`, whose variables tie the atoms together. */
export function splitHeads(rules: readonly Rule[]): Rule[] {
  return rules.flatMap((rule) => rule.head.map((head) => ({ ...rule, head: [head] })));
}
