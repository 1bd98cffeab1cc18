import test from 'ava';
import fc from 'fast-check';
import type { Datatype } from '../../src/datatypes/datatype.js';
import { Database } from '../../src/engine/storage/database.js';
import type { Problem } from '../../src/embedding/problem.js';
import { loadProgram } from '../../src/embedding/regimes.js';
import { valueComparer, Vocabulary, type Role } from '../../src/embedding/vocabulary.js';
import { InputError } from '../../src/logic/errors.js';
import { rdf, xsd, XSD } from '../../src/logic/names.js';
import { literalText } from '../../src/logic/term-text.js';
import { Graph } from '../../src/rdf/graph.js';

const literal = (lexical: string, name: string) => literalText(lexical, XSD + name);

function open(regime: string, options: Partial<Problem> = {}) {
  const graph = new Graph();
  const { dictionary } = graph;
  const database = new Database(dictionary, valueComparer(dictionary));
  const warnings: string[] = [];
  const vocabulary = new Vocabulary(
    { graph, program: loadProgram([regime]), ...options },
    database,
    ({ message }) => warnings.push(message),
  );
  const admit = (text: string, role: Role = 'data') =>
    dictionary.text(vocabulary.admit(dictionary.intern(text), role));
  const facts = (name: string) => {
    const { size = 0, arity = 0, rows = [] } = database.find(name) ?? {};
    return Array.from({ length: size }, (_, row) =>
      Array.from(rows.slice(row * arity, (row + 1) * arity), (id) => dictionary.text(id)).join(' '),
    );
  };
  return { vocabulary, dictionary, database, warnings, admit, facts };
}

// Each draws a value first and then a spelling of it, so the value is known without the code under test.
const pick = fc.constantFrom;
const zeros = pick('', '0', '000');
const SPELLINGS: fc.Arbitrary<{ value: string; text: string }>[] = [
  fc
    .tuple(
      pick(-2n, 0n, 1n, 127n, 2n ** 53n, 2n ** 53n + 1n),
      zeros,
      pick('', '+'),
      pick('integer', 'long', 'decimal'),
      pick('', '.', '.00'),
    )
    .map(([number, lead, plus, type, tail]) => ({
      value: `number ${number}`,
      text: literal(
        `${number < 0 ? '-' : plus}${lead}${number < 0 ? -number : number}${type === 'decimal' ? tail : ''}`,
        type,
      ),
    })),
  fc.tuple(pick('5', '05', '50000000000000000001'), zeros, zeros).map(([digits, lead, trail]) => ({
    value: `number 0.${digits}`,
    text: literal(`${lead}.${digits}${trail}`, 'decimal'),
  })),
  fc
    .tuple(pick('', '-'), pick(0, 1, 127), pick('float', 'double'), fc.nat(3))
    .map(([sign, number, type, shift]) => ({
      value: `${type} ${sign}${number}`,
      text: literal(`${sign}${number}${'0'.repeat(shift)}e-${shift}`, type),
    })),
  fc.tuple(pick(0, 1), fc.boolean()).map(([bit, word]) => ({
    value: `boolean ${bit}`,
    text: literal(String(word ? bit === 1 : bit), 'boolean'),
  })),
  fc
    .tuple(
      pick('1', 'true', 'é', 'a-name-of-some-length'),
      pick('string', 'token', 'NMTOKEN', 'anyURI'),
    )
    .map(([text, type]) => ({
      value: `${type === 'anyURI' ? type : 'string'} ${text}`,
      text: literal(text, type),
    })),
  fc
    .tuple(pick('1', 'true'), pick('en', 'de'))
    .map(([text, tag]) => ({ value: `${tag} ${text}`, text: `"${text}"@${tag}` })),
  fc
    .tuple(pick(2000, 10000), fc.boolean(), pick('', '.0'), pick('', 'Z', '+00:00', '+01:00'))
    .map(([year, eve, fraction, zone]) => ({
      value: `dateTime ${year} ${zone.replace('+00:00', 'Z')}`,
      text: literal(
        `${eve ? `${year - 1}-12-31T24` : `${year}-01-01T00`}:00:00${fraction}${zone}`,
        'dateTime',
      ),
    })),
  fc.tuple(fc.nat(1), fc.nat(3)).map(([amount, form]) => ({
    value: `duration ${form < 2 ? amount : -amount}`,
    text: literal(
      [`P${amount}Y`, `P${12 * amount}M`, `P${amount}D`, `PT${24 * amount}H`][form],
      ['duration', 'yearMonthDuration', 'duration', 'dayTimeDuration'][form],
    ),
  })),
];

