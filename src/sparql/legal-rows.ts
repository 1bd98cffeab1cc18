// Drops the matches that would not be legal RDF, a table at a time.
import { allocate } from '../engine/storage/arrays.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import type { Atom } from '../logic/atom.js';
import { isLegalAt } from '../logic/legal.js';
import { isVariable } from '../logic/term.js';
import { isTripleAtom } from '../logic/triple-term.js';
import { keepRows } from './evaluate/tables.js';

const OBJECT = 2;

/** By id: a bit for each column of a triple that the term may stand in, or 0 until it is asked for. */
const known = new WeakMap<Dictionary, Uint8Array>();

function placesIn(dictionary: Dictionary): Uint8Array {
  const kept = known.get(dictionary);
  if (kept !== undefined && kept.length >= dictionary.size) return kept;
  const larger = allocate(() => new Uint8Array(2 * dictionary.size));
  larger.set(kept ?? []);
  known.set(dictionary, larger);
  return larger;
}

function placesOf(dictionary: Dictionary, id: number): number {
  const bit = (place: number): number => Number(isLegalAt(dictionary, place, id)) << place;
  return bit(0) | bit(1) | bit(OBJECT);
}

/** Whether all terms in one column of the table may stand at this place in a triple. */
export function isLegalColumn(
  dictionary: Dictionary,
  { rows, size, arity }: Table,
  column: number,
  place: number,
): boolean {
  if (place === OBJECT) return true;
  const places = placesIn(dictionary);
  let common = 1 << place;
  for (let at = column; at < size * arity; at += arity)
    common &= places[rows[at]] ||= placesOf(dictionary, rows[at]);
  return common !== 0;
}

/** Moves the legal rows to the front. `places` gives each column's place in a triple. */
export function legalRows(dictionary: Dictionary, table: Table, places: readonly number[]): Table {
  if (places.every((place, column) => isLegalColumn(dictionary, table, column, place)))
    return table;
  return keepRows(table, (start) =>
    places.every((place, column) => isLegalAt(dictionary, place, table.rows[start + column])),
  );
}

/** By variable: the column of a triple, 0 or 1, that restricts its values most. */
export function restrictionsOf(pattern: readonly Atom[]): Map<string, number> {
  return new Map(
    [0, 1].flatMap((column) =>
      pattern
        .filter((atom) => !isTripleAtom(atom))
        .map(({ args }) => args[column])
        .filter(isVariable)
        .map(({ name }) => [name, column] as const),
    ),
  );
}
