// The comparison operators of SPARQL, with those that XPath defines for the other dates and for durations.
import type { Operator } from '../logic/atom.js';
import { isLiteralText, literalOf, XSD_STRING } from '../logic/term-text.js';
import { valueOf } from './catalogue.js';
import { DATE_SPACES, instantOf, type DateKind } from './dates.js';
import { compareDecimals, DECIMALS } from './decimals.js';
import { durationParts, DURATIONS } from './durations.js';
import { DOUBLES, FLOATS, parseSingle } from './floats.js';
import { BOOLEANS, DIRECTED_STRINGS, STRINGS, TAGGED_STRINGS } from './strings.js';
import type { ValueSpace } from './value-space.js';

export type ValueOperator = Exclude<Operator, 'distinct'>;

export interface Comparable {
  readonly space: ValueSpace;
  readonly canonical: string;
  /** Of a number: the nearest double. */
  readonly double?: number;
  /** Of a date or a time. */
  readonly instant?: { readonly seconds: bigint; readonly fraction: string };
}

const DATE_KINDS = new Map(
  Object.entries(DATE_SPACES).map(([kind, space]) => [space, kind as DateKind]),
);
const ORDERED = new Set([
  STRINGS,
  BOOLEANS,
  DATE_SPACES.dateTime,
  DATE_SPACES.date,
  DATE_SPACES.time,
]);

/** Undefined for an ill-typed literal, and for one whose datatype is not supported. */
export function comparableOf(literalText: string): Comparable | undefined {
  const { lexical, datatype } = literalOf(literalText);
  if (datatype === XSD_STRING) return { space: STRINGS, canonical: lexical };
  const value = valueOf(literalText);
  if (value === undefined) return undefined;
  const { space, canonical } = value;
  if (space === DECIMALS || space === FLOATS || space === DOUBLES)
    return { space, canonical, double: Number(canonical) };
  const kind = DATE_KINDS.get(space);
  return kind === undefined
    ? { space, canonical }
    : { space, canonical, instant: instantOf(kind, canonical) };
}

/** NaN where the two are unordered. */
export function order<T extends number | bigint>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : left === right ? 0 : NaN;
}

export function orderByCodePoint(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

/** A decimal is promoted to the type of the other number. */
function orderNumbers(left: Comparable, right: Comparable): number {
  const promoted = (number: Comparable, other: Comparable): number =>
    (number.space === DECIMALS && other.space === FLOATS
      ? parseSingle(number.canonical)
      : number.double) ?? NaN;
  const rounded = order(promoted(left, right), promoted(right, left));
  return rounded === 0 && left.space === DECIMALS && right.space === DECIMALS
    ? compareDecimals(left.canonical, right.canonical)
    : rounded;
}

/** Months are ordered and so are seconds, but not one against the other. */
function orderDurations(left: string, right: string): number {
  const [first, second] = [durationParts(left), durationParts(right)];
  if (first.months === '0' && second.months === '0')
    return compareDecimals(first.seconds, second.seconds);
  return first.seconds === '0' && second.seconds === '0'
    ? compareDecimals(first.months, second.months)
    : NaN;
}

export function holds(operator: ValueOperator, sign: number): boolean {
  if (operator === '=' || operator === '!=') return (sign === 0) === (operator === '=');
  return (sign === 0 && operator.endsWith('=')) || (operator.startsWith('<') ? sign < 0 : sign > 0);
}

const isText = ({ space }: Comparable): boolean =>
  space === STRINGS || space === TAGGED_STRINGS || space === DIRECTED_STRINGS;

/** Undefined for a type error. */
export function relateValues(
  operator: ValueOperator,
  left: Comparable,
  right: Comparable,
): boolean | undefined {
  if (left.double !== undefined && right.double !== undefined)
    return holds(operator, orderNumbers(left, right));
  const asksOrder = operator !== '=' && operator !== '!=';
  if (left.space !== right.space)
    return !asksOrder && isText(left) && isText(right) ? operator === '!=' : undefined;
  if (asksOrder && left.space === DURATIONS) {
    const sign = orderDurations(left.canonical, right.canonical);
    return Number.isNaN(sign) ? undefined : holds(operator, sign);
  }
  if (asksOrder && !ORDERED.has(left.space)) return undefined;
  if (left.instant === undefined || right.instant === undefined)
    return holds(operator, orderByCodePoint(left.canonical, right.canonical));
  return holds(
    operator,
    order(left.instant.seconds, right.instant.seconds) ||
      orderByCodePoint(left.instant.fraction, right.instant.fraction),
  );
}

/** A type error makes every operator false, `!=` too. */
export function compareValues(
  operator: ValueOperator,
  left: Comparable,
  right: Comparable,
): boolean {
  return relateValues(operator, left, right) === true;
}

/** Where a term has no comparable value: it equals itself, and differs from another term unless both are literals. */
export function relateIdentity(
  operator: ValueOperator,
  same: boolean,
  bothLiterals: boolean,
): boolean | undefined {
  if (operator !== '=' && operator !== '!=') return undefined;
  return same || !bothLiterals ? same === (operator === '=') : undefined;
}

export function compareIdentity(
  operator: ValueOperator,
  same: boolean,
  bothLiterals: boolean,
): boolean {
  return relateIdentity(operator, same, bothLiterals) === true;
}

/** Compares any two terms, given as N-Triples texts. */
export function compareTerms(operator: ValueOperator, left: string, right: string): boolean {
  const bothLiterals = isLiteralText(left) && isLiteralText(right);
  const [first, second] = bothLiterals ? [comparableOf(left), comparableOf(right)] : [];
  return first && second
    ? compareValues(operator, first, second)
    : compareIdentity(operator, left === right, bothLiterals);
}
