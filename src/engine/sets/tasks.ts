// The work of a set join, as plain data that any thread can take. A task has parts, which own
// different keys. So the result does not depend on who does which, and doing one again is harmless.

import {
  addBits,
  bitCount,
  FETCHED_TOGETHER,
  fetchSets,
  lowestId,
  placeOf,
  take,
  type BitSets,
} from '../storage/bit-sets.js';
import { ANY, type Orientation } from '../storage/matrix.js';
import { unionFor } from './union.js';

/** For each key of a wave, `findings` holds these. */
export const [PAIRS_AT, PAIR_COUNT, ROWS, FINDING_LENGTH] = [0, 1, 2, 3];

/** Some keys, and the values that are new to each, as pairs (word, bits) in `pool`. */
export interface Wave {
  readonly parts: number;
  readonly keys: Int32Array;
  readonly from: number;
  readonly to: number;
  readonly findings: Int32Array;
  readonly pool: Int32Array;
  readonly target: BitSets;
}

/** Follows a chain from each key, and finds the values that the target lacks. */
export interface Product {
  readonly kind: 'multiply';
  readonly wave: Wave;
  readonly hops: readonly BitSets[];
  /** For each hop, a bit for each id that it may lead to. */
  readonly wanted: readonly Int32Array[];
  /** The work is added to its one entry. */
  readonly spent: Int32Array;
}

/** Adds what was found to the target, and writes each key's rows from the number that `ROWS` now holds. */
export interface Storing {
  readonly kind: 'store';
  readonly wave: Wave;
  readonly rows: Int32Array;
  readonly orientation: Orientation;
}

export type Task = Product | Storing;

export const partsOf = (task: Task): number => task.wave.parts;

const boundary = ({ from, to, parts }: Wave, part: number): number =>
  from + Math.floor(((to - from) * part) / parts);

function multiply({ wave, hops, wanted, spent }: Product, part: number, thread: number): void {
  const { keys, findings, pool, target } = wave;
  const union = unionFor(target.width);
  const { bits, words, ids } = union;
  const allowed = wanted[hops.length - 1];
  union.spent = 0;
  let fetched = 0;
  for (let next = boundary(wave, part), end = boundary(wave, part + 1); next < end; next++) {
    if (next >= fetched) {
      fetched = Math.min(end, next + FETCHED_TOGETHER);
      fetchSets(target, keys, next, fetched);
      fetchSets(hops[0], keys, next, fetched);
    }
    const known = target.starts[(ids[0] = keys[next])];
    let used = 0;
    for (let hop = 0; hop < hops.length; hop++)
      used = union.gather(hops[hop], hop === 0 ? 1 : union.drain(used, wanted[hop - 1]));

    // The pairs wait in `ids`, so that the union is clean even if the pool is full.
    let length = 0;
    let rows = 0;
    for (let at = 0; at < used; at++) {
      const word = words[at];
      const place = placeOf(target.pool, known, word);
      const fresh = bits[word] & allowed[word] & (place === 0 ? -1 : ~target.pool[place]);
      bits[word] = 0;
      if (fresh === 0) continue;
      ids[length++] = word;
      ids[length++] = fresh;
      rows += bitCount(fresh);
    }
    const start = take(pool, thread, length);
    for (let at = 0; at < length; at++) pool[start + at] = ids[at];
    const finding = FINDING_LENGTH * (next - wave.from);
    findings[finding + PAIRS_AT] = start;
    findings[finding + PAIR_COUNT] = length >> 1;
    findings[finding + ROWS] = rows;
  }
  Atomics.add(spent, 0, union.spent);
}

function store({ wave, rows, orientation }: Storing, part: number, thread: number): void {
  const { keys, findings, pool, target } = wave;
  const { filter, keyColumn, valueColumn } = orientation;
  const arity = filter.length;
  let fetched = 0;
  for (let next = boundary(wave, part), end = boundary(wave, part + 1); next < end; next++) {
    if (next >= fetched)
      fetchSets(target, keys, next, (fetched = Math.min(end, next + FETCHED_TOGETHER)));
    const key = keys[next];
    const finding = FINDING_LENGTH * (next - wave.from);
    const first = findings[finding + ROWS] * arity;
    let start = first;
    for (
      let pair = findings[finding + PAIRS_AT], left = findings[finding + PAIR_COUNT];
      left > 0;
      pair += 2, left--
    ) {
      const word = pool[pair];
      addBits(target, key, word, pool[pair + 1], left, thread);
      for (let bits = pool[pair + 1]; bits !== 0; bits &= bits - 1, start += arity) {
        rows[start + keyColumn] = key;
        rows[start + valueColumn] = lowestId(word, bits);
      }
    }
    for (let column = 0; arity > 2 && column < arity; column++)
      if (filter[column] !== ANY)
        for (let cell = first + column; cell < start; cell += arity) rows[cell] = filter[column];
  }
}

/** `thread` numbers the caller, from 0. */
export function perform(task: Task, part: number, thread: number): void {
  if (task.kind === 'multiply') multiply(task, part, thread);
  else store(task, part, thread);
}
