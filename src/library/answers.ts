// A query's results in RDF/JS terms.
import type * as RDF from '@rdfjs/types';
import { textTerm } from '../rdf/rdfjs.js';
import type { QueryResult, Status } from '../sparql/query.js';
import type { Batches, Row } from '../sparql/solutions.js';
import { quadOf, statusOf } from './results.js';
import type { Answers, Bindings, SparqlResult } from './types.js';

function answersOf<Answer>(
  status: Status,
  batches: Batches | readonly Row[][],
  convert: (row: Row) => Answer,
): Answers<Answer> {
  return {
    ...statusOf(status),
    get incomplete() {
      return status.incomplete;
    },
    async *[Symbol.asyncIterator]() {
      for await (const batch of batches) for (const row of batch) yield convert(row);
    },
  };
}

/** A question of yes or no has one answer that binds nothing, or none. */
export function bindingsOf(result: QueryResult): Bindings {
  const variables = result.form === 'bindings' ? result.variables : [];
  const batches = result.form === 'boolean' ? [result.value ? [[]] : []] : result.batches;
  const bind = (row: Row): Map<string, RDF.Term> =>
    new Map(
      row.flatMap((text, column) =>
        text === undefined ? [] : [[variables[column], textTerm(text)] as const],
      ),
    );
  return Object.assign(answersOf(result.status, batches, bind), {
    form: 'bindings' as const,
    variables,
  });
}

export function sparqlResultOf(result: QueryResult): SparqlResult {
  if (result.form === 'boolean')
    return { form: 'boolean', value: result.value, ...statusOf(result.status) };
  if (result.form === 'bindings') return bindingsOf(result);
  return Object.assign(
    answersOf(result.status, result.batches, (row) => quadOf(row as readonly string[])),
    { form: 'triples' as const },
  );
}
