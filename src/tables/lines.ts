// A table's bytes, a block of whole lines at a time.
import { PADDING } from '../engine/storage/text-hash.js';
import type { ByteStream } from '../rdf/byte-stream.js';
import { Decoder } from '../rdf/decode.js';
import { MAX_UNPARSED_LENGTH, termTooLong } from '../rdf/limits.js';
import { located } from '../rdf/located.js';

export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
const BLOCK_LENGTH = 1 << 18;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export interface Line {
  readonly text: string;
  readonly ending: string;
}

/** Where a line starts, and its number. */
export interface Position {
  readonly at: number;
  readonly line: number;
}

export class Lines {
  bytes = new Uint8Array(BLOCK_LENGTH + PADDING);
  view = new DataView(this.bytes.buffer);
  /** The lines to read lie from `at` up to `end`. Each has an ending, the file's last too. */
  at = 0;
  end = 0;
  /** The number of the line at `at`. */
  line = 1;
  /** Whether the file ends at `end`. */
  isLast = false;
  private filled = 0;

  constructor(private readonly stream: ByteStream) {}

  get position(): Position {
    return { at: this.at, line: this.line };
  }

  set position({ at, line }: Position) {
    this.at = at;
    this.line = line;
  }

  /**
   * Keeps what is not read yet, and adds at least as much again, so that rereading stays linear.
   */
  async readMore(): Promise<void> {
    const kept = this.bytes.subarray(this.at, this.filled);
    if (kept.length > MAX_UNPARSED_LENGTH) throw located(termTooLong(), { line: this.line });
    if (2 * kept.length + PADDING > this.bytes.length)
      this.bytes = new Uint8Array(Math.min(2 * kept.length, MAX_UNPARSED_LENGTH + 1) + PADDING);
    const { bytes } = this;
    this.view = new DataView(bytes.buffer);
    bytes.set(kept);
    const room = bytes.subarray(kept.length, -PADDING);
    const count = await this.stream.read(room).catch((error) => {
      throw this.stream.located(error, this.line);
    });
    this.at = 0;
    this.filled = kept.length + count;
    this.isLast = count < room.length;
    if (this.isLast && !this.endsLine(this.filled - 1)) {
      bytes[this.filled++] = RETURN;
      bytes[this.filled++] = LINE_FEED;
    }
    // A return at the very end may be half of a CRLF.
    this.end = this.filled - Number(!this.isLast && bytes[this.filled - 1] === RETURN);
    while (this.end > 0 && !this.endsLine(this.end - 1)) this.end--;
  }

  /** Undefined at the end of the block. */
  next(): Line | undefined {
    const { bytes, at: start } = this;
    if (start === this.end) return undefined;
    let stop = start;
    while (!this.endsLine(stop)) stop++;
    const text = this.text(start, stop);
    const ending =
      bytes[stop] === LINE_FEED
        ? '\n'
        : bytes[stop + 1] === LINE_FEED && stop + 1 < this.end
          ? '\r\n'
          : '\r';
    this.at = stop + ending.length;
    this.line++;
    return { text, ending };
  }

  /** A part of the current line. */
  text(start: number, end: number): string {
    const bytes = this.bytes.subarray(start, end);
    try {
      return decoder.decode(bytes);
    } catch {
      // This one names the bad byte.
      return new Decoder(undefined, this.line).decode(this.bytes.subarray(start, end + 1), true);
    }
  }

  private endsLine(at: number): boolean {
    return this.bytes[at] === LINE_FEED || this.bytes[at] === RETURN;
  }
}
