import { RDF } from '../../logic/names.js';
import {
  iriOf,
  isBlankText,
  isIriText,
  isLiteralText,
  literalOf,
  XSD_STRING,
} from '../../logic/term-text.js';
import { escapeAttribute, escapeText } from '../rdf-xml/markup.js';
import { XML_LOCAL_NAME } from '../terms.js';
import type { Layout } from './chunks.js';
import type { Grouped } from './grouped.js';

const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const XML_PREFIX = /^(?!xml|rdf$|ns\d+$)[a-z][\w-]*$/i;
/** These names are the syntax's own. */
const RESERVED = [
  'RDF',
  'ID',
  'about',
  'bagID',
  'parseType',
  'resource',
  'nodeID',
  'datatype',
  'li',
  'aboutEach',
  'aboutEachPrefix',
  'Description',
].map((local) => RDF + local);

/** The element name of each predicate, and the prefix of each namespace. */
function elementNames(
  triples: Grouped,
  prefixes: ReadonlyMap<string, string>,
): { names: Map<number, string>; namespaces: Map<string, string> } {
  const preferred = new Map(
    [...prefixes].filter(([name]) => XML_PREFIX.test(name)).map(([name, iri]) => [iri, name]),
  );
  const namespaces = new Map([[RDF, 'rdf']]);
  const names = new Map<number, string>();
  for (let index = 0; index < triples.size; index++) {
    const predicate = triples.term(index, 1);
    if (names.has(predicate)) continue;
    const text = triples.dictionary.text(predicate);
    const iri = isIriText(text) ? iriOf(text) : '';
    const local = XML_LOCAL_NAME.exec(iri.slice(-1024))?.[0];
    if (local === undefined || RESERVED.includes(iri) || NOT_XML.test(iri))
      throw triples.refusal(index, 'RDF/XML', 'this predicate as an element name');
    const namespace = iri.slice(0, -local.length);
    if (!namespaces.has(namespace))
      namespaces.set(namespace, preferred.get(namespace) ?? `ns${namespaces.size}`);
    names.set(predicate, `${namespaces.get(namespace)}:${local}`);
  }
  return { names, namespaces };
}

/** A label may start with a digit, and an XML name may not. */
function reference(text: string, attribute: string): string {
  return isBlankText(text)
    ? `rdf:nodeID="${text.slice(2).replace(/^[\d_]/, '_$&')}"`
    : `${attribute}="${escapeAttribute(iriOf(text))}"`;
}

function property(name: string | undefined, object: string): string {
  if (!isLiteralText(object)) return `<${name} ${reference(object, 'rdf:resource')}/>`;
  const { lexical, datatype, language } = literalOf(object);
  const attribute =
    language !== ''
      ? ` xml:lang="${language}"`
      : datatype === XSD_STRING
        ? ''
        : ` rdf:datatype="${escapeAttribute(datatype)}"`;
  return `<${name}${attribute}>${escapeText(lexical)}</${name}>`;
}

export function rdfXmlLayout(triples: Grouped, prefixes: ReadonlyMap<string, string>): Layout {
  const { dictionary } = triples;
  const { names, namespaces } = elementNames(triples, prefixes);
  const declarations = [...namespaces].map(
    ([iri, prefix]) => `\n    xmlns:${prefix}="${escapeAttribute(iri)}"`,
  );
  return {
    start: `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF${declarations.join('')}>\n`,
    row(chunk, index) {
      let text = `    ${property(names.get(triples.term(index, 1)), dictionary.text(triples.term(index, 2)))}\n`;
      if (triples.shared(index) === 0) {
        const subject = dictionary.text(triples.term(index, 0));
        if (isLiteralText(subject)) throw triples.refusal(index, 'RDF/XML', 'a literal as subject');
        text = `  <rdf:Description ${reference(subject, 'rdf:about')}>\n${text}`;
      }
      if (NOT_XML.test(text))
        throw triples.refusal(index, 'RDF/XML', 'a character that XML forbids');
      chunk.text(triples.shared(index + 1) === 0 ? `${text}  </rdf:Description>\n` : text);
    },
    end: '</rdf:RDF>\n',
  };
}
