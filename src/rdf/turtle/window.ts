// The part of a file that the lexer sees, and the place of each byte in it.
import { allocate } from '../../engine/storage/arrays.js';
import { inputError } from '../../logic/errors.js';
import type { ByteStream } from '../byte-stream.js';
import { Decoder } from '../decode.js';
import { MAX_UNPARSED_LENGTH, termTooLong } from '../limits.js';
import { located } from '../located.js';

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
/** No rule of the lexer looks further past the place where it stops. */
const LOOKAHEAD = 16;
const LONGEST_LINE_SHOWN = 10_000;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const endsLine = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

/** Zeros follow its bytes. They stop every search, so that no loop needs to test for the end. */
export class Window {
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  length = 0;
  /** A token that stops past this place may go on in bytes that have not come yet. */
  safeEnd = -1;
  /** Whether the file ends here. */
  isLast = false;
  private startsLine = true;
  /** Lines are counted only when asked for: the byte at `counted` is on `line`. */
  private counted = 0;

  constructor(
    capacity: number,
    private line = 1,
  ) {
    this.resize(capacity);
  }

  /** Drops the bytes before `from`, and reads on. */
  async advance(stream: ByteStream, from: number): Promise<void> {
    this.lineAt(from);
    this.counted = 0;
    if (from > 0) this.startsLine = endsLine(this.bytes[from - 1]);
    this.bytes.copyWithin(0, from, this.length);
    this.length -= from;
    if (this.length >= MAX_UNPARSED_LENGTH) throw located(termTooLong(), { line: this.line });
    if (2 * this.length > this.capacity)
      this.resize(Math.min(2 * this.capacity, MAX_UNPARSED_LENGTH));
    const room = this.bytes.subarray(this.length, this.capacity);
    const count = await stream.read(room).catch((error) => {
      throw stream.located(error, this.lineAt(this.length));
    });
    this.end(this.length + count, count < room.length);
  }

  /** Holds one line, as if it were the whole file. */
  show(bytes: Uint8Array, line: number): void {
    if (bytes.length > this.capacity) this.resize(bytes.length);
    this.bytes.set(bytes);
    this.line = line;
    this.counted = 0;
    this.end(bytes.length, true);
  }

  text(start: number, end: number): string {
    return decoder.decode(this.bytes.subarray(start, end));
  }

  /** The line of a place, which must not lie before one that was asked for earlier. */
  lineAt(place: number): number {
    const { bytes, view } = this;
    let { line } = this;
    for (let at = this.counted; at < place; at += 4) {
      // Most words hold no byte below 14, and so no line end.
      const word = view.getInt32(at, true);
      if ((((word - 0x0e0e0e0e) | 0) & ~word & (0x80808080 | 0)) === 0) continue;
      for (let one = at; one < at + 4 && one < place; one++)
        if (bytes[one] === LINE_FEED || (bytes[one] === RETURN && bytes[one + 1] !== LINE_FEED))
          line++;
    }
    this.counted = Math.max(place, this.counted);
    return (this.line = line);
  }

  /** An error that marks those bytes in their line. */
  error(start: number, end: number, message: string, hint?: string): Error {
    const line = this.lineAt(start);
    let first = start;
    let last = start;
    while (first > 0 && !endsLine(this.bytes[first - 1])) first--;
    while (last < this.length && !endsLine(this.bytes[last])) last++;
    if ((first === 0 && !this.startsLine) || last - first > LONGEST_LINE_SHOWN)
      return inputError(message, { line, hint });
    return inputError(message, {
      line,
      hint,
      sourceLine: this.text(first, last),
      column: this.text(first, start).length + 1,
      length: Math.max(1, this.text(start, Math.min(end, last)).length),
    });
  }

  /** Throws the error that names the bytes at that place, which are not UTF-8. */
  refuseBytes(place: number): void {
    const strict = new Decoder('utf-8', this.lineAt(place));
    strict.decode(this.bytes.subarray(place, Math.min(place + 4, this.length)), true);
  }

  private get capacity(): number {
    return this.bytes.length - LOOKAHEAD;
  }

  private end(length: number, isLast: boolean): void {
    this.length = length;
    this.isLast = isLast;
    this.safeEnd = isLast ? length + LOOKAHEAD : length - LOOKAHEAD;
    this.bytes.fill(0, length, length + LOOKAHEAD);
  }

  private resize(capacity: number): void {
    const bytes = allocate(() => new Uint8Array(capacity + LOOKAHEAD));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
