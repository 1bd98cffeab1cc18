import { sameValue, type KnownDatatype, type Value } from '../datatypes/catalogue.js';
import { STRINGS } from '../datatypes/strings.js';
import type { Cell } from '../datatypes/value-space.js';
import { hashTable, integers, mix, powerOfTwoAtLeast } from '../engine/storage/arrays.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { iriText, literalText, unescapeText } from '../logic/term-text.js';

export const QUOTE = 0x22;
export const CLOSING_BRACKET = 0x3e;
const BACKSLASH = 0x5c;
const HYPHEN = 0x2d;

/** Up to this length, building a string by hand beats the decoder. */
const SHORT = 12;

/** Beyond so many values, the table is made large enough for most of the dictionary at once. */
const MANY_VALUES = 1 << 14;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A recognized datatype, as it ends the text of its literals. */
export interface Suffix {
  readonly datatype: KnownDatatype;
  /** The id of its IRI. */
  readonly id: number;
  /** In bytes, from the closing quote on. */
  readonly length: number;
  /** Those bytes in fours, from the end. The last four may overlap the others. */
  readonly words: Int32Array;
}

const FNV_BASIS = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

function hashOf(text: string): number {
  let hash = FNV_BASIS;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return mix(hash, text.length);
}

/** The same for an ASCII text. */
function hashOfBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = FNV_BASIS;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
  return mix(hash, end - start);
}

/** Reads the typed literals of a dictionary from their bytes, and numbers each value by one of its spellings. */
export class LiteralReader {
  /** Of the value that `numberOf` last found. */
  cell?: Cell;
  /** Each moves forward when it is met, so the common ones are tried first. */
  private readonly suffixes: Suffix[];

  /** Open addressing. A slot is two cells, a value's hash and `id + 1` of a spelling, which is read again when the hashes agree. */
  private slots = integers(1 << 10);
  private valueCount = 0;

  constructor(
    private readonly dictionary: Dictionary,
    recognized: Iterable<KnownDatatype>,
  ) {
    this.suffixes = Array.from(recognized, (datatype) => {
      const bytes = encoder.encode(`"^^${iriText(datatype.iri)}`);
      const { length } = bytes;
      const view = new DataView(bytes.buffer, bytes.byteOffset);
      const words = Int32Array.from({ length: Math.ceil(length / 4) }, (_, word) =>
        view.getInt32(Math.max(length - 4 * word - 4, 0), true),
      );
      return { datatype, id: dictionary.intern(iriText(datatype.iri)), length, words };
    });
  }

  /** Of a literal that is written with a datatype. Undefined unless that is recognized. */
  suffixOf(id: number): Suffix | undefined {
    const { suffixes } = this;
    const start = this.dictionary.locate(id);
    const { view, end } = this.dictionary;
    for (let rank = 0; rank < suffixes.length; rank++) {
      const suffix = suffixes[rank];
      const { length, words } = suffix;
      const close = end - length;
      if (close <= start) continue;
      let word = 0;
      while (
        word < words.length &&
        view.getInt32(Math.max(end - 4 * word - 4, close), true) === words[word]
      )
        word++;
      if (word < words.length) continue;
      if (rank > 0) {
        suffixes[rank] = suffixes[rank - 1];
        suffixes[rank - 1] = suffix;
      }
      return suffix;
    }
    return undefined;
  }

  /** The id of one spelling of the literal's value, the same for all its spellings, or undefined if it is ill-typed. That of a string is the plain literal. */
  numberOf(id: number, suffix: Suffix): number | undefined {
    const { space, cells } = suffix.datatype;
    const { bytes } = this.dictionary;
    const start = this.dictionary.locate(id) + 1;
    const end = this.dictionary.end - suffix.length;
    this.cell = space === STRINGS ? undefined : space.glance?.(bytes, start, end);
    if (this.cell !== undefined && cells.has(this.cell))
      return this.firstSpelling(id, hashOfBytes(bytes, start, end));
    const value = this.valueOf(id, suffix);
    this.cell = value?.cell;
    if (value === undefined) return undefined;
    return space === STRINGS
      ? this.dictionary.intern(literalText(value.canonical))
      : this.firstSpelling(id, hashOf(value.canonical));
  }

  /** Of a literal with a tag: whether it ends like `--rtl`. */
  hasDirection(id: number): boolean {
    const start = this.dictionary.locate(id);
    const { bytes, end } = this.dictionary;
    const hasHyphens = end - 5 > start && bytes[end - 5] === HYPHEN && bytes[end - 4] === HYPHEN;
    return hasHyphens && bytes[end - 3] !== QUOTE;
  }

  /** Of a literal with neither a datatype nor a tag. */
  cellOfString(id: number): Cell {
    const { dictionary } = this;
    return (
      STRINGS.glance?.(dictionary.bytes, dictionary.locate(id) + 1, dictionary.end - 1) ??
      STRINGS.cellOf(this.lexicalOf(id, 1))
    );
  }

  private valueOf(id: number, suffix = this.suffixOf(id)!): Value | undefined {
    return suffix.datatype.parse(this.lexicalOf(id, suffix.length));
  }

  /** `suffixLength` counts the bytes from the closing quote on. */
  private lexicalOf(id: number, suffixLength: number): string {
    const { bytes } = this.dictionary;
    const start = this.dictionary.locate(id) + 1;
    const end = this.dictionary.end - suffixLength;
    if (end - start <= SHORT) {
      let lexical = '';
      let at = start;
      while (at < end && bytes[at] < 0x80 && bytes[at] !== BACKSLASH)
        lexical += String.fromCharCode(bytes[at++]);
      if (at === end) return lexical;
    }
    return unescapeText(decoder.decode(bytes.subarray(start, end)));
  }

  /** The hash is that of the value's canonical text. */
  private firstSpelling(id: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const other = slots[slot + 1] - 1;
      if (
        slots[slot] === hash &&
        (other === id || sameValue(this.valueOf(id)!, this.valueOf(other)!))
      )
        return other;
    }
    slots[slot] = hash;
    slots[slot + 1] = id + 1;
    if (++this.valueCount * 3 > slots.length) this.grow();
    return id;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = hashTable(
      this.valueCount < MANY_VALUES
        ? old.length * 2
        : powerOfTwoAtLeast(Math.max(old.length * 2, this.dictionary.size * 2)),
    ));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
