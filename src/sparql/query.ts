// The answers to a pattern are the bindings under which it is entailed (de Bruijn, Franconi and Tessaris, Definition 4).
import { Budget } from '../engine/budget.js';
import { boundVariables, variablesOf, type Atom } from '../logic/atom.js';
import { LimitError, type Report } from '../logic/errors.js';
import type { Goal } from '../logic/program.js';
import { isAnonymous } from '../logic/term.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Entailment, Listing } from '../reasoner/results.js';
import { hasLiteralSubject, legalMatches, restrictionsOf } from './basic.js';
import type { BasicQuery, SparqlQuery } from './parse.js';
import {
  batchesOf,
  distinct,
  groundOnly,
  instantiated,
  sliced,
  type Batches,
} from './solutions.js';
import type { QueryText } from './syntax.js';

export type { QueryText, SparqlQuery };

export interface QueryOptions {
  /** Drops the answers that hold a blank node. */
  readonly ground?: boolean;
}

/** `incomplete` is final only once the rows have been read. */
export type Status = Omit<Listing, 'table'>;

/** The rows can be read once. Those of `triples` have three terms. Inconsistent data has no rows, and the answer false. */
export type QueryResult =
  | {
      readonly form: 'bindings';
      readonly status: Status;
      readonly variables: readonly string[];
      readonly batches: Batches;
    }
  | { readonly form: 'triples'; readonly status: Status; readonly batches: Batches }
  | { readonly form: 'boolean'; readonly status: Status; readonly value: boolean };

interface Solutions {
  readonly status: Status;
  readonly variables: readonly string[];
  readonly batches: Batches;
}

const statusOf = ({ consistent, clash, reason, incomplete }: Status): Status => ({
  consistent,
  clash,
  reason,
  incomplete,
});

/** A guess is never given as false. */
function booleanOf({ verdict, consistent, clash, reason }: Entailment): QueryResult {
  if (verdict === 'unknown') throw new LimitError(`the answer is unknown: ${reason}`);
  return {
    form: 'boolean',
    status: { consistent, clash, reason },
    value: verdict === 'entailed' && consistent !== false,
  };
}

/** The set of answers to a rule body, over its named variables. One without any is a question of yes or no. */
export async function runWhere(
  reasoner: Reasoner,
  body: Goal,
  options: QueryOptions = {},
  budget = new Budget(),
): Promise<QueryResult> {
  const bound = boundVariables(body);
  const variables = [...variablesOf(body)].filter((name) => bound.has(name) && !isAnonymous(name));
  if (variables.length === 0) return booleanOf(await reasoner.entails(body, budget));
  const listing = await reasoner.answers(body, variables, budget);
  const batches = batchesOf(
    listing.table,
    [...variables.keys()],
    reasoner.problem.graph.dictionary,
    budget,
  );
  return {
    form: 'bindings',
    status: statusOf(listing),
    variables,
    batches: options.ground ? groundOnly(batches) : batches,
  };
}

/** Parses a query, and loads Comunica if it needs that: so a query's errors come before any reasoning. */
export async function prepareSparql(source: QueryText, report?: Report): Promise<SparqlQuery> {
  const query = (await import('./parse.js')).parseSparql(source, report);
  if (query.basic === undefined) await (await import('./comunica.js')).loadComunica(source.name);
  return query;
}

/** One match is enough, unless it is not legal RDF. */
async function askBasic(
  reasoner: Reasoner,
  pattern: readonly Atom[],
  budget: Budget,
): Promise<QueryResult> {
  const entailment = await reasoner.entails(pattern, budget);
  const { verdict, consistent, witness } = entailment;
  const selection = { pattern, projected: [], distinct: true, enough: 1 };
  const isLegal =
    !hasLiteralSubject(pattern) &&
    [...restrictionsOf(selection)].every(
      ([name, allows]) => witness?.has(name) && allows(witness.get(name)!.charCodeAt(0)),
    );
  if (verdict !== 'entailed' || consistent === false || isLegal) return booleanOf(entailment);
  const listing = await legalMatches(reasoner, selection, budget);
  return askedOf(listing.table.size > 0, listing);
}

function askedOf(value: boolean, status: Status): QueryResult {
  if (!value && status.incomplete !== undefined)
    throw new LimitError(`the answer is unknown: ${status.incomplete}`);
  return { form: 'boolean', status: statusOf(status), value };
}

async function solveBasic(
  reasoner: Reasoner,
  { pattern, variables, distinct }: BasicQuery,
  { offset, limit }: SparqlQuery,
  { ground }: QueryOptions,
  budget: Budget,
): Promise<Solutions> {
  const inPattern = variablesOf(pattern);
  const projected = variables.filter((name) => inPattern.has(name));
  const enough = offset === 0 && limit === Infinity ? undefined : offset + limit;
  const listing = await legalMatches(
    reasoner,
    { pattern, projected, distinct, ground, enough },
    budget,
  );
  const columns = variables.map((name) => projected.indexOf(name));
  return {
    status: statusOf(listing),
    variables,
    batches: batchesOf(listing.table, columns, reasoner.problem.graph.dictionary, budget),
  };
}

function finished(
  { form, template, offset, limit }: SparqlQuery,
  { status, variables, batches }: Solutions,
  { ground }: QueryOptions,
): QueryResult {
  const rows = sliced(
    ground ? groundOnly(batches) : batches,
    offset,
    status.consistent === false ? 0 : limit,
  );
  if (form === 'select') return { form: 'bindings', status, variables, batches: rows };
  return {
    form: 'triples',
    status,
    batches: distinct(template === undefined ? rows : instantiated(rows, variables, template)),
  };
}

async function delegate(
  reasoner: Reasoner,
  query: SparqlQuery,
  options: QueryOptions,
  budget: Budget,
): Promise<QueryResult> {
  const { Delegation, loadComunica } = await import('./comunica.js');
  const delegation = new Delegation(await loadComunica(query.source.name), reasoner, query, budget);
  const { consistent, clash, reason, incomplete } = await reasoner.answers([], [], budget);
  const status: Status = {
    consistent,
    clash,
    reason,
    get incomplete() {
      return incomplete ?? delegation.source.incomplete;
    },
  };
  if (query.form === 'ask')
    return askedOf(consistent !== false && (await delegation.ask()), status);
  if (query.form === 'describe')
    return finished(
      { ...query, offset: 0, limit: Infinity },
      { status, variables: [], batches: delegation.describe() },
      options,
    );
  return finished(query, { status, ...(await delegation.select()) }, options);
}

export async function runSparql(
  reasoner: Reasoner,
  query: SparqlQuery,
  options: QueryOptions = {},
  budget = new Budget(),
): Promise<QueryResult> {
  if (query.basic === undefined) return delegate(reasoner, query, options, budget);
  if (query.form === 'ask') return askBasic(reasoner, query.basic.pattern, budget);
  return finished(query, await solveBasic(reasoner, query.basic, query, options, budget), {});
}
