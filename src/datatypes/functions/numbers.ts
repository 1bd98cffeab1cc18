// Making numbers, converting between their types, and their canonical numerals.
import { parseSingle } from '../floats.js';
import type {
  DecimalOperand,
  ExactOperand,
  FloatingOperand,
  IntegerOperand,
  NumberOperand,
} from './operand.js';

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const SMALL_POWERS = Array.from({ length: 64 }, (_, power) => 10n ** BigInt(power));

export const tenTo = (power: number): bigint => SMALL_POWERS[power] ?? 10n ** BigInt(power);
export const magnitudeOf = (value: bigint): bigint => (value < 0n ? -value : value);

/** A `number` must be a safe integer. */
export function integerOperand(value: number | bigint): IntegerOperand {
  // Adding zero turns minus zero into zero.
  if (typeof value === 'number') return { kind: 'integer', value: value + 0 };
  return { kind: 'integer', value: magnitudeOf(value) <= MAX_SAFE ? Number(value) : value };
}

export function decimalOperand(digits: bigint, scale: number): DecimalOperand {
  if (scale < 0) return { kind: 'decimal', digits: digits * tenTo(-scale), scale: 0 };
  if (scale > 0 && digits % 10n === 0n) {
    for (const zeros of [16, 4, 1]) {
      for (; scale >= zeros && digits % tenTo(zeros) === 0n; scale -= zeros) digits /= tenTo(zeros);
    }
  }
  return { kind: 'decimal', digits, scale };
}

export function floatingOperand(kind: FloatingOperand['kind'], value: number): FloatingOperand {
  return { kind, value: kind === 'float' ? Math.fround(value) : value };
}

/** The numeral must be well-formed. It may have an exponent. */
export function parseDecimal(numeral: string): DecimalOperand {
  const [mantissa, exponent = '0'] = numeral.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  return decimalOperand(BigInt(whole + fraction), fraction.length - Number(exponent));
}

export function asDecimal(number: ExactOperand): DecimalOperand {
  return number.kind === 'decimal'
    ? number
    : { kind: 'decimal', digits: BigInt(number.value), scale: 0 };
}

/** The digits of both at one scale, and that scale. */
export function aligned(left: ExactOperand, right: ExactOperand): [bigint, bigint, number] {
  const first = asDecimal(left);
  const second = asDecimal(right);
  if (first.scale === second.scale) return [first.digits, second.digits, first.scale];
  const scale = Math.max(first.scale, second.scale);
  return [
    first.digits * tenTo(scale - first.scale),
    second.digits * tenTo(scale - second.scale),
    scale,
  ];
}

function exactNumeral(number: ExactOperand): string {
  if (number.kind === 'integer') return String(number.value);
  const { digits, scale } = number;
  if (scale === 0) return String(digits);
  const padded = String(magnitudeOf(digits)).padStart(scale + 1, '0');
  return `${digits < 0n ? '-' : ''}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

/** The nearest number of a floating type. */
export function asFloating(kind: FloatingOperand['kind'], number: NumberOperand): number {
  if (number.kind !== 'decimal' && typeof number.value === 'number')
    return kind === 'float' ? Math.fround(number.value) : number.value;
  const numeral = exactNumeral(number as ExactOperand);
  return kind === 'float' ? parseSingle(numeral)! : Number(numeral);
}

/** The type in which two numbers meet, if one of them is floating. */
export const floatingKind = (left: NumberOperand, right: NumberOperand): FloatingOperand['kind'] =>
  left.kind === 'double' || right.kind === 'double' ? 'double' : 'float';

/** The shortest numeral with an exponent that reads back as this finite number. */
export function shortestNumeral({ kind, value }: FloatingOperand): string {
  if (kind === 'double') return value.toExponential();
  let places = 0;
  while (parseSingle(value.toExponential(places)) !== value) places++;
  return value.toExponential(places);
}

/** The canonical form of XSD 1.1: `2`, `2.5`, `2.5E0`. */
export function numeralOf(number: NumberOperand): string {
  if (number.kind === 'integer' || number.kind === 'decimal') return exactNumeral(number);
  if (!Number.isFinite(number.value)) return String(number.value).replace('Infinity', 'INF');
  if (Object.is(number.value, -0)) return '-0.0E0';
  const [mantissa, exponent] = shortestNumeral(number).split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}
