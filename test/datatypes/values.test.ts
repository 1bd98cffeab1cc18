import test from 'ava';
import fc from 'fast-check';
import { sameValue, SUPPORTED, valueOf } from '../../src/datatypes/catalogue.js';
import { compareTerms, type ValueOperator } from '../../src/datatypes/compare.js';
import { parseSingle } from '../../src/datatypes/floats.js';
import { containing, regionsOf } from '../../src/datatypes/regions.js';
import { RDF, XSD } from '../../src/logic/names.js';
import { literalText } from '../../src/logic/term-text.js';

const iri = (name: string) =>
  (['XMLLiteral', 'HTML', 'langString', 'dirLangString', 'JSON'].includes(name) ? RDF : XSD) + name;
const literal = (lexical: string, name: string) => literalText(lexical, iri(name));

/** Each entry of `values` is another value, with its spellings. */
type Edges = { values: (string | string[])[]; ill: string[] };

const bounded = (low: bigint, high: bigint): Edges => ({
  values: [String(low), [String(high), `+000${high}`], ['1', '+1', '01']],
  ill: [String(low - 1n), String(high + 1n), '1.0', ' 1', ''],
});
const ZEROS = ['0', '-0', '+0', '000'];
const FLOATING_ILL = [
  '',
  '.',
  'e1',
  '1e',
  '1e1.0',
  'inf',
  'Infinity',
  '-NaN',
  '+NaN',
  '0x10',
  '1f',
  ' 1',
  '1 ',
];
const ZONE_ILL = ['+14:01', '-15:00', '+01', '+0100', '+01:60', 'z', ' Z'];
const zoned = (local: string, others: Edges['values'], ill: string[]): Edges => ({
  values: [
    local,
    ['Z', '+00:00', '-00:00'].map((zone) => local + zone),
    `${local}+14:00`,
    `${local}-14:00`,
    `${local}+13:59`,
    ...others,
  ],
  ill: ['', ` ${local}`, `${local}\n`, ...ZONE_ILL.map((zone) => local + zone), ...ill],
});

