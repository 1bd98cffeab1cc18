// Feeds the line loader generated and mutated lines, in blocks and chunks of any size: `npm run fuzz:ntriples -- [SECONDS] [SEED]`.
// It must give the triples that N3.js gives, with ids in the order of the file, or an InputError at the first line that N3.js rejects.
import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { DataFactory, Parser } from 'n3';
import { InputError } from '../src/logic/errors.js';
import { isAbsoluteIri } from '../src/logic/iri.js';
import { RDF, XSD } from '../src/logic/names.js';
import { ByteStream } from '../src/rdf/byte-stream.js';
import { factoryFor } from '../src/rdf/factory.js';
import { Graph } from '../src/rdf/graph.js';
import { namedQuads } from '../src/rdf/named-graphs.js';
import { readLines } from '../src/rdf/lines/read-lines.js';
import { Source } from '../src/rdf/source.js';
import { readTurtle } from '../src/rdf/turtle/read.js';

const { constantFrom, oneof, tuple } = fc;
const joined = (...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> =>
  tuple(...parts).map((texts) => texts.join(''));
const some = (...texts: string[]): fc.Arbitrary<string> =>
  fc.string({ unit: constantFrom(...texts), maxLength: 5 });
const exactly = fc.constant<string>;

const iri = joined(
  constantFrom('<a:', '<http://e/', '<http://example.org/a/longer/path#'),
  some(...'abc1/#%=?é😀', '', '', '\\u0041'),
  exactly('>'),
);
const blank = joined(constantFrom('_:a', '_:1', '_:_', '_:anon'), some(...'ab1-_é', '.x'));
const literal = joined(
  exactly('"'),
  some(
    ..."ab <>#.'é€😀\t\x7f\u2028\ufeff",
    '\\n',
    '\\"',
    '\\\\',
    '\\t',
    '\\b',
    "\\'",
    '\\u0061',
    '\\u000A',
    '\\U0001F600',
  ),
  constantFrom(
    '"',
    '"',
    '"@en',
    '"@EN-gb',
    '"@de-1996',
    `"^^<${XSD}string>`,
    `"^^<${XSD}integer>`,
    '"^^<a:>',
  ),
);
const node = oneof(iri, constantFrom('<http://e/s>', '<http://e/s1>', '<a:b>'), blank);
const gap = constantFrom(' ', ' ', ' ', '\t', '  ', '');
const statement = (graph: fc.Arbitrary<string>): fc.Arbitrary<string> =>
  joined(
    node,
    gap,
    oneof(iri, constantFrom('<http://e/p>', '<http://e/q>')),
    gap,
    oneof(node, literal),
    graph,
    gap,
    constantFrom('.', '.', '. ', '.#c', '. # é'),
  );
const lines = (graph: fc.Arbitrary<string>): fc.Arbitrary<string[]> =>
  fc.array(
    joined(
      oneof({ arbitrary: statement(graph), weight: 9 }, constantFrom('', ' ', '# <a', '\t#"')),
      constantFrom('\n', '\n', '\r\n', '\r'),
    ),
    { minLength: 1, maxLength: 9 },
  );

const FRAGMENTS = [
  ...[
    '',
    ...'<>"\\^@.-_:# \t\n\r\0\x7f{}|`;,aZ9é',
    '\\u',
    '\\uD800',
    '\\U00110000',
    '^^',
    '"""',
    '--ltr',
    '-abcdefghi',
    '<<(',
    ')>>',
    '<a>',
    '_:',
    '\ufeff',
  ].map((text) => Buffer.from(text)),
  ...[
    `^^<${RDF}langString>`,
    `^^<${RDF}dirLangString>`,
    ' ;\n <a:p> 1',
    '\n@prefix : <a:> .\n:a :b :c .\n',
  ].map((text) => Buffer.from(text)),
  ...['80', 'c0af', 'c3', 'e08080', 'e282', 'eda080', 'f08f8080', 'f4908080', 'f5', 'ff'].map(
    (hex) => Buffer.from(hex, 'hex'),
  ),
];
const edits = fc.array(tuple(fc.noBias(fc.nat(9999)), fc.nat(2), constantFrom(...FRAGMENTS)), {
  maxLength: 2,
});

export interface Sample {
  readonly format: 'N-Triples' | 'N-Quads' | 'TriG';
  readonly bytes: Buffer;
  readonly blockSize: number;
  readonly chunkSize: number;
}

const sampleOf = (format: Sample['format'], graphs: fc.Arbitrary<string>): fc.Arbitrary<Sample> =>
  fc.record({
    format: fc.constant(format),
    bytes: tuple(lines(graphs), edits, fc.boolean()).map(([texts, changes, isEnded]) =>
      changes.reduce(
        (bytes, [place, cut, fragment]) => {
          const at = place % (bytes.length + 1);
          return Buffer.concat([bytes.subarray(0, at), fragment, bytes.subarray(at + cut)]);
        },
        Buffer.from(isEnded ? texts.join('') : texts.join('').trimEnd()),
      ),
    ),
    blockSize: oneof(fc.integer({ min: 16, max: 300 }), fc.constant(2000)),
    chunkSize: fc.integer({ min: 1, max: 200 }),
  });

export const samples = oneof(
  sampleOf('N-Triples', exactly('')),
  sampleOf('TriG', exactly('')),
  sampleOf('N-Quads', oneof(exactly(''), joined(gap, node))),
);

/** A graph, or the line of the first error. In TriG only the fact of an error is compared, and its line is 0. */
type Outcome = { terms: string[]; rows: number[] } | number;

function outcomeOf(graph: Graph): Outcome {
  const { dictionary, triples } = graph;
  const quads = namedQuads(graph);
  return {
    terms: Array.from({ length: dictionary.size }, (_none, id) => dictionary.text(id)),
    rows: [
      ...triples.rows.subarray(0, 3 * triples.size),
      ...quads.rows.subarray(0, 4 * quads.size),
    ],
  };
}

/** N3.js lets carets pass before an IRI that follows no string, and a space before a direction. */
const STRAY = /\^\^|\s--(ltr|rtl)/;

/** Where there is no base, N3.js leaves a relative IRI as it is. */
const absoluteNode: typeof DataFactory.namedNode = (iri) => {
  ok(isAbsoluteIri(iri));
  return DataFactory.namedNode(iri);
};

function byN3({ format, bytes }: Sample): Outcome {
  const source = new Source(new Graph(), 'fuzz', {});
  const texts =
    format === 'TriG' ? [bytes.toString('latin1')] : bytes.toString('latin1').split(/\r\n?|\n/);
  for (const [index, text] of texts.entries()) {
    try {
      ok(!STRAY.test(text.replace(/"(?:[^"\\]|\\.)*"\s*(\^\^)?|<[^>]*>|#[^\r\n]*/gs, '')));
      const factory = { ...factoryFor(source), namedNode: absoluteNode };
      const parser = new Parser({ format, factory, blankNodePrefix: '_:' });
      for (const quad of parser.parse(
        new TextDecoder('utf-8', { fatal: true }).decode(Buffer.from(text, 'latin1')),
      ))
        source.add(quad);
    } catch {
      return format === 'TriG' ? 0 : index + 1;
    }
  }
  return outcomeOf(source.graph);
}

async function byLoader({ format, bytes, blockSize, chunkSize }: Sample): Promise<Outcome> {
  const source = new Source(new Graph(), 'fuzz', {});
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_none, index) =>
    bytes.subarray(index * chunkSize, (index + 1) * chunkSize),
  );
  const stream = ByteStream.of(chunks.values());
  try {
    const line = await readLines(source, stream, {
      allowsGraphs: format === 'N-Quads',
      mayBeTurtle: format === 'TriG',
      blockSize,
    });
    if (line !== undefined) await readTurtle(source, stream, 'trig', line);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ line = 0, message }] = error.diagnostics;
    ok(line > 0 && !/undefined(?! prefix)/.test(message), `no line or no cause: ${error.message}`);
    return format === 'TriG' ? 0 : line;
  }
  return outcomeOf(source.graph);
}

