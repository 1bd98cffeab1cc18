// Sets of ids, one for each key, in plain arrays that several threads can share.
//
// A set holds words of 32 bits, a bit for each id. It starts with its capacity and its number of
// words. A sparse set is then a hash table of pairs (number of the word, bits), in which 0 is free.
// A dense one has a negative capacity, and then the bits of every word in order.

export interface BitSets {
  /** By key: where its set starts in the pool, or 0. */
  readonly starts: Int32Array;
  readonly pool: Int32Array;
  /** A bit for each key that has a set. */
  readonly keys: Int32Array;
  /** How many words all the ids take. */
  readonly width: number;
}

export const MOST_THREADS = 15;

/**
 * A pool starts with how much of it is given out, and then, a cache line apart, each thread's next
 * free place and the end of its block.
 */
const LINE = 16;
export const POOL_HEADER = LINE * (1 + MOST_THREADS);
const BLOCK = 1 << 10;
/** A table of so few slots is searched from its start, and may be full. */
const FEW_SLOTS = 4;

/** Thrown when a pool has no room. The sets are still whole, and the work is redone on a larger one. */
export const POOL_FULL = new Error('a pool of sets is full');

/** Words count from 1. */
export const wordOf = (id: number): number => (id >> 5) + 1;

/** The id of the lowest of these bits. */
export const lowestId = (word: number, bits: number): number =>
  (word << 5) - 1 - Math.clz32(bits & -bits);

export function bitCount(bits: number): number {
  const pairs = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** So many sets are fetched together. */
export const FETCHED_TOGETHER = 64;
const fetched = new Int32Array(1);

/**
 * Reads the start of the sets of some keys. The loop has no
 * branch, so its waits for memory overlap, and the work that follows finds the sets in the cache.
 */
export function fetchSets(
  { starts, pool }: BitSets,
  keys: Int32Array,
  from: number,
  to: number,
): void {
  let sum = 0;
  for (let at = from; at < to; at++) sum |= pool[starts[keys[at]]];
  fetched[0] = sum; // Keeps V8 from dropping the reads above.
}

/** Takes back all that the pool has given out. */
export function emptyPool(pool: Int32Array): void {
  pool.fill(0, 0, Math.min(pool[0], pool.length));
  pool[0] = POOL_HEADER;
}

/** Gives out so many zeroed entries of the pool. */
export function take(pool: Int32Array, thread: number, count: number): number {
  const cursor = LINE * (thread + 1);
  let at = pool[cursor];
  if (at + count > pool[cursor + 1]) {
    const length = Math.max(count, BLOCK);
    at = Atomics.add(pool, 0, length);
    if (at + length > pool.length) throw POOL_FULL;
    pool[cursor + 1] = at + length;
  }
  pool[cursor] = at + count;
  return at;
}

const roomIn = (capacity: number): number =>
  capacity <= FEW_SLOTS ? capacity : capacity - (capacity >> 2);

/** In a sparse set: the word's pair, or the free one where it belongs, or else 0. */
function pairOf(pool: Int32Array, at: number, word: number): number {
  const capacity = pool[at];
  // Each capacity has its own order, or copying a large set into a growing one would crowd it.
  const hash = Math.imul(word ^ capacity, 0x9e3779b1);
  let slot = capacity <= FEW_SLOTS ? 0 : hash ^ (hash >>> 15);
  for (let left = capacity; left > 0; left--, slot++) {
    const pair = at + 2 + 2 * (slot & (capacity - 1));
    if (pool[pair] === word || pool[pair] === 0) return pair;
  }
  return 0;
}

/** Where the set at `at` keeps the bits of a word, or 0 if it has none. */
export function placeOf(pool: Int32Array, at: number, word: number): number {
  if (at === 0) return 0;
  if (pool[at] < 0) return word <= -pool[at] ? at + 1 + word : 0;
  const pair = pairOf(pool, at, word);
  return pair !== 0 && pool[pair] !== 0 ? pair + 1 : 0;
}

/** False if the set has no room for them. */
function put(pool: Int32Array, at: number, word: number, bits: number): boolean {
  if (pool[at] < 0) {
    if (word > -pool[at]) return false;
    pool[at + 1 + word] |= bits;
    return true;
  }
  const pair = pairOf(pool, at, word);
  if (pair === 0 || pool[pair] !== word) {
    if (pool[at + 1] === roomIn(pool[at])) return false;
    pool[at + 1]++;
    pool[pair] = word;
  }
  pool[pair + 1] |= bits;
  return true;
}

/** A copy of the set at `old`, with room for so many more words. */
function enlarged(
  pool: Int32Array,
  old: number,
  more: number,
  width: number,
  thread: number,
): number {
  const before = old === 0 ? 0 : pool[old];
  const needed = more + (old === 0 ? 0 : pool[old + 1]);
  let capacity = Math.max(2, 2 * before);
  while (roomIn(capacity) < needed) capacity *= 2;
  // A dense set is outgrown only where new terms are made, and more will follow.
  if (before < 0) capacity = -(width + (width >> 1));
  else if (4 * capacity >= width) capacity = -width;
  const at = take(pool, thread, 2 + (capacity < 0 ? -capacity : 2 * capacity));
  pool[at] = capacity;
  for (let word = 1; word <= -before; word++) pool[at + 1 + word] = pool[old + 1 + word];
  for (let pair = old + 2; pair < old + 2 + 2 * before; pair += 2)
    if (pool[pair + 1] !== 0) put(pool, at, pool[pair], pool[pair + 1]);
  return at;
}

/** Adds ids to a key's set, which no other thread may be using. About `coming` words will be added in all. */
export function addBits(
  { starts, pool, keys, width }: BitSets,
  key: number,
  word: number,
  bits: number,
  coming: number,
  thread: number,
): void {
  const at = starts[key];
  if (at !== 0 && put(pool, at, word, bits)) return;
  put(pool, (starts[key] = enlarged(pool, at, coming, width, thread)), word, bits);
  if (at === 0) Atomics.or(keys, wordOf(key), 1 << key);
}
