import { allocate, grown, integers } from './arrays.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Numbers texts from 0, in the order first seen. It holds their UTF-8 bytes, and no string. */
export class Dictionary {
  size = 0;
  /** The text of an id is `bytes[offsets[id]]` up to `bytes[offsets[id + 1]]`. */
  bytes: Uint8Array = new Uint8Array(1 << 14);
  offsets: Int32Array = integers(1 << 9);
  private slots = integers(1 << 10);

  intern(text: string): number {
    const bytes = encoder.encode(text);
    return this.internBytes(bytes, 0, bytes.length);
  }

  /** The id of a text, or -1. */
  find(text: string): number {
    const bytes = encoder.encode(text);
    return this.slots[this.slotOf(bytes, 0, bytes.length)] - 1;
  }

  internBytes(source: Uint8Array, start: number, end: number): number {
    const slot = this.slotOf(source, start, end);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const used = this.offsets[this.size];
    if (used + end - start > this.bytes.length) {
      const larger = allocate(() => new Uint8Array(2 * (used + end - start)));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    if (this.size + 2 > this.offsets.length) this.offsets = grown(this.offsets, this.size + 2);
    this.bytes.set(source.subarray(start, end), used);
    this.offsets[++this.size] = used + end - start;
    this.slots[slot] = this.size;
    if (this.size * 2 > this.slots.length) this.rehash();
    return this.size - 1;
  }

  text(id: number): string {
    return decoder.decode(this.bytes.subarray(this.offsets[id], this.offsets[id + 1]));
  }

  firstByte(id: number): number {
    return this.bytes[this.offsets[id]];
  }

  lastByte(id: number): number {
    return this.bytes[this.offsets[id + 1] - 1];
  }

  private slotOf(source: Uint8Array, start: number, end: number): number {
    const { slots, offsets, bytes } = this;
    const mask = slots.length - 1;
    for (let slot = hashBytes(source, start, end) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      let stored = offsets[entry - 1];
      if (offsets[entry] - stored !== end - start) continue;
      let at = start;
      while (at < end && source[at] === bytes[stored++]) at++;
      if (at === end) return slot;
    }
  }

  private rehash(): void {
    this.slots = integers(this.slots.length * 2);
    for (let id = 0; id < this.size; id++) this.slots[this.slotOf(this.bytes, this.offsets[id], this.offsets[id + 1])] = id + 1;
  }
}
