import { integers } from '../storage/arrays.js';
import { FETCHED_TOGETHER, fetchSets, lowestId, type BitSets } from '../storage/bit-sets.js';

/**
 * The union of some sets, as in Gustavson's sparse matrix product: a word for every id, which drops
 * the repeats, and a list of the words in use. Whoever reads it leaves the words zero again.
 */
export class Union {
  readonly bits: Int32Array;
  readonly words: Int32Array;
  /** The members of an earlier union, for `drain` to list. */
  readonly ids: Int32Array;
  /** How many entries have been read, as a measure of work. */
  spent = 0;

  constructor(readonly width: number) {
    this.bits = integers(width + 1);
    this.words = integers(width + 1);
    this.ids = integers(32 * width);
  }

  /** Unites the sets of the first `count` of `ids`, and gives the number of `words`. */
  gather(sets: BitSets, count: number): number {
    const { starts, pool, width } = sets;
    const { bits, words, ids } = this;
    let used = 0;
    let spent = count;
    // Listing the words as they come costs more than finding them afterwards, once most are in use.
    let scans = count > width;
    for (let next = 0; next < count; next++) {
      if (next % FETCHED_TOGETHER === 0 && count > 2)
        fetchSets(sets, ids, next, Math.min(count, next + FETCHED_TOGETHER));
      const at = starts[ids[next]];
      if (at === 0) continue;
      const capacity = pool[at];
      const end = at + 2 + 2 * capacity;
      if (capacity < 0) {
        const last = Math.min(-capacity, width);
        for (let word = 1; word <= last; word++) bits[word] |= pool[at + 1 + word];
        scans = true;
        spent += last;
      } else if (scans) {
        for (let pair = at + 2; pair < end; pair += 2) bits[pool[pair]] |= pool[pair + 1];
        spent += capacity;
      } else {
        // No branch depends on the bits, since the processor could not predict it.
        for (let pair = at + 2; pair < end; pair += 2) {
          const word = pool[pair];
          const before = bits[word];
          const more = pool[pair + 1];
          bits[word] = before | more;
          words[used] = word;
          used += ((more | -more) & ~(before | -before)) >>> 31;
        }
        spent += capacity;
      }
    }
    this.spent += spent;
    if (!scans) return used;
    used = 0;
    for (let word = 1; word <= width; word++) {
      words[used] = word;
      used += (bits[word] | -bits[word]) >>> 31;
    }
    return used;
  }

  /** Moves the members that are `wanted` into `ids`, and gives their number. */
  drain(used: number, wanted: Int32Array): number {
    const { bits, words, ids } = this;
    let count = 0;
    for (let next = 0; next < used; next++) {
      const word = words[next];
      for (let left = bits[word] & wanted[word]; left !== 0; left &= left - 1)
        ids[count++] = lowestId(word, left);
      bits[word] = 0;
    }
    return count;
  }
}

let union = new Union(0);

/** This thread's union, for ids of so many words. */
export function unionFor(width: number): Union {
  if (union.width < width) union = new Union(width + (width >> 2));
  return union;
}

/** Lists the members of a vector of bits in ascending order, and gives their number. */
export function listMembers(vector: Int32Array, width: number, ids: Int32Array): number {
  let count = 0;
  for (let word = 1; word <= width; word++)
    for (let left = vector[word]; left !== 0; left &= left - 1) ids[count++] = lowestId(word, left);
  return count;
}
