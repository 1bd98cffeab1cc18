import test from 'ava';
import fc from 'fast-check';
import { Parser } from 'n3';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { checkSample, samples } from '../../scripts/fuzz-ntriples.js';
import * as turtle from '../../scripts/fuzz-turtle.js';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import { Budget } from '../../src/engine/budget.js';
import { LimitError } from '../../src/logic/errors.js';
import { XSD } from '../../src/logic/names.js';
import { literalOf, literalText } from '../../src/logic/term-text.js';
import {
  ALLOWS_GRAPHS,
  Block,
  LENGTH,
  ROW_COUNT,
  UNUSUAL_COUNT,
} from '../../src/rdf/lines/block.js';
import { scanBlock } from '../../src/rdf/lines/scan.js';
import { failureOf, read } from './support.js';

const SUITE = fileURLToPath(new URL('../../../shared/suites/n-triples/', import.meta.url));

(existsSync(SUITE) ? test : test.skip)('the W3C N-Triples suite', async (t) => {
  const manifest = new Parser({ baseIRI: 'suite:/' }).parse(
    readFileSync(`${SUITE}manifest.ttl`, 'utf8'),
  );
  const actions = manifest.filter(({ predicate }) => predicate.value.endsWith('#action'));
  t.is(actions.length, 70);
  for (const { subject, object } of actions) {
    const name = object.value.slice('suite:/'.length);
    const bytes = readFileSync(SUITE + name);
    const isValid = manifest.some(
      (quad) => quad.subject.equals(subject) && quad.object.value.endsWith('PositiveSyntax'),
    );
    t.regex(await failureOf(read(name, bytes)), isValid ? /^no error$/ : /^[\w-]+\.nt:\d+: /, name);
    t.is(
      await checkSample({
        format: 'N-Triples',
        bytes,
        blockSize: 4096,
        chunkSize: 7,
      }),
      isValid,
      name,
    );
  }
});

test('generated and mutated lines give what N3.js gives, across blocks and chunks', async (t) => {
  const counts = { true: 0, false: 0 };
  await fc.assert(
    fc.asyncProperty(samples, async (sample) => void counts[`${await checkSample(sample)}`]++),
    { seed: 7, numRuns: 1200 },
  );
  t.true(counts.true > 300 && counts.false > 300);
});

test('generated and mutated Turtle gives what N3.js gives, across windows', async (t) => {
  const counts = { refused: 0, agreed: 0, unchecked: 0 };
  await fc.assert(
    fc.asyncProperty(
      turtle.samples,
      async (sample) => void counts[await turtle.checkSample(sample)]++,
    ),
    { seed: 7, numRuns: 200 },
  );
  t.true(counts.agreed > 60 && counts.refused > 60 && counts.unchecked < 10);
});

function scanned(text, capacity = 1000) {
  const block = Block.create(capacity, false);
  block.header[LENGTH] = new TextEncoder().encodeInto(text, block.bytes).written;
  block.header[ALLOWS_GRAPHS] = 1;
  scanBlock(block);
  return [block.header[ROW_COUNT], block.header[UNUSUAL_COUNT]];
}

test('the lines that dumps are made of need no parser', (t) => {
  const objects = [
    '<http://e/é>',
    '_:b-1',
    '""',
    '"a\\n\\"b\\" 😀"',
    '"a"@en-GB',
    `"a"^^<${XSD}string>`,
    `"1"^^<${XSD}integer> <http://e/g>`,
    '"a" _:g',
  ];
  t.deepEqual(
    scanned(
      `# comment\n\n${objects.map((object) => `_:s\t<http://e/p> ${object} .\r\n`).join('')}`,
    ),
    [objects.length, 0],
  );
  t.deepEqual(scanned('<a:s> <a:p> "\\u0041" .\n<a:s> <a:p> "A" .'), [1, 1]);
});

test('a block holds its worst cases', async (t) => {
  t.deepEqual(scanned('x\n'.repeat(500)), [0, 500]);
  t.deepEqual(scanned('_:a<a:>"".\n'.repeat(90) + '_:a<a:>"".'), [91, 0]);
  t.regex(await failureOf(read('a.nt', '<a\n'.repeat(300_000))), /^a.nt:1: an IRI is not closed/);
});

test('spellings of one term share an id, in the order first seen', async (t) => {
  const { graph } = await read(
    'a.nt',
    `<a:s> <a:p> "x"@EN .\n<a:\\u0073> <a:q> "\\u0078"@en .\n<a:s> <a:p> "y"^^<${XSD}string> .\n<a:s> <a:p> "y" .\n`,
  );
  t.deepEqual([...graph.triples.rows.subarray(0, 12)], [0, 1, 2, 0, 3, 2, 0, 1, 4, 0, 1, 4]);
});

