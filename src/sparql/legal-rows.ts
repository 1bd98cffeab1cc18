// Drops the matches that would not be legal RDF, a table at a time.

import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import type { Atom } from '../logic/atom.js';
import { isLegalAt } from '../logic/legal.js';
import { isVariable } from '../logic/term.js';
import { isTripleAtom } from '../logic/triple-term.js';
import { illegalPlaces } from '../reasoner/listing/rows.js';
import { keepRows } from './evaluate/tables.js';

const OBJECT = 2;

/** Whether all terms in one column of the table may stand at this place in a triple. */
export function isLegalColumn(
  dictionary: Dictionary,
  { rows, size, arity }: Table,
  column: number,
  place: number,
): boolean {
  if (place === OBJECT) return true;
  const illegal = illegalPlaces(dictionary);
  let barred = 0;
  for (let at = column; at < size * arity; at += arity) barred |= illegal[rows[at]];
  return (barred & (1 << place)) === 0;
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
