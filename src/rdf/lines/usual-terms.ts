// Which bytes are a term that is valid N-Triples and already its own canonical text (see logic/term-text.ts).

const code = (character: string): number => character.charCodeAt(0);
const ASCII = String.fromCharCode(...new Uint8Array(0x7f).keys());

/** A table that has 1 for each ASCII character that the pattern matches. */
export function byteClass(pattern: RegExp): Uint8Array {
  const table = new Uint8Array(256);
  for (const character of ASCII.match(new RegExp(pattern, `g${pattern.flags}`)) ?? [])
    table[code(character)] = 1;
  return table;
}

export const IN_IRI = byteClass(/(?![<>"{}|^`\\])[!-~]/);
const IN_SCHEME = byteClass(/[a-z0-9+.-]/i);
const IN_STRING = byteClass(/(?!["\\])[ -~]/);
const AFTER_BACKSLASH = byteClass(/["\\nrtbf]/);
export const LETTER = byteClass(/[a-z]/i);
export const LETTER_OR_DIGIT = byteClass(/[a-z0-9]/i);
export const IN_LABEL = byteClass(/[\w-]/);

const COLON = code(':');
const BACKSLASH = code('\\');

/** The length of the well-formed UTF-8 character of several bytes that starts there, or 0. */
export function wideLength(bytes: Uint8Array, at: number): number {
  const first = bytes[at];
  const second = bytes[at + 1];
  if (first < 0xc2 || first > 0xf4 || (second & 0xc0) !== 0x80) return 0;
  if (first < 0xe0) return 2;
  if ((bytes[at + 2] & 0xc0) !== 0x80) return 0;
  // Neither an overlong form, nor a surrogate, nor past U+10FFFF.
  if (first < 0xf0)
    return (first === 0xe0 && second < 0xa0) || (first === 0xed && second >= 0xa0) ? 0 : 3;
  return (bytes[at + 3] & 0xc0) !== 0x80 ||
    (first === 0xf0 && second < 0x90) ||
    (first === 0xf4 && second >= 0x90)
    ? 0
    : 4;
}

/** Where the bytes that a `byteClass` allows end. For long runs: it takes four at a time. */
export function endOfRun(view: DataView, start: number, allowed: Uint8Array): number {
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const one = allowed[word & 0xff];
    const two = one & allowed[(word >>> 8) & 0xff];
    const three = two & allowed[(word >>> 16) & 0xff];
    if ((three & allowed[word >>> 24]) === 0) return at + one + two + three;
  }
}

export function hasScheme(bytes: Uint8Array, start: number): boolean {
  let at = start;
  while (IN_SCHEME[bytes[at]] === 1) at++;
  return bytes[at] === COLON && LETTER[bytes[start]] === 1;
}

/** An absolute IRI with no escape. The range includes the angle brackets, which are not checked. */
export function isUsualIri(bytes: Uint8Array, view: DataView, start: number, end: number): boolean {
  if (!hasScheme(bytes, start + 1)) return false;
  for (let at = start + 1; ;) {
    at = endOfRun(view, at, IN_IRI);
    const length = wideLength(bytes, at);
    if (length === 0) return at === end - 1;
    at += length;
  }
}

/** Where the canonical characters and escapes of a string stop. In a usual literal, that is at the closing quote. */
export function endOfUsualString(bytes: Uint8Array, view: DataView, start: number): number {
  for (let at = start; ;) {
    at = endOfRun(view, at, IN_STRING);
    const length =
      bytes[at] === BACKSLASH ? 2 * AFTER_BACKSLASH[bytes[at + 1]] : wideLength(bytes, at);
    if (length === 0) return at;
    at += length;
  }
}
