// The SPARQL 1.1 result formats, in pieces. Triples are N-Triples in place of TSV, arrays of three terms in JSON, and else three columns.
import { isXmlText } from '../datatypes/strings.js';
import { inputError } from '../logic/errors.js';
import {
  iriOf,
  isBlankText,
  isIriText,
  isTripleText,
  literalOf,
  literalText,
  tripleOf,
  XSD_STRING,
} from '../logic/term-text.js';
import { csvCell, csvField } from '../tables/cells.js';
import type { Batches, QueryResult, Row } from './solutions.js';

const ITS = 'http://www.w3.org/2005/11/its';
const TRIPLE_COLUMNS = ['subject', 'predicate', 'object'];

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

/** Unlike a table, the format has an IRI without its brackets. */
const csvTerm = (text = ''): string => (isIriText(text) ? csvField(iriOf(text)) : csvCell(text));

export async function* csvResults(result: QueryResult): AsyncIterable<string> {
  if (result.form === 'boolean') return yield `${result.value}\r\n`;
  yield `${(result.form === 'triples' ? TRIPLE_COLUMNS : result.variables).join(',')}\r\n`;
  yield* lines(result.batches, (row) => `${row.map(csvTerm).join(',')}\r\n`);
}

function xmlText(text: string): string {
  if (!isXmlText(text))
    throw inputError(`XML cannot hold a character of ${literalText(text.slice(0, 100))}`, {
      hint: 'Write the results as JSON or TSV.',
    });
  return text.replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function xmlTerm(text: string): string {
  if (isIriText(text)) return `<uri>${xmlText(iriOf(text))}</uri>`;
  if (isBlankText(text)) return `<bnode>${text.slice(2)}</bnode>`;
  if (isTripleText(text)) {
    const parts = tripleOf(text).map(
      (part, at) => `<${TRIPLE_COLUMNS[at]}>${xmlTerm(part)}</${TRIPLE_COLUMNS[at]}>`,
    );
    return `<triple>${parts.join('')}</triple>`;
  }
  const { lexical, datatype, language, direction } = literalOf(text);
  const typed = datatype === XSD_STRING ? '' : ` datatype="${xmlText(datatype)}"`;
  const directed = direction && ` xmlns:its="${ITS}" its:version="2.0" its:dir="${direction}"`;
  return `<literal${language === '' ? typed : ` xml:lang="${language}"${directed}`}>${xmlText(lexical)}</literal>`;
}

export async function* xmlResults(result: QueryResult): AsyncIterable<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';
  if (result.form === 'boolean')
    return yield `  <head/>\n  <boolean>${result.value}</boolean>\n</sparql>\n`;
  const names = result.form === 'triples' ? TRIPLE_COLUMNS : result.variables;
  const binding = (text: string | undefined, column: number): string =>
    text === undefined ? '' : `<binding name="${names[column]}">${xmlTerm(text)}</binding>`;
  yield `  <head>${names.map((name) => `<variable name="${name}"/>`).join('')}</head>\n  <results>\n`;
  yield* lines(result.batches, (row) => `    <result>${row.map(binding).join('')}</result>\n`);
  yield '  </results>\n</sparql>\n';
}

/** By the format's name. */
export const RESULT_WRITERS = {
  tsv: tsvResults,
  csv: csvResults,
  json: jsonResults,
  xml: xmlResults,
};
export type ResultFormat = keyof typeof RESULT_WRITERS;
