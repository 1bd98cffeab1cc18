import { inputError } from '../logic/errors.js';

const MEBIBYTE = 1 << 20;

export const MAX_TERM_LENGTH = 64 * MEBIBYTE;

export function checkTermLength(length: number): void {
  if (length > MAX_TERM_LENGTH) throw inputError(`the limit on the length of a term, ${MAX_TERM_LENGTH / MEBIBYTE} MiB, was reached`);
}
