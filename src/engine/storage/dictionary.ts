import { LimitError } from '../../logic/errors.js';
import { allocate, grown, hashTable, integers } from './arrays.js';
import { hashText, PADDING, sameBytes } from './text-hash.js';

/** Offsets are 32-bit integers. */
export const MAX_DICTIONARY_BYTES = 2 ** 31 - 2 * PADDING;

const SMALL_INTEGER = /^"(0|-?[1-9]\d{0,8})"\^\^<http:\/\/www\.w3\.org\/2001\/XMLSchema#integer>$/;
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Where a string is encoded for a look-up. A longer one gets a buffer of its own. */
const SCRATCH = new Uint8Array(1 << 14);
const SCRATCH_VIEW = new DataView(SCRATCH.buffer);

/** Numbers texts from 0, in the order first seen. It holds their UTF-8 bytes, and no string. */
export class Dictionary {
  size = 0;
  /** The text of an id is `bytes[offsets[id]]` up to `bytes[offsets[id + 1]]`. At least `PADDING` bytes follow the last. */
  bytes: Uint8Array = new Uint8Array(1 << 14);
  /** Over `bytes`. */
  view: DataView = new DataView(this.bytes.buffer);
  offsets: Int32Array = integers(1 << 9);
  /** Pairs of an id plus 1 and its text's hash, so that neither a miss nor a rehash reads any text. */
  private slots = integers(1 << 11);

  constructor(private readonly maxBytes = MAX_DICTIONARY_BYTES) {}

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
    this.append(source, start, end - start);
    this.slots[slot] = this.size;
    this.slots[slot + 1] = hash;
    if (this.size * 3 > this.slots.length) this.rehash();
    return this.size - 1;
  }

  /** Makes room for texts of that many bytes in all, as far as the limit allows. */
  reserve(byteCount: number): void {
    const length = Math.min(Math.ceil(byteCount), this.maxBytes) + PADDING;
    if (length <= this.bytes.length) return;
    const larger = allocate(() => new Uint8Array(length));
    larger.set(this.bytes.subarray(0, this.offsets[this.size]));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  text(id: number): string {
    return decoder.decode(this.bytes.subarray(this.offsets[id], this.offsets[id + 1]));
  }

  isLiteral(id: number): boolean {
    return this.firstByte(id) === 0x22;
  }

  isIri(id: number): boolean {
    return this.firstByte(id) === 0x3c && !this.isTriple(id);
  }

  /** Whether it is a triple term, whose text starts with `<<`. */
  isTriple(id: number): boolean {
    return this.view.getUint16(this.offsets[id]) === 0x3c3c;
  }

  isBlank(id: number): boolean {
    return this.firstByte(id) === 0x5f;
  }

  /** The id of the canonical `xsd:integer` literal of a safe integer. */
  internInteger(value: number): number {
    return this.intern(`"${value}"^^<http://www.w3.org/2001/XMLSchema#integer>`);
  }

  /** The value of a canonical `xsd:integer` literal of up to nine digits, or else NaN. */
  integerOf(id: number): number {
    return Number(SMALL_INTEGER.exec(this.text(id))?.[1]);
  }

  firstByte(id: number): number {
    return this.bytes[this.offsets[id]];
  }

  lastByte(id: number): number {
    return this.bytes[this.offsets[id + 1] - 1];
  }

  private lookUp(text: string, adds: boolean): number {
    const room = 3 * text.length + PADDING;
    const bytes = room <= SCRATCH.length ? SCRATCH : allocate(() => new Uint8Array(room));
    const view = bytes === SCRATCH ? SCRATCH_VIEW : new DataView(bytes.buffer);
    const { written } = encoder.encodeInto(text, bytes);
    const hash = hashText(view, 0, written);
    return adds
      ? this.internBytes(view, 0, written, hash)
      : this.slots[this.slotOf(view, 0, written, hash)] - 1;
  }

  private append(source: DataView, start: number, length: number): void {
    const used = this.offsets[this.size];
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
