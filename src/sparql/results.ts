// The SPARQL 1.1 result formats, in pieces. Triples have none: they are N-Triples, or in JSON arrays of three terms.
import {
  iriOf,
  isBlankText,
  isIriText,
  isTripleText,
  literalOf,
  tripleOf,
  XSD_STRING,
} from '../logic/term-text.js';
import type { QueryResult } from './query.js';
import type { Batches, Row } from './solutions.js';

async function* lines(batches: Batches, lineOf: (row: Row) => string): AsyncIterable<string> {
  for await (const batch of batches) if (batch.length > 0) yield batch.map(lineOf).join('');
}

export async function* tsvResults(result: QueryResult): AsyncIterable<string> {
  if (result.form === 'boolean') return yield `${result.value}\n`;
  if (result.form === 'triples')
    return yield* lines(result.batches, (triple) => `${triple.join(' ')} .\n`);
  yield `${result.variables.map((name) => `?${name}`).join('\t')}\n`;
  yield* lines(result.batches, (row) => `${row.join('\t')}\n`);
}

function jsonTerm(text: string): object {
  if (isIriText(text)) return { type: 'uri', value: iriOf(text) };
  if (isBlankText(text)) return { type: 'bnode', value: text.slice(2) };
  if (isTripleText(text)) {
    const [subject, predicate, object] = tripleOf(text).map(jsonTerm);
    return { type: 'triple', value: { subject, predicate, object } };
  }
  const { lexical, datatype, language, direction } = literalOf(text);
  return {
    type: 'literal',
    value: lexical,
    ...(language !== '' ? { 'xml:lang': language } : datatype !== XSD_STRING && { datatype }),
    ...(direction !== '' && { 'its:dir': direction }),
  };
}

async function* jsonList(
  opening: string,
  batches: Batches,
  itemOf: (row: Row) => unknown,
  closing: string,
): AsyncIterable<string> {
  let count = 0;
  yield `{\n  ${opening}[`;
  yield* lines(batches, (row) => `${count++ === 0 ? '' : ','}\n    ${JSON.stringify(itemOf(row))}`);
  yield `${count === 0 ? '' : '\n  '}]${closing}\n}\n`;
}

export async function* jsonResults(result: QueryResult): AsyncIterable<string> {
  if (result.form === 'boolean') return yield `{\n  "head": {},\n  "boolean": ${result.value}\n}\n`;
  if (result.form === 'triples')
    return yield* jsonList('"triples": ', result.batches, (triple) => triple, '');
  const { variables, batches } = result;
  const bindingOf = (row: Row): object =>
    Object.fromEntries(
      row.flatMap((text, column) =>
        text === undefined ? [] : [[variables[column], jsonTerm(text)]],
      ),
    );
  yield* jsonList(
    `"head": {"vars": ${JSON.stringify(variables)}},\n  "results": {"bindings": `,
    batches,
    bindingOf,
    '}',
  );
}
