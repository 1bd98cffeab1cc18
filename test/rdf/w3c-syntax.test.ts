// The W3C syntax suites, read as files are: the name and the content decide the format.
import test from 'ava';
import { Parser } from 'n3';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../src/logic/errors.js';
import { Graph } from '../../src/rdf/graph.js';
import { readBytes } from '../../src/rdf/read.js';
import { canonicalText } from '../../src/rdf/terms.js';
import { writeTriples } from '../../src/rdf/write.js';
import { unlabelled } from '../support/isomorphism.js';
import { HAS_SUITES, SUITES } from '../support/suites.js';
import { hasGraphsOf } from './support.js';

/** For each group of suites, the cases that fail. */
const MISSES = {
  'rdf11/rdf-turtle': [],
  'rdf11/rdf-trig': [],
  'rdf11/rdf-n-quads': [],
  'rdf12/rdf-turtle': [],
  'rdf12/rdf-trig': [],
  'rdf12/rdf-n-triples': [],
  'rdf12/rdf-n-quads': [],
};

const CASES = HAS_SUITES
  ? readFileSync(`${SUITES}w3c-syntax.jsonl`, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
  : [];

const rowsOf = ({ triples: { rows, size }, dictionary }: Graph) =>
  Array.from({ length: size }, (_, row) =>
    Array.from(rows.subarray(3 * row, 3 * row + 3), (id) => dictionary.text(id)),
  );

async function graphOf(name, chunks, options = {}) {
  const graph = new Graph();
  await readBytes(graph, name, chunks, options);
  return graph;
}

/** The triples of all graphs, by N3.js. */
const expectedRows = (quads) =>
  new Parser({ format: 'N-Quads' })
    .parse(quads)
    .map(({ subject, predicate, object }) =>
      [subject, predicate, object].map((term) => canonicalText(term, (label) => label)),
    );

async function passes({ file, text, base, valid, quads }) {
  let graph;
  try {
    graph = await graphOf(file, [Buffer.from(text)], { base });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return !valid;
  }
  if (!valid || (quads !== undefined && !hasGraphsOf(graph, quads))) return false;
  const expected = unlabelled(quads === undefined ? rowsOf(graph) : expectedRows(quads));
  const graphs = [graph];
  for (const format of ['ntriples', 'turtle']) {
    const written = writeTriples(graph.triples, graph.dictionary, {
      format,
      prefixes: graph.prefixes,
    });
    graphs.push(await graphOf('written', written, { format }));
  }
  return graphs.every((one) => isDeepStrictEqual(unlabelled(rowsOf(one)), expected));
}

for (const [group, misses] of Object.entries(MISSES)) {
  (HAS_SUITES ? test : test.skip)(`${group} is read, written and read again`, async (t) => {
    const cases = CASES.filter(({ suite }) => suite.startsWith(group));
    const failed = [];
    for (const one of cases) if (!(await passes(one))) failed.push(one.name);
    t.true(cases.length > 20);
    t.deepEqual(failed, misses);
  });
}
