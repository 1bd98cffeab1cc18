// RDF/JS terms to canonical texts. Nothing here loads a parser.
import type * as RDF from '@rdfjs/types';
import { inputError } from '../logic/errors.js';
import { blankText, iriText, literalText } from '../logic/term-text.js';

const NAME_START =
  'A-Za-z_\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NAME_PART = `\\u0300-\\u036F${NAME_START}0-9\\u00B7\\u203F\\u2040\\-`;
const BLANK_LABEL = new RegExp(`^(?!.*\\.(?:\\.|$))[${NAME_START}0-9][${NAME_PART}.]*$`, 'u');
const LANGUAGE_TAG = /^[a-z]+(?:-[a-z0-9]+)*$/i;

/** The longest end of a text that is an XML name without a colon. */
export const XML_LOCAL_NAME = new RegExp(`[${NAME_START}][${NAME_PART}.]*$`, 'u');

export const TRIPLE_TERMS =
  'RDF 1.2 triple terms (<< >>, reifiers and annotations) are not supported';
export const DIRECTIONS = 'RDF 1.2 strings with a base direction are not supported';

const XML_NAME = new RegExp(`^${XML_LOCAL_NAME.source}`, 'u');

/** Whether it is an XML name without a colon. */
export const isXmlName = (text: string): boolean => XML_NAME.test(text);

export function isBlankLabel(label: string): boolean {
  return BLANK_LABEL.test(label);
}

/** Refuses, with no location, what has no meaning here. */
export function canonicalText(term: RDF.Term, relabel: (label: string) => string): string {
  switch (term.termType) {
    case 'NamedNode':
      return iriText(term.value);
    case 'BlankNode':
      return blankText(relabel(term.value));
    case 'Literal': {
      const { language } = term;
      if (term.direction) throw inputError(DIRECTIONS);
      if (language && !LANGUAGE_TAG.test(language))
        throw inputError(`${JSON.stringify(language)} is not a language tag`);
      return literalText(term.value, term.datatype?.value, language);
    }
    case 'Variable':
      throw inputError(`variables are not supported in a graph: ?${term.value}`, {
        hint: 'Write a blank node instead.',
      });
    case 'Quad':
      throw inputError(TRIPLE_TERMS);
    default:
      throw inputError('a triple holds something that is not an RDF term');
  }
}
