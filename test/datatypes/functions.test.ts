import test from 'ava';
import fc from 'fast-check';
import { compareTerms } from '../../src/datatypes/compare.js';
import { AGGREGATES } from '../../src/datatypes/functions/aggregates.js';
import { relate, sortOrder, totalOrder } from '../../src/datatypes/functions/comparison.js';
import { regexFault } from '../../src/datatypes/functions/regex.js';
import { ARITIES } from '../../src/datatypes/functions/signatures.js';
import { callOf, FUNCTIONS } from '../../src/datatypes/functions/table.js';
import { canonicalOf, operandOf, textOf } from '../../src/datatypes/functions/text.js';
import { XSD, xsd } from '../../src/logic/names.js';
import { literalText } from '../../src/logic/term-text.js';

const ERROR = undefined;
const typed = (type) => (lexical) => literalText(String(lexical), XSD + type);
const [int, dec, dbl, flt, bool, str, date, stamp] =
  'integer decimal double float boolean string date dateTime'.split(' ').map(typed);
const [yes, no] = [bool(true), bool(false)];

function call(name, ...texts) {
  const outcome = callOf(
    name,
    texts.map((text) => () => text && operandOf(text)),
  )(undefined);
  return outcome && textOf(outcome);
}

const EXAMPLES = [
  [int('9007199254740993'), '+', int('9007199254740991'), int(2)],
  [int(0), '*', int(-1), int(0)],
  [dec('0.3'), '+', dec('0.1'), dec('.2')],
  [dec('3'), '*', dec('1.5'), typed('byte')('02')],
  [dbl('3.0000000000000004E-1'), '+', dbl('0.1'), dec('0.2')],
  [flt('3.0E-1'), '+', flt('0.1'), dec('0.2')],
  [dec('2'), '/', int(4), int(2)],
  [dec(`-0.${'6'.repeat(24)}7`), '/', int(2), int(-3)],
  [dec(`0.${'0'.repeat(30)}${'3'.repeat(25)}`), '/', int(1), int(3n * 10n ** 30n)],
  [ERROR, '/', int(1), int(0)],
  [dbl('-INF'), '/', int(-1), dbl(0)],
  [ERROR, '+', int(1), str(1)],
  [ERROR, '+', int(1), typed('byte')(300)],
  [int(-3), 'idiv', int(-7), int(2)],
  [int(3), 'idiv', dbl('7.5'), int(2)],
  [int(-1), 'mod', int(-7), int(2)],
  [dec('1.5'), 'mod', dec('7.5'), int(2)],
  [ERROR, 'mod', int(1), int(0)],
  [ERROR, 'idiv', dbl(1), int(0)],
  [dec(-2), 'round', dec('-2.5')],
  [dec(-3), 'floor', dec('-2.1')],
  [dec(0), 'ceil', dec('-0.1')],
  [dbl('-0.0E0'), 'neg', dbl(0)],
  [yes, '||', ERROR, yes],
  [ERROR, '||', ERROR, no],
  [no, '&&', ERROR, int(0)],
  [int(2), 'if', str(''), ERROR, int(2)],
  [ERROR, 'if', '<a:b>', int(1), int(2)],
  [int(1), 'coalesce', ERROR, int(1)],
  [ERROR, '!=', int(1), str(1)],
  [str('01'), 'str', int('01')],
  [no, 'sameterm', int('01'), int(1)],
  [xsd('byte'), 'datatype', typed('byte')(1)],
  [ERROR, 'iri', str('a:b c')],
  [ERROR, 'strlang', str('a'), str('e n')],
  [int(2), 'strlen', str('😀a')],
  ['"a"@en', 'substr', '"😀ab"@en', int(2), int(1)],
  [str('12'), 'substr', str('12345'), int(0), int(3)],
  [str('ab'), 'concat', '"a"@en', '"b"@de'],
  [str(''), 'strbefore', '"abc"@en', str('x')],
  [ERROR, 'contains', str('abc'), '"a"@en'],
  [str('a%20%28%C3%A9'), 'encode_for_uri', str('a (é')],
  [str('900150983cd24fb0d6963f7d28e17f72'), 'md5', str('abc')],
  [yes, 'regex', str('É٣'), str('^ é \\d $'), str('ix')],
  [no, 'regex', str('a\rb'), str('a.b')],
  [no, 'regex', str('e'), str('[a-z-[aeiou]]')],
  [yes, 'regex', str('f'), str('[a-z-[aeiou]]')],
  [yes, 'regex', str('a-1 '), str('^\\i\\c+\\C$')],
  [no, 'regex', str('ab'), str('a.'), str('q')],
  [no, 'regex', str(`${'a'.repeat(5000)}!`), str('^(a+)+$')],
  [ERROR, 'regex', str('a'), str('(')],
  [str('b$a0c'), 'replace', str('abc'), str('(a)(b)'), str('$2\\$$10')],
  [ERROR, 'replace', str('abc'), str('x*'), str('-')],
  [int(2025), 'year', stamp('2024-12-31T24:00:00')],
  [int(3), 'month', date('2024-03-25')],
  [ERROR, 'hours', date('2024-03-25')],
  [dec('5.25'), 'seconds', stamp('2024-01-01T00:00:05.250Z')],
  [typed('dayTimeDuration')('-PT5H30M'), 'timezone', stamp('2024-01-01T00:00:00-05:30')],
  [int(7), xsd('integer'), str(' 007 ')],
  [int(-2), xsd('integer'), dbl('-2.9')],
  [ERROR, xsd('integer'), str('1.5')],
  [ERROR, xsd('byte'), int(128)],
  [dec('0.1'), xsd('decimal'), flt('0.1')],
  [str('1.5'), xsd('string'), dbl('15e-1')],
  [no, xsd('boolean'), dbl('NaN')],
  [date('2024-03-25Z'), xsd('date'), stamp('2024-03-25T10:00:00+00:00')],
  [ERROR, xsd('date'), typed('gYear')('2024')],
  [typed('duration')('P1Y1M1DT1H'), xsd('duration'), str('P13MT25H')],
];

