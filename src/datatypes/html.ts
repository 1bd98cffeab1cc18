// rdf:HTML. Every text is well-typed. Its value is the fragment that HTML's parser builds, and two are the same when their nodes are equal.
import { parseFragment, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { RDF } from '../logic/names.js';
import { spaceOf } from './value-space.js';

/** The fragment's nodes in document order. The parser has joined adjacent texts. */
function canonicalHtml(lexical: string): string {
  const nodes: unknown[] = [];
  // Null closes an element.
  for (
    const stack: (Tree.ChildNode | null)[] = parseFragment(lexical).childNodes.toReversed();
    stack.length > 0;
  ) {
    const node = stack.pop() ?? null;
    if (node === null) nodes.push(null);
    else if ('value' in node) nodes.push(node.value);
    else if ('data' in node) nodes.push({ comment: node.data });
    else if ('tagName' in node) {
      nodes.push([
        node.namespaceURI,
        node.tagName,
        ...node.attrs
          .map(({ namespace, name, value }) => JSON.stringify([namespace, name, value]))
          .sort(),
      ]);
      stack.push(null);
      for (const child of (
        (node as Partial<Tree.Template>).content ?? node
      ).childNodes.toReversed())
        stack.push(child);
    }
  }
  return JSON.stringify(nodes);
}

export const HTML_FRAGMENTS = spaceOf({
  iri: `${RDF}HTML`,
  canonical: canonicalHtml,
  example: (index) => `<p>${index}</p>`,
});
