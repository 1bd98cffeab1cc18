// Reading a journal over its data. A crash can only tear the last entry, which nobody was told had
// been written. Any other fault is damage.
import { createHash, type Hash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import type { Diagnostic } from '../../index.js';
import { inputError, InputError, type Budget } from '../../library/internal.js';
import { Patch, type Graph } from '../../library/patching.js';
import { fileError } from '../../node/file-errors.js';
import {
  CHECK,
  checkLine,
  COMMIT,
  DATA_LINE,
  FORMAT_LINE,
  hashOfData,
  headerOf,
  VERSION,
} from './format.js';

export interface ReplayOptions {
  readonly budget?: Budget;
  readonly report?: (diagnostic: Diagnostic) => void;
}

/** The part of a journal that holds. */
export interface Sound {
  readonly dataHash: string;
  /** In bytes. It is 0 where there is no whole header yet. */
  readonly length: number;
  /** Of its entries. */
  readonly hash: Hash;
}

const CHUNK_BYTES = 1 << 20;
const LINE_FEED = 0x0a;
/** Far more than a header's line. */
const LONGEST_HEADER_LINE = 256;
const CONTROL_ROW = /^(TX|TC|TA)[ \t]*\.\s*(?:#.*)?$/s;
/** Blank lines, comments, and the rows that set prefixes. */
const IDLE_ROW = /^\s*(?:#|$)|^P[AD] /;
/** What only an entry that was written whole, or a later one, leaves behind. */
const BOUNDARY = /^TX\b|TC \.\s*$/;
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Lines in batches, each with its end. The very last may lack one. */
async function* linesOf(file: FileHandle): AsyncIterable<Buffer[]> {
  let begun: Buffer[] = [];
  for (let position = 0; ;) {
    const { buffer, bytesRead } = await file.read(
      Buffer.allocUnsafe(CHUNK_BYTES),
      0,
      CHUNK_BYTES,
      position,
    );
    if (bytesRead === 0) break;
    position += bytesRead;
    const [chunk, lines] = [buffer.subarray(0, bytesRead), [] as Buffer[]];
    let start = 0;
    for (let end; (end = chunk.indexOf(LINE_FEED, start) + 1) > 0; start = end) {
      const line = chunk.subarray(start, end);
      lines.push(begun.length === 0 ? line : Buffer.concat([...begun, line]));
      begun = [];
    }
    if (start < bytesRead) begun.push(chunk.subarray(start));
    yield lines;
  }
  if (begun.length > 0) yield [Buffer.concat(begun)];
}

/** After a crash, a file system may show zeros where bytes were not yet written. */
function withoutPadding(line: Buffer): string {
  return line.toString('latin1', 0, line.findLastIndex((byte) => byte !== 0) + 1);
}

class Reader {
  sound: Sound;
  /** How many lines that part has. */
  soundLines = 0;
  length = 0;
  private lines = 0;
  private readonly hash = createHash('sha256');
  private state: 'between' | 'open' | 'checked' = 'between';
  /** The first bad line. It is only a tear if no entry ends or begins from there on. */
  private fault: InputError | undefined;

  constructor(
    private readonly file: string,
    private readonly dataHash: string,
    private readonly patch: Patch,
  ) {
    this.sound = { dataHash, length: 0, hash: this.hash.copy() };
  }

  take(line: Buffer): void {
    this.length += line.length;
    const isWhole = line.at(-1) === LINE_FEED;
    if (++this.lines <= 2) return this.takeHeader(line, isWhole);
    // The check vouches for its entry, so only a commit, or the start of one, can follow.
    if (this.state === 'checked' && !COMMIT.startsWith(withoutPadding(line)))
      throw this.damage('an entry lacks its commit');
    if (!isWhole) return;
    if (this.fault === undefined)
      try {
        return this.takeRow(line);
      } catch (error) {
        this.fault = this.damage(
          error instanceof InputError ? error.message : 'the row is not valid text',
        );
      }
    if (BOUNDARY.test(line.toString('latin1'))) throw this.fault;
  }

  private takeRow(line: Buffer): void {
    const text = utf8.decode(line);
    const code = CONTROL_ROW.exec(text)?.[1];
    if (text.startsWith(CHECK)) {
      if (text !== checkLine(this.hash)) throw inputError('the entry does not match its checksum');
      this.state = 'checked';
    } else if (code === 'TX') {
      if (this.state !== 'between') throw inputError('an entry lacks its commit');
      this.state = 'open';
    } else if (!IDLE_ROW.test(text)) {
      if (code === undefined && !/^[AD] /.test(text))
        throw inputError('this is no row of RDF Patch');
      if (this.state === 'between') throw inputError('the row is outside an entry');
      if (code === undefined) this.patch.read(text);
      else if (code === 'TC') this.patch.commit();
      else this.patch.abort();
      if (code !== undefined) this.state = 'between';
    }
    this.hash.update(line);
    if (this.state === 'between') this.vouch();
  }

  private takeHeader(line: Buffer, isWhole: boolean): void {
    const { file, dataHash, lines } = this;
    const text = withoutPadding(line.subarray(0, LONGEST_HEADER_LINE));
    const own = headerOf(dataHash).split('\n')[lines - 1];
    if (!isWhole && line.length < LONGEST_HEADER_LINE && own.startsWith(text)) return;
    const value = isWhole ? (lines === 1 ? FORMAT_LINE : DATA_LINE).exec(text)?.[1] : undefined;
    if (value === undefined)
      throw inputError('this is not a journal of psilog, or its header is damaged', {
        file,
        line: lines,
        hint: 'To start a journal, name a file that does not exist yet.',
      });
    if (lines === 1 && value !== `${VERSION}`)
      throw inputError(`the journal has format ${value}, and this psilog reads only ${VERSION}`, {
        file,
      });
    if (lines === 1) return;
    if (value !== dataHash)
      throw inputError('the journal was written over other data', {
        file,
        hint: `Give the files that it was started with, in that order, or name a new journal. To replay it over this data anyway, put ${dataHash} in its line 2.`,
      });
    this.vouch();
  }

  private vouch(): void {
    this.sound = { dataHash: this.dataHash, length: this.length, hash: this.hash.copy() };
    this.soundLines = this.lines;
  }

  private damage(cause: string): InputError {
    return inputError(`the journal is damaged: ${cause}`, {
      file: this.file,
      line: this.lines,
      hint: `Restore it from a copy. Its first ${this.soundLines} lines are sound: to go on without the later updates, keep only those.`,
    });
  }
}

/** Changes the graph as the journal says. It only reads the file, whose name is `path`. */
export async function replay(
  file: FileHandle,
  path: string,
  graph: Graph,
  { budget, report }: ReplayOptions,
): Promise<Sound> {
  const patch = new Patch(graph);
  const reader = new Reader(path, await hashOfData(graph, budget), patch);
  try {
    for await (const lines of linesOf(file)) {
      for (const line of lines) reader.take(line);
      if (budget?.due) await budget.pause('loading', graph.triples.size);
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  if (reader.length > reader.sound.length)
    report?.({
      severity: 'note',
      file: path,
      line: reader.soundLines + 1,
      message: 'the last entry is torn, and was dropped: it was never acknowledged',
    });
  patch.apply(path);
  budget?.checkFacts(graph.triples.size);
  return reader.sound;
}

/** For the commands that only read a journal, which they may do while a server writes it. */
export async function replayFile(
  path: string,
  graph: Graph,
  options: ReplayOptions,
): Promise<void> {
  const file = await open(path, 'r').catch((error) => {
    throw fileError(error, 'read', path);
  });
  await replay(file, path, graph, options).finally(() => file.close());
}
