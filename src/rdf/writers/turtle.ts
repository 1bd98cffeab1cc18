import type { Budget } from '../../engine/budget.js';
import { RDF_TYPE } from '../../logic/names.js';
import { abbreviator } from '../../logic/prefixes.js';
import { iriText, mapLeaves } from '../../logic/term-text.js';
import { Spellings, type Layout } from './chunks.js';
import type { Grouped } from './grouped.js';

/** What follows an object, by what the next triple shares with it. */
const ENDS = [' .\n', ' ;\n    ', ', '];
const PREFIXED = /(?:^|"\^\^)([\w-]*):[\w-]+$/;

/** Also TriG and N3. It declares only the prefixes that it uses. */
export async function turtleLayout(
  triples: Grouped,
  prefixes: ReadonlyMap<string, string>,
  budget: Budget,
): Promise<Layout> {
  const abbreviate = abbreviator(prefixes);
  const used = new Set<string | undefined>();
  const spellings = new Spellings(triples.dictionary, (text) =>
    mapLeaves(text, (leaf) => {
      const short = abbreviate(leaf);
      if (short !== leaf) used.add(PREFIXED.exec(short)?.[1]);
      return short;
    }),
  );
  const type = triples.dictionary.find(RDF_TYPE);
  for (let index = 0; index < triples.size; index++) {
    for (let column = 0; column < 3; column++)
      if (column !== 1 || triples.term(index, 1) !== type)
        spellings.prepare(triples.term(index, column));
    if (triples.opensGraph(index)) spellings.prepare(triples.graph(index));
    if (index % 4096 === 0 && budget.due) await budget.pause('writing', 0);
  }
  const declarations = [...prefixes]
    .filter(([name]) => used.has(name))
    .map(([name, iri]) => `@prefix ${name}: ${iriText(iri)} .\n`);
  return {
    start: declarations.join(''),
    row(chunk, index) {
      const shared = triples.shared(index);
      const predicate = triples.term(index, 1);
      if (shared === 0 && (index > 0 || declarations.length > 0)) chunk.text('\n');
      if (triples.opensGraph(index)) spellings.write(chunk, triples.graph(index), ' {\n');
      if (shared === 0) spellings.write(chunk, triples.term(index, 0), ' ');
      if (shared < 2 && predicate === type) chunk.text('a ');
      else if (shared < 2) spellings.write(chunk, predicate, ' ');
      spellings.write(chunk, triples.term(index, 2), ENDS[triples.shared(index + 1)]);
      if (triples.closesGraph(index)) chunk.text('}\n');
    },
  };
}
