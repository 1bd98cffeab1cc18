// xsd:decimal and the integer types. A value is its shortest decimal numeral, so it is exact at any length.
import { codeOf, digitsEnd, numberAt } from './ascii.js';
import { cell, xsdIri, type Cell, type LexicalMapping, type ValueSpace } from './value-space.js';

const CANONICAL_INTEGER = /^(?:0|-?[1-9]\d*)$/;
const CANONICAL_FRACTION = /^-?(?:0|[1-9]\d*)\.\d*[1-9]$/;
const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

export function canonicalDecimal(lexical: string): string | undefined {
  if (CANONICAL_FRACTION.test(lexical)) return lexical;
  const parts = DECIMAL.exec(lexical);
  if (parts === null) return undefined;
  const fraction = withoutTrailingZeros(parts[3] ?? '');
  const magnitude = (parts[2].replace(/^0+/, '') || '0') + (fraction && `.${fraction}`);
  return parts[1] === '-' && magnitude !== '0' ? `-${magnitude}` : magnitude;
}

function canonicalInteger(lexical: string): string | undefined {
  if (CANONICAL_INTEGER.test(lexical)) return lexical;
  return INTEGER.test(lexical) ? canonicalDecimal(lexical) : undefined;
}

function wholeLength(numeral: string): number {
  const point = numeral.indexOf('.');
  return point < 0 ? numeral.length : point;
}

/** Orders two canonical numerals: negative, zero or positive. */
export function compareDecimals(left: string, right: string): number {
  const negative = left[0] === '-';
  if (negative !== (right[0] === '-')) return negative ? -1 : 1;
  const order =
    wholeLength(left) - wholeLength(right) || (left < right ? -1 : left > right ? 1 : 0);
  return negative ? -order : order;
}

/** From the first bound up to, but not including, the second. */
type Range = readonly [bigint | undefined, bigint | undefined];

const signed = (bits: bigint): Range => [-(2n ** (bits - 1n)), 2n ** (bits - 1n)];
const unsigned = (bits: bigint): Range => [0n, 2n ** bits];

const RANGES = Object.entries<Range>({
  integer: [undefined, undefined],
  nonNegativeInteger: [0n, undefined],
  positiveInteger: [1n, undefined],
  nonPositiveInteger: [undefined, 1n],
  negativeInteger: [undefined, 0n],
  long: signed(64n),
  int: signed(32n),
  short: signed(16n),
  byte: signed(8n),
  unsignedLong: unsigned(64n),
  unsignedInt: unsigned(32n),
  unsignedShort: unsigned(16n),
  unsignedByte: unsigned(8n),
});

const BOUNDS = [...new Set(RANGES.flatMap(([, range]) => range))]
  .filter((bound) => bound !== undefined)
  .sort((a, b) => (a < b ? -1 : 1));
const BOUND_NUMERALS = BOUNDS.map(String);

/** The integers between two neighbouring bounds, counted from the end that is nearer to zero. */
function interval([from, to]: Range): Cell {
  const [first, step] = to !== undefined && to <= 0n ? [to - 1n, -1n] : [from ?? 0n, 1n];
  const holding = RANGES.filter(
    ([, [low, high]]) =>
      (low === undefined || low <= first) && (high === undefined || first < high),
  );
  const size = from === undefined || to === undefined ? Infinity : Number(to - from);
  return cell([...holding.map(([name]) => name), 'decimal'].map(xsdIri), size, (index) =>
    String(first + step * BigInt(index)),
  );
}

const INTERVALS = [undefined, ...BOUNDS].map((from, position) =>
  interval([from, BOUNDS[position]]),
);
const FRACTIONS = cell([xsdIri('decimal')], Infinity, (index) => `${index}.5`);

const [MINUS, POINT, ZERO] = [...'-.0'].map(codeOf);
/** A double holds an integer of so many digits exactly. The bounds are powers of two. */
const EXACT_DIGITS = 15;
const BOUND_NUMBERS = Float64Array.from(BOUNDS, Number);

function glanceAtNumeral(bytes: Uint8Array, start: number, end: number): Cell | undefined {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  const point = digitsEnd(bytes, first, end);
  if (point === first || (bytes[first] === ZERO && point > first + 1)) return undefined;
  if (point < end)
    return bytes[point] === POINT &&
      point + 1 < end &&
      digitsEnd(bytes, point + 1, end) === end &&
      bytes[end - 1] !== ZERO
      ? FRACTIONS
      : undefined;
  if (end - first > EXACT_DIGITS || (negative && bytes[first] === ZERO)) return undefined;
  const number = (negative ? -1 : 1) * numberAt(bytes, first, end);
  let interval = 0;
  while (number >= BOUND_NUMBERS[interval]) interval++;
  return INTERVALS[interval];
}

export const DECIMALS: ValueSpace = {
  mappings: new Map<string, LexicalMapping>([
    [xsdIri('decimal'), canonicalDecimal],
    ...RANGES.map(([name]) => [xsdIri(name), canonicalInteger] as const),
  ]),
  cells: [...INTERVALS, FRACTIONS],
  glance: glanceAtNumeral,
  cellOf(canonical) {
    if (canonical.includes('.')) return FRACTIONS;
    let low = 0;
    for (let high = BOUNDS.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compareDecimals(canonical, BOUND_NUMERALS[middle]) < 0) high = middle;
      else low = middle + 1;
    }
    return INTERVALS[low];
  },
};
