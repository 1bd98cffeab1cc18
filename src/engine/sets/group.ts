import { addBits, wordOf, type BitSets } from '../storage/bit-sets.js';
import { ANY, NO_KEY, passes, type Orientation } from '../storage/matrix.js';

/**
 * Adds rows to the sets of their keys. One thread does it: several would each have to read every
 * row, and pass cache lines to and fro, which measured slower.
 */
export function group(
  rows: Int32Array,
  from: number,
  to: number,
  orientation: Orientation,
  sets: BitSets,
): void {
  const { filter, keyColumn, valueColumn } = orientation;
  const arity = filter.length;
  const filters = filter.some((value) => value !== ANY);
  for (let start = from * arity, end = to * arity; start < end;) {
    const key = keyColumn === NO_KEY ? 0 : rows[start + keyColumn];
    if (filters && !passes(filter, rows, start)) {
      start += arity;
      continue;
    }
    // The rows that a set join wrote come a key at a time, and within that a word at a time.
    let last = start + arity;
    let words = 1;
    for (
      ;
      !filters && last < end && keyColumn !== NO_KEY && rows[last + keyColumn] === key;
      last += arity
    )
      words += +((rows[last + valueColumn] ^ rows[last - arity + valueColumn]) >= 32);
    while (start < last) {
      const word = wordOf(rows[start + valueColumn]);
      let bits = 0;
      for (; start < last && wordOf(rows[start + valueColumn]) === word; start += arity)
        bits |= 1 << rows[start + valueColumn];
      addBits(sets, key, word, bits, words--, 0);
    }
  }
}
