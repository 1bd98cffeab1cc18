import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';

/**
 * A longer list of a pattern's matches, reordered so that it starts with the list that has been
 * read. It mostly does already, but not where an update came between them.
 */
export function continuing(read: Table, longer: Table): Table {
  const { arity, rows, size } = longer;
  let same = 0;
  while (same < read.size * arity && rows[same] === read.rows[same]) same++;
  if (same === read.size * arity) return longer;

  const table = new TableBuilder(arity);
  const seen = new Relation('', arity);
  const repeats: number[] = [];
  for (let start = 0; start < read.size * arity; start += arity) {
    table.push(read.rows, start);
    if (seen.add(read.rows, start)) repeats.push(0);
    repeats[seen.find(read.rows, start)]++;
  }
  for (let start = 0; start < size * arity && table.size < size; start += arity) {
    const row = seen.find(rows, start);
    if (row < 0 || repeats[row]-- <= 0) table.push(rows, start);
  }
  return table;
}
