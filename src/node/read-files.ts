// Files and standard input, which is named `-`.
import {
  closeSync,
  constants,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
  type Stats,
} from 'node:fs';
import { Socket } from 'node:net';
import { dirname, isAbsolute, join, sep } from 'node:path';
import type { Readable } from 'node:stream';
import { isatty, ReadStream as TerminalStream } from 'node:tty';
import { pathToFileURL } from 'node:url';
import { createGunzip, gunzipSync, type Zlib } from 'node:zlib';
import type { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import type { RuleSource } from '../parser/source-file.js';
import { ByteStream } from '../rdf/byte-stream.js';
import { decodeWhole, isGzip, textTooLong, wholeText } from '../rdf/decode.js';
import type { Graph } from '../rdf/graph.js';
import { gzipError } from '../rdf/gzip.js';
import { MAX_TEXT_LENGTH, MEBIBYTE } from '../rdf/limits.js';
import { located } from '../rdf/located.js';
import { readStream, withUtf8, type ReadOptions } from '../rdf/read.js';
import type { TableOptions } from '../tables/options.js';
import { descriptorOf } from './descriptors.js';
import { errorCode, fileError } from './file-errors.js';
import { ScanThreads } from './scan-threads.js';

const STANDARD_INPUT = 0;

const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);
/** Relative IRIs resolve against the file's URL, or for standard input the current folder's. */
const baseOf = (path: string): string =>
  pathToFileURL(path === '-' ? process.cwd() + sep : path).href;
const isZlibError = (error: unknown): error is Error => errorCode(error)?.startsWith('Z_') === true;

/** zlib works on a thread of its own, up to a few chunks ahead. */
async function* gunzip(compressed: ByteStream): AsyncGenerator<Uint8Array> {
  const inflater = createGunzip({ chunkSize: MEBIBYTE });
  async function feed(): Promise<void> {
    let fed = 0;
    for await (const chunk of compressed.chunks()) {
      await new Promise((taken) => inflater.write(chunk, taken));
      fed += chunk.length;
      if (inflater.destroyed || inflater.bytesWritten < fed)
        return compressed.unread(chunk.subarray(chunk.length - (fed - inflater.bytesWritten)));
    }
    inflater.end();
  }
  const feeding = feed().catch((error) => inflater.destroy(error));
  try {
    yield* inflater;
    await feeding;
  } catch (error) {
    throw isZlibError(error) ? gzipError(error.message) : error;
  }
}

/** A read that waits must not do so on a thread: the process could not end until it returned. */
function openStream(path: string, descriptor: number | undefined, status: Stats): Readable {
  if (descriptor === STANDARD_INPUT) return process.stdin;
  const fd = descriptor ?? openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  if (isatty(fd)) return new TerminalStream(fd);
  return status.isFIFO() || status.isSocket()
    ? new Socket({ fd, readable: true, writable: false })
    : createReadStream(path, { fd });
}

/** A regular file is read straight into the reader's buffers. */
async function withFile<T>(
  path: string,
  budget: Budget | undefined,
  read: (stream: ByteStream) => Promise<T>,
): Promise<T> {
  let opened: number | undefined;
  let pipe: Readable | undefined;
  try {
    const status = path === '-' ? fstatSync(STANDARD_INPUT) : statSync(path);
    if (status.isFile() || status.isDirectory()) {
      const file = path === '-' ? STANDARD_INPUT : (opened = openSync(path, 'r'));
      return await read(
        new ByteStream((into) => readSync(file, into, 0, into.length, null), status.size),
      );
    }
    pipe = openStream(path, path === '-' ? STANDARD_INPUT : descriptorOf(path), status);
    const chunks = pipe[Symbol.asyncIterator]();
    return await read(ByteStream.of({ next: () => budget?.wait(chunks.next()) ?? chunks.next() }));
  } catch (error) {
    throw located(fileError(error, 'read', nameOf(path)), { file: nameOf(path) });
  } finally {
    if (opened !== undefined) closeSync(opened);
    pipe?.destroy();
  }
}

/** Whether it is a regular file, or one whose error comes at once. */
export function isRereadable(path: string): boolean {
  if (path === '-' || descriptorOf(path) !== undefined) return false;
  return !existsSync(path) || statSync(path).isFile() || statSync(path).isDirectory();
}

export async function readGraphFile(
  graph: Graph,
  path: string,
  options: ReadOptions = {},
): Promise<void> {
  const base = options.base ?? baseOf(path);
  await withFile(path, options.budget, async (stream) => {
    const scanners = new ScanThreads({
      size: stream.size,
      count: (options.budget?.team.size ?? 1) - 1,
    });
    try {
      await readStream(graph, nameOf(path), stream, { ...options, base }, { gunzip, scanners });
    } finally {
      scanners.stop();
    }
  });
  graph.describeOrigin({
    file: path === '-' ? undefined : path,
    readAgain: async (other, again) => {
      if (isRereadable(path))
        await readGraphFile(other, path, { ...options, report: undefined, ...again });
    },
  });
}

export async function readFactsFile(
  dictionary: Dictionary,
  path: string,
  options: TableOptions = {},
): Promise<Table> {
  const { readTable } = await import('../tables/read.js');
  return withFile(path, options.budget, (stream) =>
    withUtf8(stream, (text) => readTable(dictionary, nameOf(path), text, options), gunzip),
  );
}

/** A rule file, a query, a domain or a context, decoded as data files are. */
export function readTextFile(path: string, budget?: Budget): Promise<string> {
  const whole = (stream: ByteStream): Promise<string> => wholeText(stream, MAX_TEXT_LENGTH);
  return withFile(path, budget, (stream) => withUtf8(stream, whole, gunzip));
}

export async function readRuleFile(path: string, budget?: Budget): Promise<RuleSource> {
  return { name: nameOf(path), text: await readTextFile(path, budget), base: baseOf(path) };
}

/** The parser cannot wait, so an import is a regular file. */
export function resolveImport(specifier: string, importer: string): RuleSource | undefined {
  const path = isAbsolute(specifier) ? specifier : join(dirname(importer), specifier);
  if (!existsSync(path)) return undefined;
  try {
    const status = statSync(path);
    if (!status.isFile() && !status.isDirectory())
      throw inputError('an import must be a regular file, not a pipe or a device');
    if (status.size > MAX_TEXT_LENGTH) throw textTooLong(MAX_TEXT_LENGTH);
    const text = decodeWhole(inflatedWhole(readFileSync(path)));
    return { name: path, text, base: baseOf(path) };
  } catch (error) {
    const cause = isZlibError(error) ? gzipError(error.message) : error;
    throw located(fileError(cause, 'read', path), { file: path });
  }
}

function inflatedWhole(bytes: Buffer): Buffer {
  if (!isGzip(bytes)) return bytes;
  try {
    const options = { maxOutputLength: MAX_TEXT_LENGTH, info: true };
    const { buffer, engine } = gunzipSync(bytes, options) as unknown as {
      buffer: Buffer;
      engine: Zlib;
    };
    if (bytes.subarray(engine.bytesWritten).some((byte) => byte !== 0))
      throw gzipError('more follows its padding');
    return buffer;
  } catch (error) {
    throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? textTooLong(MAX_TEXT_LENGTH) : error;
  }
}
