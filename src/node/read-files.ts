// Files and standard input, which is named `-`.
import {
  closeSync,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  statSync,
} from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { pipeline, type Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { createGunzip, gunzipSync } from 'node:zlib';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import type { RuleSource } from '../parser/source-file.js';
import { ByteStream } from '../rdf/byte-stream.js';
import { decodeWhole, isGzip } from '../rdf/decode.js';
import type { Graph } from '../rdf/graph.js';
import { gzipError } from '../rdf/gzip.js';
import { MAX_TEXT_LENGTH, MEBIBYTE } from '../rdf/limits.js';
import { located } from '../rdf/located.js';
import { readStream, withUtf8, type ReadOptions } from '../rdf/read.js';
import type { TableOptions } from '../tables/options.js';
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
  async function* copies(): AsyncGenerator<Uint8Array> {
    for await (const chunk of compressed.chunks()) yield chunk.slice();
  }
  try {
    yield* pipeline(copies(), createGunzip({ chunkSize: MEBIBYTE }), () => {});
  } catch (error) {
    throw isZlibError(error) ? gzipError(error.message) : error;
  }
}

/** A regular file is read straight into the reader's buffers. A pipe must not block the event loop. */
async function withFile<T>(path: string, read: (stream: ByteStream) => Promise<T>): Promise<T> {
  let descriptor: number | undefined;
  let pipe: Readable | undefined;
  try {
    const status = path === '-' ? fstatSync(STANDARD_INPUT) : statSync(path);
    if (status.isFile() || status.isDirectory()) {
      const file = path === '-' ? STANDARD_INPUT : (descriptor = openSync(path, 'r'));
      return await read(
        new ByteStream((into) => readSync(file, into, 0, into.length, null), status.size),
      );
    }
    pipe = path === '-' || path === '/dev/stdin' ? process.stdin : createReadStream(path);
    return await read(ByteStream.of(pipe[Symbol.asyncIterator]()));
  } catch (error) {
    throw located(fileError(error, 'read', nameOf(path)), { file: nameOf(path) });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
    pipe?.destroy();
  }
}

export function readGraphFile(
  graph: Graph,
  path: string,
  options: ReadOptions = {},
): Promise<void> {
  const base = options.base ?? baseOf(path);
  return withFile(path, async (stream) => {
    const scanners = new ScanThreads({ size: stream.size });
    try {
      await readStream(graph, nameOf(path), stream, { ...options, base }, { gunzip, scanners });
    } finally {
      scanners.stop();
    }
  });
}

export async function readFactsFile(
  dictionary: Dictionary,
  path: string,
  options: TableOptions = {},
): Promise<Table> {
  const { readTable } = await import('../tables/read.js');
  return withFile(path, (stream) =>
    withUtf8(stream, (text) => readTable(dictionary, nameOf(path), text, options), gunzip),
  );
}

const textTooLong = (): Error =>
  inputError(
    `the limit on the length of a text file, ${MAX_TEXT_LENGTH / MEBIBYTE} MiB, was reached`,
  );

function readAll(descriptor: number): Buffer {
  const chunks: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(1 << 16);
  for (let length = 0; length <= MAX_TEXT_LENGTH;) {
    try {
      const count = readSync(descriptor, buffer);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
      length += count;
    } catch (error) {
      // Windows ends a pipe with EOF. EAGAIN comes from a pipe that does not block, and has nothing yet.
      if (errorCode(error) === 'EOF') return Buffer.concat(chunks);
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
  throw textTooLong();
}

/** A rule file, a query, a domain or a context, decoded as data files are. */
export function readTextFile(path: string): string {
  let descriptor: number | undefined;
  try {
    const bytes = readAll(path === '-' ? STANDARD_INPUT : (descriptor = openSync(path, 'r')));
    return decodeWhole(
      isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: MAX_TEXT_LENGTH }) : bytes,
    );
  } catch (error) {
    const cause =
      errorCode(error) === 'ERR_BUFFER_TOO_LARGE'
        ? textTooLong()
        : isZlibError(error)
          ? gzipError(error.message)
          : error;
    throw located(fileError(cause, 'read', nameOf(path)), { file: nameOf(path) });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readRuleFile(path: string): RuleSource {
  return { name: nameOf(path), text: readTextFile(path), base: baseOf(path) };
}

export function resolveImport(specifier: string, importer: string): RuleSource | undefined {
  const path = isAbsolute(specifier) ? specifier : join(dirname(importer), specifier);
  return existsSync(path) ? readRuleFile(path) : undefined;
}