test('two literals share a constant exactly when their values are identical', (t) => {
  const program = loadProgram(['rdfs-1.1']);
  const property = fc.property(
    fc.array(fc.oneof(...SPELLINGS), { minLength: 40, maxLength: 80 }),
    (literals) => {
      const { admit } = open('simple', { program });
      t.deepEqual(
        literals.map(({ text }) => admit(text)),
        literals.map(({ value }) => literals.find((first) => first.value === value)?.text),
      );
    },
  );
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test('nothing is normalized without datatypes, or outside the recognized ones', (t) => {
  for (const { admit } of [open('rdfs'), open('rdfs-d', { datatypes: [`${XSD}decimal`] })]) {
    admit(literal('1', 'integer'));
    t.is(admit(literal('01', 'integer')), literal('01', 'integer'));
  }
});

test('membership properties are those in use, and rdf:_1', (t) => {
  const { admit, facts, vocabulary } = open('rdf');
  ['_7', '_0', '_01', '_', '_2x'].forEach((name) => admit(rdf(name)));
  vocabulary.seal();
  t.deepEqual(facts('$membershipProperty'), [rdf('_7'), rdf('_1')]);
});

test('a rollback forgets a spelling, and hides a witness again', (t) => {
  const { admit, vocabulary, dictionary } = open('rdfs-d');
  admit(literal('1', 'boolean'));
  vocabulary.seal();
  const hidden = (text: string) =>
    vocabulary.isHidden(vocabulary.constantOf(dictionary.intern(text)));
  t.deepEqual(
    [hidden(literal('true', 'boolean')), hidden(literal('false', 'boolean'))],
    [false, true],
  );
  const mark = vocabulary.mark();
  admit(literal('false', 'boolean'), 'goal');
  admit(literal('077', 'int'), 'goal');
  t.false(hidden(literal('false', 'boolean')));
  vocabulary.rollback(mark);
  t.true(hidden(literal('false', 'boolean')));
  t.is(vocabulary.constantOf(dictionary.intern(literal('077', 'int'))), -1);
  t.is(admit(literal('77', 'byte')), literal('77', 'byte'));
});

test('ill-typed literals draw one warning', (t) => {
  const { admit, vocabulary, warnings } = open('rdfs-dstar');
  ['a', 'b', 'a', 'c', 'd', '1'].forEach((lexical) => admit(literal(lexical, 'int')));
  vocabulary.seal();
  t.deepEqual(warnings, [
    '4 ill-typed literals: "a"^^xsd:int, "b"^^xsd:int, "c"^^xsd:int, and 1 more',
  ]);
});

test('an ill-typed literal of the goal is a term before RDF 1.1, and none in it', (t) => {
  for (const [regime, expected] of [
    ['rdfs-d', true],
    ['rdfs-1.1', false],
  ] as const) {
    const { admit, facts, vocabulary } = open(regime);
    vocabulary.seal();
    admit(literal('ten', 'int'), 'goal');
    t.is(facts('$term').includes(literal('ten', 'int')), expected);
  }
});

test('a string that XML forbids is ill-typed only in RDF 1.1', (t) => {
  for (const [regime, expected] of [
    ['rdfs-d', []],
    ['rdfs-1.1', [`"\\u0000" ${xsd('string')}`]],
  ] as const) {
    const { admit, facts, vocabulary } = open(regime);
    admit(literalText('\0'));
    vocabulary.seal();
    t.deepEqual(facts('$illTyped'), [...expected]);
  }
});

const COLOUR: Datatype = {
  iri: 'urn:colour',
  canonical: (lexical) => (/^(red|blue)$/i.test(lexical) ? lexical.toLowerCase() : undefined),
  example: (index) => ['red', 'blue'][index],
  size: 2,
};

test('a datatype of one’s own is normalized and checked', (t) => {
  const { admit, facts, vocabulary } = open('rdfs-d', { customDatatypes: [COLOUR] });
  t.deepEqual(
    ['RED', 'red', 'pink'].map((lexical) => admit(literalText(lexical, COLOUR.iri))[1]),
    ['R', 'R', 'p'],
  );
  vocabulary.seal();
  t.deepEqual(facts('$illTyped'), ['"pink"^^<urn:colour> <urn:colour>']);
});

test('a bad list of datatypes is refused', (t) => {
  const refused = (message: RegExp) => ({ instanceOf: InputError, message });
  t.throws(() => open('rdfs', { datatypes: [`${XSD}integer`] }), refused(/rdfs-1\.1/));
  t.throws(
    () => open('rdfs-d', { datatypes: [`${XSD}QName`] }),
    refused(/xsd:QName is not a supported datatype/),
  );
  t.throws(
    () => open('rdfs-d', { customDatatypes: [{ ...COLOUR, iri: `${XSD}int` }] }),
    refused(/already defined/),
  );
  t.throws(
    () => open('rdfs-d', { customDatatypes: [{ ...COLOUR, example: () => 'pink' }] }),
    refused(/ill-typed/),
  );
  t.throws(
    () =>
      open('rdfs-d', { customDatatypes: [{ ...COLOUR, example: () => 'red' }] }).vocabulary.seal(),
    refused(/examples 0 and 1 .* have one value/),
  );
  t.notThrows(() => open('rdfs', { datatypes: [] }));
});

test('the comparer reads values, and identity on other terms', (t) => {
  const { dictionary, database } = open('simple');
  const [one, two, name] = [literal('1', 'int'), literal('2.0', 'decimal'), '<urn:a>'].map((text) =>
    dictionary.intern(text),
  );
  t.deepEqual(
    [
      database.compare('<', one, two),
      database.compare('!=', one, name),
      database.compare('<=', name, name),
    ],
    [true, true, false],
  );
});
