// What one file may hold. docs/input.md lists these limits.
import { inputError, type InputError } from '../logic/errors.js';

export const MEBIBYTE = 1 << 20;

export const MAX_TERM_LENGTH = 64 * MEBIBYTE;
/** A line, or what a parser holds while it waits for the end of a term. */
export const MAX_UNPARSED_LENGTH = 2 * MAX_TERM_LENGTH + MEBIBYTE;
/** A rule file, a query, a domain or a context. */
export const MAX_TEXT_LENGTH = 256 * MEBIBYTE;

/** The JSON-LD reader takes stack for each level. */
export const MAX_DEPTH = { Turtle: 100_000, 'RDF/XML': 5_000, 'JSON-LD': 256 } as const;

/** XML entities may expand to this many characters, and to `ENTITY_FACTOR` more for each one that is read. */
export const ENTITY_ALLOWANCE = 8 * MEBIBYTE;
export const ENTITY_FACTOR = 20;
export const MAX_ENTITY_DEPTH = 64;
/** JSON-LD contexts, remote or scoped. */
export const MAX_CONTEXT_DEPTH = 64;

export function termTooLong(): InputError {
  return inputError(
    `the limit on the length of a term, ${MAX_TERM_LENGTH / MEBIBYTE} MiB, was reached`,
  );
}

export function checkTermLength(length: number): void {
  if (length > MAX_TERM_LENGTH) throw termTooLong();
}

export function checkDepth(depth: number, syntax: keyof typeof MAX_DEPTH): void {
  if (depth > MAX_DEPTH[syntax])
    throw inputError(`the limit on nesting in ${syntax}, ${MAX_DEPTH[syntax]} levels, was reached`);
}
