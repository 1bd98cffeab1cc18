// JSON-LD. The cutter makes batches of the bytes, JSON.parse reads those, and the converter makes
// triples.
import { inputError } from '../../logic/errors.js';
import type { ByteStream } from '../byte-stream.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import { TripleSink } from '../triple-sink.js';
import { BatchParser, checkUnparsed, type Batch, type Brackets } from './batches.js';
import { Cutter } from './cutter.js';
import { isArray, isObject, type Json } from './json.js';
import { ContextProcessor } from './process-context.js';
import { TermMaker } from './terms.js';
import { Converter } from './to-rdf.js';

const MOST_WARNINGS = 10;
const ELEMENTS_BETWEEN_PAUSES = 256;

class Reader {
  private readonly parser: BatchParser;
  private readonly converter: Converter;
  private readonly said = new Set<string>();

  constructor(private readonly source: Source) {
    const { base, contexts } = source.options;
    this.parser = new BatchParser((line) =>
      source.tell(
        'warning',
        'an object here has the same key twice, and only its last value counts',
        'Give several values as an array.',
        line,
      ),
    );
    const terms = new TermMaker(source, (message) => this.warn(message));
    this.converter = new Converter(
      new ContextProcessor(base, contexts),
      terms,
      this.parser,
      new TripleSink(source, () => this.parser.line()),
    );
  }

  /** Takes the whole document, or some elements of one that is an array. */
  async read(batch: Batch, brackets: Brackets): Promise<void> {
    try {
      let count = 0;
      for (const work = this.convert(this.parser.parse(batch, brackets)); !work.next().done;)
        if (++count % ELEMENTS_BETWEEN_PAUSES === 0) await this.source.pace();
      // The walk passes over what JSON-LD drops, which must be JSON all the same.
      checkUnparsed({ brackets, batches: [batch] });
    } catch (error) {
      throw located(error, { line: this.parser.line() });
    }
  }

  private *convert(value: Json): Generator<void> {
    const elements = Array.isArray(value)
      ? this.parser.elements(value)
      : isArray(value)
        ? value
        : [value];
    for (const element of elements) {
      if (!isObject(element))
        throw inputError(
          'not valid JSON-LD: the document must be an object, or an array of objects',
        );
      yield* this.converter.convert(element, element === value);
    }
  }

  private warn(message: string): void {
    if (this.said.size > MOST_WARNINGS || this.said.has(message)) return;
    this.said.add(message);
    const text = this.said.size > MOST_WARNINGS ? 'JSON-LD leaves out more, from here on' : message;
    this.source.tell('warning', text, undefined, this.parser.line());
  }
}

/** Takes UTF-8. Tests give a small `batchLength`, to cut small documents. */
export async function readJsonLd(
  source: Source,
  stream: ByteStream,
  batchLength?: number,
): Promise<void> {
  const reader = new Reader(source);
  const cutter = new Cutter(batchLength);
  const cutting = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (error) {
      cutter.check();
      throw located(error, { line: cutter.line });
    }
  };
  const chunks = stream.chunks();
  for (;;) {
    const next = await chunks
      .next()
      .catch((error) => Promise.reject(stream.located(error, cutter.line)));
    if (next.done) break;
    const step = batchLength ?? next.value.length;
    for (let at = 0; at < next.value.length; at += step)
      cutting(() => cutter.add(next.value.subarray(at, at + step)));
    for (const batch of cutter.takeElements()) await reader.read(batch, '[]');
    await source.pace();
  }
  const document = cutting(() => cutter.end());
  if (document) await reader.read(document, '');
}
