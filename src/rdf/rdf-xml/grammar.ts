// From XML elements to triples, by the grammar of RDF 1.2 XML Syntax. Each open element is an
// object that knows what may stand within it.
import { inputError } from '../../logic/errors.js';
import { rdf, RDF } from '../../logic/names.js';
import { blankText, iriOf, literalText, tripleText } from '../../logic/term-text.js';
import { checkTermLength } from '../limits.js';
import { isXmlName } from '../terms.js';
import {
  Attributes,
  iriIn,
  isRdf,
  notRdfXml,
  RESERVED,
  stringIn,
  type Scope,
  type SyntaxAttribute,
  type Warn,
} from './attributes.js';
import { escapeText, Markup } from './markup.js';
import type { Name, Tag } from './namespaces.js';

const TYPE = rdf('type');
const ON_NODE: SyntaxAttribute[] = ['about', 'ID', 'nodeID'];
const ON_PROPERTY: SyntaxAttribute[] = ['ID', 'annotation', 'annotationNodeID'];
const WITH_PARSE_TYPE: SyntaxAttribute[] = [...ON_PROPERTY, 'parseType'];
const WITH_OBJECT: SyntaxAttribute[] = [...ON_PROPERTY, 'resource', 'nodeID'];
const WITH_TEXT: SyntaxAttribute[] = [...ON_PROPERTY, 'datatype'];

/** Where triples go: to the graph, or into a triple term. */
export interface Output {
  add(subject: string, predicate: string, object: string): void;
  /** The graph's label for one that is written, or a new one. */
  label(written?: string): string;
  readonly warn: Warn;
}

/** An open element. Without `text`, it holds only white space. */
export interface Element {
  child(tag: Tag): Element;
  text?(text: string): void;
  /** Takes a comment or a processing instruction. */
  remark?(markup: string): void;
  close?(): void;
}

/** States the triple of a property element, once its object is known. */
type State = (object: string) => void;

function nameText({ name, uri, local, iri }: Name, scope: Scope): string {
  if (iri !== undefined) return iri;
  if (uri === '') throw inputError(`the element <${name}> is in no namespace, so it names no IRI`);
  return iriIn(uri + local, scope.base);
}

/** The term that an attribute names, if the element has it. */
function termOf(attributes: Attributes, name: SyntaxAttribute, output: Output): string | undefined {
  const value = attributes.get(name);
  if (value === undefined) return undefined;
  const isBlank = name === 'nodeID' || name === 'annotationNodeID';
  if ((isBlank || name === 'ID') && !isXmlName(value))
    throw notRdfXml(
      `rdf:${name} must be an XML name without a colon, which "${value.slice(0, 80)}" is not`,
    );
  if (isBlank) return blankText(output.label(value));
  return iriIn(name === 'ID' ? `#${value}` : value, attributes.scope.base);
}

function oneOf(
  attributes: Attributes,
  names: readonly SyntaxAttribute[],
  output: Output,
): string | undefined {
  let found: SyntaxAttribute | undefined;
  for (const { name } of attributes.syntax) {
    if (!names.includes(name)) continue;
    if (found) throw notRdfXml(`an element has both rdf:${found} and rdf:${name}`);
    found = name;
  }
  return found && termOf(attributes, found, output);
}

function addPropertyAttributes(
  subject: string,
  { properties, scope }: Attributes,
  output: Output,
): void {
  for (const attribute of properties) {
    const { value } = attribute;
    const object = isRdf(attribute, 'type')
      ? iriIn(value, scope.base)
      : stringIn(value, scope, output.warn);
    output.add(subject, nameText(attribute, scope), object);
  }
}

/** A node element. `link` hears of its subject before any of its triples. */
export function openNode(tag: Tag, outer: Scope, output: Output, link?: State): Element {
  const isTyped = !isRdf(tag, 'Description');
  if (isTyped && tag.uri === RDF && RESERVED.has(tag.local))
    throw notRdfXml(`<${tag.name}> cannot stand for a node`);
  const attributes = new Attributes(tag, outer, output.warn);
  const type = isTyped ? nameText(tag, attributes.scope) : undefined;
  attributes.allowOnly(ON_NODE, 'a node');
  const subject = oneOf(attributes, ON_NODE, output) ?? blankText(output.label());
  link?.(subject);
  if (type !== undefined) output.add(subject, TYPE, type);
  addPropertyAttributes(subject, attributes, output);
  return new Properties(subject, attributes.scope, output);
}

/** What holds the property elements of one subject. */
class Properties implements Element {
  private members = 0;

  constructor(
    private readonly subject: string,
    private readonly scope: Scope,
    private readonly output: Output,
  ) {}

  child(tag: Tag): Element {
    const { output } = this;
    const isMember = isRdf(tag, 'li');
    if (!isMember && tag.uri === RDF && RESERVED.has(tag.local))
      throw notRdfXml(`<${tag.name}> cannot stand for a property`);
    const attributes = new Attributes(tag, this.scope, output.warn);
    const predicate = isMember ? rdf(`_${++this.members}`) : nameText(tag, attributes.scope);
    const state = this.statement(predicate, attributes);
    if (attributes.get('parseType') !== undefined)
      return openParsed(tag, attributes, output, state);
    const given = oneOf(attributes, ['resource', 'nodeID'], output);
    if (given === undefined && attributes.properties.length === 0) {
      attributes.allowOnly(WITH_TEXT, 'a property');
      return new Value(attributes, output, state);
    }
    attributes.allowOnly(WITH_OBJECT, 'a property whose value is a node');
    const object = given ?? blankText(output.label());
    state(object);
    addPropertyAttributes(object, attributes, output);
    return EMPTY;
  }