const MANY = Array.from(
  { length: 40_000 },
  (_, n) => `<http://e/s${n >> 2}> <http://e/p${n % 3}> "value number ${n}" .\n`,
).join('');

test('Turtle may begin after megabytes of N-Triples, and keeps their blank nodes and line numbers', async (t) => {
  const text = `_:b <http://e/p> <http://e/o> .\n${MANY}_:b <p> 1 ;\n <q> 2 .\n`;
  const { triples } = await read('a.ttl', text);
  t.deepEqual(
    [triples.length, triples[0], triples.at(-1)],
    [40_003, '_:f0_b :p :o', '_:f0_b :q "2"^^<xsd:integer>'],
  );
  t.regex(
    await failureOf(read('a.ttl', `${text}<a> <b> ex:c .`)),
    /^a.ttl:40004: undefined prefix "ex:"/,
  );
  t.regex(
    await failureOf(read('a.nt', text)),
    /^a.nt:40002: the IRI <p> is relative.*--from turtle/,
  );
});

test('a long string keeps a line that looks like a triple', async (t) => {
  const quoted = '\n<a:s> <a:p> "x"@en-US .\n';
  const { triples } = await read('a.ttl', `<a:s> <a:p> "x"@en-GB .\n<a:s> <a:p> '''${quoted}''' .`);
  t.deepEqual(triples, ['<a:s> <a:p> "x"@en-gb', `<a:s> <a:p> ${literalText(quoted)}`]);
});

test('an invisible character that is out of place is named', async (t) => {
  t.regex(
    await failureOf(read('a.ttl', '<a> <b> 1 .\n\ufeff<a> <b> 2 .')),
    /^a.ttl:2: unexpected U\+FEFF/,
  );
  t.regex(await failureOf(read('a.ttl', '<a>\u00a0<b> 2 .')), /^a.ttl:1: unexpected U\+00A0/);
  t.regex(await failureOf(read('a.nt', '<a:s> <a:p> "1" .\n\x1a')), /^a.nt:2: unexpected U\+001A/);
});

test('a line may be longer than a block', async (t) => {
  const long = 'é'.repeat(700_000);
  const { triples } = await read(
    'a.nt',
    `<a:s> <a:p> "1" .\n<a:s> <a:p> "${long}" .\r\n<a:s> <a:p> "2" .`,
  );
  t.true(
    triples.join() === ['"1"', `"${long}"`, '"2"'].map((object) => `<a:s> <a:p> ${object}`).join(),
  );
});

test('a long literal is escaped and unescaped as a short one is', (t) => {
  const unit = 'a😀\n\\u\x01"';
  const text = literalText(unit.repeat(9000));
  t.true(
    text === `"${literalText(unit).slice(1, -1).repeat(9000)}"` &&
      literalOf(text).lexical === unit.repeat(9000),
  );
});

test('loading stops at the limit on facts', async (t) => {
  await t.throwsAsync(read('a.nt', MANY, { budget: new Budget({ maxFacts: 100 }) }), {
    instanceOf: LimitError,
    message: /100 facts/,
  });
});

test('a dictionary numbers any texts as a Map does', (t) => {
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit: fc.constantFrom(...'ab\0é😀'), maxLength: 9 }), {
        maxLength: 1500,
        size: 'max',
      }),
      (texts) => {
        const dictionary = new Dictionary();
        const ids = new Map();
        for (const text of [...texts, 'x'.repeat(20_000)]) {
          if (dictionary.find(text) !== (ids.get(text) ?? -1)) return false;
          if (!ids.has(text)) ids.set(text, ids.size);
          if (dictionary.intern(text) !== ids.get(text)) return false;
        }
        return [...ids].every(([text, id]) => dictionary.text(id) === text);
      },
    ),
    { seed: 1, numRuns: 20 },
  );
  t.pass();
});

test('a full dictionary names its limit, and keeps what it has', (t) => {
  const dictionary = new Dictionary(1 << 20);
  const first = 'a'.repeat(700_000);
  dictionary.intern(first);
  t.throws(() => dictionary.intern('b'.repeat(700_000)), {
    instanceOf: LimitError,
    message: /text of all distinct terms, 1 MiB/,
  });
  t.deepEqual([dictionary.size, dictionary.intern(first), dictionary.intern('c')], [1, 0, 1]);
});