/** What the grammar allows and N3.js refuses: a label that holds a byte-order mark, or two dots in a row. */
const RARE_LABEL = /_:[^ \t\r\n<"]*(\ufeff|\.\.)/;

/** The same in TriG: `a` with no space before a number. */
const RUN_ON_KEYWORD = /[\s>;"\])]a[-+.]?\d/;

/** Gives whether the sample was accepted. */
export async function checkSample(sample: Sample): Promise<boolean> {
  const outcome = await byLoader(sample);
  // A byte-order mark that starts a line, as in files that were joined, is skipped. In TriG, N3.js skips only the first.
  const text = sample.bytes.toString();
  const isRareTrig =
    sample.format === 'TriG' && (text.includes('\ufeff') || RUN_ON_KEYWORD.test(text));
  if (isRareTrig || RARE_LABEL.test(text)) return typeof outcome !== 'number';
  const expected = byN3(sample);
  if (typeof expected === 'number' || typeof outcome === 'number') strictEqual(outcome, expected);
  else deepStrictEqual(unnumbered(outcome), unnumbered(expected));
  return typeof outcome !== 'number';
}

/** A renamed blank node takes the next number when it is first met, and a line that is left out may meet it sooner. */
function unnumbered({ terms, rows }: Exclude<Outcome, number>): Outcome {
  return { terms: terms.map((term) => term.replace(/^_:f0_anon\d+$/, '_:renamed')), rows };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [seconds = 10, seed = 1] = process.argv.slice(2).map(Number);
  let accepted = 0;
  const property = fc.asyncProperty(
    samples,
    async (sample) => void (accepted += Number(await checkSample(sample))),
  );
  let count = 0;
  for (let round = 0, end = Date.now() + 1000 * seconds; Date.now() < end; round++, count += 1000) {
    await fc.assert(property, {
      seed: 1_000_000 * seed + round,
      numRuns: 1000,
      includeErrorInReport: true,
    });
  }
  console.log(`${count} inputs, ${accepted} of them valid, no fault (seed ${seed})`);
}