  private statement(predicate: string, attributes: Attributes): State {
    const { subject, output } = this;
    const statement = termOf(attributes, 'ID', output);
    const reifier = oneOf(attributes, ['annotation', 'annotationNodeID'], output);
    return (object) => {
      output.add(subject, predicate, object);
      if (reifier) output.add(reifier, rdf('reifies'), tripleText(subject, predicate, object));
      if (!statement) return;
      output.add(statement, TYPE, rdf('Statement'));
      output.add(statement, rdf('subject'), subject);
      output.add(statement, rdf('predicate'), predicate);
      output.add(statement, rdf('object'), object);
    };
  }
}

/** A property element whose attributes give its value. */
const EMPTY: Element = {
  child({ name }) {
    throw notRdfXml(`a property element has a value in its attributes, and also holds <${name}>`);
  },
};

/** A property element that holds a text or one node. */
class Value implements Element {
  private content = '';
  private hasNode = false;

  constructor(
    private readonly attributes: Attributes,
    private readonly output: Output,
    private readonly state: State,
  ) {}

  child(tag: Tag): Element {
    if (this.hasNode)
      throw notRdfXml(
        `a property element holds a second node, <${tag.name}>`,
        'Repeat the property, or give it rdf:parseType="Collection".',
      );
    if (this.attributes.get('datatype') !== undefined || this.content.trim() !== '')
      throw inputError(
        `a property element holds both ${this.content.trim() ? 'text' : 'rdf:datatype'} and the element <${tag.name}>`,
        {
          hint: 'For markup, give it rdf:parseType="Literal".',
        },
      );
    this.hasNode = true;
    return openNode(tag, this.attributes.scope, this.output, this.state);
  }

  /** A comment or a CDATA section splits a text into several. */
  text(text: string): void {
    if (this.hasNode) refuseText(text);
    else checkTermLength((this.content += text).length);
  }

  close(): void {
    if (this.hasNode) return;
    const { attributes, content, output } = this;
    const datatype = termOf(attributes, 'datatype', output);
    this.state(
      datatype
        ? literalText(content, iriOf(datatype))
        : stringIn(content, attributes.scope, output.warn),
    );
  }
}

export function refuseText(text: string): void {
  if (/\S/.test(text))
    throw inputError(`the text "${text.trim().slice(0, 40)}" is not the value of any property`);
}

/** A property element with `rdf:parseType`. An unknown one counts as `Literal`. */
function openParsed(tag: Tag, attributes: Attributes, output: Output, state: State): Element {
  const { scope, properties } = attributes;
  attributes.allowOnly(WITH_PARSE_TYPE, 'a property with rdf:parseType');
  if (properties.length > 0)
    throw notRdfXml(`<${tag.name}> has both rdf:parseType and ${properties[0].name}`);
  const parseType = attributes.get('parseType');
  if (parseType === 'Collection') return openCollection(scope, output, state);
  if (parseType === 'Triple') return openTriple(scope, output, state);
  if (parseType !== 'Resource') return openLiteral(state);
  const object = blankText(output.label());
  state(object);
  return new Properties(object, scope, output);
}

function openCollection(scope: Scope, output: Output, state: State): Element {
  let attach = state;
  const append = (member: string): void => {
    const cell = blankText(output.label());
    attach(cell);
    output.add(cell, rdf('first'), member);
    attach = (rest) => output.add(cell, rdf('rest'), rest);
  };
  return { child: (tag) => openNode(tag, scope, output, append), close: () => attach(rdf('nil')) };
}

function openTriple(scope: Scope, output: Output, state: State): Element {
  let triple: string | undefined;
  const notOne = (count: string): Error =>
    notRdfXml(`rdf:parseType="Triple" must hold one triple, but holds ${count}`);
  const inner: Output = {
    ...output,
    add(subject, predicate, object) {
      if (triple !== undefined) throw notOne('more');
      triple = tripleText(subject, predicate, object);
    },
  };
  if (!scope.isRdf12)
    output.warn(
      'a property with rdf:parseType="Triple" is left out',
      'Give rdf:RDF the attribute rdf:version="1.2".',
    );
  return {
    child: (tag) => openNode(tag, scope, inner),
    close() {
      if (triple === undefined) throw notOne('none');
      if (scope.isRdf12) state(triple);
    },
  };
}

/** It stands for the elements within it too. */
function openLiteral(state: State): Element {
  const markup = new Markup();
  const append = (text: string): void => checkTermLength((markup.text += text).length);
  const element: Element = {
    child(tag) {
      markup.openTag(tag);
      append('');
      return element;
    },
    text: (text) => append(escapeText(text)),
    remark: append,
    close() {
      if (markup.depth > 0) markup.closeTag();
      else state(literalText(markup.text, `${RDF}XMLLiteral`));
    },
  };
  return element;
}
