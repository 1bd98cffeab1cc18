// xsd:float and xsd:double: rounded to nearest, ties to even, with two zeros and one NaN.
import { spaceOf, xsdIri, type ValueSpace } from './value-space.js';

const NUMERAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const SPECIAL = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);

/** Where the next float after the largest would lie. */
const FLOAT_OVERFLOW = 2 ** 128;
/** Every midpoint between two floats is a whole multiple of 2 to the minus this. */
const MIDPOINT_BITS = 150;

function parseDouble(lexical: string): number | undefined {
  return NUMERAL.test(lexical) ? Number(lexical) : SPECIAL.get(lexical);
}

/** Positive, zero or negative as the numeral's exact magnitude is above, at or below the midpoint. */
function sideOfMidpoint(numeral: string, midpoint: number): bigint {
  const [, whole, fraction = '', exponent = '0'] = NUMERAL.exec(numeral)!;
  const power = BigInt(exponent) - BigInt(fraction.length);
  const exact = BigInt(whole + fraction) << BigInt(MIDPOINT_BITS);
  const scaled = BigInt(midpoint * 2 ** MIDPOINT_BITS);
  return power < 0n ? exact - scaled * 10n ** -power : exact * 10n ** power - scaled;
}

/** Rounding to a double first goes wrong only where that lands midway between two floats. There the digits decide. */
export function parseSingle(lexical: string): number | undefined {
  const double = parseDouble(lexical);
  if (double === undefined) return undefined;
  const magnitude = Math.abs(double);
  const nearest = Math.min(Math.fround(magnitude), FLOAT_OVERFLOW);
  const opposite = 2 * magnitude - nearest;
  const midway =
    magnitude < FLOAT_OVERFLOW && nearest !== magnitude && Math.fround(opposite) === opposite;
  const side = midway ? sideOfMidpoint(lexical, magnitude) : 0n;
  if (side === 0n) return Math.fround(double);
  return (
    Math.sign(double) *
    Math.fround(side > 0n ? Math.max(nearest, opposite) : Math.min(nearest, opposite))
  );
}

function floatingSpace(
  name: string,
  parse: typeof parseDouble,
  size: number,
  fromBits: (bits: number) => number,
): ValueSpace {
  const specials = ['NaN', 'INF', '-INF'];
  return spaceOf({
    iri: xsdIri(name),
    size,
    canonical(lexical) {
      const value = parse(lexical);
      if (value === undefined) return undefined;
      return Object.is(value, -0) ? '-0' : String(value);
    },
    example: (index) =>
      specials[size - 1 - index] ??
      `${index % 2 === 0 ? '' : '-'}${fromBits(Math.floor(index / 2))}`,
  });
}

export const FLOATS = floatingSpace(
  'float',
  parseSingle,
  2 ** 32 - 2 ** 24 + 3,
  (bits) => new Float32Array(Uint32Array.of(bits).buffer)[0],
);
export const DOUBLES = floatingSpace(
  'double',
  parseDouble,
  2 ** 64 - 2 ** 53,
  (bits) => bits * Number.MIN_VALUE,
);
