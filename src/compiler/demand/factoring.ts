// In `h(y, z) :- below(x, y), h(x, z)`, z only passes through. Asked for one y, magic sets would
// store h for every x below it. Factoring (Naughton, Ramakrishnan, Sagiv and Ullman, "Argument
// Reduction by Factoring") finds those x first, and copies their rows straight to y.

import { atom, occurrencesIn, variablesOf, type Atom } from '../../logic/atom.js';
import { positiveAtoms } from '../../logic/rule.js';
import { isVariable, sameTerm, type Term } from '../../logic/term.js';
import type { Step } from '../plan.js';
import { freshVariables, helperStep, stepOf } from '../rewriting.js';
import { isBound } from './bindings.js';

/** The head with its variables numbered, so that two heads of one form compare equal. */
export function headForm({ head: [{ predicate, args }] }: Step): string {
  const firstPlace = (term: Term): number => args.findIndex((other) => sameTerm(other, term));
  return JSON.stringify([
    predicate,
    ...args.map((term) => (isVariable(term) ? firstPlace(term) : term.text)),
  ]);
}

export interface Factored {
  /** These find what each wanted row depends on. */
  readonly search: Step[];
  /** Its last atom needs the conclusions of every rule but the factored ones. */
  readonly copy: Step;
}

/** `want` holds the head's terms of these columns. Undefined unless the other columns only pass through. */
export function factor(rule: Step, columns: readonly number[], want: Atom): Factored | undefined {
  const [head] = rule.head;
  const free = head.args.filter((term, column) => isVariable(term) && !columns.includes(column));
  const counts = occurrencesIn([head, ...rule.body]);
  const at = ({ args }: Atom): Term[] => columns.map((column) => args[column]);
  const carrier = positiveAtoms(rule).find(
    ({ predicate, args }) =>
      predicate === head.predicate &&
      args.every((term, column) => columns.includes(column) || sameTerm(term, head.args[column])),
  );
  if (carrier === undefined || columns.length === 0 || free.length === 0) return undefined;
  const rest = rule.body.filter((condition) => condition !== carrier);
  const bound = variablesOf([want, ...positiveAtoms(rule).filter((other) => other !== carrier)]);
  const passes = free.every((term) => isVariable(term) && counts.get(term.name) === 2);
  const isSafe =
    at(carrier).every((term) => isBound(term, bound)) &&
    [...variablesOf(rest)].every((name) => bound.has(name));
  if (!passes || !isSafe || at(head).every((term, place) => sameTerm(term, at(carrier)[place])))
    return undefined;

  const [wanted, reached] = ['wanted', 'reached'].map((stem) =>
    freshVariables(stem, columns.length),
  );
  const reach = (terms: readonly Term[]): Atom =>
    atom(`${want.predicate}.reach`, ...wanted, ...terms);
  const headWith = (terms: readonly Term[]): Atom =>
    atom(
      head.predicate,
      ...head.args.map((term, column) => terms[columns.indexOf(column)] ?? term),
    );
  return {
    search: [
      helperStep('demand', reach(wanted), atom(want.predicate, ...wanted)),
      helperStep('demand', reach(at(carrier)), reach(at(head)), ...rest),
    ],
    copy: stepOf(rule, headWith(wanted), [reach(reached), headWith(reached)]),
  };
}
