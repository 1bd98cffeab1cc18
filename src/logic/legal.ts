// RDF allows fewer triples than the rules derive. This is the one definition of those it allows.
import { isBlankText, isIriText } from './term-text.js';

/** Tells the kinds of terms apart, be they ids, as a dictionary does, or texts. */
export interface TermKinds<T> {
  isBlank(term: T): boolean;
  isIri(term: T): boolean;
}

export const TEXT_KINDS: TermKinds<string> = { isBlank: isBlankText, isIri: isIriText };

/** Whether the term may stand in this column of a legal triple. */
export function isLegalAt<T>(kinds: TermKinds<T>, column: number, term: T): boolean {
  return column === 2 || kinds.isIri(term) || (column === 0 && kinds.isBlank(term));
}

export function isLegalTriple<T>(kinds: TermKinds<T>, subject: T, property: T): boolean {
  return isLegalAt(kinds, 0, subject) && isLegalAt(kinds, 1, property);
}
