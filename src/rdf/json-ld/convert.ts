// JSON-LD to quads, through jsonld-streaming-parser. Contexts come only from the user's copies.
import type * as RDF from '@rdfjs/types';
import { JsonLdParser, type IJsonLdParserOptions } from 'jsonld-streaming-parser';
import { InputError, inputError, LimitError } from '../../logic/errors.js';
import { factoryFor } from '../factory.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import { isObject, parsePiece, type Json, type KeyOrder } from './json.js';

type Loader = NonNullable<IJsonLdParserOptions['documentLoader']>;

/** What JSON-LD drops by its own rules. The parser reports these as errors, and goes on. */
const DROPPED =
  /^(?:Invalid (predicate|resource|term) IRI: |Unknown keyword ')(.*?)(?:' with value.*)?$/s;
const ABSOLUTE_IRI = /^[a-z][a-z0-9+.-]*:[^\0- <>"{}|^`\\]*$/i;
const MOST_WARNINGS = 10;

/** The contexts that the user supplied. */
export class Contexts implements Loader {
  /** The parser hides the cause of a failed load. */
  failure: unknown;
  private readonly documents = new Map<string, Json>();

  constructor(texts: ReadonlyMap<string, string> = new Map(), order: KeyOrder) {
    for (const [url, text] of texts) {
      try {
        this.documents.set(url.replace(/\/$/, ''), parsePiece({ text, line: 1, keyCount: 0 }));
      } catch (error) {
        throw located(error, { file: `the copy of ${url}` });
      }
    }
    for (const document of this.documents.values()) order.survey(document);
  }

  async load(url: string): ReturnType<Loader['load']> {
    const document = this.documents.get(url.replace(/\/$/, ''));
    if (isObject(document) && '@context' in document)
      return structuredClone(document) as Awaited<ReturnType<Loader['load']>>;
    throw (this.failure =
      document === undefined
        ? inputError(`the context ${url} is not in the file, and nothing is fetched`, {
            hint: `Give a local copy with --context ${url}=FILE.`,
          })
        : inputError(`the copy of the context ${url} has no "@context" key`));
  }
}

/** Converts one JSON-LD text after another, each given in parts. */
export class Converter {
  private parser: JsonLdParser | undefined;
  private line = 1;
  private failure: unknown;
  private readonly said = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly contexts: Contexts,
  ) {}

  /** Errors and warnings that arise from this text name that line. */
  async write(text: string, line: number): Promise<void> {
    this.line = line;
    const parser = (this.parser ??= this.newParser());
    await new Promise<void>((resume) =>
      parser._transform(text, 'utf8', (error) => {
        this.failure ??= error ?? undefined;
        resume();
      }),
    );
    if (this.failure !== undefined)
      throw located(this.asInputError(this.contexts.failure ?? this.failure), { line });
    await this.source.pace();
  }

  /** The parser keeps all the JSON that it has seen, so each text gets a new one. */
  endText(): void {
    this.parser = undefined;
  }

  private newParser(): JsonLdParser {
    const factory = factoryFor(this.source);
    const literal: RDF.DataFactory['literal'] = (value, type) => {
      if (typeof type !== 'object' || type === null || 'termType' in type)
        return factory.literal(value, type);
      if (type.direction)
        this.warn('"@direction" has no counterpart in RDF 1.1, so JSON-LD leaves it out');
      return factory.literal(value, type.language || undefined);
    };
    const parser = new JsonLdParser({
      dataFactory: { ...factory, literal },
      baseIRI: this.source.options.base,
      documentLoader: this.contexts,
      streamingProfile: true,
      streamingProfileAllowOutOfOrderPlainType: true,
      produceGeneralizedRdf: true,
      strictValues: true,
    });
    parser.push = (quad: RDF.Quad): boolean => {
      this.add(quad);
      return true;
    };
    return parser.on('error', (error: Error) => this.onError(error));
  }

  /** The parser lets some IRIs through that are not well-formed. */
  private add(quad: RDF.Quad): void {
    const { subject, predicate, object, graph } = quad;
    const terms = [
      subject,
      predicate,
      object.termType === 'Literal' ? object.datatype : object,
      graph,
    ];
    const bad = terms.find(
      ({ termType, value }) => termType === 'NamedNode' && !ABSOLUTE_IRI.test(value),
    );
    if (bad === undefined) this.source.add(quad);
    else this.warnOfLoss(bad.value, false);
  }

  private onError(error: Error): void {
    const match = DROPPED.exec(error.message);
    if (match === null) this.failure ??= error;
    else this.warnOfLoss(match[2], match[1] !== 'resource' && match[1] !== 'term');
  }

  private warnOfLoss(text: string, isKey: boolean): void {
    const cause = isKey
      ? 'is a key that the context maps to no IRI'
      : 'is not a well-formed absolute IRI';
    this.warn(`"${text.slice(0, 80)}" ${cause}, so JSON-LD leaves out its triples`);
  }

  private warn(message: string): void {
    if (this.said.has(message) || this.said.size > MOST_WARNINGS) return;
    this.said.add(message);
    this.source.tell(
      'warning',
      this.said.size > MOST_WARNINGS ? 'JSON-LD leaves out more, from here on' : message,
      undefined,
      this.line,
    );
  }

  private asInputError(error: unknown): unknown {
    if (!(error instanceof Error) || error instanceof InputError || error instanceof LimitError)
      return error;
    return inputError(
      `not valid JSON-LD: ${error.message[0].toLowerCase()}${error.message.slice(1, 200)}`,
    );
  }
}
