// The RDF/JS boundary. A caller's blank nodes keep their labels, so two calls that use one label mean one node.
// The labels that we made, such as those of a file, are marked with their model on the way out.
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { inputError } from '../logic/errors.js';
import {
  iriOf,
  isBlankText,
  isIriText,
  isTripleText,
  literalOf,
  tripleOf,
} from '../logic/term-text.js';
import type { Graph } from './graph.js';
import { Source, type ReadOptions } from './source.js';
import { canonicalText, isBlankLabel } from './terms.js';

const RESERVED = /^[dfgx]\d+_/;
const RENAMED = 'x0_';

/** What each dictionary puts before the labels that we made, in RDF/JS terms. */
const scopes = new WeakMap<Dictionary, string>();

/** It is random, so that it also differs between threads and between copies of the library. */
function scopeOf(dictionary: Dictionary): string {
  if (!scopes.has(dictionary)) scopes.set(dictionary, `m${Math.random().toString(36).slice(2)}_`);
  return scopes.get(dictionary)!;
}

function safeLabel(label: string, scope: string | undefined): string {
  if (scope !== undefined && label.startsWith(scope) && isBlankLabel(label))
    return label.slice(scope.length);
  if (isBlankLabel(label) && !RESERVED.test(label)) return label;
  return (
    RENAMED +
    label.replace(
      /[^A-Za-z0-9_]/g,
      (unit) => `-${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
  );
}

/** A node that came from this dictionary gets its label back. */
function labelIn(dictionary: Dictionary | undefined): (given: string) => string {
  const scope = dictionary && scopeOf(dictionary);
  return (given) => safeLabel(given, scope);
}

/** `dictionary` is the one that the text is meant for. It matters only for blank nodes. */
export function termText(term: RDF.Term, dictionary?: Dictionary): string {
  return canonicalText(term, labelIn(dictionary));
}

/** The label that the caller knows for a blank node's text. */
export function callersLabel(text: string): string {
  if (!text.startsWith(RENAMED, 2)) return text.slice(2);
  return text
    .slice(2 + RENAMED.length)
    .replace(/-(.{4})/g, (_all, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** `dictionary` is the one that the text comes from. */
export function textTerm(text: string, dictionary: Dictionary): RDF.Term {
  if (isIriText(text)) return DataFactory.namedNode(iriOf(text));
  if (isTripleText(text)) return textQuad(tripleOf(text), dictionary);
  if (isBlankText(text)) {
    const isOurs = RESERVED.test(text.slice(2)) && !text.startsWith(RENAMED, 2);
    return DataFactory.blankNode((isOurs ? scopeOf(dictionary) : '') + callersLabel(text));
  }
  const { lexical, datatype, language, direction } = literalOf(text);
  return (DataFactory as RDF.DataFactory).literal(
    lexical,
    direction === '' ? language || DataFactory.namedNode(datatype) : { language, direction },
  );
}

/** A generalized triple too: RDF/JS has no factory for those. */
export function textQuad(texts: readonly string[], dictionary: Dictionary): RDF.Quad {
  const [subject, predicate, object] = texts.map((text) => textTerm(text, dictionary));
  return DataFactory.quad(
    subject as RDF.Quad_Subject,
    predicate as RDF.Quad_Predicate,
    object as RDF.Quad_Object,
  );
}

export type Quads = Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad>;

export async function readQuads(
  graph: Graph,
  quads: Quads,
  options: ReadOptions & { readonly name?: string } = {},
): Promise<void> {
  const source = new Source(graph, options.name ?? 'quads', options);
  const relabel = labelIn(graph.dictionary);
  let count = 0;
  const isPaceDue = (quad: RDF.BaseQuad): boolean => {
    if (!quad?.subject || !quad.predicate || !quad.object)
      throw inputError(`item ${count + 1} of the ${source.name} is not an RDF/JS quad`);
    source.add(quad, relabel);
    return ++count % 1024 === 0;
  };
  if (Symbol.iterator in quads) {
    for (const quad of quads) if (isPaceDue(quad)) await source.pace();
  } else {
    for await (const quad of quads) if (isPaceDue(quad)) await source.pace();
  }
  source.close();
}
