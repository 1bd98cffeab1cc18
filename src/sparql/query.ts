// The answers to a pattern are the bindings under which it is entailed (de Bruijn, Franconi and Tessaris, Definition 4).
import { Budget } from '../engine/budget.js';
import { Relation } from '../engine/storage/relation.js';
import { boundVariables, variablesOf } from '../logic/atom.js';
import { LimitError, type Report } from '../logic/errors.js';
import type { Goal } from '../logic/program.js';
import { isAnonymous } from '../logic/term.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Listing } from '../reasoner/results.js';
import { batchesOf, groundOnly, type QueryResult, type RunOptions } from './solutions.js';
import { respelling, spellersOf, spellingsOf } from './spelling.js';
import type { SparqlQuery } from './syntax/parse.js';
import type { QueryText } from './syntax/tree.js';

export type { QueryResult, QueryText, SparqlQuery };

export type QueryOptions = RunOptions;

/** The answers, with each value spelled as the input's triples spell it. */
async function spelledAnswers(
  reasoner: Reasoner,
  body: Goal,
  variables: readonly string[],
  budget: Budget,
): Promise<Listing> {
  const spellings = await spellingsOf(reasoner, budget);
  if (spellings === undefined) return reasoner.answers(body, variables, budget);
  const listed = [...new Set([...variables, ...variablesOf(spellersOf(body, variables))])];
  const listing = await reasoner.answers(body, listed, budget);
  const { rows, size, arity } = listing.table;
  const table = new Relation('', variables.length);
  const add = respelling(spellings, reasoner, body, listed, table.add.bind(table));
  for (let row = 0; row < size; row++) add(rows, row * arity);
  return { ...listing, table };
}

/** The columns of a rule body's answers. */
export function answerVariables(body: Goal): string[] {
  const bound = boundVariables(body);
  return [...variablesOf(body)].filter((name) => bound.has(name) && !isAnonymous(name));
}

/** The set of answers to a rule body, over its named variables. One without any is a question of yes or no. */
export async function runWhere(
  reasoner: Reasoner,
  body: Goal,
  options: QueryOptions = {},
  budget = new Budget(),
): Promise<QueryResult> {
  const variables = answerVariables(body);
  if (variables.length === 0) {
    const { verdict, consistent, clash, reason } = await reasoner.entails(body, budget);
    // A guess is never given as false.
    if (verdict === 'unknown') throw new LimitError(`the answer is unknown: ${reason}`);
    const value = verdict === 'entailed' && consistent !== false;
    return { form: 'boolean', status: { consistent, clash, reason }, value };
  }
  const { table, ...status } = await spelledAnswers(reasoner, body, variables, budget);
  const batches = batchesOf(
    table,
    [...variables.keys()],
    reasoner.problem.graph.dictionary,
    budget,
  );
  return {
    form: 'bindings',
    status,
    variables,
    batches: options.ground ? groundOnly(batches) : batches,
  };
}

/** Parses a query, so that its errors come before any reasoning. */
export async function prepareSparql(source: QueryText, report?: Report): Promise<SparqlQuery> {
  return (await import('./syntax/parse.js')).parseSparql(source, report);
}

export async function runSparql(
  reasoner: Reasoner,
  query: SparqlQuery,
  options: QueryOptions = {},
  budget = new Budget(),
): Promise<QueryResult> {
  return (await import('./run.js')).runQuery(reasoner, query, options, budget);
}
