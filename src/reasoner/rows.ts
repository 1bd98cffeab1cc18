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

/** A set of ids that lie close together, as a byte for each id between the least and the greatest. */
class Marks {
  private readonly least: number;
  private readonly bytes: Uint8Array;

  constructor(ids: readonly number[]) {
    this.least = ids.reduce((least, id) => Math.min(least, id), ids[0] ?? 0);
    this.bytes = new Uint8Array(ids.reduce((most, id) => Math.max(most, id), -1) + 1 - this.least);
    for (const id of ids) this.bytes[id - this.least] = 1;
  }

  /** 1 or 0. */
  has(id: number): number {
    const at = id - this.least;
    return at >= 0 && at < this.bytes.length ? this.bytes[at] : 0;
  }
}

export type RowTest = (rows: Int32Array, start: number) => boolean;

/**
 * Appends the rows from `from` on that hold no hidden term and pass all the tests. A target without
 * columns only counts them.
 */
export function copyVisibleRows(
  { vocabulary, program, relations }: Scope,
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
  const count = Math.max(0, to - from);
  target.reserve(count);
  if (!hides && tests.length === 0) {
    target.rows.set(rows.subarray(from * arity, (from + count) * arity), target.size * arity);
    target.size += count;
    return target;
  }
  const hidden = new Marks([...vocabulary.hiddenIds]);
  const copy = target.rows;
  const copies = target.arity > 0;
  let { size } = target;
  for (let start = from * arity, row = from; row < to; row++, start += arity) {
    let concealed = 0;
    for (let column = 0; column < arity; column++) {
      concealed |= hidden.has(rows[start + column]);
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
