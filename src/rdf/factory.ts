import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import type { Source } from './source.js';

/** For a parser: it gives each blank node its final label. */
export function factoryFor(source: Source): RDF.DataFactory {
  return { ...DataFactory, blankNode: (label?: string) => DataFactory.blankNode(source.label(label)) } as RDF.DataFactory;
}
