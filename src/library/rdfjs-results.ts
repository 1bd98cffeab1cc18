// Results in RDF/JS terms, as the public interface gives them. `dictionary` is the model's.
import type * as RDF from '@rdfjs/types';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { callersLabel, textQuad, textTerm } from '../rdf/rdfjs.js';
import type { Row } from '../sparql/solutions.js';
import {
  textStatus,
  type Decision,
  type TextCause,
  type TextClash,
  type TextStatus,
} from './results.js';
import type { TextAnswers, TextListing } from './session.js';
import type * as Public from './types.js';

export const termsOf = (texts: readonly string[], dictionary: Dictionary): RDF.Term[] =>
  texts.map((text) => textTerm(text, dictionary));

const publicCauses = (causes: readonly TextCause[], dictionary: Dictionary): Public.Cause[] =>
  causes.map(({ triple, terms, ...cause }) => ({
    ...(triple && { triple: textQuad(triple, dictionary) }),
    ...(terms && { terms: termsOf(terms, dictionary) }),
    ...cause,
  }));

function publicClash(clash: TextClash, dictionary: Dictionary): Public.Clash {
  const { rule, triples, conditions, causes, minimal, hint } = clash;
  return {
    rule,
    triples: triples.map((triple) => textQuad(triple, dictionary)),
    conditions,
    ...(causes && { causes: publicCauses(causes, dictionary) }),
    ...(minimal === false && { minimal }),
    ...(hint !== undefined && { hint }),
  };
}

function publicStatus(
  { clash, clashes, unsatisfiable, ignored, ...status }: TextStatus,
  dictionary: Dictionary,
): Public.Status & Pick<Public.Consistency, 'clashes' | 'unsatisfiable'> {
  const named = (text: string): RDF.NamedNode => textTerm(text, dictionary) as RDF.NamedNode;
  return {
    ...status,
    ...(clash && { clash: publicClash(clash, dictionary) }),
    ...(clashes && { clashes: clashes.map((one) => publicClash(one, dictionary)) }),
    ...(unsatisfiable && {
      unsatisfiable: unsatisfiable.map((one) => ({
        ...one,
        class: named(one.class),
        causes: publicCauses(one.causes, dictionary),
      })),
    }),
    ...(ignored && {
      ignored: ignored.map((one) => ({
        ...one,
        triple: textQuad(one.triple, dictionary),
        construct: named(one.construct),
      })),
    }),
  };
}

/** The name that the caller's goal gave a blank node or a variable. */
const callersName = (name: string): string =>
  name.startsWith('_:') ? `_:${callersLabel(name)}` : name;

/** `Result` says which question was decided. */
export function publicDecision<Result extends Public.Entailment | Public.Consistency>(
  { witness, countermodel, ...status }: Decision,
  dictionary: Dictionary,
): Result {
  const bindings = Object.entries(witness ?? {}).map(
    ([name, text]) => [callersName(name), textTerm(text, dictionary)] as const,
  );
  return {
    ...publicStatus(status, dictionary),
    ...(witness !== undefined && { witness: witness && new Map(bindings) }),
    ...(countermodel && {
      countermodel: Object.entries(countermodel).map((pair) => termsOf(pair, dictionary)),
    }),
  } as Result;
}

export function rowsOf<Item>(
  { size, status, rows }: TextListing,
  dictionary: Dictionary,
  convert: (texts: string[], dictionary: Dictionary) => Item,
): Public.Rows<Item> {
  return {
    size,
    ...publicStatus(status, dictionary),
    *[Symbol.iterator]() {
      for (const texts of rows()) yield convert(texts, dictionary);
    },
  };
}

/** A question of yes or no has one answer that binds nothing, or none. */
function answersOf<Answer>(
  result: TextAnswers,
  dictionary: Dictionary,
  convert: (row: Row) => Answer,
): Public.Answers<Answer> {
  const batches = result.form === 'boolean' ? [result.value ? [[]] : []] : result.batches;
  return {
    ...publicStatus({ ...textStatus(result.status), ...result.findings }, dictionary),
    get incomplete() {
      return result.status.incomplete;
    },
    async *[Symbol.asyncIterator]() {
      for await (const batch of batches) for (const row of batch) yield convert(row);
    },
  };
}

export function bindingsOf(result: TextAnswers, dictionary: Dictionary): Public.Bindings {
  const variables = result.form === 'bindings' ? result.variables : [];
  const bind = (row: Row): Map<string, RDF.Term> =>
    new Map(
      row.flatMap((text, column) =>
        text === undefined ? [] : [[variables[column], textTerm(text, dictionary)] as const],
      ),
    );
  return Object.assign(answersOf(result, dictionary, bind), {
    form: 'bindings' as const,
    variables,
  });
}

export function sparqlResultOf(result: TextAnswers, dictionary: Dictionary): Public.SparqlResult {
  if (result.form === 'boolean')
    return {
      form: 'boolean',
      value: result.value,
      ...publicStatus({ ...textStatus(result.status), ...result.findings }, dictionary),
    };
  if (result.form === 'bindings') return bindingsOf(result, dictionary);
  return Object.assign(
    answersOf(result, dictionary, (row) => textQuad(row as readonly string[], dictionary)),
    { form: 'triples' as const },
  );
}
