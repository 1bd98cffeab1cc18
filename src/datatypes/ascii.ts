// Most literals in real data are ASCII and canonical as they stand. These helpers let a value space see that without making a string.

const ZERO = 0x30;

/** Where the run of digits from `start` ends. */
export function digitsEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && (bytes[at] - ZERO) >>> 0 < 10) at++;
  return at;
}

/** The number that the bytes spell, exact up to 15 digits. NaN unless they are all digits. */
export function numberAt(bytes: Uint8Array, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return NaN;
    number = number * 10 + digit;
  }
  return number;
}

export const codeOf = (character: string): number => character.charCodeAt(0);
