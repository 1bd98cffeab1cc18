// RDF/XML, through rdfxml-streaming-parser. The subclass mends the places where that parser loses or changes data in silence.
import type * as RDF from '@rdfjs/types';
import { RdfXmlParser, type IActiveTag } from 'rdfxml-streaming-parser';
import { InputError, inputError, LimitError } from '../../logic/errors.js';
import { OWL, RDF as RDF_NAMESPACE } from '../../logic/names.js';
import type { ByteStream } from '../byte-stream.js';
import { decoded } from '../decode.js';
import { CONVERT_HINT } from '../detect.js';
import { factoryFor } from '../factory.js';
import { checkDepth, checkTermLength, MAX_UNPARSED_LENGTH, termTooLong } from '../limits.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import { TRIPLE_TERMS } from '../terms.js';
import { Entities } from './entities.js';
import { escapeText, isDeclaration, Markup, type Attribute } from './markup.js';

type Tag = Parameters<RdfXmlParser['onTag']>[0];

/** The XML parser inside, which the class keeps private. */
interface Sax {
  readonly line: number;
  readonly ENTITIES: object;
  write(text: string): void;
  close(): void;
  on(event: 'error', listener: (error: Error) => void): void;
  on(event: 'comment', listener: (text: string) => void): void;
  on(
    event: 'processinginstruction',
    listener: (instruction: { target: string; body: string }) => void,
  ): void;
}

/** Old documents write these without `rdf:` (RDF 1.1 XML Syntax, section 6.1.4). */
const BARE_ATTRIBUTES = ['ID', 'about', 'resource', 'parseType', 'type'];
const OTHER_ROOTS = ['html', 'TriX', 'trix', 'sparql', 'RDF'];
const ROOT = {
  name: 'rdf:RDF',
  prefix: 'rdf',
  local: 'RDF',
  uri: RDF_NAMESPACE,
  attributes: {},
  ns: {},
  isSelfClosing: false,
};
/** Marks the value of an rdf:type attribute on a property element as an IRI. No XML text holds this character. */
const IRI_MARK = '\0';

const isRdf = ({ uri, local }: Pick<Attribute, 'uri' | 'local'>, name: string): boolean =>
  local === name && uri === RDF_NAMESPACE;

class Reader extends RdfXmlParser {
  readonly sax = (this as unknown as { saxParser: Sax }).saxParser;
  readonly entities = new Entities();
  /** The characters read since the last tag. */
  unparsed = 0;
  private readonly open = (this as unknown as { activeTagStack: IActiveTag[] }).activeTagStack;
  /** Set inside rdf:parseType="Literal". */
  private markup: Markup | undefined;
  private readonly ignored = new Set<string>();

  constructor(private readonly source: Source) {
    super({
      dataFactory: factoryFor(source),
      baseIRI: source.options.base,
      allowDuplicateRdfIds: true,
    });
    this.sax.on('error', (error) => {
      throw error;
    });
    this.sax.on('comment', (text) => this.addMarkup(`<!--${text}-->`));
    this.sax.on('processinginstruction', ({ target, body }) =>
      this.addMarkup(`<?${target}${body === '' ? '' : ` ${body}`}?>`),
    );
  }

  override push(quad: RDF.Quad): boolean {
    this.source.add(quad);
    return true;
  }

  override createLiteral(value: string, activeTag: IActiveTag): RDF.Literal {
    return value[0] === IRI_MARK
      ? (this.uriToNamedNode(value.slice(1)) as RDF.Term as RDF.Literal)
      : super.createLiteral(value, activeTag);
  }

  protected override onDoctype(doctype: string): void {
    for (const name of this.entities.declare(doctype))
      Object.defineProperty(this.sax.ENTITIES, name, {
        configurable: true,
        get: () => this.entities.expand(name),
      });
  }

  protected override onTag(tag: Tag): void {
    this.unparsed = 0;
    this.entities.noteTag();
    checkDepth(this.open.length + (this.markup?.depth ?? 0) + 1, 'RDF/XML');
    if (this.markup) return this.markup.openTag(tag);
    if (this.open.length === 0) this.onRoot(tag);
    if (tag.uri === '')
      throw inputError(`the element <${tag.name}> is in no namespace, so it names no IRI`);
    const parent = this.open.at(-1);
    if (parent?.text?.trim())
      throw inputError(`a property element holds both text and the element <${tag.name}>`, {
        hint: 'For markup, give it rdf:parseType="Literal".',
      });
    for (const attribute of Object.values(tag.attributes))
      if (attribute.uri === '') this.onBareAttribute(attribute);
    super.onTag(tag);
    // The parser copies these into every element below, for literals that it no longer builds.
    delete this.open[this.open.length - 1].namespaces;
  }

  protected override onTagResource(
    tag: Tag,
    activeTag: IActiveTag,
    parentTag: IActiveTag,
    isRoot: boolean,
  ): void {
    const type = this.readScope(tag, activeTag).find((attribute) => isRdf(attribute, 'type'));
    if (type) type.value = this.valueToUri(type.value, activeTag).value;
    super.onTagResource(tag, activeTag, parentTag, isRoot);
  }

