import { LimitError } from '../../logic/errors.js';

/** Runs an allocation, and turns its failure into a limit. */
export function allocate<T>(create: () => T): T {
  try {
    return create();
  } catch (error) {
    if (error instanceof RangeError)
      throw new LimitError('the memory limit was reached: no larger table could be allocated');
    throw error;
  }
}

/** Zeroed. Pages that are never written cost no memory. */
export function integers(length: number): Int32Array {
  return allocate(() => new Int32Array(length));
}

/** Zeroed, for a hash table. Reading a page that was never written, and then writing it, would fault twice. */
export function hashTable(length: number): Int32Array {
  return integers(length).fill(0);
}

/** A copy with room for at least `needed` entries, and at least twice the size. */
export function grown(array: Int32Array, needed: number): Int32Array {
  const larger = integers(Math.max(needed, array.length * 2, 16));
  larger.set(array);
  return larger;
}

export function powerOfTwoAtLeast(count: number): number {
  return count <= 16 ? 16 : 2 ** (32 - Math.clz32(count - 1));
}

/** Folds one id into a hash. A tuple's hash folds its ids, in order, into 0. */
export function mix(hash: number, id: number): number {
  const product = Math.imul(hash + id + 1, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) ^ (product >>> 13);
}

/**
 * Folds a row's last id into its hash. Rows that differ only in that id's last four bits land within one page of a table:
 * rules often derive them together, and finding a page costs more than reading it. So few rows cannot crowd a page.
 */
export function mixLast(hash: number, id: number): number {
  const group = mix(hash, id >> 4);
  const member = Math.imul(group + id, 0x9e3779b1);
  return (group + (member >>> 22) + (id << 28)) | 0;
}

/** Zeroed. Other threads can read and write a `shared` one. */
export function integersFor(length: number, shared: boolean): Int32Array {
  return shared
    ? allocate(() => new Int32Array(new SharedArrayBuffer(4 * length)))
    : integers(length);
}

export const isShared = (array: Int32Array): boolean => !(array.buffer instanceof ArrayBuffer);

/** From this length on, an array is given far more room than it needs, up to the second. */
const [LARGE, MOST_SPARE] = [1 << 18, 1 << 27];

/**
 * A copy of the first `used` entries, with room for at least `needed`. A large one gets much more:
 * room costs nothing until it is written, while each copy holds the entries twice.
 */
export function regrown(
  array: Int32Array,
  used: number,
  needed: number,
  shared = isShared(array),
): Int32Array {
  const modest = Math.max(needed, 2 * used, 16);
  let larger: Int32Array;
  try {
    larger = integersFor(
      needed < LARGE ? modest : Math.max(modest, Math.min((shared ? 64 : 8) * needed, MOST_SPARE)),
      shared,
    );
  } catch {
    larger = integersFor(modest, shared);
  }
  larger.set(array.subarray(0, used));
  return larger;
}

/** Throws once a limit is reached. Long loops that cannot pause call it now and then. */
export type LimitCheck = () => void;

export const NO_LIMIT: LimitCheck = () => undefined;
