// Feeds the reader of Turtle and TriG generated and mutated documents, in windows of any size:
// `npm run fuzz:turtle -- [SECONDS] [SEED]`. The window must not matter, a generated document must
// be read, and what is read must be what N3.js reads. N3.js accepts more than the grammar does.
import { deepStrictEqual, ok } from 'node:assert';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { Parser } from 'n3';
import { InputError } from '../src/logic/errors.js';
import { RDF, XSD } from '../src/logic/names.js';
import { ByteStream } from '../src/rdf/byte-stream.js';
import { factoryFor } from '../src/rdf/factory.js';
import { Graph } from '../src/rdf/graph.js';
import { Source } from '../src/rdf/source.js';
import { readTurtle } from '../src/rdf/turtle/read.js';
import { unlabelled } from '../test/support/isomorphism.js';

type Text = fc.Arbitrary<string>;

const BASE = 'http://e/a/b';
const PROLOGUE = `@prefix : <http://e/> . PREFIX é.x: <n#> prefix xsd: <${XSD}>\n`;

const { constantFrom: any, oneof, tuple } = fc;
const gap = any(' ', ' ', ' ', '\n', '\t ', '\r\n', '\r', ' # é "<\n');
const joined = (...parts: (Text | string)[]): Text =>
  tuple(...parts.map((part) => (typeof part === 'string' ? any(part) : part))).map((all) =>
    all.join(''),
  );
const spaced = (...parts: (Text | string)[]): Text =>
  joined(...parts.flatMap((part) => [part, gap]));
const some = (...texts: string[]): Text => fc.string({ unit: any(...texts), maxLength: 4 });
const several = (text: Text, separator: string, minLength = 1): Text =>
  fc.array(text, { minLength, maxLength: 3 }).map((texts) => texts.join(separator));

const iri = oneof(
  joined(any('<http://e/', '<a:', '<', '<../', '<#'), some(...'ab1%=é😀', '\\u0041'), '>'),
  joined(any(':', 'é.x:'), any('a', '1', '_', 'é', '%41', '\\.'), some(...'ab1-:·😀', '.x', '\\~')),
  any(':', ':s', ':p'),
);
const blank = joined(any('_:a', '_:1', '_:é'), some(...'a1-_é', '.x'));
const characters = [...'a <#.é😀\t\x7f', '\\n', '\\"', "\\'", '\\\\', '\\u0061', '\\U0001F600'];
const literal = oneof(
  joined(
    oneof(
      joined('"', some(...characters, "'"), '"'),
      joined("'", some(...characters, '"'), "'"),
      joined('"""', some(...characters, '\n', '\r', '""a', "'''"), '"""'),
      joined("'''", some(...characters, '\n', "'a", '"""'), "'''"),
    ),
    oneof(any('', '', '@en', '@EN-gb', '@ar--rtl', '^^xsd:string'), joined('^^', iri)),
  ),
  any('1', '-0', '+12', '1.50', '.5', '1e0', '-1.E+2', '.1e-3', 'true', 'false'),
);
const resource = oneof(iri, blank, any('[]', '[ ]'));
const verb = oneof(iri, any('a'));

const { triples } = fc.letrec<Record<string, string>>((tie) => {
  const rarely = (usual: Text, ...nested: Text[]): Text =>
    oneof({ maxDepth: 3, depthIdentifier: 'nesting' }, { arbitrary: usual, weight: 6 }, ...nested);
  const simple = oneof(resource, literal);
  const reifier = spaced('~', oneof(iri, blank));
  return {
    term: spaced('<<(', resource, verb, rarely(simple, tie('term')), ')>>'),
    reified: spaced(
      '<<',
      rarely(resource, tie('reified')),
      verb,
      rarely(simple, tie('term'), tie('reified')),
      oneof(any(''), reifier),
      '>>',
    ),
    list: spaced('(', several(tie('object'), ' ', 0), ')'),
    nested: spaced('[', tie('properties'), ']'),
    object: rarely(simple, tie('list'), tie('nested'), tie('term'), tie('reified')),
    annotation: rarely(any(''), spaced(oneof(any(''), reifier), '{|', tie('properties'), '|}')),
    properties: several(spaced(verb, several(spaced(tie('object'), tie('annotation')), ',')), ';'),
    triples: oneof(
      spaced(
        rarely(resource, tie('list'), tie('nested'), tie('reified')),
        tie('properties'),
        any('', ';', ';;'),
      ),
      tie('nested'),
    ),
  };
});
const statement = oneof(
  { arbitrary: spaced(triples, '.'), weight: 5 },
  spaced(oneof(any(''), spaced(any('', 'GRAPH'), resource)), '{', several(triples, '. ', 0), '}'),
  any('@base <c/> .', 'BASE <http://f/g/>', '@prefix : <other/> .', 'VERSION "1.2"'),
);

