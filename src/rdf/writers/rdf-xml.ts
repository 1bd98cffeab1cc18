import { RDF } from '../../logic/names.js';
import {
  iriOf,
  isBlankText,
  isIriText,
  isLiteralText,
  isTripleText,
  literalOf,
  tripleOf,
  XSD_STRING,
  type LiteralParts,
} from '../../logic/term-text.js';
import { ITS, RESERVED } from '../rdf-xml/attributes.js';
import { escapeAttribute, escapeText } from '../rdf-xml/markup.js';
import { XML_LOCAL_NAME } from '../terms.js';
import type { Layout } from './chunks.js';
import type { Grouped } from './grouped.js';

const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const XML_PREFIX = /^(?!xml|rdf$|its$|ns\d+$)[a-z][\w-]*$/i;
const SYNTAX_NAMES = [...RESERVED].map((local) => RDF + local);

/** Gives each predicate its element name, and each namespace its prefix. */
class ElementNames {
  readonly namespaces = new Map([[RDF, 'rdf']]);
  private readonly preferred: ReadonlyMap<string, string>;
  private readonly names = new Map<string, string>();

  constructor(prefixes: ReadonlyMap<string, string>) {
    this.preferred = new Map(
      [...prefixes].filter(([name]) => XML_PREFIX.test(name)).map(([name, iri]) => [iri, name]),
    );
  }

  /** Undefined for a predicate that no element can name. */
  of(predicate: string): string | undefined {
    const { names, namespaces } = this;
    if (names.has(predicate)) return names.get(predicate);
    const iri = isIriText(predicate) ? iriOf(predicate) : '';
    const local = XML_LOCAL_NAME.exec(iri.slice(-1024))?.[0];
    if (local === undefined || SYNTAX_NAMES.includes(iri) || NOT_XML.test(iri)) return undefined;
    const namespace = iri.slice(0, -local.length);
    if (!namespaces.has(namespace))
      namespaces.set(namespace, this.preferred.get(namespace) ?? `ns${namespaces.size}`);
    return names.set(predicate, `${namespaces.get(namespace)}:${local}`).get(predicate);
  }
}

/** A label may start with a digit, and an XML name may not. */
function reference(text: string, attribute: string): string {
  return isBlankText(text)
    ? `rdf:nodeID="${text.slice(2).replace(/^[\d_]/, '_$&')}"`
    : `${attribute}="${escapeAttribute(iriOf(text))}"`;
}

function literalAttributes({ datatype, language, direction }: LiteralParts): string {
  if (language !== '') return ` xml:lang="${language}"${direction && ` its:dir="${direction}"`}`;
  return datatype === XSD_STRING ? '' : ` rdf:datatype="${escapeAttribute(datatype)}"`;
}

export function rdfXmlLayout(triples: Grouped, prefixes: ReadonlyMap<string, string>): Layout {
  const { dictionary } = triples;
  const names = new ElementNames(prefixes);
  let hasTripleTerms = false;
  let hasDirections = false;

  /** `index` is the row that it is a part of, here and below. */
  function description(subject: string, index: number): string {
    if (isLiteralText(subject) || isTripleText(subject))
      throw triples.refusal(
        index,
        'RDF/XML',
        `a ${isTripleText(subject) ? 'triple term' : 'literal'} as subject`,
      );
    return `<rdf:Description ${reference(subject, 'rdf:about')}>`;
  }

  function elementName(predicate: string, index: number): string {
    const name = names.of(predicate);
    if (name === undefined)
      throw triples.refusal(index, 'RDF/XML', 'this predicate as an element name');
    return name;
  }

  function property(name: string, object: string, index: number): string {
    if (isTripleText(object)) {
      hasTripleTerms = true;
      const [subject, predicate, inner] = tripleOf(object);
      const content =
        description(subject, index) + property(elementName(predicate, index), inner, index);
      return `<${name} rdf:parseType="Triple">${content}</rdf:Description></${name}>`;
    }
    if (!isLiteralText(object)) return `<${name} ${reference(object, 'rdf:resource')}/>`;
    const literal = literalOf(object);
    hasDirections ||= literal.direction !== '';
    return `<${name}${literalAttributes(literal)}>${escapeText(literal.lexical)}</${name}>`;
  }

  // The root element declares what any row needs, so each distinct term is looked at first.
  const elements = new Map<number, string>();
  const isSeen = new Uint8Array(dictionary.size);
  for (let index = 0; index < triples.size; index++) {
    const predicate = triples.term(index, 1);
    if (!elements.has(predicate))
      elements.set(predicate, elementName(dictionary.text(predicate), index));
    const object = triples.term(index, 2);
    if (isSeen[object] || dictionary.isIri(object)) continue;
    isSeen[object] = 1;
    const text = dictionary.text(object);
    if (isTripleText(text) || /--(ltr|rtl)$/.test(text)) property('', text, index);
  }
  const declarations = [
    ...[...names.namespaces].map(([iri, prefix]) => `xmlns:${prefix}="${escapeAttribute(iri)}"`),
    ...(hasDirections ? [`xmlns:its="${ITS}" its:version="2.0"`] : []),
    ...(hasDirections || hasTripleTerms ? ['rdf:version="1.2"'] : []),
  ];
  return {
    start: `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF\n    ${declarations.join('\n    ')}>\n`,
    row(chunk, index) {
      const name = elements.get(triples.term(index, 1)) ?? '';
      let text = `    ${property(name, dictionary.text(triples.term(index, 2)), index)}\n`;
      if (triples.shared(index) === 0)
        text = `  ${description(dictionary.text(triples.term(index, 0)), index)}\n${text}`;
      if (NOT_XML.test(text))
        throw triples.refusal(index, 'RDF/XML', 'a character that XML forbids');
      chunk.text(triples.shared(index + 1) === 0 ? `${text}  </rdf:Description>\n` : text);
    },
    end: '</rdf:RDF>\n',
  };
}
