import type { ProcedureSpec } from '../engine/procedures.js';
import {
  atom,
  conditionKey,
  mapTerms,
  termsOf,
  variablesOf,
  type Atom,
  type Condition,
} from '../logic/atom.js';
import { ruleName, type Rule } from '../logic/rule.js';
import { isVariable, variable, type Term } from '../logic/term.js';

/** A rule with one head, as the passes hand it on. Predicates that a pass makes up start with `#`. */
export interface Step extends Rule {
  readonly head: readonly [Atom];
  /** The rule as written, where this one comes from a single one. */
  readonly origin?: Rule;
  /** For a rule with `not`: the negation level from which it runs. */
  readonly level?: number;
}

/**
 * A pass that leaves some conclusions implicit. Its rules derive only facts of the original model,
 * and enough of them that the rest can be had on demand.
 */
export interface Deferral {
  readonly steps: readonly Step[];
  readonly procedures: readonly ProcedureSpec[];
  /** Rules that store every fact that one more rule, such as a goal, needs to read. */
  readonly demand: (reader: Step) => Step[];
  /** Stages that, each run to its fixpoint and with no other rule, store all the implicit facts of a predicate. */
  readonly expansion: (predicate: string) => Step[][];
}

/** A step that stands in for `source`, and counts under its name. */
export function stepOf(source: Rule | Step, head: Atom, body: readonly Condition[]): Step {
  const origin = 'origin' in source ? source.origin : source;
  return {
    head: [head],
    body,
    label: ruleName(source),
    origin,
    level: body.some(({ kind }) => kind === 'not') && 'level' in source ? source.level : undefined,
  };
}

/** A step of a pass's own bookkeeping. */
export function helperStep(label: string, head: Atom, ...body: Condition[]): Step {
  return { head: [head], body, label: `(${label})`, origin: undefined };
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

export function rename<C extends Condition>(condition: C, from: string, to: Term): C {
  return mapTerms(condition, (term) => (isVariable(term) && term.name === from ? to : term));
}

export function mentions(conditions: readonly Condition[], name: string): boolean {
  return conditions.some((condition) =>
    termsOf(condition).some((term) => isVariable(term) && term.name === name),
  );
}

/** How often each variable stands in the step, head included. */
export function occurrences({ head, body }: Step): Map<string, number> {
  const counts = new Map<string, number>();
  for (const condition of [...head, ...body]) {
    for (const term of termsOf(condition))
      if (isVariable(term)) counts.set(term.name, (counts.get(term.name) ?? 0) + 1);
  }
  return counts;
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
  return steps.filter(({ head, body }) => {
    const names = [...variablesOf([...head, ...body])];
    const keys = [...head, ...body].map((condition) =>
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