const EDGES: Record<string, Edges> = {
  string: {
    values: ['', ' a', 'a', 'A', '\t\n\r', '\x7f\x85', '\ufffd', '\u{10ffff}'],
    ill: ['\0', '\x0b', '\ufffe', '\uffff', '\ud800'],
  },
  normalizedString: { values: ['', ' a  b '], ill: ['a\tb', 'a\n', '\r', '\0'] },
  token: { values: ['', 'a b', '\xa0a'], ill: [' a', 'a ', 'a  b', 'a\tb'] },
  NMTOKEN: { values: ['1', '-.', 'a:b', '\xb7', '\u0300'], ill: ['', 'a b', 'a/b', '\xd7'] },
  Name: { values: [':', '_1', 'é', '\u{10000}'], ill: ['', '1a', '-a', '\xb7', 'a b'] },
  NCName: { values: ['a', '_a.b-c'], ill: ['', 'a:b', ':', '1'] },
  language: {
    values: ['en', 'EN', 'abcdefgh-12345678', 'x-a-1'],
    ill: ['', 'en-', '-en', 'e1', 'en--a', 'abcdefghi', 'a-123456789', 'en_GB', 'é'],
  },
  anyURI: { values: ['', 'a b', 'http://a/', 'HTTP://a/', '%'], ill: ['\0'] },
  boolean: {
    values: [
      ['true', '1'],
      ['false', '0'],
    ],
    ill: ['', 'TRUE', '01', ' true', 'toString'],
  },
  decimal: {
    values: [
      [...ZEROS, '-0.0', '.0', '0.'],
      ['1', '1.', '+01.00'],
      ['-.5', '-0.50'],
      '0.1',
      '0.10000000000000000000001',
      '10',
      '100',
    ],
    ill: ['', '.', '+', '1e1', '1,0', 'INF', 'NaN', '1.1.1', '--1', ' 1', '١'],
  },
  integer: {
    values: [ZEROS, ['-7', '-007'], '9007199254740992', '9007199254740993', '9'.repeat(400)],
    ill: ['', '-', '1.0', '1.', '1e0', '1\n'],
  },
  nonNegativeInteger: { values: [ZEROS, '1', '9'.repeat(30)], ill: ['-1'] },
  positiveInteger: { values: [['1', '+01'], '9'.repeat(30)], ill: [...ZEROS, '-1'] },
  nonPositiveInteger: { values: [ZEROS, '-1', `-${'9'.repeat(30)}`], ill: ['1'] },
  negativeInteger: { values: [['-1', '-01'], `-${'9'.repeat(30)}`], ill: [...ZEROS, '1'] },
  long: bounded(-9223372036854775808n, 9223372036854775807n),
  int: bounded(-2147483648n, 2147483647n),
  short: bounded(-32768n, 32767n),
  byte: bounded(-128n, 127n),
  unsignedLong: bounded(0n, 18446744073709551615n),
  unsignedInt: bounded(0n, 4294967295n),
  unsignedShort: bounded(0n, 65535n),
  unsignedByte: bounded(0n, 255n),
  float: {
    values: [
      ['0', '+0.0', '1e-46', '0e999999999999'],
      ['-0', '-1e-46'],
      ['1.4e-45', '7.1e-46'],
      ['1', '1.', '.1E+1', '1.000000059604644775390625'],
      ['1.0000001', '1.00000005960464477539062500000001', '1.00000017881393432617187499999999'],
      ['3.4028235e38', '340282356779733661637539395458142568447.99999'],
      ['INF', '+INF', '1e39', '340282356779733661637539395458142568448'],
      ['-INF', '-1e400'],
      'NaN',
    ],
    ill: FLOATING_ILL,
  },
  double: {
    values: [
      ['0', '1e-400'],
      ['-0', '-1e-400'],
      '5e-324',
      ['9007199254740992', '9007199254740993'],
      '1.7976931348623157e308',
      ['INF', '1.8e308'],
      '-INF',
      'NaN',
    ],
    ill: FLOATING_ILL,
  },
  dateTime: zoned(
    '2020-06-15T12:00:00',
    [
      [
        '1999-12-31T24:00:00',
        '2000-01-01T00:00:00',
        '1999-12-31T24:00:00.00',
        '2000-01-01T00:00:00.0',
      ],
      ['2024-02-28T24:00:00Z', '2024-02-29T00:00:00+00:00'],
      ['1900-02-28T24:00:00', '1900-03-01T00:00:00'],
      ['9999-12-31T24:00:00', '10000-01-01T00:00:00'],
      ['-0001-12-31T24:00:00', '0000-01-01T00:00:00', '-0000-01-01T00:00:00'],
      ['-0002-12-31T24:00:00', '-0001-01-01T00:00:00'],
      ['2020-06-15T12:00:00.5', '2020-06-15T12:00:00.500'],
      '2020-06-15T12:00:00.50000000000000000001',
      '2020-06-15T13:00:00+01:00',
    ],
    [
      '2020-06-15',
      '2020-06-15T12:00',
      '2020-06-15T24:00:01',
      '2020-06-15T24:00:00.01',
      '2020-06-15T23:59:60',
      '2023-02-29T00:00:00',
      '2020-06-15T12:00:00.',
    ],
  ),
  dateTimeStamp: {
    values: [['2020-01-01T00:00:00Z', '2019-12-31T24:00:00-00:00'], '2020-01-01T00:00:00-05:00'],
    ill: ['2020-01-01T00:00:00', '2020-01-01T00:00:00.12345'],
  },
  date: zoned(
    '2020-06-15',
    [
      '2000-02-29',
      ['0000-02-29', '-0000-02-29'],
      '-0004-02-29',
      '123456789012345678400-02-29',
      '2020-01-31',
    ],
    [
      '1900-02-29',
      '2023-02-30',
      '2020-04-31',
      '2020-13-01',
      '2020-00-01',
      '2020-01-00',
      '020-01-01',
      '02020-01-01',
      '+2020-01-01',
      '-0001-02-29',
    ],
  ),
  time: zoned(
    '12:00:00',
    [['24:00:00', '00:00:00', '00:00:00.000'], '23:59:59.999', '13:00:00+01:00'],
    ['24:01:00', '25:00:00', '12:60:00', '1:00:00'],
  ),
  gYear: zoned('2020', [['0000', '-0000'], '-0001', '10000', '-3100'], ['20', '02020', '+2020']),
  gYearMonth: zoned('2020-02', ['-10000-12'], ['2020-13', '2020-2', '2020']),
  gMonthDay: zoned('--02-29', ['--12-31'], ['--02-30', '--04-31', '02-28']),
  gMonth: zoned('--02', ['--12'], ['--13', '--00', '--02--']),
  gDay: zoned('---31', ['---01'], ['---32', '---00', '--01']),
  duration: {
    values: [
      ['P0Y', '-PT0S', 'PT0.0S'],
      ['P1Y', 'P12M'],
      '-P1Y',
      ['P1D', 'PT24H', 'PT1440M', 'PT86400.0S'],
      'P1M',
      'P30D',
      'PT1M',
      'P1M1D',
      'PT0.1S',
      `P${'9'.repeat(30)}Y`,
    ],
    ill: ['', 'P', 'PT', 'P1DT', 'P1S', 'P-1Y', '+P1Y', 'P1M1Y', 'P1.5Y', 'P1W', 'p1y'],
  },
  yearMonthDuration: {
    values: [
      ['P0M', '-P0Y'],
      ['P1Y1M', 'P13M'],
    ],
    ill: ['P0D', 'PT0S', 'P1YT0M'],
  },
  dayTimeDuration: {
    values: [
      ['PT0S', 'P0D'],
      ['PT1M', 'PT60S'],
    ],
    ill: ['P0M', 'P0Y1D'],
  },
  hexBinary: { values: ['', ['0aFf', '0AFF'], '00', '0000'], ill: ['0', '0g', '0A FF'] },
  base64Binary: {
    values: ['', ['YQ==', 'Y Q = ='], 'YWI=', ['YWJj', 'YW Jj']],
    ill: ['YQ', 'YR==', 'YWJ=', 'Y===', '====', ' YWJj', 'YW  Jj', 'YQ==YQ==', 'YW\nJj'],
  },
  langString: { values: [], ill: ['', 'a'] },
  dirLangString: { values: [], ill: ['', 'a'] },
  JSON: {
    values: [
      ['1', ' 1.0 ', '10e-1'],
      '0',
      '-0',
      ['1e400', '1e401'],
      '"1"',
      'null',
      ['"a"', '"\\u0061"'],
      '[]',
      '{}',
      '[[]]',
      '[1,2]',
      '[2,1]',
      '[[1],2]',
      '[[1,2]]',
      '["a",1]',
      ['{"a":1,"b":[]}', '{"b":[],"a":1}'],
      '{"__proto__":1}',
      '{"a":1}',
    ],
    ill: ['', 'a', "'a'", '01', '[1,]', '{a:1}', 'NaN'],
  },
  XMLLiteral: {
    values: [
      '',
      ['<a x="1" y="2"/>', `<a y='2'  x="&#49;"></a >`],
      ['a&lt;b', 'a<![CDATA[<]]>b', 'a&#60;b'],
      '<a> </a>',
      '<a/>',
      '<a/><!--c-->',
      '<p:a xmlns:p="urn:p"/>',
      '<q:a xmlns:q="urn:p"/>',
    ],
    ill: [
      '<',
      '&',
      '<a>',
      '<a></b>',
      '<p:a/>',
      '&nbsp;',
      '</w><w>',
      '</w><!--',
      '<a x="1" x="2"/>',
      '<?xml version="1.0"?><a/>',
      '<!DOCTYPE a><a/>',
      '\0',
    ],
  },
  HTML: {
    values: [
      '',
      ['<', '&lt;'],
      ['<p>a</p>', '<P>a', '<p >&#97;</p>'],
      '<p>b</p>',
      '<p></p>a',
      '<!--a-->',
      'a',
      ['<a x=1 y="2">', "<a Y='2' x='1'></a>"],
      ['<br>', '<br/>'],
    ],
    ill: [],
  },
};

