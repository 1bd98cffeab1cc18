// JSON-LD, one top-level node at a time. Left to itself, the parser would hold the whole document and take quadratic time.
import { inputError } from '../../logic/errors.js';
import type { ByteStream } from '../byte-stream.js';
import { decoded } from '../decode.js';
import { MEBIBYTE } from '../limits.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import { Contexts, Converter } from './convert.js';
import { isObject, KeyOrder, lineAt, parsePiece, type Json, type JsonObject } from './json.js';
import { Splitter, type Part, type Piece } from './split.js';

/** The nodes of a `@graph` go to the converter in batches of this many characters, each under a copy of the context. */
const BATCH_LENGTH = MEBIBYTE;

const firstLine = (piece: Piece): number => lineAt(piece, piece.text.search(/\S/));

class Reader {
  private readonly order = new KeyOrder();
  private readonly converter: Converter;
  /** The keys that say how to read the current `@graph`, once they are known. */
  private frame: JsonObject | undefined;
  private frameLine = 1;
  private batch: Piece[] = [];
  private batchLength = 0;
  /** Batches that came before their context, as bytes, which do not count against the heap. */
  private held: Uint8Array[] = [];
  private warnedOfKeys = false;

  constructor(private readonly source: Source) {
    this.converter = new Converter(source, new Contexts(source.options.contexts, this.order));
  }

  async take({ kind, piece }: Part): Promise<void> {
    if (kind === 'node') return this.takeNode(piece);
    const top = this.parse(piece);
    if (!isObject(top))
      throw inputError(
        'not valid JSON-LD: the document must be an object, or an array of objects',
        { line: firstLine(piece) },
      );
    this.frameLine = firstLine(piece);
    const frame = Object.fromEntries(
      Object.entries(top).filter(([key]) => key === '@context' || this.order.isIdKey(key)),
    );
    if (kind === 'head') {
      // The graph's name may still come, so where graphs are picked, its triples wait.
      this.frame = '@context' in top && !this.source.options.picksGraphs ? frame : undefined;
      return;
    }
    if (this.frame !== undefined && Object.keys(frame).length > Object.keys(this.frame).length)
      this.source.tell(
        'warning',
        'the @id of a large @graph comes after it, so most of its triples count as the default graph',
        'Put @id first, or pick the graph with --graph.',
      );
    for (const bytes of this.held.splice(0))
      await this.convert(frame, JSON.parse(new TextDecoder().decode(bytes)) as Piece[]);
    if (piece.gap === undefined) {
      await this.converter.write(this.order.stringify(top), this.frameLine);
      this.converter.endText();
    } else {
      delete top['@graph'];
      await this.convert(top, this.takeBatch());
    }
  }

  /** Reports a fault in the nodes that are not parsed yet. It comes first in the file, and may be the cause of a later one. */
  checkWaiting(): void {
    for (const piece of this.batch) parsePiece(piece);
  }

  private async takeNode(piece: Piece): Promise<void> {
    if (this.batchLength >= BATCH_LENGTH) {
      if (this.frame === undefined) this.checkWaiting();
      if (this.frame === undefined)
        this.held.push(new TextEncoder().encode(JSON.stringify(this.takeBatch())));
      else await this.convert(this.frame, this.takeBatch());
    }
    this.batch.push(piece);
    this.batchLength += piece.text.length;
  }

  private takeBatch(): Piece[] {
    this.batchLength = 0;
    return this.batch.splice(0);
  }

  private async convert(frame: JsonObject, nodes: readonly Piece[]): Promise<void> {
    const { converter, order } = this;
    const members = order.stringify(frame).slice(1, -1);
    await converter.write(`{${members}${members === '' ? '' : ','}"@graph":[`, this.frameLine);
    for (const [index, piece] of nodes.entries())
      await converter.write(
        (index === 0 ? '' : ',') + order.stringify(this.parse(piece)),
        firstLine(piece),
      );
    await converter.write(
      ']}',
      nodes.length === 0 ? this.frameLine : firstLine(nodes[nodes.length - 1]),
    );
    converter.endText();
  }

  private parse(piece: Piece): Json {
    const value = parsePiece(piece);
    if (this.order.survey(value) < piece.keyCount && !this.warnedOfKeys) {
      this.warnedOfKeys = true;
      this.source.tell(
        'warning',
        'an object here has the same key twice, and only its last value counts',
        'Give several values as an array.',
        firstLine(piece),
      );
    }
    return value;
  }
}

/** Takes UTF-8. */
export async function readJsonLd(source: Source, stream: ByteStream): Promise<void> {
  const reader = new Reader(source);
  const splitter = new Splitter();
  try {
    for await (const text of decoded(stream)) {
      for (const part of splitter.split(text)) await reader.take(part);
      await source.pace();
    }
    for (const part of splitter.end()) await reader.take(part);
  } catch (error) {
    reader.checkWaiting();
    throw located(error, { line: splitter.line });
  }
}
