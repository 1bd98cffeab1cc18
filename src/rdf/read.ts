import { DataFactory, Parser } from 'n3';
import { inputError } from '../logic/errors.js';
import { formatNamed, formatOfPath } from './formats.js';
import type { Graph } from './graph.js';
import { Source, type ReadOptions } from './source.js';

export type { ReadOptions };

export async function readBytes(graph: Graph, name: string, chunks: AsyncIterable<Uint8Array>, options: ReadOptions = {}): Promise<void> {
  const decoder = new TextDecoder();
  let text = '';
  for await (const chunk of chunks) text += decoder.decode(chunk, { stream: true });
  await readText(graph, name, text, options);
}

export async function readText(graph: Graph, name: string, text: string, options: ReadOptions = {}): Promise<void> {
  const format = options.format === undefined ? (formatOfPath(name) ?? 'trig') : formatNamed(options.format);
  const source = new Source(graph, name, options);
  const factory = { ...DataFactory, blankNode: (label?: string) => DataFactory.blankNode(source.label(label)) };
  const settings = { format, factory, baseIRI: options.base, blankNodePrefix: '_:', formulaScopedBlankNodes: true };
  await new Promise<void>((resolve, reject) => {
    new Parser(settings).parse(
      text,
      (error, quad) => (error ? reject(inputError(error.message, { file: name })) : quad ? source.add(quad) : resolve()),
      (prefix, iri) => graph.prefixes.set(prefix, iri.value),
    );
  });
  source.close();
}
