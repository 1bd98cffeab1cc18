// Results in RDF/JS terms, as the public interface gives them.
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import { textTerm } from '../rdf/rdfjs.js';
import type { QueryResult } from '../sparql/query.js';
import type { Row } from '../sparql/solutions.js';
import { textStatus, type Decision, type TextStatus } from './results.js';
import type { TextListing } from './session.js';
import type * as Public from './types.js';

export const termsOf = (texts: readonly string[]): RDF.Term[] => texts.map(textTerm);

/** A generalized triple too: RDF/JS has no factory for those. */
export function quadOf(texts: readonly string[]): RDF.Quad {
  const [subject, predicate, object] = termsOf(texts);
  return DataFactory.quad(
    subject as RDF.Quad_Subject,
    predicate as RDF.Quad_Predicate,
    object as RDF.Quad_Object,
  );
}

function publicStatus({ clash, ...status }: TextStatus): Public.Status {
  if (clash === undefined) return status;
  const { rule, triples, conditions } = clash;
  return { ...status, clash: { rule, triples: triples.map(quadOf), conditions } };
}

/** The name that the caller's goal gave a blank node or a variable. */
const callersName = (name: string): string =>
  name.startsWith('_:') ? `_:${textTerm(name).value}` : name;

/** `Result` says which question was decided. */
export function publicDecision<Result extends Public.Entailment | Public.Consistency>({
  witness,
  countermodel,
  ...status
}: Decision): Result {
  const bindings = Object.entries(witness ?? {}).map(
    ([name, text]) => [callersName(name), textTerm(text)] as const,
  );
  return {
    ...publicStatus(status),
    ...(witness !== undefined && { witness: witness && new Map(bindings) }),
    ...(countermodel && { countermodel: Object.entries(countermodel).map(termsOf) }),
  } as Result;
}

export function rowsOf<Item>(
  { size, status, rows }: TextListing,
  convert: (texts: string[]) => Item,
): Public.Rows<Item> {
  return {
    size,
    ...publicStatus(status),
    *[Symbol.iterator]() {
      for (const texts of rows()) yield convert(texts);
    },
  };
}

/** A question of yes or no has one answer that binds nothing, or none. */
function answersOf<Answer>(
  result: QueryResult,
  convert: (row: Row) => Answer,
): Public.Answers<Answer> {
  const batches = result.form === 'boolean' ? [result.value ? [[]] : []] : result.batches;
  return {
    ...publicStatus(textStatus(result.status)),
    get incomplete() {
      return result.status.incomplete;
    },
    async *[Symbol.asyncIterator]() {
      for await (const batch of batches) for (const row of batch) yield convert(row);
    },
  };
}

export function bindingsOf(result: QueryResult): Public.Bindings {
  const variables = result.form === 'bindings' ? result.variables : [];
  const bind = (row: Row): Map<string, RDF.Term> =>
    new Map(
      row.flatMap((text, column) =>
        text === undefined ? [] : [[variables[column], textTerm(text)] as const],
      ),
    );
  return Object.assign(answersOf(result, bind), { form: 'bindings' as const, variables });
}

export function sparqlResultOf(result: QueryResult): Public.SparqlResult {
  if (result.form === 'boolean')
    return { form: 'boolean', value: result.value, ...publicStatus(textStatus(result.status)) };
  if (result.form === 'bindings') return bindingsOf(result);
  return Object.assign(
    answersOf(result, (row) => quadOf(row as readonly string[])),
    { form: 'triples' as const },
  );
}
