import { located } from './located.js';

/** Writes the next bytes into a buffer and gives their number, which is 0 only at the end. */
export type Fill = (into: Uint8Array) => number | Promise<number>;

const CHUNK_LENGTH = 1 << 16;
const LINE_FEED = 0x0a;

/** Bytes that are read into the reader's own buffers, and can be put back. */
export class ByteStream {
  /** The last is read first. */
  private readonly returned: Uint8Array[] = [];
  private ended = false;
  /** The lines that had come when a read failed, and that it never handed over. */
  private linesLost = 0;

  /** `size` is the expected number of bytes, if known. */
  constructor(
    private readonly fill: Fill,
    public size?: number,
  ) {}

  /** A chunk is copied before the next is asked for. Whoever made the iterator closes it. */
  static of(chunks: Iterator<Uint8Array> | AsyncIterator<Uint8Array>, size?: number): ByteStream {
    const stream: ByteStream = new ByteStream(async (into) => {
      for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
        if (next.value.length === 0) continue;
        stream.unread(next.value);
        return stream.takeReturned(into);
      }
      return 0;
    }, size);
    return stream;
  }

  /** The bytes must stay as they are until they have been read again. */
  unread(bytes: Uint8Array): void {
    if (bytes.length > 0) this.returned.push(bytes);
  }

  /** Fills the buffer, unless the bytes end first. Gives their number. */
  async read(into: Uint8Array): Promise<number> {
    let length = 0;
    while (length < into.length && (this.returned.length > 0 || !this.ended)) {
      const rest = into.subarray(length);
      try {
        const count = this.returned.length > 0 ? this.takeReturned(rest) : await this.fill(rest);
        this.ended ||= count === 0;
        length += count;
      } catch (error) {
        this.linesLost = into.subarray(0, length).filter((byte) => byte === LINE_FEED).length;
        throw error;
      }
    }
    return length;
  }

  /** Places the failure of a read that began on that line. */
  located(error: unknown, line: number): unknown {
    return located(error, { line: line + this.linesLost });
  }

  async peek(length: number): Promise<Uint8Array> {
    const buffer = new Uint8Array(length);
    const head = buffer.subarray(0, await this.read(buffer));
    if (head.length < length) this.size ??= head.length;
    this.unread(head);
    return head;
  }

  /** Each chunk is overwritten by the next. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    const buffer = new Uint8Array(CHUNK_LENGTH);
    for (let length = await this.read(buffer); length > 0; length = await this.read(buffer))
      yield buffer.subarray(0, length);
  }

  private takeReturned(into: Uint8Array): number {
    const [bytes] = this.returned.splice(-1);
    const count = Math.min(bytes.length, into.length);
    into.set(bytes.subarray(0, count));
    this.unread(bytes.subarray(count));
    return count;
  }
}
