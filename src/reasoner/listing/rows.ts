// Copies of tables.
import { hasValueSpaces } from '../../datatypes/recognized.js';
import { integers } from '../../engine/storage/arrays.js';
import { Relation } from '../../engine/storage/relation.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { BUILTINS } from '../../logic/builtins.js';
import { isLegalAt } from '../../logic/legal.js';
import type { Scope } from '../scope.js';

export function distinctRows({ rows, size, arity }: Table): Relation {
  const distinct = new Relation('', arity);
  distinct.reserve(size);
  for (let row = 0; row < size; row++) distinct.add(rows, row * arity);
  return distinct;
}

/** Two tables that do not change, as one. They are copied only if the rows are read. */
export function concatenated(first: Table, second: Table): Table {
  const { arity } = first;
  const size = first.size + second.size;
  let joined: Int32Array | undefined;
  return {
    arity,
    size,
    get rows() {
      if (joined !== undefined) return joined;
      joined = integers(size * arity);
      joined.set(first.rows.subarray(0, first.size * arity));
      joined.set(second.rows.subarray(0, second.size * arity), first.size * arity);
      return joined;
    },
  };
}

/** For a small table. */
export function rowsIn({ rows, size, arity }: Table): Int32Array[] {
  return Array.from({ length: size }, (_, row) => rows.slice(row * arity, (row + 1) * arity));
}

/** So few rows are copied faster by hand. */
const SHORT_RUN = 16;

export type RowTest = (rows: Int32Array, start: number) => boolean;

/** By term: a bit for each column in which a listed row may not have it. Columns past the eighth share the last bit. */
export type Barred = Uint8Array;

const illegalSoFar = new WeakMap<Dictionary, Barred>();

/** Bars each term where legal RDF does not allow it. */
export function illegalPlaces(dictionary: Dictionary): Barred {
  const known = illegalSoFar.get(dictionary) ?? new Uint8Array(0);
  const { size } = dictionary;
  const hasRoom = known.buffer.byteLength >= size;
  const barred = new Uint8Array(hasRoom ? known.buffer : new ArrayBuffer(2 * size), 0, size);
  if (!hasRoom) barred.set(known);
  for (let id = known.length; id < size; id++)
    if (!isLegalAt(dictionary, 1, id)) barred[id] = isLegalAt(dictionary, 0, id) ? 0b10 : 0b11;
  illegalSoFar.set(dictionary, barred);
  return barred;
}

/** Bars the hidden terms, and with `legal` all that legal RDF forbids. Undefined if nothing is barred. */
export function barredTerms(
  { dictionary, vocabulary, program, relations }: Scope,
  legal = false,
): Barred | undefined {
  // A hidden term reaches a fact only as a datatype's witness, or from a built-in about regions.
  const hides =
    hasValueSpaces(program) ||
    [...relations].some(({ name }) => BUILTINS[name]?.region !== undefined);
  if (!hides && !legal) return undefined;
  const barred = new Uint8Array(dictionary.size);
  if (legal) barred.set(illegalPlaces(dictionary));
  for (const id of vocabulary.hiddenIds) barred[id] = 0xff;
  return barred;
}

/** The first row from `from` on that has a barred term, or `to`. */
function nextBarred(
  rows: Int32Array,
  arity: number,
  barred: Barred,
  from: number,
  to: number,
): number {
  let row = from;
  if (arity === 3) {
    for (let at = 3 * from; row < to; row++, at += 3)
      if ((barred[rows[at]] & 1) | (barred[rows[at + 1]] & 2) | (barred[rows[at + 2]] & 4)) break;
    return row;
  }
  for (; row < to; row++)
    for (let column = 0; column < arity; column++)
      if (barred[rows[row * arity + column]] & (1 << Math.min(column, 7))) return row;
  return row;
}

/**
 * Appends the rows from `from` on that have no barred term and pass all the tests. A target without
 * columns only counts them.
 */
export function copyListedRows(
  { rows, arity, size: to }: Table,
  barred: Barred | undefined,
  target: TableBuilder,
  from = 0,
  tests: readonly RowTest[] = [],
): Table {
  target.reserve(Math.max(0, to - from));
  const copy = target.rows;
  const append = (first: number, end: number): void => {
    const at = (target.size - first) * arity;
    target.size += end - first;
    if (target.arity === 0) return;
    if (end - first > SHORT_RUN)
      copy.set(rows.subarray(first * arity, end * arity), at + first * arity);
    else for (let cell = first * arity; cell < end * arity; cell++) copy[at + cell] = rows[cell];
  };
  for (let first = from, end; first < to; first = end + 1) {
    end = barred === undefined ? to : nextBarred(rows, arity, barred, first, to);
    if (tests.length === 0) append(first, end);
    else
      for (let row = first; row < end; row++)
        if (tests.every((test) => test(rows, row * arity))) append(row, row + 1);
  }
  return target;
}

/** Appends the rows that hold no hidden term. */
export function copyVisibleRows(scope: Scope, table: Table, target: TableBuilder): Table {
  const { size, arity } = table;
  // For a few rows, a byte for every term would cost more than it saves.
  if (size * arity > scope.dictionary.size >> 10)
    return copyListedRows(table, barredTerms(scope), target);
  const isVisible: RowTest = (rows, start) =>
    !rows.subarray(start, start + arity).some((id) => scope.vocabulary.isHidden(id));
  return copyListedRows(table, undefined, target, 0, [isVisible]);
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
