import type { Dictionary } from '../../engine/storage/dictionary.js';
import type { Table } from '../../engine/storage/table.js';
import { inputError } from '../../logic/errors.js';
import type { Format } from '../formats.js';
import { DEFAULT_GRAPH } from '../graph.js';
import type { Layout } from './chunks.js';

/** N-Quads, or TriG with a block for each run of one graph. The fourth column names the graph. */
export function quadLayout(format: Format, { rows, size }: Table, dictionary: Dictionary): Layout {
  if (format !== 'nquads' && format !== 'trig')
    throw inputError('named graphs are written only as N-Quads or TriG', {
      hint: 'Name the file .nq or .trig.',
    });
  return {
    row(chunk, index) {
      const graph = rows[4 * index + 3];
      const inBlock = format === 'trig' && graph !== DEFAULT_GRAPH;
      if (inBlock && rows[4 * index - 1] !== graph) chunk.term(dictionary, graph, ' {\n');
      for (let column = 0; column < 3; column++)
        chunk.term(dictionary, rows[4 * index + column], ' ');
      if (format === 'nquads' && graph !== DEFAULT_GRAPH) chunk.term(dictionary, graph, ' ');
      chunk.text('.\n');
      if (inBlock && (index === size - 1 || rows[4 * index + 7] !== graph)) chunk.text('}\n');
    },
  };
}
