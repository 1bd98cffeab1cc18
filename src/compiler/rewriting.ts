import {
  atom,
  conditionKey,
  isNegation,
  mapTerms,
  not,
  variablesOf,
  type Atom,
  type Condition,
} from '../logic/atom.js';
import { ruleName } from '../logic/rule.js';
import { isVariable, variable, type Term } from '../logic/term.js';
import type { Draft, Step } from './plan.js';

/** A step that stands in for `source`, and counts under its name. */
export function stepOf(source: Draft, head: Atom, body: readonly Condition[]): Step {
  const level = body.some(isNegation) ? source.level : undefined;
  const { origin, partOf } = source;
  return { head: [head], body, label: ruleName(source), origin, partOf, level };
}

/** A step of a pass's own bookkeeping. */
export function helperStep(label: string, head: Atom, ...body: Condition[]): Step {
  return { head: [head], body, label: `(${label})` };
}

export function atomOver(predicate: string, names: Iterable<string>): Atom {
  return atom(predicate, ...Array.from(names, variable));
}

/** Variables that no source rule can hold. */
export function freshVariables(stem: string, count: number): Term[] {
  return Array.from({ length: count }, (_, serial) => variable(`#${stem}${serial}`));
}

export function withArg({ predicate, args }: Atom, column: number, term: Term): Atom {
  return atom(predicate, ...args.with(column, term));
}

export function mentions(conditions: readonly Condition[], name: string): boolean {
  return variablesOf(conditions).has(name);
}

/** The atoms, and those of the comparisons whose variables they bind. */
export function withBoundTests(
  atoms: readonly Atom[],
  conditions: readonly Condition[],
): Condition[] {
  const bound = variablesOf(atoms);
  return [
    ...atoms,
    ...conditions.filter(
      (condition) =>
        condition.kind === 'comparison' &&
        [...variablesOf([condition])].every((name) => bound.has(name)),
    ),
  ];
}

/** Drops the steps that repeat an earlier one up to the names of variables. */
export function withoutRepeats(steps: readonly Step[]): Step[] {
  const seen = new Set<string>();
  return steps.filter(({ head, body, unless }) => {
    const names = [...variablesOf([...head, ...body])];
    const keys = [...head, ...body, ...(unless ? [not(unless)] : [])].map((condition) =>
      conditionKey(
        mapTerms(condition, (term) =>
          isVariable(term) ? variable(`${names.indexOf(term.name)}`) : term,
        ),
      ),
    );
    return seen.size < seen.add(keys.join()).size;
  });
}

/** Above this many atoms, a reader's demands are made for each atom alone. */
export const MOST_CONTEXT_ATOMS = 8;
