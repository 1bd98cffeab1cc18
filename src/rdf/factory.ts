import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import type { Source } from './source.js';

const plain = DataFactory as RDF.DataFactory;

/** For a parser: it gives each blank node its final label. */
export function factoryFor(source: Source): RDF.DataFactory {
  return {
    ...plain,
    blankNode: (label) => plain.blankNode(source.label(label)),
  };
}
