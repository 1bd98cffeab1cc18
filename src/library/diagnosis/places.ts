// Where causes stand in the input. The first reading keeps no lines, so their files are read again.
import type { Cause, Causes } from '../../diagnose/results.js';
import type { Budget } from '../../engine/budget.js';
import { Dictionary } from '../../engine/storage/dictionary.js';
import { Relation } from '../../engine/storage/relation.js';
import { InputError } from '../../logic/errors.js';
import { DATA, ISA } from '../../logic/molecule.js';
import { RDF_TYPE } from '../../logic/names.js';
import { Graph, type InputGraph } from '../../rdf/graph.js';
import type { Inputs, TableOrigin } from '../input/inputs.js';
import { textRow } from '../rows.js';

export interface Place {
  readonly file: string | null;
  readonly line: number | null;
}

type Places = Map<Cause, Place>;

/** A file may have changed or gone since it was read. Its causes then have no line. */
function ignoreBadInput(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
  return undefined;
}

async function placeTriples(
  { origins, dictionary }: InputGraph,
  causes: readonly Cause[],
  places: Places,
  budget: Budget,
): Promise<void> {
  for (const { name, serial, file = null, readAgain } of origins) {
    const own = causes.filter((cause) => cause.origin === name && !places.get(cause)?.line);
    for (const cause of own) places.set(cause, { file, line: null });
    if (own.length === 0 || readAgain === undefined) continue;
    const wanted = new Relation('', 3);
    const byRow: Cause[][] = [];
    for (const cause of own) {
      const row = cause.terms.map((text) => dictionary.intern(text));
      wanted.add(row);
      (byRow[wanted.find(row)] ??= []).push(cause);
    }
    // With the same dictionary, and as many files before it, the file gives the same ids.
    const again = new Graph(dictionary, { count: serial });
    const { triples } = again;
    let seen = 0;
    const onTriples = (lineOf: (nth: number) => number): void => {
      for (const first = seen; seen < triples.size; seen++) {
        const row = wanted.find(triples.rows, 3 * seen);
        if (row < 0) continue;
        for (const cause of byRow[row].splice(0))
          places.set(cause, { file, line: lineOf(seen - first) });
      }
    };
    await readAgain(again, { budget, onTriples }).catch(ignoreBadInput);
  }
}

/** Each reading of a table gives its blank nodes another prefix. */
const keyOf = (terms: readonly string[]): string =>
  terms.map((text) => text.replace(/^_:f\d+_/, '_:')).join(' ');

async function placeRows(
  origins: readonly TableOrigin[],
  causes: readonly Cause[],
  places: Places,
  budget: Budget,
): Promise<void> {
  const predicateOf = ({ source }: TableOrigin): string =>
    source.name === ISA ? DATA : source.name;
  for (const origin of origins) {
    const { source, options } = origin;
    const own = causes.filter(
      (cause) => cause.predicate === predicateOf(origin) && !places.get(cause)?.line,
    );
    const file = source.isNameless ? null : (source.file ?? null);
    if (origins.filter((other) => predicateOf(other) === predicateOf(origin)).length === 1)
      for (const cause of own) places.set(cause, { file, line: null });
    if (own.length === 0 || !source.isRereadable?.()) continue;
    const dictionary = new Dictionary();
    const lines: number[] = [];
    const table = await source
      .read(dictionary, { ...options, budget, onRow: (line) => lines.push(line) })
      .catch(ignoreBadInput);
    const wanted = new Map(own.map((cause) => [keyOf(cause.terms), cause]));
    for (let row = 0; table && row < table.size && wanted.size > 0; row++) {
      const terms = textRow(table, row, dictionary);
      const key = keyOf(source.name === ISA ? terms.toSpliced(1, 0, RDF_TYPE) : terms);
      if (wanted.has(key)) places.set(wanted.get(key)!, { file, line: lines[row] });
      wanted.delete(key);
    }
  }
}

/** Gives a way to look up the place of each of these causes. */
export async function placesOf(
  caused: readonly Causes[],
  graph: InputGraph,
  { tableOrigins = [] }: Inputs,
  budget: Budget,
): Promise<(cause: Cause) => Place> {
  const read = [...new Set(caused.flatMap(({ causes }) => causes))].filter(
    ({ location }) => location === undefined,
  );
  const places: Places = new Map();
  await placeTriples(graph, read, places, budget);
  const rows = read.filter(({ origin }) => origin === undefined);
  await placeRows(tableOrigins, rows, places, budget);
  return (cause) => {
    const { file = null, line = null } = cause.location ?? places.get(cause) ?? {};
    return { file, line };
  };
}
