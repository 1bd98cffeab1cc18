// The proof of a closure is that of one goal, which has each derived triple as a part.
import type { Problem } from '../embedding/problem.js';
import type { Table } from '../engine/storage/table.js';
import { atom } from '../logic/atom.js';
import { DATA } from '../logic/molecule.js';
import type { Goal } from '../logic/program.js';
import { constant, variable, type Term } from '../logic/term.js';
import { distinctRows, rowsIn } from '../reasoner/listing/rows.js';

/** The triples of a closure that are not the input's. A node that reasoning made may have another name in a proof, so it is a variable. */
export function derivedAsGoal(closure: Table, { graph }: Problem): Goal {
  const input = distinctRows(graph.triples);
  const termOf = (id: number): Term => {
    const text = graph.dictionary.text(id);
    return text.startsWith('_:g1_') ? variable(text) : constant(text);
  };
  return rowsIn(closure)
    .filter((row) => input.find(row) < 0)
    .map((row) => atom(DATA, ...Array.from(row, termOf)));
}
