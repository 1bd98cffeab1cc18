import type { KnownDatatype, Value } from '../datatypes/catalogue.js';
import { STRINGS } from '../datatypes/strings.js';
import type { ValueSpace } from '../datatypes/value-space.js';
import { Dictionary } from '../engine/dictionary.js';
import { iriText, literalText, unescapeText } from '../logic/term-text.js';

export const QUOTE = 0x22;
export const CLOSING_BRACKET = 0x3e;
const BACKSLASH = 0x5c;

/** Up to this length, building a string by hand beats the decoder. */
const SHORT = 12;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A recognized datatype, as it ends the text of its literals. */
export interface Suffix {
  readonly datatype: KnownDatatype;
  /** The id of its IRI. */
  readonly id: number;
  /** From the closing quote on. */
  readonly bytes: Uint8Array;
}

/** Reads the literals of a dictionary from their bytes, and numbers their values. */
export class LiteralReader {
  private readonly suffixesByLength: Suffix[][] = [];
  private readonly spaceNumbers = new Map<ValueSpace, number>();
  /** A key is the number of a space, in two bytes, and then a canonical text. */
  private readonly values = new Dictionary();
  private key = new Uint8Array(256);

  constructor(
    private readonly dictionary: Dictionary,
    recognized: Iterable<KnownDatatype>,
  ) {
    for (const datatype of recognized) {
      const bytes = encoder.encode(`"^^${iriText(datatype.iri)}`);
      (this.suffixesByLength[bytes.length] ??= []).push({ datatype, id: dictionary.intern(iriText(datatype.iri)), bytes });
      if (!this.spaceNumbers.has(datatype.space)) this.spaceNumbers.set(datatype.space, this.spaceNumbers.size);
    }
  }

  /** Of a literal that is written with a datatype. Undefined unless that is recognized. */
  suffixOf(id: number): Suffix | undefined {
    const { bytes, offsets } = this.dictionary;
    const end = offsets[id + 1];
    let close = end - 1;
    while (bytes[close] !== QUOTE) close--;
    for (const suffix of this.suffixesByLength[end - close] ?? []) {
      const expected = suffix.bytes;
      let at = expected.length - 1;
      while (at > 0 && expected[at] === bytes[close + at]) at--;
      if (at === 0) return suffix;
    }
    return undefined;
  }

  /** `suffixLength` counts the bytes from the closing quote on. */
  lexicalOf(id: number, suffixLength: number): string {
    const { bytes, offsets } = this.dictionary;
    const start = offsets[id] + 1;
    const end = offsets[id + 1] - suffixLength;
    if (end - start <= SHORT) {
      let lexical = '';
      let at = start;
      while (at < end && bytes[at] < 0x80 && bytes[at] !== BACKSLASH) lexical += String.fromCharCode(bytes[at++]);
      if (at === end) return lexical;
    }
    return unescapeText(decoder.decode(bytes.subarray(start, end)));
  }

  /** The number of a plain literal's value. Its text is canonical already, so no second table holds it. */
  numberOfPlain(id: number): number {
    return 2 * id;
  }

  /** The same for two values exactly when they are identical. */
  numberOf({ space, canonical }: Value): number {
    if (space === STRINGS) return this.numberOfPlain(this.dictionary.intern(literalText(canonical)));
    if (this.key.length < 2 + 3 * canonical.length) this.key = new Uint8Array(2 + 3 * canonical.length);
    const { key } = this;
    const spaceNumber = this.spaceNumbers.get(space)!;
    key[0] = spaceNumber >> 8;
    key[1] = spaceNumber;
    let end = 2;
    // Seven bits a byte, so that lone surrogates stay apart.
    for (let at = 0; at < canonical.length; at++) {
      let unit = canonical.charCodeAt(at);
      for (; unit >= 0x80; unit >>= 7) key[end++] = unit | 0x80;
      key[end++] = unit;
    }
    return 2 * this.values.internBytes(key, 0, end) + 1;
  }
}
