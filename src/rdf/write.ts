// From tables of ids to the bytes of a file.
import { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import { withStandardPrefixes } from '../logic/prefixes.js';
import { formatNamed, type Format } from './formats.js';
import { DEFAULT_GRAPH } from './graph.js';
import { chunksOf, type Layout } from './writers/chunks.js';
import { Grouped } from './writers/grouped.js';
import { jsonLdLayout } from './writers/json-ld.js';

import { rdfXmlLayout } from './writers/rdf-xml.js';
import { turtleLayout } from './writers/turtle.js';

export { outputFormatOf } from './formats.js';

export interface WriteOptions {
  readonly format?: string;
  readonly prefixes?: Iterable<readonly [string, string]>;
  readonly budget?: Budget;
}

const WITH_GRAPHS: readonly Format[] = ['nquads', 'trig', 'jsonld'];

function checkHoldsGraphs(format: Format): void {
  if (!WITH_GRAPHS.includes(format))
    throw inputError('named graphs are written only as N-Quads, TriG or JSON-LD', {
      hint: 'Name the file .nq, .trig or .jsonld.',
    });
}

function lineLayout({ rows, arity }: Table, dictionary: Dictionary): Layout {
  return {
    row(chunk, index) {
      const start = arity * index;
      const isNamed = arity === 4 && rows[start + 3] !== DEFAULT_GRAPH;
      chunk.term(dictionary, rows[start], ' ');
      chunk.term(dictionary, rows[start + 1], ' ');
      if (isNamed) chunk.term(dictionary, rows[start + 2], ' ');
      chunk.term(dictionary, rows[start + (isNamed ? 3 : 2)], ' .\n');
    },
  };
}

function layoutOf(
  format: Format,
  table: Table,
  dictionary: Dictionary,
  prefixes: ReadonlyMap<string, string>,
  budget: Budget,
): Layout | Promise<Layout> {
  if (table.arity === 4) checkHoldsGraphs(format);
  if (format === 'ntriples' || format === 'nquads') return lineLayout(table, dictionary);
  const triples = new Grouped(table, dictionary);
  if (format === 'jsonld') return jsonLdLayout(triples);
  return format === 'rdfxml'
    ? rdfXmlLayout(triples, prefixes)
    : turtleLayout(triples, prefixes, budget);
}

/** N-Triples keeps the order of the rows. The other formats group them by subject. A fourth column names the graph. */
export async function* writeTriples(
  table: Table,
  dictionary: Dictionary,
  options: WriteOptions = {},
): AsyncIterable<Uint8Array> {
  const { format = 'ntriples', prefixes = [], budget = new Budget() } = options;
  yield* chunksOf(
    await layoutOf(formatNamed(format), table, dictionary, withStandardPrefixes(prefixes), budget),
    table.size,
    budget,
  );
}
