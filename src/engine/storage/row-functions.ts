import { generate, hashSource } from '../generate.js';
import { mix, mixLast, type LimitCheck } from './arrays.js';
import type { Relation } from './relation.js';

/** How many rows are hashed, and their slots fetched, before the first of them is added. */
export const BATCH_ROWS = 256;
/** A table of up to so many rows is in the processor's cache. */
const CACHED_ROWS = 1 << 15;

/** `Relation.find`, for a hash table that is up to date, and `Relation.add`, unrolled for one arity. */
export interface RowFunctions {
  readonly find: (relation: Relation, ...ids: number[]) => number;
  /**
   * Adds the first `count` rows of `batch`. A table of millions is far from the processor's cache:
   * fetching all the slots and rows first, in loops without branches, lets those waits overlap.
   */
  readonly addBatch: (relation: Relation, count: number, check?: LimitCheck) => void;
  readonly batch: Int32Array;
}

const byArity: RowFunctions[] = [];

export function rowFunctions(arity: number): RowFunctions {
  if (byArity[arity] !== undefined) return byArity[arity];
  const ids = Array.from({ length: arity }, (_, column) => `a${column}`);
  const hash = arity === 0 ? '0' : `mixLast(${hashSource(ids.slice(0, -1))}, ${ids.at(-1)})`;
  const fromBatch = ids
    .map((id, column) => `const ${id} = batch[at * ${arity} + ${column}];`)
    .join(' ');
  const probe = (found: string): string => `
    let slot = hash & mask;
    for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & mask) {
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const row = (entry & mask) - 1;
      if (${['true', ...ids.map((id, column) => `rows[row * ${arity} + ${column}] === ${id}`)].join(' && ')}) ${found};
    }`;
  const table = 'const slots = relation.slots, rows = relation.rows, mask = slots.length - 1;';
  const source = `{
    batch,
    find(${['relation', ...ids].join(', ')}) {
      ${table}
      const hash = ${hash};
      ${probe('return row')}
      return -1;
    },
    addBatch(relation, count, check) {
      if (relation.keyed !== undefined) {
        for (let at = 0; at < count; at++) relation.add(batch, at * ${arity});
        return;
      }
      relation.reserve(count, check);
      ${table}
      let size = relation.size, fetched = 0;
      for (let at = 0; at < count; at++) {
        ${fromBatch}
        hashes[at] = ${hash};
      }
      if (size > ${CACHED_ROWS}) {
        for (let at = 0; at < count; at++) entries[at] = slots[hashes[at] & mask];
        // The row that a slot names, if their hashes agree, and else the first.
        for (let at = 0; at < count; at++) {
          const entry = entries[at], agrees = ((entry ^ hashes[at]) & ~mask) === 0;
          const row = entry & mask & (0 - agrees | 0);
          fetched |= rows[(row - (row > 0 | 0)) * ${arity}];
        }
        hashes[count] = fetched;
      }
      adding: for (let at = 0; at < count; at++) {
        ${fromBatch}
        const hash = hashes[at];
        ${probe('continue adding')}
        ${ids.map((id, column) => `rows[size * ${arity} + ${column}] = ${id};`).join(' ')}
        slots[slot] = (hash & ~mask) | ++size;
      }
      relation.size = relation.hashed = size;
    },
  }`;
  return (byArity[arity] = generate<RowFunctions>(source, {
    mix,
    mixLast,
    batch: new Int32Array(BATCH_ROWS * arity),
    entries: new Int32Array(BATCH_ROWS),
    hashes: new Int32Array(BATCH_ROWS + 1),
  }));
}
