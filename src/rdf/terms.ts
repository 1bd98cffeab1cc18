// RDF/JS terms to canonical texts. Nothing here loads a parser.
import type * as RDF from '@rdfjs/types';
import { inputError } from '../logic/errors.js';
import {
  blankText,
  checkTripleDepth,
  iriText,
  literalText,
  tripleText,
} from '../logic/term-text.js';

const NAME_START =
  'A-Za-z_\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NAME_PART = `\\u0300-\\u036F${NAME_START}0-9\\u00B7\\u203F\\u2040\\-`;
const BLANK_LABEL = new RegExp(`^(?!.*\\.(?:\\.|$))[${NAME_START}0-9][${NAME_PART}.]*$`, 'u');
const PREFIX_NAME = new RegExp(`^(?:(?!_)[${NAME_START}][${NAME_PART}.]*(?<!\\.))?$`, 'u');
const NOT_LOCAL_NAME = new RegExp(`^[^${NAME_START}\\0-\\x7f]|[^${NAME_PART}\\0-\\x7f]`, 'u');
const LANGUAGE_TAG = /^[a-z]+(?:-[a-z0-9]+)*$/i;

/** The longest end of a text that is an XML name without a colon. */
export const XML_LOCAL_NAME = new RegExp(`[${NAME_START}][${NAME_PART}.]*$`, 'u');

const XML_NAME = new RegExp(`^${XML_LOCAL_NAME.source}`, 'u');

/** Whether it is an XML name without a colon. */
export const isXmlName = (text: string): boolean => XML_NAME.test(text);

export const FORMULAS = 'N3 formulas ({ }), rules and quantifiers are not supported';
export const RULES_HINT = 'Write rules in a .dl file, and give it with --rules.';
export const NO_BASE_HINT =
  'There is no base to resolve it against. Give one, or write it in full.';

/** Turtle's PN_PREFIX, or nothing. */
export function isPrefixName(name: string): boolean {
  return PREFIX_NAME.test(name);
}

/** Whether its characters beyond ASCII are those that Turtle's PN_LOCAL allows. */
export function isLocalName(name: string): boolean {
  return !NOT_LOCAL_NAME.test(name);
}

export function isBlankLabel(label: string): boolean {
  return BLANK_LABEL.test(label);
}

/** Refuses, with no location, what has no meaning here. */
export function canonicalText(
  term: RDF.Term,
  relabel: (label: string) => string,
  depth = 0,
): string {
  switch (term.termType) {
    case 'NamedNode':
      return iriText(term.value);
    case 'BlankNode':
      return blankText(relabel(term.value));
    case 'Literal': {
      const { language } = term;
      const direction = term.direction ?? '';
      if (direction !== '' && !(language && ['ltr', 'rtl'].includes(direction)))
        throw inputError(
          `the base direction "${direction}" is not ltr or rtl beside a language tag`,
        );
      if (language && !LANGUAGE_TAG.test(language))
        throw inputError(`${JSON.stringify(language)} is not a language tag`);
      return literalText(term.value, term.datatype?.value, language, direction);
    }
    case 'Variable':
      throw inputError(`variables are not supported in a graph: ?${term.value}`, {
        hint: 'Write a blank node instead.',
      });
    case 'Quad': {
      checkTripleDepth(depth + 1);
      if (term.graph !== undefined && term.graph.termType !== 'DefaultGraph')
        throw inputError('a triple term cannot have a graph');
      const partText = (part: RDF.Term): string => canonicalText(part, relabel, depth + 1);
      return tripleText(partText(term.subject), partText(term.predicate), partText(term.object));
    }
    default:
      throw inputError('a triple holds something that is not an RDF term');
  }
}
