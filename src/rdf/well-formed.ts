// Checks for the syntaxes whose grammar lets any text stand as an IRI or a language tag.
import { iriText } from '../logic/term-text.js';

const ASCII_IRI = /^[A-Za-z][A-Za-z0-9+.-]*:[!#-;=?-[\]_a-z~]*$/;
const ABSOLUTE_IRI = /^[a-z][a-z0-9+.-]*:[^\0- <>"{}|^`\\]*$/i;
const LANGUAGE_TAG = /^[a-z]+(?:-[a-z0-9]+)*$/i;

/** The text of an IRI, if it is absolute and holds no character that IRIs forbid. */
export function wellFormedIriText(iri: string): string | undefined {
  if (ASCII_IRI.test(iri)) return `<${iri}>`;
  return ABSOLUTE_IRI.test(iri) ? iriText(iri) : undefined;
}

export const isLanguageTag = (tag: string): boolean => LANGUAGE_TAG.test(tag);
