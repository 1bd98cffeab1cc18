// What holds of a term that stands for any term holds of all, unless something tells it apart.
import {
  computes,
  isAtom,
  isComparison,
  isNegation,
  type Comparison,
  type Condition,
} from './atom.js';
import type { Program } from './program.js';
import type { Rule } from './rule.js';

export const isInequality = (condition: Condition): condition is Comparison =>
  isComparison(condition) && (condition.operator === '!=' || condition.operator === 'distinct');

/**
 * Whether a rule may hold of a fresh constant and yet fail for a term that it stands for. A fresh
 * constant is `$opaque`, though it may stand for a literal. Only the file that declares
 * `@datatypes` may read that, since its rules have twins for literals.
 */
export function tellsApart({ body, location }: Rule, { directives }: Program): boolean {
  const hasTwin = directives.some(
    (directive) => directive.name === 'datatypes' && directive.location?.file === location?.file,
  );
  return body.some((condition) =>
    isAtom(condition)
      ? condition.predicate === '$opaque' && !hasTwin
      : isNegation(condition) || computes(condition) || isInequality(condition),
  );
}
