// rdf:XMLLiteral. As in RDF 1.1, a value is a document fragment, and two are the same when their nodes are equal.
import { SaxesParser } from 'saxes';
import { RDF } from '../logic/names.js';
import { spaceOf } from './value-space.js';

/** The fragment's nodes in document order, or undefined unless it is well-balanced and declares its own prefixes. */
function canonicalXml(lexical: string): string | undefined {
  const nodes: unknown[] = [];
  const addText = (text: string): void => {
    if (typeof nodes.at(-1) === 'string') nodes.push(`${nodes.pop()}${text}`);
    else if (text !== '') nodes.push(text);
  };
  const parser = new SaxesParser({ xmlns: true, position: false });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('comment', (comment) => nodes.push({ comment }));
  parser.on('processinginstruction', ({ target, body }) => nodes.push({ target, body }));
  parser.on('opentag', ({ name, attributes }) =>
    nodes.push([
      name,
      ...Object.keys(attributes)
        .sort()
        .map((key) => [key, attributes[key].value]),
    ]),
  );
  parser.on('closetag', () => nodes.push(null));
  try {
    // A form that closes this wrapper itself leaves a second root or a stray end tag, and both are errors.
    parser.write(`<w>${lexical}</w>`).close();
  } catch {
    return undefined;
  }
  return JSON.stringify(nodes);
}

export const XML_FRAGMENTS = spaceOf({
  iri: `${RDF}XMLLiteral`,
  canonical: canonicalXml,
  example: (index) => `<p>${index}</p>`,
});
