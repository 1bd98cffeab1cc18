import { loadProgram } from '../../src/embedding/regimes.js';
import { translateGoal } from '../../src/embedding/translate.js';
import { withStandardPrefixes } from '../../src/logic/prefixes.js';
import { Graph } from '../../src/rdf/graph.js';
import { readText } from '../../src/rdf/read.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';

const EXAMPLE = 'http://example.org/';
export const PREFIXES = withStandardPrefixes(
  new Map([
    ['', EXAMPLE],
    ['ex', EXAMPLE],
  ]),
);
const HEADER = Array.from(PREFIXES, ([name, iri]) => `@prefix ${name}: <${iri}> . `).join('');

/** `xsd:integer` → its IRI, without angle brackets. */
export const expand = (name: string) =>
  name.replace(/^(\w*):/, (whole, prefix) => PREFIXES.get(prefix) ?? whole);

/** N3 text, in which `:`, `ex:` and the standard prefixes are declared. */
export async function graphOf(text: string, name = 'data.n3') {
  const graph = new Graph();
  await readText(graph, name, HEADER + text, { base: EXAMPLE });
  return graph;
}

export const goalOf = async (text: string) => translateGoal(await graphOf(text, 'goal.n3'));

export const rulesOf = (text: string) => ({
  name: 'rules.dl',
  text: `@prefix : <${EXAMPLE}> . @prefix ex: <${EXAMPLE}> . ${text}`,
});

export async function problemOf(
  data: string,
  regime = 'rdfs',
  { rules, datatypes }: { rules?: string; datatypes?: string[] } = {},
) {
  return {
    graph: await graphOf(data),
    program: loadProgram(rules === undefined ? [regime] : [regime, rulesOf(rules)]),
    datatypes: datatypes?.map(expand),
  };
}

export const reasonerOf = async (...args: Parameters<typeof problemOf>) =>
  new Reasoner(await problemOf(...args));

/** A table's rows as sorted lines of terms. */
export function linesOf({ rows, arity, size }, dictionary): string[] {
  return Array.from({ length: size }, (_, row) =>
    Array.from(rows.subarray(row * arity, (row + 1) * arity), (id) => dictionary.text(id)).join(
      ' ',
    ),
  ).sort();
}
