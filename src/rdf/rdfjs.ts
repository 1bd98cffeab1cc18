// The RDF/JS boundary. A caller's blank nodes keep their labels, so two calls that use one label mean one node.
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import { iriOf, isBlankText, isIriText, literalOf } from '../logic/term-text.js';
import type { Graph } from './graph.js';
import { Source, type ReadOptions } from './source.js';
import { canonicalText, isBlankLabel } from './terms.js';

const RESERVED = /^[dfgx]\d+_/;
const RENAMED = 'x0_';

/** The blank nodes with labels of ours that `textTerm` handed out, which a caller may hand back. */
const ours = new WeakSet<RDF.Term>();

function safeLabel(label: string): string {
  if (isBlankLabel(label) && !RESERVED.test(label)) return label;
  return (
    RENAMED +
    label.replace(
      /[^A-Za-z0-9_]/g,
      (unit) => `-${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
  );
}

function callersLabel(renamed: string): string {
  return renamed
    .slice(RENAMED.length)
    .replace(/-(.{4})/g, (_all, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

export function termText(term: RDF.Term): string {
  return canonicalText(term, ours.has(term) ? (label) => label : safeLabel);
}

export function textTerm(text: string): RDF.Term {
  if (isIriText(text)) return DataFactory.namedNode(iriOf(text));
  if (isBlankText(text)) {
    const label = text.slice(2);
    if (label.startsWith(RENAMED)) return DataFactory.blankNode(callersLabel(label));
    const node = DataFactory.blankNode(label);
    if (RESERVED.test(label)) ours.add(node);
    return node;
  }
  const { lexical, datatype, language } = literalOf(text);
  return DataFactory.literal(lexical, language || DataFactory.namedNode(datatype));
}

/** An RDF/JS stream need only emit events. */
async function* streamed(stream: RDF.Stream<RDF.BaseQuad>): AsyncIterable<RDF.BaseQuad> {
  let waiting: RDF.BaseQuad[] = [];
  let outcome: { error?: unknown } | undefined;
  let wake = (): void => {};
  const take = (quad: RDF.BaseQuad): void => {
    waiting.push(quad);
    wake();
  };
  const settle = (error?: unknown): void => {
    outcome ??= { error };
    wake();
  };
  stream
    .on('end', () => settle())
    .on('error', settle)
    .on('data', take);
  try {
    while (waiting.length > 0 || outcome === undefined) {
      if (waiting.length === 0) await new Promise<void>((resume) => (wake = resume));
      const batch = waiting;
      waiting = [];
      yield* batch;
    }
    if (outcome.error !== undefined) throw outcome.error;
  } finally {
    stream.removeListener('data', take);
  }
}

export type Quads = Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad> | RDF.Stream<RDF.BaseQuad>;

export async function readQuads(
  graph: Graph,
  quads: Quads,
  options: ReadOptions & { readonly name?: string } = {},
): Promise<void> {
  const source = new Source(graph, options.name ?? 'quads', options);
  let count = 0;
  const isPaceDue = (quad: RDF.BaseQuad): boolean => {
    source.add(quad, safeLabel);
    return ++count % 1024 === 0;
  };
  if (Symbol.iterator in quads) {
    for (const quad of quads) if (isPaceDue(quad)) await source.pace();
  } else {
    for await (const quad of Symbol.asyncIterator in quads ? quads : streamed(quads))
      if (isPaceDue(quad)) await source.pace();
  }
  source.close();
}