test('operators and functions give what SPARQL and XPath define', (t) => {
  for (const [expected, name, ...args] of EXAMPLES)
    t.is(call(name, ...args), expected, `${name} ${args.join(' ').slice(0, 200)}`);
  t.regex(regexFault('(a)\\1'), /back-references/);
});

const TERMS = [
  ...['<a:b>', '<a:b!>', '_:b', '"a"@en', '"a"@de', '"x"^^<a:t>', '"y"^^<a:t>', int('x'), yes],
  ...[bool(0), str(''), str('a'), str('😀'), str('\uffff'), typed('token')('a'), int(1), int('01')],
  ...[int(2n ** 53n), int(2n ** 53n + 1n), dbl(2 ** 53), dec('1.0'), dec('0.1'), flt('0.1')],
  ...[dbl('0.1'), dbl('NaN'), dbl('-0'), flt('INF'), date('2024-01-01'), date('2024-01-01Z')],
  ...[stamp('2024-01-01T01:00:00+02:00'), stamp('2024-01-01T00:00:00Z'), typed('gYear')('2024')],
  ...['P1M', 'P30D', 'PT1S'].map(typed('duration')),
];

test('every name has its function, and none throws on any kind of term', (t) => {
  t.deepEqual([...FUNCTIONS.keys()].sort(), [...ARITIES.keys()].sort());
  for (const [name, [least]] of ARITIES)
    for (const first of TERMS)
      for (const other of least === 1 ? [first] : TERMS)
        call(name, first, ...Array(Math.max(least, 1) - 1).fill(other));
});

test('the comparisons are those of the rules, and the sort order extends them', (t) => {
  for (const left of TERMS)
    for (const right of TERMS) {
      const [first, second] = [operandOf(left), operandOf(right)];
      for (const sign of ['=', '!=', '<', '<=', '>', '>='] as const)
        t.is(relate(sign, first, second) === true, compareTerms(sign, left, right), left + right);
      if (relate('<', first, second)) t.true(sortOrder(first, second) < 0, left + right);
    }
  const sorted = TERMS.map(operandOf).sort(totalOrder);
  sorted.forEach((left, at) => t.true(sorted.slice(at + 1).every((r) => totalOrder(left, r) < 0)));
});

test('all spellings of a value have one canonical operand', (t) => {
  const canonical = (text) => textOf(canonicalOf(operandOf(text)));
  t.deepEqual([dec('5.0'), typed('byte')('+05')].map(canonical), [int(5), int(5)]);
  t.is(canonical(typed('dayTimeDuration')('PT60M')), typed('duration')('PT1H'));
});

test('integer arithmetic is exact on both sides of 2^53', (t) => {
  const integer = fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt(-(2n ** 54n), 2n ** 54n), fc.bigInt());
  const exact = fc.property(integer, integer, (a, b) => {
    t.deepEqual(
      ['+', '-', '*', 'idiv', 'mod'].map((name) => call(name, int(a), int(b))),
      [int(a + b), int(a - b), int(a * b), b ? int(a / b) : ERROR, b ? int(a % b) : ERROR],
    );
  });
  fc.assert(exact, { seed: 1, numRuns: 500 });
});

test('a number that grows without end meets a limit', (t) => {
  const huge = int(10n ** 60_000n);
  t.throws(() => call('*', huge, huge), { name: 'LimitError' });
});

function aggregate(name, texts) {
  const accumulator = AGGREGATES[name]();
  for (const text of texts) accumulator.add(text && operandOf(text));
  const result = accumulator.result();
  return result && textOf(result);
}

test('aggregates fail on an error, and do not depend on the order', (t) => {
  const all = (texts) => Object.keys(AGGREGATES).map((name) => aggregate(name, texts));
  t.deepEqual(all([]), [int(0), int(0), ERROR, ERROR, ERROR]);
  t.deepEqual(all([int(1), int(2)]), [int(2), int(3), dec('1.5'), int(1), int(2)]);
  t.deepEqual(all([int(1), ERROR]), Array(5).fill(ERROR));
  const values = [dbl('1e16'), dbl('-1e16'), dbl('0.1'), flt('0.3'), int(10n ** 16n), dec('0.7')];
  const shuffled = fc.shuffledSubarray(values, { minLength: values.length });
  fc.assert(
    fc.property(shuffled, (texts) => void t.deepEqual(all(texts), all(values))),
    { seed: 1 },
  );
});
