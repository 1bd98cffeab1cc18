import { Parser } from 'n3';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../src/logic/errors.js';
import { OWL, RDF, RDFS, XSD } from '../../src/logic/names.js';
import { GraphPicker, namedQuads } from '../../src/rdf/named-graphs.js';
import { Graph } from '../../src/rdf/graph.js';
import { readBytes } from '../../src/rdf/read.js';
import { canonicalText } from '../../src/rdf/terms.js';
import { rowsIn } from '../../src/reasoner/listing/rows.js';
import { unlabelled } from '../support/isomorphism.js';

export const TURTLE = `@prefix : <http://e/> . @prefix rdf: <${RDF}> . @prefix rdfs: <${RDFS}> . @prefix owl: <${OWL}> . @prefix xsd: <${XSD}> .\n`;

export const xml = (body, prologue = '') =>
  `${prologue}<rdf:RDF xmlns:rdf="${RDF}" xmlns:e="http://e/">\n${body}\n</rdf:RDF>\n`;
export const aboutS = (properties, prologue?) =>
  xml(`<rdf:Description rdf:about="http://e/s">${properties}</rdf:Description>`, prologue);

const shorten = (text) =>
  text
    .replace(/<http:\/\/e\/(.*?)>/g, ':$1')
    .replace(`<${RDF}`, '<rdf:')
    .replace(`<${XSD}`, '<xsd:');

/** In the order read, with `<http://e/a>` as `:a`. */
export function triplesOf({ triples: { rows, size }, dictionary }) {
  return Array.from({ length: size }, (_, row) =>
    Array.from(rows.subarray(3 * row, 3 * row + 3), (id) => shorten(dictionary.text(id))).join(' '),
  );
}

/** Whether its named graphs are those that N3.js finds in these N-Quads. */
export function hasGraphsOf(graph: Graph, quads: string): boolean {
  const actual = rowsIn(namedQuads(graph)).map((row) =>
    Array.from(row, (id) => graph.dictionary.text(id)),
  );
  const expected = new Parser({ format: 'N-Quads' })
    .parse(quads)
    .filter((quad) => quad.graph.termType !== 'DefaultGraph')
    .map((quad) =>
      [quad.subject, quad.predicate, quad.object, quad.graph].map((term) =>
        canonicalText(term, (label) => label),
      ),
    );
  return isDeepStrictEqual(unlabelled(actual), unlabelled(expected));
}

/** Reads a file that comes in chunks of that size. */
export async function read(
  name,
  contents,
  { chunkSize = 1 << 16, graph: picked = undefined, ...options } = {},
) {
  const bytes = Buffer.from(contents);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, index) =>
    bytes.subarray(index * chunkSize, (index + 1) * chunkSize),
  );
  const graph = new Graph();
  const said = [];
  const picker = picked && new GraphPicker([picked]);
  await readBytes(graph, name, chunks, {
    base: 'http://e/',
    report: (diagnostic) => said.push(diagnostic),
    wantsGraph: picker?.wants,
    ...options,
  });
  picker?.pick(graph, graph.prefixes);
  return { graph, said, triples: triplesOf(graph) };
}

/** The message of the InputError, as `file:line: cause`, and its hint. */
export async function failureOf(work) {
  try {
    await work;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ file, line, message, hint }] = error.diagnostics;
    return `${file}:${line}: ${message}${hint ? ` (${hint})` : ''}`;
  }
  return 'no error';
}
