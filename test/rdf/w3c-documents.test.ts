// The W3C suites of RDF/XML and JSON-LD, and what those readers do beyond them.
import test from 'ava';
import { Parser } from 'n3';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../src/logic/errors.js';
import { ByteStream } from '../../src/rdf/byte-stream.js';
import { Graph } from '../../src/rdf/graph.js';
import { readJsonLd } from '../../src/rdf/json-ld/read.js';
import { readBytes } from '../../src/rdf/read.js';
import { Source } from '../../src/rdf/source.js';
import { blankText, iriText, literalText, tripleText } from '../../src/logic/term-text.js';
import { writeTriples } from '../../src/rdf/write.js';
import { unlabelled } from '../support/isomorphism.js';
import { HAS_SUITES, SUITES } from '../support/suites.js';
import { aboutS, failureOf, hasGraphsOf, read, xml } from './support.js';

/** For each suite, its format and the cases that fail. docs/logic.md says why. */
const SUITE_MISSES = {
  'rdf11/rdf-xml': ['rdfxml', ['rdfms-difference-between-ID-and-about-error1']],
  'rdf12/rdf-xml': ['rdfxml', []],
  'json-ld': ['jsonld', ['tc031', 'te068', 'te111', 'te112']],
};

const CASES = HAS_SUITES
  ? readFileSync(`${SUITES}w3c-syntax.jsonl`, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
  : [];
const withSuites = HAS_SUITES ? test : test.skip;

const linesOf = ({ triples: { rows, size }, dictionary }: Graph) =>
  unlabelled(
    Array.from({ length: size }, (_, row) =>
      Array.from(rows.subarray(3 * row, 3 * row + 3), (id) => dictionary.text(id)),
    ),
  );

function textOf({ termType, value, datatype, language, direction, subject, predicate, object }) {
  if (termType === 'Quad') return tripleText(textOf(subject), textOf(predicate), textOf(object));
  if (termType === 'Literal') return literalText(value, datatype.value, language, direction ?? '');
  return termType === 'BlankNode' ? blankText(value) : iriText(value);
}

const expectedLines = (quads) =>
  unlabelled(
    new Parser({ format: 'N-Quads' })
      .parse(quads)
      .map(({ subject, predicate, object }) =>
        [subject, predicate, object].map((term) => textOf(term as never)),
      ),
  );

async function rewritten(graph, format) {
  const again = new Graph();
  await readBytes(again, 'written', writeTriples(graph.triples, graph.dictionary, { format }));
  return again;
}

async function passes({ file, text, base, valid, quads }, format) {
  let graph;
  try {
    ({ graph } = await read(file, text, { base }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return !valid;
  }
  if (!valid || (quads !== undefined && !hasGraphsOf(graph, quads))) return false;
  const expected = quads === undefined ? linesOf(graph) : expectedLines(quads);
  return [graph, await rewritten(graph, format)].every((one) =>
    isDeepStrictEqual(linesOf(one), expected),
  );
}

for (const [group, [format, misses]] of Object.entries(SUITE_MISSES)) {
  withSuites(`${group} is read, written and read again`, async (t) => {
    const cases = CASES.filter(({ suite }) => suite.startsWith(group));
    const failed = [];
    for (const one of cases) if (!(await passes(one, format))) failed.push(one.name);
    t.true(cases.length > 20);
    t.deepEqual(failed, misses as string[]);
  });
}

async function outcomeOf(text, base, batchLength?) {
  const graph = new Graph();
  const stream = ByteStream.of([Buffer.from(text)].values());
  const failure = await failureOf(
    readJsonLd(new Source(graph, 'a', { base }), stream, batchLength),
  );
  return failure === 'no error' ? linesOf(graph) : 'refused';
}

withSuites('JSON-LD reads the same wherever it is cut into batches', async (t) => {
  for (const { suite, name, text, base } of CASES) {
    if (!suite.startsWith('json-ld')) continue;
    const whole = await outcomeOf(text, base);
    for (const length of [3, 40]) t.deepEqual(await outcomeOf(text, base, length), whole, name);
  }
});

test('an error deep in a wide JSON-LD object names its line', async (t) => {
  const nodes = Array.from({ length: 9000 }, (_, n) => `{"@id": "n${n}", "p": ${n}}`);
  const document = (node) =>
    `{"@context": {"@vocab": "http://e/"},\n"a": {"b": [\n${nodes.with(7000, node).join(',\r\n')}]}}`;
  t.is((await read('a.jsonld', document('{}'))).triples.length, 18_000);
  t.regex(await failureOf(read('a.jsonld', document('{"@id": 5}'))), /:7003: not valid JSON-LD/);
  for (const fault of ['{"p": x}', '{"p": "open}', '{"p": 1', '{"p": 1}}', ''])
    t.regex(
      await failureOf(read('a.jsonld', document(fault))),
      /:700[34]: not valid JSON: /,
      fault,
    );
  t.like((await read('a.jsonld', document('{"p": 1, "p": 2}'))).said, [{ line: 7003 }]);
});

test('JSON-LD writes numbers and lists as its algorithm does', async (t) => {
  const text = '{"@id": "s", "http://e/p": [-1e22, 1e20, 0.1, -0, 5.0, {"@list": [[]]}]}';
  t.deepEqual(
    (await read('a.jsonld', text)).triples.map((triple) => triple.split(' ')[2]),
    [
      '"-1.0E22"^^<xsd:double>',
      `"1${'0'.repeat(20)}"^^<xsd:integer>`,
      '"1.0E-1"^^<xsd:double>',
      '"0"^^<xsd:integer>',
      '"5"^^<xsd:integer>',
      '_:f0_anon1',
      '<rdf:nil>',
      '<rdf:nil>',
    ],
  );
});

test('JSON-LD contexts import, include and protect one another', async (t) => {
  const copies = {
    'http://e/a': { '@context': ['b', { q: { '@id': 'http://e/q', '@context': 'a' } }] },
    'http://e/b': { '@context': { '@protected': true, p: 'http://e/p' } },
    'http://e/loop': { '@context': 'loop' },
  };
  const contexts = new Map(
    Object.entries(copies).map(([url, copy]) => [url, JSON.stringify(copy)]),
  );
  const reading = (context) =>
    read(
      'a.jsonld',
      JSON.stringify({ '@context': context, '@id': 's', q: { '@id': 'o', p: 'x' } }),
      { contexts },
    );
  for (const context of ['a', { '@import': 'b', q: 'http://e/q' }])
    t.deepEqual((await reading(context)).triples, [':s :q :o', ':o :p "x"']);
  t.regex(await failureOf(reading(['a', { p: 'http://e/other' }])), /protected term redefinition/);
  t.regex(await failureOf(reading('loop')), /includes itself/);
});

test('a relative IRI with no base is an error', async (t) => {
  const documents = {
    'a.jsonld': '{"@id": "s", "http://e/p": 1}',
    'a.rdf': aboutS('<e:p rdf:resource="o"/>'),
  };
  for (const [name, text] of Object.entries(documents))
    t.regex(
      await failureOf(read(name, text, { base: undefined })),
      /:\d: the relative IRI .* has no base/,
    );
});

test('RDF/XML takes the defaults of attributes from the DOCTYPE', async (t) => {
  const doctype = `<!DOCTYPE rdf:RDF [<!ENTITY e "http://e/"> <!-- <!ATTLIST e:q xml:lang CDATA "no"> -->
    <!ATTLIST e:p rdf:datatype CDATA "&e;d" e:other (a|b) #IMPLIED>]>`;
  const { triples } = await read(
    'a.rdf',
    aboutS('<e:p>1</e:p><e:p rdf:datatype="c">2</e:p><e:q>3</e:q>', doctype),
  );
  t.deepEqual(triples, [':s :p "1"^^:d', ':s :p "2"^^:c', ':s :q "3"']);
});

test('RDF/XML refuses what it would otherwise lose', async (t) => {
  const properties = [
    '<e:p rdf:about="o"/>',
    '<e:p rdf:resource="o"><e:C/></e:p>',
    '<e:p rdf:resource="o">text</e:p>',
    '<e:p rdf:resource="o" rdf:datatype="d"/>',
    '<e:p e:q="1">text</e:p>',
    '<e:p><e:C/><e:D/></e:p>',
    '<e:p><e:C/>text</e:p>',
    '<e:p rdf:datatype="d"><e:C/></e:p>',
    '<e:p><e:C rdf:resource="o"/></e:p>',
    '<e:p rdf:parseType="Resource" e:q="1"/>',
    '<e:p rdf:resource="a b"/>',
    '<f:p/>',
  ];
  for (const property of properties)
    t.regex(await failureOf(read('a.rdf', aboutS(property))), /^a.rdf:2: /, property);
});

test('RDF/XML says when the lack of rdf:version hides RDF 1.2', async (t) => {
  const { said } = await read(
    'a.rdf',
    xml(`<e:C xmlns:its="http://www.w3.org/2005/11/its" its:dir="rtl" xml:lang="ar" e:p="a">
      <e:q rdf:parseType="Triple"><e:D/></e:q></e:C>`),
  );
  t.deepEqual(
    said.map(({ line, message, hint }) => [line, /rdf:version/.test(message + hint)]),
    [
      [2, true],
      [3, true],
    ],
  );
});
