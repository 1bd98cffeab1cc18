// RDF/XML. The tokenizer is saxes, and grammar.ts makes triples of its elements.
import { SaxesParser } from 'saxes';
import { inputError } from '../../logic/errors.js';
import { OWL, RDF } from '../../logic/names.js';
import type { ByteStream } from '../byte-stream.js';
import { decoded } from '../decode.js';
import { CONVERT_HINT } from '../detect.js';
import { checkDepth, MAX_UNPARSED_LENGTH, termTooLong } from '../limits.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import { TripleSink } from '../triple-sink.js';
import { AttributeLists } from './attribute-lists.js';
import { Attributes, isRdf, notRdfXml, type Scope } from './attributes.js';
import { Entities } from './entities.js';
import { openNode, refuseText, type Element, type Output } from './grammar.js';
import { Namespaces, type Tag, type WrittenAttribute } from './namespaces.js';

const OTHER_ROOTS = ['html', 'TriX', 'trix', 'sparql', 'RDF'];
const MOST_WARNINGS = 10;

/**
 * A parser that is given its handlers after it is made keeps its fields in a dictionary, and is
 * several times as slow. A subclass has room for them.
 */
class Reader extends SaxesParser {
  private readonly declared = new Entities();
  private readonly namespaces = new Namespaces();
  private readonly elements: Element[] = [{ child: (tag) => this.openRoot(tag) }];
  private readonly output: Output;
  private readonly said = new Set<string>();
  private attributeLists: AttributeLists | undefined;
  /** The attributes of the tag that is being read. */
  private written: WrittenAttribute[] = [];
  /** The characters read since the last tag. */
  private unparsed = 0;
  private isAtEnd = false;

  constructor(private readonly source: Source) {
    super();
    const sink = new TripleSink(source, () => this.line);
    this.output = {
      add: (subject, predicate, object) => sink.add(subject, predicate, object),
      label: (written) => source.label(written),
      warn: (message, hint) => this.warn(message, hint),
    };
    this.on('doctype', (doctype) => this.onDoctype(doctype));
    this.on('attribute', (attribute) => this.written.push(attribute));
    this.on('opentag', ({ name }) => this.onOpen(name));
    this.on('closetag', () => this.onClose());
    this.on('text', (text) => this.onText(text));
    this.on('cdata', (text) => this.onText(text));
    this.on('comment', (text) => this.current.remark?.(`<!--${text}-->`));
    this.on('processinginstruction', ({ target, body }) =>
      this.current.remark?.(`<?${target}${body === '' ? '' : ` ${body}`}?>`),
    );
  }

  /** Null ends the document. */
  take(text: string | null): void {
    try {
      this.isAtEnd = text === null;
      this.declared.noteRead(text?.length ?? 0);
      if ((this.unparsed += text?.length ?? 0) > MAX_UNPARSED_LENGTH) throw termTooLong();
      this.write(text);
    } catch (error) {
      throw located(error, { line: this.line });
    }
  }

  override makeError(message: string): Error {
    const cause = message.replace(/\.$/, '').slice(0, 200);
    return notRdfXml(cause, this.isAtEnd ? 'The file may be cut off.' : undefined);
  }

  private get current(): Element {
    return this.elements[this.elements.length - 1];
  }

  private onDoctype(doctype: string): void {
    for (const name of this.declared.declare(doctype))
      Object.defineProperty(this.ENTITIES, name, {
        configurable: true,
        get: () => this.declared.expand(name),
      });
    this.attributeLists = new AttributeLists(doctype, this.declared);
    if (/[>[]\s*%[\w.:-]+;/.test(doctype))
      this.warn('parameter entities are not read, nor is anything that they declare');
  }

  private onOpen(name: string): void {
    this.unparsed = 0;
    this.declared.noteTag();
    checkDepth(this.elements.length, 'RDF/XML');
    const attributes = this.attributeLists?.complete(name, this.written) ?? this.written;
    this.written = [];
    this.elements.push(this.current.child(this.namespaces.open(name, attributes)));
  }

  private onClose(): void {
    this.elements.pop()?.close?.();
    this.namespaces.close();
  }

  private onText(text: string): void {
    const { current } = this;
    if (current.text) current.text(text);
    else refuseText(text);
  }

  /** A single node element may stand without rdf:RDF. */
  private openRoot(tag: Tag): Element {
    const { output, source } = this;
    const { bound } = this.namespaces;
    for (const [prefix, iri] of bound)
      if (iri !== '' && prefix !== 'xml') source.graph.prefixes.set(prefix, iri);
    const outer: Scope = { base: source.options.base, language: '', direction: '', isRdf12: false };
    if (isRdf(tag, 'RDF')) {
      const { scope, syntax, properties } = new Attributes(tag, outer, output.warn);
      for (const { name } of [...syntax, ...properties])
        if (!name.endsWith('chemaLocation'))
          this.warn(`the attribute "${name}" of <${tag.name}> gives no triple`);
      return { child: (node) => openNode(node, scope, output) };
    }
    if (
      tag.uri === OWL &&
      tag.local === 'Ontology' &&
      !tag.attributes.some(({ uri }) => uri === RDF)
    )
      throw inputError('this file is OWL/XML, which cannot be read', { hint: CONVERT_HINT });
    if (tag.uri === '' || OTHER_ROOTS.includes(tag.local))
      throw inputError(
        `this file is XML, but not RDF/XML: its root element is <${tag.name}>, in ${tag.uri || 'no namespace'}`,
      );
    if (![...bound.values()].includes(RDF))
      this.warn(`the root element is <${tag.name}>, so this XML may not be meant as RDF/XML`);
    return openNode(tag, outer, output);
  }

  private warn(message: string, hint?: string): void {
    if (this.said.has(message) || this.said.size === MOST_WARNINGS) return;
    this.said.add(message);
    this.source.tell('warning', message, hint, this.line);
  }
}

/** Takes UTF-8. */
export async function readRdfXml(source: Source, stream: ByteStream): Promise<void> {
  const reader = new Reader(source);
  let isEmpty = true;
  for await (const text of decoded(stream)) {
    isEmpty &&= text.trim() === '';
    reader.take(text);
    await source.pace();
  }
  if (!isEmpty) reader.take(null);
}
