// Hashing and comparing UTF-8 four bytes at a time. A view must reach `PADDING` bytes past the end of each text in it.

export const PADDING = 8;

export function foldWord(hash: number, word: number): number {
  return Math.imul(((hash << 13) | (hash >>> 19)) ^ word, 0x9e3779b1);
}

/** Folds the last word, of which 1 to 4 bytes belong to the text. */
export function finishHash(hash: number, word: number, byteCount: number): number {
  const folded = foldWord(hash, word & (-1 >>> (32 - 8 * byteCount)));
  const mixed = Math.imul(folded ^ (folded >>> 16), 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

export function hashText(view: DataView, start: number, end: number): number {
  if (start === end) return 0;
  let hash = 0;
  let at = start;
  for (; at + 4 < end; at += 4) hash = foldWord(hash, view.getInt32(at, true));
  return finishHash(hash, view.getInt32(at, true), end - at);
}

export function sameBytes(
  left: DataView,
  leftStart: number,
  right: DataView,
  rightStart: number,
  length: number,
): boolean {
  let at = 0;
  for (; at + 4 <= length; at += 4)
    if (left.getInt32(leftStart + at, true) !== right.getInt32(rightStart + at, true)) return false;
  return (
    at === length ||
    (left.getInt32(leftStart + at, true) ^ right.getInt32(rightStart + at, true)) <<
      (32 - 8 * (length - at)) ===
      0
  );
}