test('every supported datatype has a table of edges', (t) => {
  t.deepEqual(Object.keys(EDGES).map(iri).sort(), [...SUPPORTED.keys()].sort());
});

for (const [name, { values, ill }] of Object.entries(EDGES)) {
  test(`the edges of ${name}`, (t) => {
    const spellings = values.flatMap((forms, group) =>
      [forms].flat().map((form) => ({ form, group, value: valueOf(literal(form, name)) })),
    );
    t.deepEqual(
      ill.filter((form) => valueOf(literal(form, name)) !== undefined),
      [],
    );
    t.deepEqual(
      spellings.filter(({ value }) => value === undefined),
      [],
    );
    for (const left of spellings) {
      for (const right of spellings)
        t.is(
          sameValue(left.value!, right.value!),
          left.group === right.group,
          `${left.form} and ${right.form}`,
        );
    }
  });
}

test('a glance at the bytes never disagrees with parsing', (t) => {
  const encoder = new TextEncoder();
  const seeds = {
    decimal: [
      '0',
      '-1',
      '127',
      '-128',
      '255',
      '65535',
      '-2147483648',
      '4294967296',
      '999999999999999',
      '0.5',
      '-10.05',
    ],
    date: ['2023-02-28', '0001-12-31', '2024-04-30'],
    dateTime: ['2023-02-28T23:59:59', '2024-11-30T20:00:00Z', '2024-01-01T00:00:00.105Z'],
    string: ['a', 'en-GB', 'abcdefgh', 'a b', 'a:b', '1a', 'a_b.'],
  };
  for (const [name, forms] of Object.entries(seeds)) {
    const { space } = SUPPORTED.get(iri(name));
    const edits = (form) =>
      [...`${form}$`].flatMap((_, at) =>
        ['', ...'012349-+.:TZaz_ @\\é'].flatMap((put) =>
          [0, 1].map((cut) => form.slice(0, at) + put + form.slice(at + cut)),
        ),
      );
    const glance = (form) =>
      space.glance(encoder.encode(`"${form}"0`), 1, 1 + encoder.encode(form).length);
    const agrees = (form, cell) =>
      cell.datatypes
        .map((type) => SUPPORTED.get(type).parse(form))
        .every((value) => value?.canonical === form && value.cell === cell);
    t.deepEqual(
      forms
        .flatMap(edits)
        .filter((form) => glance(form) !== undefined && !agrees(form, glance(form))),
      [],
    );
    t.truthy(glance(forms[0]));
  }
});

