// What a journal needs of the core. This file is imported only where there is one.
import type { Budget } from '../engine/budget.js';
import type { Graph } from '../rdf/graph.js';
import { quadsOf } from '../rdf/named-graphs.js';
import { writeTriples } from '../rdf/write.js';

export { Patch } from '../rdf/patch.js';
export type { Graph };

/** The quads as they were read, in canonical N-Quads. */
export function quadLines(graph: Graph, budget?: Budget): AsyncIterable<Uint8Array> {
  const table = graph.hasNamedGraphs ? quadsOf(graph) : graph.triples;
  return writeTriples(table, graph.dictionary, { format: 'nquads', budget });
}
