// The named graphs of the input: listing them, and picking those that the rules see.
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import { iriText } from '../logic/term-text.js';
import { DEFAULT_GRAPH, type Graph, type InputGraph } from './graph.js';

const NAMES_SHOWN = 3;

/** Calls `take` for each triple, with the id of its graph's name, in one array that is used again. */
function forEachQuad(
  { triples, runs }: InputGraph,
  take: (quad: Int32Array, row: number) => void,
): void {
  const quad = Int32Array.of(0, 0, 0, DEFAULT_GRAPH);
  for (let row = 0, run = 0, { size } = triples; row < size; row++) {
    while (run < runs.size && runs.rows[2 * run] <= row) quad[3] = runs.rows[2 * run++ + 1];
    for (let column = 0; column < 3; column++) quad[column] = triples.rows[3 * row + column];
    take(quad, row);
  }
}

/** Subject, property, object and graph: those that the rules see, in order, and then those set aside. */
export function quadsOf(graph: InputGraph): Table {
  const quads = new TableBuilder(4);
  quads.reserve(graph.triples.size + graph.setAside.size);
  forEachQuad(graph, (quad) => quads.push(quad));
  for (let row = 0; row < graph.setAside.size; row++) quads.push(graph.setAside.rows, 4 * row);
  return quads;
}

/** Those of the named graphs, each once. */
export function namedQuads(graph: InputGraph): Table {
  const quads = new Relation('', 4);
  if (graph.runs.size > 0)
    forEachQuad(graph, (quad) => quad[3] !== DEFAULT_GRAPH && quads.add(quad));
  for (let row = 0; row < graph.setAside.size; row++) quads.add(graph.setAside.rows, 4 * row);
  return quads;
}

/** The texts that a user may mean by a graph's name: an IRI, else a prefixed name. */
function readingsOf(name: string, prefixes: ReadonlyMap<string, string>): string[] {
  if (/^<.*>$/.test(name)) return [iriText(name.slice(1, -1))];
  const colon = name.indexOf(':');
  const namespace = colon < 0 ? undefined : prefixes.get(name.slice(0, colon));
  return [name, ...(namespace === undefined ? [] : [namespace + name.slice(colon + 1)])].map(
    iriText,
  );
}

/** Keeps only the triples of these graphs. With the default one among them, the others are set aside for queries. */
function keepOnly(graph: Graph, picked: ReadonlySet<number>): void {
  graph.picked = picked;
  keepQuads(graph, (quad) => {
    if (picked.has(quad[3])) return true;
    if (picked.has(DEFAULT_GRAPH)) graph.setAside.push(quad);
    return false;
  });
}

/** Drops the other quads, in place. Nothing is added to the graph afterwards. */
export function keepQuads(graph: Graph, isKept: (quad: Int32Array, row: number) => boolean): void {
  const { triples, runs, origins } = graph;
  const keptRuns = new TableBuilder(2);
  let [size, origin, current] = [0, 0, DEFAULT_GRAPH];
  const moveOrigins = (row: number): void => {
    for (; origin < origins.length && origins[origin].start <= row; origin++)
      origins[origin] = { ...origins[origin], start: size };
  };
  forEachQuad(graph, (quad, row) => {
    moveOrigins(row);
    if (!isKept(quad, row)) return;
    if (quad[3] !== current) keptRuns.push([size, (current = quad[3])]);
    triples.rows.copyWithin(3 * size++, 3 * row, 3 * row + 3);
  });
  moveOrigins(Infinity);
  triples.size = size;
  runs.rows = keptRuns.rows;
  runs.size = keptRuns.size;
}

/**
 * Picks graphs by the user's names for them. A prefix may be declared anywhere, even after the data.
 * So reading keeps each graph that a name could mean, and `pick` settles it afterwards.
 */
export class GraphPicker {
  /** How the text of a graph that a name could mean ends. */
  private readonly endings: readonly string[];
  /** The first few named graphs of the input, for an error's hint. */
  private readonly seen = new Set<string>();

  constructor(private readonly names: readonly string[]) {
    this.endings = names.map((name) =>
      /^<.*>$/.test(name)
        ? iriText(name.slice(1, -1))
        : iriText(name.slice(name.indexOf(':') + 1)).slice(1),
    );
  }

  readonly wants = (text: string | undefined): boolean => {
    if (text !== undefined && this.seen.size <= NAMES_SHOWN) this.seen.add(text);
    return this.names.includes('default') || this.endings.some((ending) => text?.endsWith(ending));
  };

  pick(graph: Graph, prefixes: ReadonlyMap<string, string>): void {
    const { runs, dictionary, origins } = graph;
    const known = new Set(
      runs.rows.filter((id, at) => at % 2 === 1 && at < 2 * runs.size && id >= 0),
    );
    const idOf = (name: string): number => {
      if (name === 'default') return DEFAULT_GRAPH;
      const readings = readingsOf(name, prefixes);
      const id = readings.map((text) => dictionary.find(text)).find((found) => known.has(found));
      if (id !== undefined) return id;
      const shown = [...this.seen].slice(0, NAMES_SHOWN).join(', ');
      const more = this.seen.size > NAMES_SHOWN ? ' and more' : '';
      throw inputError(`there is no graph ${readings.at(-1)}`, {
        file: origins.length === 1 ? origins[0].name : undefined,
        hint:
          shown === '' ? 'The data has no named graphs.' : `The named graphs are ${shown}${more}.`,
      });
    };
    keepOnly(graph, new Set(this.names.map(idOf)));
  }
}

/** A closure's quads: the input's triples in their own graphs, and the others in the graph `into`. */
export function quadsOfClosure(closure: Table, graph: InputGraph, into: number): Table {
  const listed = new Relation('', 3);
  for (let row = 0; row < closure.size; row++) listed.add(closure.rows, 3 * row);
  const isGiven = new Uint8Array(listed.size);
  const quads = new Relation('', 4);
  forEachQuad(graph, (quad) => {
    const row = listed.find(quad);
    if (row < 0) return;
    isGiven[row] = 1;
    quads.add(quad);
  });
  const quad = Int32Array.of(0, 0, 0, into);
  for (let row = 0; row < listed.size; row++) {
    if (isGiven[row]) continue;
    quad.set(listed.rows.subarray(3 * row, 3 * row + 3));
    quads.add(quad);
  }
  return quads;
}

/** The text of a new graph's name. A declared prefix is expanded, unless `//` follows it. */
export function graphNameOf(name: string, prefixes: ReadonlyMap<string, string>): string {
  const text = readingsOf(name, prefixes).at(name.includes('://') ? 0 : -1)!;
  if (/^<[a-z][a-z0-9+.-]*:[^\\]*>$/i.test(text)) return text;
  throw inputError(`"${name}" cannot name a graph`, {
    hint: 'Give an absolute IRI, or a prefixed name.',
  });
}
