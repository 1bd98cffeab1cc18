import { variablesOf, type Atom } from '../../logic/atom.js';
import { type Rule } from '../../logic/rule.js';
import type { Scope, Stored } from '../scope.js';
import { instanceOf } from './instance.js';

/** A negated atom that a rule took to be false, and that is true by now. */
export function overturned(scope: Scope): { rule: Rule; fact: Atom } | undefined {
  for (const { rule, negated, present, relied } of scope.reliedOn) {
    const [taken, found] = [relied, present].map(({ predicate, args }) =>
      scope.stored(predicate, args.length),
    );
    for (let row = 0, start = 0; row < taken.size; row++, start += taken.arity) {
      if (found.find(taken.rows, start) < 0 && !hasByValue(scope, found, taken, start)) continue;
      const values = Array.from(
        variablesOf([relied]),
        (name, column) => [name, taken.rows[start + column]] as const,
      );
      return { rule, fact: instanceOf(scope.dictionary, [negated], new Map(values))[0] };
    }
  }
  return undefined;
}

/** In a case, what follows of a term is stored about the literal that stands for it. */
function hasByValue(scope: Scope, found: Stored, { rows, arity }: Stored, start: number): boolean {
  const { standIns } = scope;
  return (
    standIns.size > 0 &&
    found.find(rows.slice(start, start + arity).map((term) => standIns.get(term) ?? term)) >= 0
  );
}
