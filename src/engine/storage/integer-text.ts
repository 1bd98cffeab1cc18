// The text of a canonical `xsd:integer` literal, read and written without making a string.

const SUFFIX = new TextEncoder().encode('"^^<http://www.w3.org/2001/XMLSchema#integer>');
const [QUOTE, MINUS, ZERO] = [0x22, 0x2d, 0x30];
const MOST_DIGITS = 9;

/** Every safe integer's text fits. */
export const LONGEST_INTEGER_TEXT = 64;

/** The value of a canonical integer of up to nine digits, or else NaN. */
export function readInteger(source: DataView, start: number, end: number): number {
  const close = end - SUFFIX.length;
  if (close <= start + 1 || source.getUint8(start) !== QUOTE) return NaN;
  const isNegative = source.getUint8(start + 1) === MINUS;
  const first = start + (isNegative ? 2 : 1);
  if (first === close || close - first > MOST_DIGITS) return NaN;
  let value = 0;
  for (let at = first; at < close; at++) {
    const digit = source.getUint8(at) - ZERO;
    if (digit < 0 || digit > 9 || (value === 0 && at > first)) return NaN;
    value = 10 * value + digit;
  }
  for (let at = 0; at < SUFFIX.length; at++)
    if (source.getUint8(close + at) !== SUFFIX[at]) return NaN;
  return isNegative ? -value || NaN : value;
}

/** Readies the start of `bytes` for `writeInteger`. */
export function writeSuffix(bytes: Uint8Array): void {
  bytes.set(SUFFIX, LONGEST_INTEGER_TEXT - SUFFIX.length);
}

/** Writes a text that ends at `LONGEST_INTEGER_TEXT`, and gives its start. */
export function writeInteger(bytes: Uint8Array, value: number): number {
  let at = LONGEST_INTEGER_TEXT - SUFFIX.length;
  let rest = Math.abs(value);
  do {
    const digit = rest % 10;
    bytes[--at] = ZERO + digit;
    rest = (rest - digit) / 10;
  } while (rest > 0);
  if (value < 0) bytes[--at] = MINUS;
  bytes[--at] = QUOTE;
  return at;
}