const FRAGMENTS = [
  ...[
    '',
    ...'<>"\'\\^@.-_:#%[](){}~|;, \n\r\0aeZ9é\u00a0',
    '\\u',
    '\\uD800',
    '^^',
    '"""',
    '--ltr',
    '<<(',
    ')>>',
    `^^<${RDF}langString>`,
  ].map((text) => Buffer.from(text)),
  ...['80', 'c0af', 'c3', 'eda080', 'ff'].map((hex) => Buffer.from(hex, 'hex')),
];

export interface Sample {
  readonly text: string;
  /** A place, how many bytes to cut there, and what to put in. */
  readonly edits: readonly (readonly [number, number, Buffer])[];
  readonly windowSize: number;
}

export const samples: fc.Arbitrary<Sample> = fc.record({
  text: several(statement, '\n'),
  edits: fc.array(tuple(fc.noBias(fc.nat(9999)), fc.nat(2), any(...FRAGMENTS)), { maxLength: 2 }),
  windowSize: fc.integer({ min: 1, max: 120 }),
});

const rowsOf = ({ dictionary, triples: { rows, size } }: Graph): string[][] =>
  Array.from({ length: size }, (_none, row) =>
    Array.from(rows.subarray(3 * row, 3 * row + 3), (id) => dictionary.text(id)),
  );

/** The triples, or the line of the error. */
async function byReader(bytes: Buffer, windowSize: number): Promise<string[][] | number> {
  const source = new Source(new Graph(), 'fuzz', { base: BASE });
  try {
    await readTurtle(source, ByteStream.of([bytes].values()), 'trig', 1, windowSize);
    return rowsOf(source.graph);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ line = 0 }] = error.diagnostics;
    ok(line > 0, `no line: ${error.message}`);
    return line;
  }
}

function byN3(bytes: Buffer): string[][] | undefined {
  const source = new Source(new Graph(), 'fuzz', {});
  const options = {
    format: 'TriG',
    baseIRI: BASE,
    factory: factoryFor(source),
    blankNodePrefix: '_:',
  };
  try {
    for (const quad of new Parser(options).parse(bytes.toString())) source.add(quad);
    return rowsOf(source.graph);
  } catch {
    return undefined;
  }
}

/** Gives what became of the sample. N3.js refuses some valid Turtle, which then has no oracle. */
export async function checkSample({
  text,
  edits,
  windowSize,
}: Sample): Promise<'refused' | 'agreed' | 'unchecked'> {
  const body = edits.reduce((bytes, [place, cut, fragment]) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), fragment, bytes.subarray(at + cut)]);
  }, Buffer.from(text));
  const bytes = Buffer.concat([Buffer.from(PROLOGUE), body]);
  const outcome = await byReader(bytes, bytes.length + 1);
  deepStrictEqual(await byReader(bytes, windowSize), outcome);
  if (typeof outcome === 'number') {
    ok(edits.length > 0, `refused at line ${outcome}`);
    return 'refused';
  }
  // Throws if bytes that are not UTF-8 were let through.
  new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  const expected = byN3(bytes);
  if (expected === undefined) return 'unchecked';
  deepStrictEqual(unlabelled(outcome), unlabelled(expected));
  // Proofs name blank nodes, so without reifiers the labels must be the same too.
  if (!/<<|~|\{\|/.test(bytes.toString()))
    deepStrictEqual(outcome.map(String).sort(), expected.map(String).sort());
  return 'agreed';
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [seconds = 10, seed = 1] = process.argv.slice(2).map(Number);
  const counts = { refused: 0, agreed: 0, unchecked: 0 };
  const property = fc.asyncProperty(
    samples,
    async (sample) => void counts[await checkSample(sample)]++,
  );
  for (let round = 0, end = Date.now() + 1000 * seconds; Date.now() < end; round++)
    await fc.assert(property, {
      seed: 1_000_000 * seed + round,
      numRuns: 200,
      includeErrorInReport: true,
    });
  console.log(`no fault (seed ${seed}):`, counts);
}
