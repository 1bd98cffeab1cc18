import type { Theory } from '../../../embedding/theory.js';
import type { Budget } from '../../../engine/budget.js';
import { atom } from '../../../logic/atom.js';
import { TERM } from '../../../logic/builtins.js';
import { DATA } from '../../../logic/molecule.js';
import { RDF } from '../../../logic/names.js';
import { literalText } from '../../../logic/term-text.js';
import { constant } from '../../../logic/term.js';
import { Graph } from '../../../rdf/graph.js';
import { Reasoner } from '../../../reasoner/reasoner.js';
import { textRows } from '../../lowering/flat-program.js';
import type { PlannedAtom, SparkPlan } from './plan.js';

/** The built-in predicates that the job computes for the terms of its input (spark/runtime/vocabulary.py). */
const COMPUTED_BUILTINS = [
  TERM,
  '$plainLiteral',
  '$membershipProperty',
  '$opaque',
  '$wellTyped',
  '$illTyped',
  '$region',
];

/** A string and an XML literal, which stand for the only two kinds of value that a job knows. */
const SAMPLES = { plain: literalText(''), xml: literalText('', `${RDF}XMLLiteral`) };

export interface GivenFacts {
  /** In the user's spellings. */
  readonly data: string[][];
  /** The user's tables, and the built-in facts that the job does not compute. */
  readonly tables: PlannedAtom[];
  /** The built-in facts about terms that only the goal has. A closure must not see them. */
  readonly ofGoal: PlannedAtom[];
}

/** Asks the embedding which region each kind of value has. Empty where the program reads no regions. */
export async function regionsOf(
  { source: { problem } }: Theory,
  budget: Budget,
): Promise<SparkPlan['regions']> {
  const bare = new Reasoner({ ...problem, graph: new Graph(), tables: undefined });
  const { tables, dictionary } = await bare.theory(
    [atom('#samples', ...Object.values(SAMPLES).map(constant))],
    budget,
  );
  const rows = tables.has('$region') ? textRows(tables.get('$region')!, dictionary) : [];
  const regionOf = (sample: string): string | undefined =>
    rows.find(([literal]) => literal === sample)?.[1];
  return { plain: regionOf(SAMPLES.plain), xml: regionOf(SAMPLES.xml) };
}

export async function givenFacts(theory: Theory, budget: Budget): Promise<GivenFacts> {
  const { problem } = theory.source;
  const data = textRows(problem.graph.triples, problem.graph.dictionary);
  const inData = new Set(data.flat());
  const factsOf = ({ tables, dictionary }: Theory): PlannedAtom[] =>
    [...tables]
      .flatMap(([predicate, table]) =>
        predicate === DATA ? [] : textRows(table, dictionary).map((row) => [predicate, ...row]),
      )
      .filter(([predicate, term]) => !COMPUTED_BUILTINS.includes(predicate) || !inData.has(term));
  if (theory.goal === undefined) return { data, tables: factsOf(theory), ofGoal: [] };
  const tables = factsOf(await new Reasoner(problem).theory(undefined, budget));
  const known = new Set(tables.map((fact) => fact.join('\t')));
  return { data, tables, ofGoal: factsOf(theory).filter((fact) => !known.has(fact.join('\t'))) };
}
