import { LimitError } from '../../logic/errors.js';
import { allocate, grown, hashTable, integers } from './arrays.js';
import { LONGEST_INTEGER_TEXT, readInteger, writeInteger, writeSuffix } from './integer-text.js';
import { hashText, PADDING, sameBytes } from './text-hash.js';

/** Offsets are 32-bit integers. */
export const MAX_DICTIONARY_BYTES = 2 ** 31 - 2 * PADDING;

/**
 * Whole numbers below this have no stored text. They get their ids a page at a time, so that
 * neighbours have neighbouring ids, and a set of them is a few words of bits.
 */
const PAGED_INTEGERS = 1 << 22;
const PAGE_BITS = 8;
const PAGE = 1 << PAGE_BITS;

/** Of a term's text, in bytes. */
const TYPICAL_LENGTH = 40;

const [QUOTE, OPENING_BRACKET, CLOSING_BRACKET, UNDERSCORE] = [0x22, 0x3c, 0x3e, 0x5f];

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** Where a string is encoded for a look-up. A longer one gets a buffer of its own. */
const SCRATCH = new Uint8Array(1 << 14);
const SCRATCH_VIEW = new DataView(SCRATCH.buffer);

/**
 * Numbers texts from 0, in the order first seen. It holds their UTF-8 bytes, and no string.
 * A small whole number brings its neighbours along, so an id need not be in use.
 */
export class Dictionary {
  size = 0;
  /** The texts, end to end. At least `PADDING` bytes follow the last. */
  bytes: Uint8Array = new Uint8Array(1 << 14);
  /** Over `bytes`. */
  view: DataView = new DataView(this.bytes.buffer);
  /** Where the text that `locate` last found ends. */
  end = 0;
  /** The text of an id lies between its offset and the next. Before the first is room for one integer's. */
  private offsets = integers(1 << 9);
  /** Pairs of an id plus 1 and its text's hash, so that neither a miss nor a rehash reads any text. */
  private slots = integers(1 << 11);
  private hashedCount = 0;
  /** By id: `2 * value + 1` for an integer of up to nine digits, and else 0. */
  private values = integers(0);
  /** By page of integers: its first id plus 1, or 0. */
  private pages = integers(0);

  constructor(private readonly maxBytes = MAX_DICTIONARY_BYTES) {
    this.offsets[0] = LONGEST_INTEGER_TEXT;
    writeSuffix(this.bytes);
  }

  /** How many bytes the texts take. */
  get byteCount(): number {
    return this.offsets[this.size];
  }

  intern(text: string): number {
    return this.lookUp(text, true);
  }

  /** The id of a text, or -1. */
  find(text: string): number {
    return this.lookUp(text, false);
  }

  /** `hash` is the text's `hashText`. */
  internBytes(source: DataView, start: number, end: number, hash: number): number {
    const slot = this.slotOf(source, start, end - start, hash);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const value = readInteger(source, start, end);
    if (value >= 0 && value < PAGED_INTEGERS) return this.internInteger(value);
    this.append(source, start, end - start);
    if (!Number.isNaN(value)) this.setValue(this.size - 1, value);
    this.slots[slot] = this.size;
    this.slots[slot + 1] = hash;
    if (++this.hashedCount * 3 > this.slots.length) this.rehash();
    return this.size - 1;
  }

  /**
   * Reads what the look-ups of these hashes will read, so that their cache misses overlap. Each
   * loop's reads depend only on the loop before. It overwrites the hashes.
   */
  prefetch(hashes: Int32Array, count: number): void {
    const { slots, offsets, bytes } = this;
    const mask = slots.length - 1;
    for (let at = 0; at < count; at++) hashes[at] = slots[(hashes[at] << 1) & mask];
    for (let at = 0; at < count; at++) hashes[at] = offsets[hashes[at]];
    // A text ends at that offset, and may lie on two cache lines.
    for (let at = 0; at < count; at++)
      hashes[at] = bytes[hashes[at]] + bytes[Math.max(0, hashes[at] - TYPICAL_LENGTH)];
  }

  /** The id of the canonical `xsd:integer` literal of a safe integer. */
  internInteger(value: number): number {
    if (value >= 0 && value < PAGED_INTEGERS) {
      const page = value >> PAGE_BITS;
      const first = (page < this.pages.length && this.pages[page]) || this.addPage(page);
      return first - 1 + (value & (PAGE - 1));
    }
    const start = writeInteger(this.bytes, value);
    const hash = hashText(this.view, start, LONGEST_INTEGER_TEXT);
    return this.internBytes(this.view, start, LONGEST_INTEGER_TEXT, hash);
  }

