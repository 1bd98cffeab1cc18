// Sideways information passing: which of a reader's atoms bind the arguments of another.

import { variablesOf, type Atom } from '../../logic/atom.js';
import { mayUnify } from '../../logic/substitution.js';
import { isConstant, isVariable, sameTerm, type Term } from '../../logic/term.js';
import type { Step } from '../plan.js';

export const isBound = (term: Term, bound: ReadonlySet<string>): boolean =>
  isConstant(term) || bound.has(term.name);

export const sharesVariable = ({ args }: Atom, names: ReadonlySet<string>): boolean =>
  args.some((term) => isVariable(term) && names.has(term.name));

/** The context, and those of the atoms that a chain of shared variables ties to it. */
export function withConnected(context: readonly Atom[], atoms: readonly Atom[]): Atom[] {
  const bound = variablesOf(context);
  const tied = atoms.filter(
    (atom) =>
      !context.includes(atom) && (sharesVariable(atom, bound) || atom.args.every(isConstant)),
  );
  return tied.length === 0 ? [...context] : withConnected([...context, ...tied], atoms);
}

/** An atom, and a term of it. */
export interface Binder {
  readonly atom: Atom;
  readonly term: Term;
}

/**
 * Atoms whose stored rows hold every value that a deferred rule could put in one column of its
 * head. Undefined if there are none, as for a computed value.
 */
export function bindersOf(
  rule: Step,
  column: number,
  deferred: readonly Step[],
): Binder[] | undefined {
  const writersOf = (atom: Atom): Step[] => deferred.filter(({ head }) => mayUnify(head[0], atom));
  const binders: Binder[] = [];
  const places = [{ rule, column }];
  for (const place of places) {
    const term = place.rule.head[0].args[place.column];
    const columnIn = (atom: Atom): number => atom.args.findIndex((other) => sameTerm(other, term));
    const [atom] = place.rule.body
      .filter(
        (condition): condition is Atom => condition.kind === 'atom' && columnIn(condition) >= 0,
      )
      .sort((left, right) => writersOf(left).length - writersOf(right).length);
    if (atom === undefined || isConstant(term)) return undefined;
    binders.push({ atom, term });
    for (const writer of writersOf(atom)) {
      if (!places.some((other) => other.rule === writer && other.column === columnIn(atom)))
        places.push({ rule: writer, column: columnIn(atom) });
    }
  }
  return binders;
}
