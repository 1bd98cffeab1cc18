// XPath's casts. Each finds the lexical form that the value would have in the target type, and reads that.
import { iriOf, literalText } from '../../logic/term-text.js';
import { SUPPORTED, type KnownDatatype } from '../catalogue.js';
import { DATE_SPACES, type DateFields, type DateKind } from '../dates.js';
import { DECIMALS } from '../decimals.js';
import { durationParts, DURATIONS } from '../durations.js';
import { DOUBLES, FLOATS } from '../floats.js';
import { BOOLEANS, STRINGS, URIS } from '../strings.js';
import { xsdIri } from '../value-space.js';
import { truthOf } from './comparison.js';
import { dateFieldsOf } from './date-functions.js';
import {
  asDecimal,
  asFloating,
  floatingOperand,
  integerOperand,
  numeralOf,
  parseDecimal,
  shortestNumeral,
  tenTo,
} from './numbers.js';
import { isExact, isLiteral, isNumber, isPlain } from './operand.js';
import type { NumberOperand, Operand, Outcome } from './operand.js';
import { canonicalOf, datatypeOf, lexicalOf, literalIn, operandOf } from './text.js';

/** XPath writes a floating number of ordinary size without an exponent. */
function numberAsString(number: NumberOperand): string {
  if (isExact(number)) return numeralOf(number);
  const size = Math.abs(number.value);
  if (size === 0) return Object.is(number.value, -0) ? '-0' : '0';
  return numeralOf(size >= 1e-6 && size < 1e6 ? parseDecimal(shortestNumeral(number)) : number);
}

function asString(source: Operand): string | undefined {
  if (source.kind === 'iri') return iriOf(source.spelling);
  if (!isLiteral(source)) return undefined;
  if (isNumber(source)) return numberAsString(source);
  return lexicalOf(canonicalOf(source));
}

/** An integer type truncates. */
function asExactNumeral(number: NumberOperand, whole: boolean): string | undefined {
  if (isExact(number)) {
    const { digits, scale } = asDecimal(number);
    return whole ? String(digits / tenTo(scale)) : numeralOf(number);
  }
  if (!Number.isFinite(number.value)) return undefined;
  return whole
    ? String(BigInt(Math.trunc(number.value)))
    : numeralOf(parseDecimal(shortestNumeral(number)));
}

/** A missing field leaves a form that is ill-typed. */
const DATE_FORMS: Readonly<Record<DateKind, (fields: DateFields) => string>> = {
  dateTime: (fields) => `${DATE_FORMS.date(fields)}T${DATE_FORMS.time(fields) || '00:00:00'}`,
  date: ({ year = '', month = '', day = '' }) => `${year}-${month}-${day}`,
  time: ({ time = '', fraction }) => (fraction === undefined ? time : `${time}.${fraction}`),
  gYearMonth: ({ year = '', month = '' }) => `${year}-${month}`,
  gYear: ({ year = '' }) => year,
  gMonthDay: ({ month = '', day = '' }) => `--${month}-${day}`,
  gMonth: ({ month = '' }) => `--${month}`,
  gDay: ({ day = '' }) => `---${day}`,
};

/** A duration keeps the part that the target type has. */
function asDuration(canonical: string, iri: string): Operand {
  const { months, seconds } = durationParts(canonical);
  const kept = [
    iri === xsdIri('dayTimeDuration') ? '0' : months,
    iri === xsdIri('yearMonthDuration') ? '0' : seconds,
  ];
  return literalIn(iri, { space: DURATIONS, canonical: kept.join(' ') });
}

function lexicalFor(source: Operand, { iri, space }: KnownDatatype): string | undefined {
  if (iri === xsdIri('string')) return asString(source);
  if (space === STRINGS || isPlain(source)) {
    const spaced = asString(source)?.replace(/[\t\n\r]/g, ' ');
    if (iri === xsdIri('normalizedString')) return spaced;
    return spaced?.replace(/ +/g, ' ').replace(/^ | $/g, '');
  }
  if (source.kind === 'iri') return space === URIS ? iriOf(source.spelling) : undefined;
  if (source.kind === 'boolean' || isNumber(source)) {
    const number = source.kind === 'boolean' ? integerOperand(Number(source.value)) : source;
    if (space === BOOLEANS) return String(truthOf(number));
    if (space === DECIMALS) return asExactNumeral(number, iri !== xsdIri('decimal'));
    if (space !== FLOATS && space !== DOUBLES) return undefined;
    const kind = space === FLOATS ? 'float' : 'double';
    return numeralOf(floatingOperand(kind, asFloating(kind, number)));
  }
  if (source.kind !== 'other' || source.comparable === undefined) return undefined;
  if (source.comparable.space === space)
    return lexicalOf(space === DURATIONS ? asDuration(source.comparable.canonical, iri) : source);
  const fields = dateFieldsOf(source);
  const kind = (Object.keys(DATE_FORMS) as DateKind[]).find((name) => DATE_SPACES[name] === space);
  return fields && kind && DATE_FORMS[kind](fields) + (fields.zone ?? '');
}

/** The cast to a supported XSD type. Its result is canonical. */
export function castTo(iri: string): (source: Operand) => Outcome {
  const target = SUPPORTED.get(iri)!;
  return (source) => {
    if (source.kind === 'other' && !source.comparable && SUPPORTED.has(datatypeOf(source)))
      return undefined;
    const lexical = lexicalFor(source, target);
    const value = lexical === undefined ? undefined : target.parse(lexical);
    if (lexical === undefined || value === undefined) return undefined;
    return target.space === FLOATS || target.space === DOUBLES
      ? canonicalOf(operandOf(literalText(lexical, iri)))
      : literalIn(iri, value);
  };
}