  /** The value of a canonical `xsd:integer` literal of up to nine digits, or else NaN. */
  integerOf(id: number): number {
    const stored = id < this.values.length ? this.values[id] : 0;
    return stored === 0 ? NaN : stored >> 1;
  }

  /** Makes room for texts of that many bytes in all, as far as the limit allows. */
  reserve(byteCount: number): void {
    const length = Math.min(Math.ceil(byteCount), this.maxBytes) + PADDING;
    if (length <= this.bytes.length) return;
    const larger = allocate(() => new Uint8Array(length));
    larger.set(this.bytes.subarray(0, this.byteCount));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** Where the term's text starts in `bytes`. It sets `end`. Both hold until the next call. */
  locate(id: number): number {
    if (!this.isPaged(id)) {
      this.end = this.offsets[id + 1];
      return this.offsets[id];
    }
    this.end = LONGEST_INTEGER_TEXT;
    return writeInteger(this.bytes, this.values[id] >> 1);
  }

  text(id: number): string {
    return decoder.decode(this.bytes.subarray(this.locate(id), this.end));
  }

  isLiteral(id: number): boolean {
    return this.firstByte(id) === QUOTE;
  }

  isIri(id: number): boolean {
    return this.firstByte(id) === OPENING_BRACKET && !this.isTriple(id);
  }

  /** Whether it is a triple term, whose text starts with `<<`. */
  isTriple(id: number): boolean {
    return (
      this.firstByte(id) === OPENING_BRACKET && this.bytes[this.offsets[id] + 1] === OPENING_BRACKET
    );
  }

  isBlank(id: number): boolean {
    return this.firstByte(id) === UNDERSCORE;
  }

  firstByte(id: number): number {
    return this.isPaged(id) ? QUOTE : this.bytes[this.offsets[id]];
  }

  lastByte(id: number): number {
    return this.isPaged(id) ? CLOSING_BRACKET : this.bytes[this.offsets[id + 1] - 1];
  }

  private isPaged(id: number): boolean {
    return this.offsets[id] === this.offsets[id + 1] && this.integerOf(id) >= 0;
  }

  /** Gives its first id plus 1. */
  private addPage(page: number): number {
    if (page >= this.pages.length) this.pages = grown(this.pages, page + 1);
    if (this.size + PAGE >= this.offsets.length)
      this.offsets = grown(this.offsets, this.size + PAGE + 1);
    for (let at = 0; at < PAGE; at++) {
      this.setValue(this.size, page * PAGE + at);
      this.offsets[this.size + 1] = this.offsets[this.size++];
    }
    return (this.pages[page] = this.size - PAGE + 1);
  }

  private setValue(id: number, value: number): void {
    if (id >= this.values.length) this.values = grown(this.values, id + 1);
    this.values[id] = 2 * value + 1;
  }

  private lookUp(text: string, adds: boolean): number {
    const room = 3 * text.length + PADDING;
    const bytes = room <= SCRATCH.length ? SCRATCH : allocate(() => new Uint8Array(room));
    const view = bytes === SCRATCH ? SCRATCH_VIEW : new DataView(bytes.buffer);
    const { written } = encoder.encodeInto(text, bytes);
    const hash = hashText(view, 0, written);
    if (adds) return this.internBytes(view, 0, written, hash);
    const value = readInteger(view, 0, written);
    if (value >= 0 && this.pages[value >> PAGE_BITS] > 0) return this.internInteger(value);
    return this.slots[this.slotOf(view, 0, written, hash)] - 1;
  }

  private append(source: DataView, start: number, length: number): void {
    const used = this.byteCount;
    if (used + length > this.maxBytes)
      throw new LimitError(
        `the limit on the text of all distinct terms, ${Math.round(this.maxBytes / 2 ** 20)} MiB, was reached`,
      );
    if (used + length + PADDING > this.bytes.length) this.reserve(2 * (used + length));
    if (this.size + 2 > this.offsets.length) this.offsets = grown(this.offsets, this.size + 2);
    const { view } = this;
    for (let at = 0; at < length; at += 4)
      view.setInt32(used + at, source.getInt32(start + at, true), true);
    this.offsets[++this.size] = used + length;
  }

  private slotOf(source: DataView, start: number, length: number, hash: number): number {
    const { slots, offsets } = this;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (slots[slot + 1] !== hash) continue;
      const stored = offsets[entry - 1];
      if (offsets[entry] - stored === length && sameBytes(source, start, this.view, stored, length))
        return slot;
    }
  }

  private rehash(): void {
    const old = this.slots;
    const slots = hashTable(old.length * 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1] << 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
