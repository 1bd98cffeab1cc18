// From bytes or text to a graph's triples: decompress, decode, detect the format, and hand over to its reader.
import { inputError } from '../logic/errors.js';
import { ByteStream } from './byte-stream.js';
import { asUtf8, countLineEnds, headOf, isGzip } from './decode.js';
import { detectFormat, startsLikeLines } from './detect.js';
import { formatNamed } from './formats.js';
import type { Graph } from './graph.js';
import { inflated, type Gunzip } from './gzip.js';
import { readLines, type Scanners } from './lines/read-lines.js';
import { located } from './located.js';
import { Source, type ReadOptions } from './source.js';
import { readTurtle } from './turtle/read.js';

export type { ReadOptions };

/** What a platform does better than the core can. */
export interface Platform {
  readonly gunzip?: Gunzip;
  readonly scanners?: Scanners;
}

async function readUtf8(source: Source, stream: ByteStream, scanners?: Scanners): Promise<void> {
  const head = new TextDecoder().decode(await headOf(stream));
  const format =
    source.options.format === undefined
      ? detectFormat(source.name, head)
      : formatNamed(source.options.format);
  if (format === 'rdfxml') return (await import('./rdf-xml/read.js')).readRdfXml(source, stream);
  if (format === 'jsonld') return (await import('./json-ld/read.js')).readJsonLd(source, stream);

  // Many a file of Turtle is all N-Triples. Its lines take the fast path for as long as each is a statement.
  const mayBeTurtle = format !== 'ntriples' && format !== 'nquads';
  const allowsGraphs = format === undefined || format === 'nquads';
  const line =
    mayBeTurtle && !startsLikeLines(head)
      ? 1
      : await readLines(source, stream, { allowsGraphs, mayBeTurtle, scanners });
  if (!mayBeTurtle || line === undefined) return;
  if (format === 'n3') return (await import('./turtle/n3.js')).readN3(source, stream, line);
  return readTurtle(source, stream, format ?? 'trig', line);
}

/** Names the file in every error. */
async function withSource(
  graph: Graph,
  name: string,
  options: ReadOptions,
  read: (source: Source) => Promise<void>,
): Promise<void> {
  const source = new Source(graph, name, options);
  try {
    await read(source);
  } catch (error) {
    throw located(error, { file: name });
  }
  source.close();
}

/** Runs `read` on the stream's text in UTF-8, whatever its compression and encoding. */
export async function withUtf8<T>(
  stream: ByteStream,
  read: (text: ByteStream) => Promise<T>,
  gunzip?: Gunzip,
): Promise<T> {
  if (!isGzip(await headOf(stream))) return read(await asUtf8(stream));
  const chunks = inflated(stream, gunzip);
  try {
    return await read(await asUtf8(ByteStream.of(chunks)));
  } finally {
    void chunks.return(undefined);
  }
}

export function readStream(
  graph: Graph,
  name: string,
  stream: ByteStream,
  options: ReadOptions,
  platform: Platform = {},
): Promise<void> {
  return withSource(graph, name, options, (source) =>
    withUtf8(stream, (text) => readUtf8(source, text, platform.scanners), platform.gunzip),
  );
}

/** Chunks that are strings are decoded already, so an XML declaration in them does not count. */
export async function readBytes(
  graph: Graph,
  name: string,
  chunks: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array>,
  options: ReadOptions = {},
): Promise<void> {
  async function* bytes(): AsyncGenerator<Uint8Array> {
    let half = '';
    let isFirst = true;
    for await (const chunk of chunks instanceof Uint8Array ? [chunks] : chunks) {
      if (chunk?.length === 0) continue;
      if (typeof chunk === 'string') {
        // A byte-order mark settles the encoding.
        const text = isFirst ? chunk.replace(/^\ufeff?/, '\ufeff') : half + chunk;
        half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
        yield encoded(text.slice(0, text.length - half.length), false);
      } else if (ArrayBuffer.isView(chunk)) {
        yield chunk;
      } else {
        throw inputError('the stream holds something that is neither bytes nor text');
      }
      isFirst = false;
    }
    yield encoded(half, false);
  }
  const iterator = bytes();
  try {
    await readStream(graph, name, ByteStream.of(iterator), options);
  } finally {
    iterator.return(undefined).catch(() => {});
  }
}

export function encoded(text: string, isWhole: boolean): Uint8Array {
  const at = text.search(/\p{Cs}/u);
  if (at >= 0)
    throw inputError('the text holds half of a surrogate pair', {
      line: isWhole ? 1 + countLineEnds(text.slice(0, at)) : undefined,
    });
  return new TextEncoder().encode(text);
}

/** The text is decoded already, so an XML declaration in it does not count. */
export function readText(
  graph: Graph,
  name: string,
  text: string,
  options: ReadOptions = {},
): Promise<void> {
  return withSource(graph, name, options, (source) => {
    const bytes = encoded(text.replace(/^\ufeff/, ''), true);
    return readUtf8(source, ByteStream.of([bytes].values(), bytes.length));
  });
}