  protected override onTagProperty(tag: Tag, activeTag: IActiveTag, parentTag: IActiveTag): void {
    for (const attribute of this.readScope(tag, activeTag)) {
      if (isRdf(attribute, 'type'))
        attribute.value = IRI_MARK + this.valueToUri(attribute.value, activeTag).value;
      if (
        !isRdf(attribute, 'parseType') ||
        attribute.value === 'Resource' ||
        attribute.value === 'Collection'
      )
        continue;
      if (attribute.value === 'Triple') throw inputError(TRIPLE_TERMS);
      attribute.value = 'Literal';
      this.markup = new Markup();
    }
    super.onTagProperty(tag, activeTag, parentTag);
  }

  protected override onText(text: string): void {
    const element = this.open.at(-1);
    if (this.markup) {
      this.addMarkup(escapeText(text));
    } else if (element?.predicate && !element.hadChildren) {
      // A comment or a CDATA section splits a text into several.
      element.text = (element.text ?? '') + text;
      checkTermLength(element.text.length);
    } else if (text.trim() !== '') {
      throw inputError(`the text "${text.trim().slice(0, 40)}" is not the value of any property`);
    }
  }

  protected override onCloseTag(): void {
    if (this.markup && this.markup.depth > 0) return this.markup.closeTag();
    if (this.markup) super.onText(this.markup.text);
    this.markup = undefined;
    super.onCloseTag();
  }

  private addMarkup(text: string): void {
    if (this.markup) checkTermLength((this.markup.text += text).length);
  }

  /** Applies xml:base and xml:lang, which hold for the element's other attributes whatever their order. Gives those. */
  private readScope({ attributes }: Tag, activeTag: IActiveTag): Tag['attributes'][string][] {
    const { 'xml:base': base, 'xml:lang': language } = attributes;
    if (base) activeTag.baseIRI = this.valueToUri(base.value, activeTag).value;
    if (language) activeTag.language = language.value || undefined;
    delete attributes['xml:base'];
    return Object.values(attributes);
  }

  private onRoot(tag: Tag): void {
    for (const [prefix, iri] of Object.entries(tag.ns))
      if (iri !== '') this.source.graph.prefixes.set(prefix, iri);
    if (isRdf(tag, 'RDF')) return;
    const attributes = Object.values(tag.attributes);
    if (
      tag.uri === OWL &&
      tag.local === 'Ontology' &&
      !attributes.some(({ uri }) => uri === RDF_NAMESPACE)
    ) {
      throw inputError('this file is OWL/XML, which cannot be read', { hint: CONVERT_HINT });
    }
    if (tag.uri === '' || OTHER_ROOTS.includes(tag.local))
      throw inputError(
        `this file is XML, but not RDF/XML: its root element is <${tag.name}>, in ${tag.uri || 'no namespace'}`,
      );
    if (!Object.values(tag.ns).includes(RDF_NAMESPACE))
      this.source.tell(
        'warning',
        `the root element is <${tag.name}>, so this XML may not be meant as RDF/XML`,
        undefined,
        this.sax.line,
      );
    // A single node element may stand without rdf:RDF, but the parser would drop its attributes.
    super.onTag(ROOT);
  }

  private onBareAttribute(attribute: Tag['attributes'][string]): void {
    if (BARE_ATTRIBUTES.includes(attribute.local)) {
      attribute.uri = RDF_NAMESPACE;
    } else if (
      !isDeclaration(attribute) &&
      !/^xml/i.test(attribute.name) &&
      !this.ignored.has(attribute.name) &&
      this.ignored.size < 10
    ) {
      this.ignored.add(attribute.name);
      this.source.tell(
        'warning',
        `the attribute "${attribute.name}" is in no namespace, so it gives no triple`,
        undefined,
        this.sax.line,
      );
    }
  }
}

/** The parsers throw plain errors for bad input. */
function asInputError(error: unknown, isAtEnd: boolean): unknown {
  if (!(error instanceof Error) || error instanceof InputError || error instanceof LimitError)
    return error;
  const cause = error.message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200);
  const hint = isAtEnd ? 'The file may be cut off.' : undefined;
  return inputError(`not valid RDF/XML: ${cause[0].toLowerCase()}${cause.slice(1)}`, { hint });
}

/** Takes UTF-8. */
export async function readRdfXml(source: Source, stream: ByteStream): Promise<void> {
  const reader = new Reader(source);
  const attempt = (step: () => void, isAtEnd: boolean): void => {
    try {
      step();
    } catch (error) {
      throw located(asInputError(error, isAtEnd), { line: reader.sax.line });
    }
  };
  let isEmpty = true;
  for await (const text of decoded(stream)) {
    isEmpty &&= text.trim() === '';
    reader.entities.noteRead(text.length);
    attempt(() => {
      if ((reader.unparsed += text.length) > MAX_UNPARSED_LENGTH) throw termTooLong();
      reader.sax.write(text);
    }, false);
    await source.pace();
  }
  if (!isEmpty) attempt(() => reader.sax.close(), true);
}
