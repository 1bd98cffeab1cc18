// `not` and aggregates are judged on all the data, and then stand still while facts come and go.
import { atomOver } from '../compiler/rewriting.js';
import type { Budget } from '../engine/budget.js';
import type { Table } from '../engine/storage/table.js';
import { boundVariables, isNonMonotonic, variablesOf } from '../logic/atom.js';
import type { Rule } from '../logic/rule.js';
import { everyRow } from '../reasoner/question.js';
import { distinctRows } from '../reasoner/listing/rows.js';
import type { Scope } from '../reasoner/scope.js';

export interface Monotone {
  /** The problem's, each in its place. A constraint keeps its variables, but not their order. */
  readonly rules: readonly Rule[];
  /** By the predicate that stands for a rule's `not`s and aggregates: the values that passed them. */
  readonly judged: ReadonlyMap<string, Table>;
}

const JUDGED = '#judged';

export const isJudged = (predicate: string): boolean => predicate.startsWith(JUDGED);

/** The scope has run all its levels. Fewer facts then give only firings that it has too. */
export async function monotoneRules(scope: Scope, budget: Budget): Promise<Monotone> {
  const rules = scope.problem.program.rules.toArray();
  const judged = new Map<string, Table>();
  for (const [place, { body }] of scope.program.rules.toArray().entries()) {
    if (!body.some(isNonMonotonic)) continue;
    const bound = boundVariables(body);
    const names = [...variablesOf(body.filter(isNonMonotonic))].filter((name) => bound.has(name));
    const passed = atomOver(`${JUDGED}${place}`, names);
    judged.set(
      passed.predicate,
      await scope.tentatively(async () =>
        distinctRows(await scope.rows(everyRow(body, names, budget))),
      ),
    );
    const others = rules[place].body.filter((part) => !isNonMonotonic(part));
    rules[place] = { ...rules[place], body: [...others, passed] };
  }
  return { rules, judged };
}
