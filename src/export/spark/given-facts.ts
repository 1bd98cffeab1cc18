import type { Theory } from '../../embedding/theory.js';
import type { Budget } from '../../engine/budget.js';
import type { Dictionary } from '../../engine/dictionary.js';
import type { Table } from '../../engine/table.js';
import { TERM } from '../../logic/builtins.js';
import { DATA } from '../../logic/molecule.js';
import { Reasoner } from '../../reasoner/reasoner.js';
import type { PlannedAtom } from './plan.js';

/** The built-in predicates that the job computes for the terms of its input (spark/runtime/vocabulary.py). */
export const COMPUTED_BUILTINS = [TERM, '$plainLiteral', '$membershipProperty', '$opaque', '$wellTyped', '$illTyped'];

export interface GivenFacts {
  /** In the user's spellings. */
  readonly data: string[][];
  /** The user's tables, and the built-in facts that the job does not compute. */
  readonly tables: PlannedAtom[];
  /** The built-in facts about terms that only the goal has. A closure must not see them. */
  readonly ofGoal: PlannedAtom[];
}

function rowsOf({ arity, size, rows }: Table, dictionary: Dictionary): string[][] {
  return Array.from({ length: size }, (_, row) => Array.from(rows.subarray(row * arity, (row + 1) * arity), (id) => dictionary.text(id)));
}

export async function givenFacts(theory: Theory, budget: Budget): Promise<GivenFacts> {
  const { problem } = theory.source;
  const data = rowsOf(problem.graph.triples, problem.graph.dictionary);
  const inData = new Set(data.flat());
  const factsOf = ({ tables, dictionary }: Theory): PlannedAtom[] =>
    [...tables]
      .flatMap(([predicate, table]) => (predicate === DATA ? [] : rowsOf(table, dictionary).map((row) => [predicate, ...row])))
      .filter(([predicate, term]) => !COMPUTED_BUILTINS.includes(predicate) || !inData.has(term));
  if (theory.goal === undefined) return { data, tables: factsOf(theory), ofGoal: [] };
  const tables = factsOf(await new Reasoner({ ...problem, program: { ...problem.program, goal: undefined } }).theory(undefined, budget));
  const known = new Set(tables.map((fact) => fact.join('\t')));
  return { data, tables, ofGoal: factsOf(theory).filter((fact) => !known.has(fact.join('\t'))) };
}