test('a numeral just off the midpoint of two floats rounds to the nearer', (t) => {
  const floatOf = (bits: number) => new Float32Array(Uint32Array.of(bits).buffer)[0];
  const property = fc.property(fc.integer({ min: 0, max: 0x7f7ffffe }), (bits) => {
    const [low, high] = [floatOf(bits), floatOf(bits + 1)];
    const digits = BigInt((low + high) * 2 ** 149) * 5n ** 150n * 10n;
    t.deepEqual(
      [-1n, 0n, 1n].map((nudge) => parseSingle(`${digits + nudge}e-151`)),
      [low, bits % 2 === 0 ? low : high, high],
    );
    t.is(parseSingle(`-${digits + 1n}e-151`), -high);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('the literals of a region are distinct values of just its datatypes', (t) => {
  for (const region of regionsOf(SUPPORTED)) {
    const seen = new Set<string>();
    for (const text of region.literals()) {
      const value = valueOf(text);
      if (value === undefined || !region.cells.includes(value.cell) || seen.has(value.canonical))
        t.fail(text);
      if (seen.add(value!.canonical).size === (region.size < 60_000 ? Infinity : 800)) break;
    }
    t.is(seen.size, region.size < 60_000 ? region.size : 800);
  }
});

test('regions merge what the recognized datatypes do not tell apart', (t) => {
  const regions = regionsOf(
    new Map(
      ['byte', 'nonNegativeInteger', 'nonPositiveInteger'].map((name) => [
        iri(name),
        SUPPORTED.get(iri(name))!,
      ]),
    ),
  );
  t.deepEqual(
    regions.map((region) => region.size),
    [Infinity, 128, 1, 127, Infinity],
  );
});

test('what three datatypes share, two of them share', (t) => {
  const regions = regionsOf(SUPPORTED);
  const shared = (...names: string[]) =>
    regions
      .flatMap((region, at) => (names.every((name) => region.datatypes.includes(name)) ? [at] : []))
      .join();
  for (const { datatypes } of regions) {
    const triples = datatypes.flatMap((a) =>
      datatypes.flatMap((b) => datatypes.map((c) => [a, b, c])),
    );
    t.true(
      triples.every(([a, b, c]) =>
        [shared(a, b), shared(a, c), shared(b, c)].includes(shared(a, b, c)),
      ),
    );
  }
  t.true(
    containing(regions, [iri('byte'), iri('nonNegativeInteger')])?.includes(iri('unsignedByte')),
  );
  t.is(containing(regions, [iri('float'), iri('double')]), undefined);
});

const OPERATORS: ValueOperator[] = ['=', '!=', '<', '<=', '>', '>='];
const [LESS, EQUAL, SAME, DIFFERENT, ERROR] = ['!= < <=', '= <= >=', '=', '!=', ''];
const COMPARISONS: [string, string, string][] = [
  [literal('9', 'byte'), literal('10.0', 'decimal'), LESS],
  [literal('-10', 'integer'), literal('-9.5', 'decimal'), LESS],
  [literal('9007199254740992', 'integer'), literal('9007199254740993', 'long'), LESS],
  [literal('9007199254740992', 'double'), literal('9007199254740993', 'long'), EQUAL],
  [literal('0.1', 'decimal'), literal('0.1', 'float'), EQUAL],
  [literal('0.1', 'double'), literal('0.1', 'float'), LESS],
  [literal('-0', 'double'), literal('0', 'float'), EQUAL],
  [literal('-INF', 'double'), literal('0', 'integer'), LESS],
  [literal('NaN', 'double'), literal('NaN', 'double'), DIFFERENT],
  [literal('0', 'boolean'), literal('true', 'boolean'), LESS],
  ['"\ufffd"', '"\u{10000}"', LESS],
  ['"a"', literal('ab', 'token'), LESS],
  ['"a"@en', '"a"@en', SAME],
  ['"a"@en', '"b"@en', DIFFERENT],
  [
    literal('2020-01-01T13:00:00+01:00', 'dateTime'),
    literal('2020-01-01T12:00:00Z', 'dateTimeStamp'),
    EQUAL,
  ],
  [
    literal('2020-01-01T12:00:00.25', 'dateTime'),
    literal('2020-01-01T12:00:00.3Z', 'dateTime'),
    LESS,
  ],
  [literal('9999-12-31', 'date'), literal('10000-01-01', 'date'), LESS],
  [literal('-0401-12-31', 'date'), literal('-0400-01-01', 'date'), LESS],
  [
    literal('1999-12-31T23:00:00-01:00', 'dateTime'),
    literal('2000-01-01T00:00:00Z', 'dateTime'),
    EQUAL,
  ],
  [literal('24:00:00', 'time'), literal('00:00:01', 'time'), LESS],
  [literal('2019', 'gYear'), literal('2020', 'gYear'), DIFFERENT],
  [literal('PT59M', 'dayTimeDuration'), literal('PT1H', 'duration'), LESS],
  [literal('P1M', 'duration'), literal('P30D', 'duration'), DIFFERENT],
  [literal('2020-01-01', 'date'), literal('2020-01-01T00:00:00', 'dateTime'), ERROR],
  [literal('1', 'integer'), '"1"', ERROR],
  [literal('1', 'integer'), literal('ten', 'integer'), ERROR],
  [literal('ten', 'integer'), literal('ten', 'integer'), SAME],
  ['"1"^^<urn:mine>', '"2"^^<urn:mine>', ERROR],
  ['<urn:a>', '<urn:a>', SAME],
  ['<urn:a>', '"a"', DIFFERENT],
];

test('comparisons follow SPARQL', (t) => {
  const mirrored = (operator: ValueOperator) =>
    operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<')) as ValueOperator;
  for (const [left, right, expected] of COMPARISONS) {
    t.is(
      OPERATORS.filter((operator) => compareTerms(operator, left, right)).join(' '),
      expected,
      `${left} ${right}`,
    );
    t.is(
      OPERATORS.filter((operator) => compareTerms(mirrored(operator), right, left)).join(' '),
      expected,
      `${right} ${left}`,
    );
  }
});
