// The W3C's SPARQL 1.0, 1.1 and 1.2 query tests, under simple entailment.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { comparableOf } from '../../src/datatypes/compare.js';
import { loadProgram } from '../../src/embedding/regimes.js';
import { InputError } from '../../src/logic/errors.js';
import { iriText, isTripleText, literalOf, tripleOf } from '../../src/logic/term-text.js';
import { Graph } from '../../src/rdf/graph.js';
import { readText } from '../../src/rdf/read.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { distinctRows, rowsIn } from '../../src/reasoner/listing/rows.js';
import { prepareSparql, runSparql } from '../../src/sparql/query.js';
import { HAS_SUITES, SUITES } from '../support/suites.js';
import { rowsOf } from './support.js';

/** docs/logic.md gives the reason for each. */
const DIFFERENT = ['date-1', 'date-2', 'not-not'];

async function datasetOf({ data = [], graphs = [] }) {
  const graph = new Graph();
  for (const { file, text, base } of data) await readText(graph, file, text, { base });
  const { triples, dictionary, setAside } = graph;
  for (const { file, text, base } of graphs) {
    const start = triples.size;
    await readText(graph, file, text, { base });
    for (let row = start; row < triples.size; row++)
      setAside.push([
        ...triples.rows.subarray(3 * row, 3 * row + 3),
        dictionary.intern(iriText(base)),
      ]);
    triples.size = start;
  }
  return graph;
}

async function triplesIn(text) {
  const { triples, dictionary } = await datasetOf({ data: [{ file: 'expected.nt', text }] });
  return rowsIn(distinctRows(triples)).map((row) => Array.from(row, (id) => dictionary.text(id)));
}

/** A triple term counts as its brackets and its parts, so that its blank nodes are renamed too. */
const pieces = (text) =>
  text && isTripleText(text) ? ['<<(', ...tripleOf(text).flatMap(pieces), ')>>'] : [text];

/** Numbers of one type compare by value. */
function normal(text) {
  const value = text?.[0] === '"' ? comparableOf(text) : undefined;
  return value?.double === undefined
    ? (text ?? '')
    : `${value.canonical} ${literalOf(text).datatype}`;
}

/** Whether the rows are the same up to a renaming of blank nodes. */
function isomorphic(actual, expected, ordered) {
  const isBlank = (text) => text.startsWith('_:');
  const shapes = (rows) =>
    rows.map((row) => row.map((text) => (isBlank(text) ? '_' : text)).join('\t'));
  const [ours, theirs] = [actual, expected].map((rows) =>
    ordered ? shapes(rows) : shapes(rows).sort(),
  );
  if (ours.length !== theirs.length || ours.some((shape, at) => shape !== theirs[at])) return false;
  const match = ([row, ...rest], candidates, pairs) =>
    row === undefined ||
    candidates.some((candidate, at) => {
      const more = [...pairs, ...row.map((text, column) => [text, candidate[column]])];
      const fits =
        row.length === candidate.length &&
        more.every(([a, b]) =>
          isBlank(a) ? isBlank(b) && more.every(([c, d]) => (a === c) === (b === d)) : a === b,
        );
      return (
        fits &&
        match(
          rest,
          candidates.toSpliced(at, 1),
          more.filter(([a]) => isBlank(a)),
        )
      );
    });
  const withBlanks = (rows) => rows.filter((row) => row.some(isBlank));
  return match(withBlanks(actual), withBlanks(expected), []);
}

async function passes(entry, program) {
  const { file: name, text, base } = entry.query;
  const query = await prepareSparql({ name, text, base }).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (query === undefined || !entry.valid) return (query !== undefined) === entry.valid;
  const wanted = entry.rows ?? entry.triples ?? entry.boolean;
  if (wanted === undefined) return true;
  const result = await runSparql(new Reasoner({ graph: await datasetOf(entry), program }), query);
  if (result.form === 'boolean') return result.value === wanted;
  const { variables } = result;
  if (entry.rows?.some((row) => Object.keys(row).some((key) => !variables.includes(key))))
    return false;
  const expected =
    entry.triples !== undefined
      ? await triplesIn(entry.triples)
      : wanted.map((row) => variables.map((key) => row[key]));
  const [ours, theirs] = [await rowsOf(result), expected].map((rows) => {
    const all = rows.map((row) => row.flatMap(pieces).map(normal));
    return entry.lax ? [...new Map(all.map((row) => [row.join('\t'), row])).values()] : all;
  });
  return isomorphic(ours, theirs, entry.ordered);
}

(HAS_SUITES ? test : test.skip)('the W3C query tests pass, but for the listed ones', async (t) => {
  const entries = readFileSync(`${SUITES}w3c-sparql.jsonl`, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const program = loadProgram(['simple']);
  const failed = [];
  for (const entry of entries) {
    const passed = await passes(entry, program).catch(
      (error) => void t.log(entry.name, error.stack.slice(0, 400)),
    );
    if (!passed) failed.push(entry.name);
  }
  t.deepEqual(failed, DIFFERENT);
  t.true(entries.length - failed.length >= 1060);
});
