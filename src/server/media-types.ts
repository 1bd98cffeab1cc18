// Content negotiation. In each table, the first type is the default.
import type { IncomingMessage } from 'node:http';
import Negotiator from 'negotiator';
import type { ResultFormat } from '../library/internal.js';
import { Refusal } from './refusal.js';

export const RESULT_TYPES: Readonly<Record<string, ResultFormat>> = {
  'application/sparql-results+json': 'json',
  'application/sparql-results+xml': 'xml',
  'text/csv': 'csv',
  'text/tab-separated-values': 'tsv',
  'application/json': 'json',
  'application/xml': 'xml',
  'text/xml': 'xml',
};

export const GRAPH_TYPES: Readonly<Record<string, string>> = {
  'text/turtle': 'turtle',
  'application/n-triples': 'ntriples',
  'application/rdf+xml': 'rdfxml',
  'application/ld+json': 'jsonld',
  'application/n-quads': 'ntriples',
  'application/trig': 'turtle',
  'text/n3': 'turtle',
  'text/plain': 'ntriples',
  'application/json': 'jsonld',
  'application/xml': 'rdfxml',
};

export const withCharset = (type: string): string => `${type}; charset=utf-8`;

/** The Content-Type that the client likes best, and its format. */
export function negotiate<Format>(
  { headers }: IncomingMessage,
  formats: Readonly<Record<string, Format>>,
): { type: string; format: Format } {
  const types = Object.keys(formats);
  const offers = types.map(withCharset);
  const type = new Negotiator({ headers: { accept: headers.accept || '*/*' } }).mediaType(offers);
  if (type === undefined)
    throw new Refusal(
      406,
      'the result has none of the accepted types',
      `Its types are ${types.join(', ')}.`,
    );
  return { type, format: formats[types[offers.indexOf(type)]] };
}

/** The best of the types that the client asks for by name. */
export function namedType(request: IncomingMessage, types: readonly string[]): string | undefined {
  return new Negotiator(request).mediaTypes().find((type) => types.includes(type));
}
