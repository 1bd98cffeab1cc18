import test from 'ava';
import { Parser } from 'n3';
import { Graph } from '../../src/rdf/graph.js';
import { GraphPicker, namedQuads, quadsOfClosure } from '../../src/rdf/named-graphs.js';
import { readQuads } from '../../src/rdf/rdfjs.js';
import { writeTriples } from '../../src/rdf/write.js';
import { rowsIn } from '../../src/reasoner/listing/rows.js';
import { unlabelled } from '../support/isomorphism.js';
import { failureOf, read, triplesOf, TURTLE } from './support.js';

const DATASET = `${TURTLE}
  :out :p "out" .
  :g { :s :p :o, "é" }
  :out { :out :p ("out\\u0021" [ :out 1 ]) }
  _:out { :s :p :out }
  :g { :s :q :o }`;

async function written(graph: Graph, format: string, table = graph.triples) {
  const quads = quadsOfClosure(table, graph, graph.dictionary.intern('<http://e/new>'));
  const chunks = [];
  for await (const chunk of writeTriples(quads, graph.dictionary, {
    format,
    prefixes: graph.prefixes,
  }))
    chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

const quadsOf = (graph: Graph) =>
  unlabelled(
    [...rowsIn(graph.triples), ...rowsIn(namedQuads(graph))].map((row) =>
      Array.from(row, (id) => graph.dictionary.text(id)),
    ),
  );

const holdsUnpicked = ({ dictionary }: Graph) =>
  Array.from({ length: dictionary.size }, (_, id) => dictionary.text(id)).some((text) =>
    text.includes('out'),
  );

test('each format with graphs gives back the dataset that was written', async (t) => {
  const { graph } = await read('a.trig', DATASET);
  for (const format of ['nquads', 'trig', 'jsonld']) {
    const again = await read('a', await written(graph, format), { format });
    t.deepEqual(quadsOf(again.graph), quadsOf(graph), format);
  }
  t.regex(await failureOf(written(graph, 'rdfxml')), /only as N-Quads, TriG or JSON-LD/);
});

test('TriG has one block for each graph, and what is derived lies in the new one', async (t) => {
  const { graph } = await read('a.trig', `${TURTLE} :g { :s :p :o } :s :p :o . :g { :s :p 1 }`);
  const closure = new Graph(graph.dictionary);
  for (const row of rowsIn(graph.triples).slice(1)) closure.triples.push(row);
  closure.add('<http://e/s>', '<http://e/q>', '<http://e/o>');
  t.is(
    await written(graph, 'trig', closure.triples),
    '@prefix : <http://e/> .\n\n:s :p :o .\n\n:g {\n:s :p :o, 1 .\n}\n\n:new {\n:s :q :o .\n}\n',
  );
});

test('no reader keeps a term of a graph that is not picked', async (t) => {
  const { graph: whole } = await read('a.trig', DATASET);
  const picked = [':s :p :o', ':s :p "é"', ':s :q :o'];
  const texts = {
    trig: `${DATASET} :out { :out :p <<( :out :p [] )>> {| :out 1 |} }`,
    nquads: `${await written(whole, 'nquads')}<http://e/s> <http://e/p> "\\u006fut" .\n`,
    jsonld: await written(whole, 'jsonld'),
  };
  for (const [format, text] of Object.entries(texts)) {
    const { graph, triples } = await read('a', text, { format, graph: 'http://e/g' });
    t.deepEqual([triples, holdsUnpicked(graph)], [picked, false], format);
  }
  const graph = new Graph();
  const wantsGraph = new GraphPicker(['<http://e/g>']).wants;
  await readQuads(graph, new Parser().parse(DATASET), { wantsGraph });
  t.deepEqual([triplesOf(graph), holdsUnpicked(graph)], [picked, false]);
});

test('a graph is picked by a prefix that is declared after it', async (t) => {
  const text = `${TURTLE} :g { :s :p :o } <http://f/g> { :s :p 1 } PREFIX late: <http://e/>`;
  t.deepEqual((await read('a.trig', text, { graph: 'late:g' })).triples, [':s :p :o']);
});
