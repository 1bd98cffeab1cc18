// Holds the RDF/XML or the JSON-LD reader against another library, on generated documents. Mutated
// ones must give a diagnostic or triples, and the same outcome however the bytes are cut.
// Usage: npm run fuzz:rdfxml -- SECONDS SEED, or npm run fuzz:jsonld -- SECONDS SEED
import type * as RDF from '@rdfjs/types';
import fc from 'fast-check';
import { JsonLdParser } from 'jsonld-streaming-parser';
import { deepStrictEqual } from 'node:assert';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { InputError } from '../src/logic/errors.js';
import { ByteStream } from '../src/rdf/byte-stream.js';
import { Graph } from '../src/rdf/graph.js';
import { readJsonLd } from '../src/rdf/json-ld/read.js';
import { readRdfXml } from '../src/rdf/rdf-xml/read.js';
import { Source } from '../src/rdf/source.js';
import { canonicalText } from '../src/rdf/terms.js';
import { unlabelled } from '../test/support/isomorphism.js';
import {
  jsonLdDocuments,
  JSON_LD_SCRAPS,
  RDF_XML_SCRAPS,
  rdfXmlDocuments,
} from './fuzz/documents.js';

const BASE = 'http://e/folder/file';
const [format, seconds = '30', seed = '1'] = process.argv.slice(2);
const isXml = format === 'rdfxml';

/** The sorted triples, or undefined for a refusal. */
async function ours(bytes: Uint8Array, cut: number): Promise<string[] | undefined> {
  const graph = new Graph();
  const source = new Source(graph, 'fuzz', { base: BASE });
  const stream = ByteStream.of([bytes].values());
  try {
    await (isXml ? readRdfXml(source, stream) : readJsonLd(source, stream, cut));
  } catch (error) {
    if (error instanceof InputError && error.diagnostics[0].line !== undefined) return undefined;
    throw error;
  }
  const { triples, dictionary } = graph;
  return unlabelled(
    Array.from({ length: triples.size }, (_, row) =>
      Array.from(triples.rows.subarray(3 * row, 3 * row + 3), (id) => dictionary.text(id)),
    ),
  );
}

function theirs(text: string): Promise<string[]> {
  const parser = isXml ? new RdfXmlParser({ baseIRI: BASE }) : new JsonLdParser({ baseIRI: BASE });
  const rows: string[][] = [];
  return new Promise((resolve, reject) => {
    parser.on('data', ({ subject, predicate, object }: RDF.Quad) =>
      rows.push([subject, predicate, object].map((term) => canonicalText(term, (label) => label))),
    );
    parser.on('error', reject);
    parser.on('end', () => resolve(unlabelled(rows)));
    parser.end(text);
  });
}

const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(6),
    fc.constantFrom('', '\xff', ...(isXml ? RDF_XML_SCRAPS : JSON_LD_SCRAPS)),
  ),
  { minLength: 1, maxLength: 3 },
);

let count = 0;
await fc.assert(
  fc.asyncProperty(
    isXml ? rdfXmlDocuments : jsonLdDocuments,
    fc.array(edits, { minLength: 8 }),
    fc.integer({ min: 1, max: 60 }),
    async (text, mutations, cut) => {
      count++;
      deepStrictEqual(await ours(Buffer.from(text), cut), await theirs(text));
      for (const mutation of mutations) {
        let mutated = Buffer.from(text).toString('latin1');
        for (const [place, dropped, scrap] of mutation) {
          // Most faults in the middle of a word say nothing new, so an edit goes to a delimiter.
          const from = place % mutated.length;
          const at = from + (dropped > 4 ? 0 : mutated.slice(from).search(/[ >{[]|$/) + 1);
          mutated = mutated.slice(0, at) + scrap + mutated.slice(at + Math.max(0, dropped - 3));
        }
        const bytes = Buffer.from(mutated, 'latin1');
        const whole = await ours(bytes, 1 << 16);
        if (!isXml) deepStrictEqual(await ours(bytes, cut), whole);
      }
    },
  ),
  { seed: Number(seed), numRuns: Infinity, interruptAfterTimeLimit: 1000 * Number(seconds) },
);
console.log(`${count} documents and their mutations gave only triples and diagnostics.`);
