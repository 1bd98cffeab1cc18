// A rule that only rearranges the columns of one atom can often find its repeats without the hash
// table of its head. That table is then brought up to date only if something else needs it.

import { TUNING } from '../tuning.js';
import { isSlot, type Clause, type Operand, type Pattern } from './clause.js';
import { rangeSize, type Source } from './source.js';

const slotsOf = ({ args }: Pattern): Operand[] => args.filter(isSlot);

/** Does the join if it is such a copy, and says whether it was. Every id is below `terms`. */
export function copies(
  clause: Clause,
  [source, ...more]: readonly Source[],
  terms: number,
): boolean {
  const { head, negated, tests, calculations } = clause;
  if (source === undefined || more.length + negated.length + tests.length + calculations.length > 0)
    return false;
  const slots = slotsOf(source);
  if (head.relation.keyed !== undefined || new Set(slots).size < slots.length) return false;
  if (head.relation.size === 0 && slots.every((slot) => head.args.includes(slot))) {
    append(head, source);
    return true;
  }
  const isLarge = TUNING.scannedForOneRow * rangeSize(source) >= head.relation.size + terms;
  if (!isLarge || new Set(slotsOf(head)).size !== 1) return false;
  append(head, source, knownValues(head, terms));
  return true;
}

/** For a head with one variable: by id, 1 where the head's relation has that row. */
function knownValues(
  { relation: { rows, size, arity }, args }: Pattern,
  terms: number,
): Uint8Array {
  const known = new Uint8Array(terms);
  const own = args.findIndex(isSlot);
  // The last column mostly settles it.
  const last = arity - 1;
  const wanted = args[last];
  for (let start = 0; start < size * arity; start += arity) {
    if (rows[start + last] !== (wanted < 0 ? rows[start + own] : wanted)) continue;
    let column = 0;
    while (
      column < last &&
      rows[start + column] === (args[column] < 0 ? rows[start + own] : args[column])
    )
      column++;
    if (column === last) known[rows[start + own]] = 1;
  }
  return known;
}

/** Appends a row for each of the source's, or with `known`, for each new value of the one variable. */
function append(head: Pattern, source: Source, known?: Uint8Array): void {
  const { view, range, args } = source;
  const [first, count] = [range === 'delta' ? view.stable : 0, rangeSize(source)];
  const target = head.relation;
  target.reserveRows(count);
  const { rows, arity } = source.relation;
  const [copy, width] = [target.rows, target.arity];
  const columns = Int32Array.from(head.args, (operand) =>
    isSlot(operand) ? args.indexOf(operand) : -1,
  );
  const constants = Int32Array.from(head.args);
  const key = Math.max(...columns);
  let { size } = target;
  for (let position = first; position < first + count; position++) {
    const start = view.rowAt(position) * arity;
    if (known !== undefined) {
      if (known[rows[start + key]] === 1) continue;
      known[rows[start + key]] = 1;
    }
    for (let column = 0, cell = size++ * width; column < width; column++)
      copy[cell + column] = columns[column] < 0 ? constants[column] : rows[start + columns[column]];
  }
  target.size = size;
}
