// Reads N-Triples and N-Quads in blocks of whole lines. Any thread may scan a block; this one merges them in the order of the file.
import { InputError } from '../../logic/errors.js';
import type { ByteStream } from '../byte-stream.js';
import { MAX_UNPARSED_LENGTH, MEBIBYTE, termTooLong } from '../limits.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import {
  ALLOWS_GRAPHS,
  Block,
  LENGTH,
  LINE_COUNT,
  MAY_BE_TURTLE,
  ROW_COUNT,
  UNUSUAL_COUNT,
  UNUSUAL_WIDTH,
} from './block.js';
import { LineParser } from './line-parser.js';
import { Merger } from './merge.js';
import { scanBlock } from './scan.js';

/** Other threads that scan blocks. */
export interface Scanners {
  /** Gives the block to a thread, if one has room. */
  offer(block: Block): boolean;
  holds(block: Block): boolean;
  /** Resolves once the block is scanned. */
  finish(block: Block): Promise<void>;
}

export interface LineOptions {
  readonly allowsGraphs: boolean;
  /** Whether a line that is not a statement by itself ends the reading, for a parser of Turtle to go on from. Else it is an error. */
  readonly mayBeTurtle: boolean;
  readonly scanners?: Scanners;
  readonly blockSize?: number;
}

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
/** Larger blocks take more memory. Smaller ones repeat more terms, which the merge must look up. */
const BLOCK_SIZE = MEBIBYTE / 2;
const MOST_BLOCKS_WAITING = 12;
/** After so many bytes, the tables are given the size that the whole file is likely to need, which saves copying them. */
const SAMPLE_LENGTH = 8 * MEBIBYTE;

/** The length of the whole lines. A carriage return at the very end may be half of a line end. */
function wholeLines(bytes: Uint8Array): number {
  return bytes.lastIndexOf(LINE_FEED) + 1 || bytes.subarray(0, -1).lastIndexOf(RETURN) + 1;
}

/** The lines of the rows that a block's scan took, where the block starts at `line`. */
function linesOfRows({ bytes, length, header, unusual }: Block, line: number): number[] {
  const skipped = new Set<number>();
  for (let entry = 0; entry < header[UNUSUAL_COUNT]; entry++)
    skipped.add(unusual[UNUSUAL_WIDTH * entry + 3]);
  return new TextDecoder('utf-8', { ignoreBOM: true })
    .decode(bytes.slice(0, length))
    .split(/\r\n?|\n/)
    .flatMap((text, nth) => (/^[ \t]*[<_]/.test(text) && !skipped.has(nth) ? line + nth : []));
}

class LineReader {
  private readonly merger: Merger;
  /** Made for the first unusual line. */
  private parser: LineParser | undefined;
  private readonly blockSize: number;
  private readonly waiting: Block[] = [];
  private readonly free: Block[] = [];
  /** The first line that is not merged yet. */
  private line = 1;
  private bytesMerged = 0;
  private readonly rowsBefore: number;
  private readonly textBefore: number;

  constructor(
    private readonly source: Source,
    private readonly stream: ByteStream,
    private readonly options: LineOptions,
  ) {
    const { triples, dictionary } = source.graph;
    this.merger = new Merger(source);
    this.blockSize =
      options.blockSize ?? Math.min(BLOCK_SIZE, 4096 + 2 * (stream.size ?? Infinity));
    this.rowsBefore = triples.size;
    this.textBefore = dictionary.byteCount;
  }

  async read(): Promise<number | undefined> {
    const { scanners } = this.options;
    for (;;) {
      const block = this.free.pop() ?? Block.create(this.blockSize, scanners !== undefined);
      const length = await this.fill(block);
      if (length > 0) {
        if (!scanners?.offer(block)) scanBlock(block);
        this.waiting.push(block);
        if (!(await this.mergeWaiting(MOST_BLOCKS_WAITING))) return this.line;
      } else {
        this.free.push(block);
        if (!(await this.mergeWaiting(0))) return this.line;
        if ((await this.stream.peek(1)).length === 0) return undefined;
        if (this.options.mayBeTurtle) return this.line;
        await this.readLongLine();
      }
    }
  }

