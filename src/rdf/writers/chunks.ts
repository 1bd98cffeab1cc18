import type { Budget } from '../../engine/budget.js';
import { Dictionary } from '../../engine/storage/dictionary.js';
import { PADDING } from '../../engine/storage/text-hash.js';

const CHUNK_LENGTH = 1 << 18;
const FIRST_LENGTH = 1 << 12;

const encoder = new TextEncoder();

/** Collects output as bytes. A term is copied from its dictionary, and never becomes a string. */
export class Chunk {
  length = 0;
  private bytes = new Uint8Array(FIRST_LENGTH);
  private view = new DataView(this.bytes.buffer);

  /** `end` is a short text in ASCII that follows the term. */
  term(dictionary: Dictionary, id: number, end: string): void {
    const start = dictionary.locate(id);
    const source = dictionary.view;
    const count = dictionary.end - start;
    this.reserve(count + end.length);
    const { view, length } = this;
    for (let at = 0; at < count; at += 4)
      view.setInt32(length + at, source.getInt32(start + at, true), true);
    for (let at = 0; at < end.length; at++) view.setUint8(length + count + at, end.charCodeAt(at));
    this.length = length + count + end.length;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** The caller may keep the bytes. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    this.replace(CHUNK_LENGTH + FIRST_LENGTH);
    return taken;
  }

  private reserve(count: number): void {
    if (this.length + count + PADDING > this.bytes.length)
      this.replace(2 * (this.length + count + PADDING));
  }

  private replace(capacity: number): void {
    const bytes = new Uint8Array(capacity);
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}

/** A document with one piece for each row. */
export interface Layout {
  readonly start?: string;
  row(chunk: Chunk, index: number): void;
  readonly end?: string;
}

function fill(chunk: Chunk, layout: Layout, from: number, count: number): number {
  let index = from;
  while (index < count && chunk.length < CHUNK_LENGTH) layout.row(chunk, index++);
  return index;
}

export async function* chunksOf(
  layout: Layout,
  count: number,
  budget: Budget,
): AsyncGenerator<Uint8Array> {
  const chunk = new Chunk();
  chunk.text(layout.start ?? '');
  for (
    let index = fill(chunk, layout, 0, count);
    index < count;
    index = fill(chunk, layout, index, count)
  ) {
    yield chunk.take();
    if (budget.due) await budget.pause('writing', index);
  }
  chunk.text(layout.end ?? '');
  if (chunk.length > 0) yield chunk.take();
}

/** Another spelling of a dictionary's terms, each worked out once. */
export class Spellings {
  private readonly spelled = new Dictionary();
  /** For each term, its id in `spelled` plus 1, or 0. */
  private readonly ids: Int32Array;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly spell: (text: string) => string,
  ) {
    this.ids = new Int32Array(dictionary.size);
  }

  prepare(id: number): number {
    return (this.ids[id] ||= this.spelled.intern(this.spell(this.dictionary.text(id))) + 1) - 1;
  }

  write(chunk: Chunk, id: number, end: string): void {
    chunk.term(this.spelled, this.prepare(id), end);
  }
}
