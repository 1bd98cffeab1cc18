import { Map } from 'immutable';
import { mapTerms, type Atom, type Condition } from './atom.js';
import { constant, isVariable, sameTerm, type Term } from './term.js';

/** From a variable's name to a term, which may be a bound variable in turn. */
export type Substitution = Map<string, Term>;

export function resolve(term: Term, substitution: Substitution): Term {
  const bound = isVariable(term) ? substitution.get(term.name) : undefined;
  return bound === undefined ? term : resolve(bound, substitution);
}

export function substitute<C extends Condition>(condition: C, substitution: Substitution): C {
  return mapTerms(condition, (term) => resolve(term, substitution));
}

/** Whether the constants of two atoms agree: a quick test that unification may succeed. */
export function mayUnify(left: Atom, right: Atom): boolean {
  return (
    left.predicate === right.predicate &&
    left.args.every(
      (term, column) =>
        isVariable(term) || isVariable(right.args[column]) || sameTerm(term, right.args[column]),
    )
  );
}

/** The most general unifier. Where two variables meet, the one of `right` is kept. */
export function unify(left: Atom, right: Atom): Substitution | undefined {
  if (!mayUnify(left, right)) return undefined;
  let unifier: Substitution = Map();
  for (let column = 0; column < left.args.length; column++) {
    const first = resolve(left.args[column], unifier);
    const second = resolve(right.args[column], unifier);
    if (sameTerm(first, second)) continue;
    if (isVariable(first)) unifier = unifier.set(first.name, second);
    else if (isVariable(second)) unifier = unifier.set(second.name, first);
    else return undefined;
  }
  return unifier;
}

/** The conditions, with constants for the variables that have a text. */
export function instantiate<C extends Condition>(
  conditions: readonly C[],
  texts: ReadonlyMap<string, string>,
): C[] {
  return conditions.map((condition) =>
    mapTerms(condition, (term) =>
      isVariable(term) && texts.has(term.name) ? constant(texts.get(term.name)!) : term,
    ),
  );
}