  /** Gives 0 at the end of the file, and before a line that is longer than a block. */
  private async fill(block: Block): Promise<number> {
    const room = block.bytes.subarray(0, block.capacity);
    const count = await this.stream.read(room).catch(async (error) => {
      await this.mergeWaiting(0);
      throw this.stream.located(error, this.line);
    });
    const length = count < room.length ? count : wholeLines(room);
    this.stream.unread(room.slice(length, count));
    block.header[LENGTH] = length;
    block.header[ALLOWS_GRAPHS] = Number(this.options.allowsGraphs);
    block.header[MAY_BE_TURTLE] = Number(this.options.mayBeTurtle);
    return length;
  }

  /** Merges the scanned blocks, and waits until at most `most` are left. False if it met Turtle, which is then back in the stream. */
  private async mergeWaiting(most: number): Promise<boolean> {
    const { waiting, options } = this;
    while (waiting.length > most || (waiting.length > 0 && !options.scanners?.holds(waiting[0]))) {
      await options.scanners?.finish(waiting[0]);
      const [block] = waiting.splice(0, 1);
      const end = this.merge(block);
      if (end < block.length) {
        for (const later of waiting.reverse()) {
          await options.scanners?.finish(later);
          this.stream.unread(later.bytes.subarray(0, later.length));
        }
        this.stream.unread(block.bytes.subarray(end, block.length));
        return false;
      }
      this.free.push(block);
      this.reserveAfter(block);
      await this.source.pace();
    }
    return true;
  }

  /** Gives the number of bytes that it took. */
  private merge(block: Block): number {
    const { header, unusual, bytes } = block;
    const firstLine = this.line;
    this.merger.begin(block);
    let row = 0;
    let lines: number[] | undefined;
    const addRows = (to: number): void => {
      this.merger.addRows(block, row, to);
      this.source.options.onTriples?.(
        (nth) => (lines ??= linesOfRows(block, firstLine))[row + nth],
      );
      row = to;
    };
    for (let entry = 0; entry < UNUSUAL_WIDTH * header[UNUSUAL_COUNT]; entry += UNUSUAL_WIDTH) {
      addRows(unusual[entry]);
      this.line = firstLine + unusual[entry + 3];
      try {
        this.readUnusual(bytes.subarray(unusual[entry + 1], unusual[entry + 2]));
      } catch (error) {
        if (this.options.mayBeTurtle && error instanceof InputError) return unusual[entry + 1];
        throw error;
      }
    }
    addRows(header[ROW_COUNT]);
    this.line = firstLine + header[LINE_COUNT];
    return block.length;
  }

  private readUnusual(bytes: Uint8Array): void {
    this.parser ??= new LineParser(this.source, this.options.allowsGraphs);
    this.parser.read(bytes, this.line);
    this.source.options.onTriples?.(() => this.line);
  }

  private async readLongLine(): Promise<void> {
    for (let length = 2 * this.blockSize; ; length = Math.min(2 * length, MAX_UNPARSED_LENGTH)) {
      const bytes = await this.stream.peek(length);
      const end = Math.min(
        ...[LINE_FEED, RETURN].map((byte) =>
          bytes.includes(byte) ? bytes.indexOf(byte) : bytes.length,
        ),
      );
      if (end < length - 1) {
        const line = new Uint8Array(
          end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1),
        );
        await this.stream.read(line);
        this.readUnusual(line.subarray(0, end));
        this.line++;
        return this.source.pace();
      }
      if (length === MAX_UNPARSED_LENGTH) throw located(termTooLong(), { line: this.line });
    }
  }

  private reserveAfter(block: Block): void {
    const wasSampled = this.bytesMerged >= SAMPLE_LENGTH;
    this.bytesMerged += block.length;
    if (wasSampled || this.bytesMerged < SAMPLE_LENGTH || this.stream.size === undefined) return;
    const { triples, dictionary } = this.source.graph;
    const rows = triples.size - this.rowsBefore;
    const factor = Math.min(
      (1.1 * this.stream.size) / this.bytesMerged,
      this.source.budget.maxFacts / (rows + 1),
    );
    triples.reserve(Math.ceil(rows * (factor - 1)));
    dictionary.reserve(this.textBefore + factor * (dictionary.byteCount - this.textBefore));
  }
}

/** Takes UTF-8. Gives the line at which Turtle begins, if it does; the stream then goes on from there. */
export function readLines(
  source: Source,
  stream: ByteStream,
  options: LineOptions,
): Promise<number | undefined> {
  return new LineReader(source, stream, options).read();
}
