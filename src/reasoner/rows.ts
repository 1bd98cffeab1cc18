// Copies of tables.
import { hasValueSpaces } from '../datatypes/recognized.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { BUILTINS } from '../logic/builtins.js';
import type { Scope } from './scope.js';

export function distinctRows({ rows, size, arity }: Table): Relation {
  const distinct = new Relation('', arity);
  distinct.reserve(size);
  for (let row = 0; row < size; row++) distinct.add(rows, row * arity);
  return distinct;
}

/** For a small table. */
export function rowsIn({ rows, size, arity }: Table): Int32Array[] {
  return Array.from({ length: size }, (_, row) => rows.slice(row * arity, (row + 1) * arity));
}

export type RowTest = (rows: Int32Array, start: number) => boolean;

/**
 * Appends the rows from `from` on that hold no hidden term and pass all the tests. A target without
 * columns only counts them.
 */
export function copyVisibleRows(
  { dictionary, vocabulary, program, relations }: Scope,
  { rows, arity, size: to }: Table,
  target: TableBuilder,
  from = 0,
  tests: readonly RowTest[] = [],
): Table {
  // A hidden term reaches a fact only as a datatype's witness, or from a built-in about regions.
  const hides =
    hasValueSpaces(program) ||
    [...relations].some(({ name }) => BUILTINS[name]?.region !== undefined);
  if (!hides && tests.length === 0 && target.arity === 0) {
    target.size += Math.max(0, to - from);
    return target;
  }
  const hidden = new Uint8Array(dictionary.size);
  for (const id of vocabulary.hiddenIds) hidden[id] = 1;
  target.reserve(Math.max(0, to - from));
  const copy = target.rows;
  const copies = target.arity > 0;
  let { size } = target;
  for (let start = from * arity, row = from; row < to; row++, start += arity) {
    let concealed = 0;
    for (let column = 0; column < arity; column++) {
      concealed |= hidden[rows[start + column]];
      if (copies) copy[size * arity + column] = rows[start + column];
    }
    let keeps = concealed === 0;
    for (let test = 0; keeps && test < tests.length; test++) keeps = tests[test](rows, start);
    if (keeps) size++;
  }
  target.size = size;
  return target;
}

/** Adds the rows as facts, normalized. One with a term that the model lacks joins with nothing, and is left out. */
export function assumeKnownRows(
  scope: Scope,
  predicate: string,
  { rows, size, arity }: Table,
): void {
  const row = new Int32Array(arity);
  for (let start = 0; start < size * arity; start += arity) {
    let isKnown = true;
    for (let column = 0; column < arity; column++) {
      row[column] = scope.vocabulary.constantOf(rows[start + column]);
      isKnown &&= row[column] >= 0;
    }
    if (isKnown) scope.assume(predicate, row);
  }
}
