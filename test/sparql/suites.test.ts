import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { SaxesParser } from 'saxes';
import { loadProgram } from '../../src/embedding/regimes.js';
import { iriText, literalText } from '../../src/logic/term-text.js';
import { Graph } from '../../src/rdf/graph.js';
import { readText } from '../../src/rdf/read.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { prepareSparql, runSparql } from '../../src/sparql/query.js';
import { HAS_SUITES, loadCase, readSuite, SHARED, SUITES } from '../support/suites.js';
import { rowsOf } from './support.js';

/** SPARQL XML results. */
function readResults(xml) {
  const results = { variables: [], bindings: [], value: undefined };
  const parser = new SaxesParser();
  let [name, text] = ['', ''];
  parser.on('opentag', (tag) => {
    text = '';
    if (tag.name === 'variable') results.variables.push(tag.attributes.name);
    if (tag.name === 'result') results.bindings.push({});
    if (tag.name === 'binding') name = tag.attributes.name;
  });
  parser.on('text', (more) => (text += more));
  parser.on('closetag', (tag) => {
    if (tag.name === 'boolean') results.value = text.trim() === 'true';
    if (tag.name === 'uri') results.bindings.at(-1)[name] = iriText(text);
    if (tag.name === 'bnode') results.bindings.at(-1)[name] = `_:${text}`;
    if (tag.name === 'literal')
      results.bindings.at(-1)[name] = literalText(
        text,
        tag.attributes.datatype,
        tag.attributes['xml:lang'],
      );
  });
  parser.write(xml).close();
  return results;
}

/** No result of the suite has two blank nodes, so their labels can go. */
const comparable = (bindings) =>
  bindings
    .map((binding) =>
      Object.entries(binding)
        .filter(([, text]) => text)
        .map(([name, text]) => `${name}=${text.replace(/^_:.*/, '_:')}`)
        .sort()
        .join(' '),
    )
    .sort();

if (!HAS_SUITES) test.skip('the SPARQL entailment suite and LUBM', () => {});

for (const entry of HAS_SUITES ? readSuite('sparql.json') : []) {
  test.serial(`sparql.json: ${entry.name}`, async (t) => {
    const { problem } = await loadCase(entry);
    const query = await prepareSparql({
      text: readFileSync(SUITES + entry.query, 'utf8'),
      name: entry.query,
    });
    const result = await runSparql(new Reasoner(problem), query);
    const expected = readResults(readFileSync(SUITES + entry.result, 'utf8'));
    if (result.form === 'boolean') return t.is(result.value, expected.value);
    t.deepEqual(result.variables.toSorted(), expected.variables.toSorted());
    const bindings = (await rowsOf(result)).map((row) =>
      Object.fromEntries(result.variables.map((name, column) => [name, row[column]])),
    );
    t.deepEqual(comparable(bindings), comparable(expected.bindings));
  });
}

if (HAS_SUITES) {
  test.serial('under owl2rl, the LUBM queries give the published counts', async (t) => {
    const read = (file) => readFileSync(`${SHARED}workloads/lubm/${file}`);
    const graph = new Graph();
    await readText(
      graph,
      'lubm.nt',
      `${read('univ-bench.nt')}${gunzipSync(read('university0.nt.gz'))}`,
    );
    const reasoner = new Reasoner({ graph, program: loadProgram(['owl2rl']) });
    const published = `${read('answer-counts.tsv')}`
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split('\t'));
    t.is(published.length, 14);
    for (const [number, count] of published) {
      const query = await prepareSparql({
        text: `${read(`queries/q${number}.rq`)}`,
        name: `q${number}.rq`,
      });

      t.is(
        (await rowsOf(await runSparql(reasoner, query))).length,
        Number(count),
        `query ${number}`,
      );
    }
  });
}
