// The names and arities of the operators and functions. A parser needs no more, so this file loads none of their code.
import { xsd } from '../../logic/names.js';

/** The fewest and the most arguments. */
export type Arity = readonly [least: number, most: number];

const ONE: Arity = [1, 1];
const TWO: Arity = [2, 2];

function each<Name extends string>(arity: Arity, ...names: Name[]): Record<Name, Arity> {
  return Object.fromEntries(names.map((name) => [name, arity])) as Record<Name, Arity>;
}

const TESTS = {
  ...each(TWO, '=', '!=', '<', '<=', '>', '>=', '&&', '||'),
  ...each(ONE, '!', 'isiri', 'isuri', 'isblank', 'isliteral', 'isnumeric'),
  ...each(ONE, 'istriple', 'haslang', 'haslangdir'),
  ...each(TWO, 'sameterm', 'langmatches', 'strstarts', 'strends', 'contains'),
  ...each([2, 3], 'regex'),
};

const NAMED = {
  ...TESTS,
  ...each(TWO, '+', '-', '*', '/', 'idiv', 'mod'),
  ...each(ONE, 'neg', 'pos', 'abs', 'round', 'ceil', 'floor'),
  ...each(ONE, 'str', 'lang', 'datatype', 'iri', 'uri'),
  ...each(TWO, 'strdt', 'strlang', 'strbefore', 'strafter'),
  ...each(ONE, 'strlen', 'ucase', 'lcase', 'encode_for_uri'),
  ...each([2, 3], 'substr'),
  ...each([3, 4], 'replace'),
  ...each([0, Infinity], 'concat', 'coalesce'),
  ...each([3, 3], 'if', 'triple', 'strlangdir'),
  ...each(ONE, 'subject', 'predicate', 'object', 'langdir'),
  ...each(ONE, 'year', 'month', 'day', 'hours', 'minutes', 'seconds', 'timezone', 'tz'),
  ...each(ONE, 'md5', 'sha1', 'sha256', 'sha384', 'sha512'),
};

/** An operator's sign, or a function's name in lower case. `neg` and `pos` are the unary signs. */
export type FunctionName = keyof typeof NAMED;

/** The local names of the XSD types that a term can be cast to. */
export const CAST_TYPES: readonly string[] = `string boolean decimal float double anyURI
  integer nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger
  long int short byte unsignedLong unsignedInt unsignedShort unsignedByte
  dateTime dateTimeStamp date time gYearMonth gYear gMonthDay gMonth gDay
  duration yearMonthDuration dayTimeDuration hexBinary base64Binary
  normalizedString token language NMTOKEN Name NCName`.split(/\s+/);

/** By `FunctionName`, and for a cast by the N-Triples text of the datatype's IRI. */
export const ARITIES: ReadonlyMap<string, Arity> = new Map([
  ...Object.entries(NAMED),
  ...CAST_TYPES.map((local) => [xsd(local), ONE] as const),
]);

/** Those that give a boolean, whatever their arguments. */
export const BOOLEAN_FUNCTIONS: ReadonlySet<string> = new Set([
  ...Object.keys(TESTS),
  xsd('boolean'),
]);

export const AGGREGATE_NAMES = ['count', 'sum', 'min', 'max', 'avg'] as const;
export type AggregateName = (typeof AGGREGATE_NAMES)[number];
