// SPARQL's functions that test, take apart and make RDF terms.
import {
  iriOf,
  iriText,
  literalText,
  RDF_DIR_LANG_STRING,
  RDF_LANG_STRING,
  tripleDepth,
  tripleOf,
} from '../../logic/term-text.js';
import { legalTripleText } from '../../logic/triple-term.js';
import { sameTerm } from './comparison.js';
import { checkCharacters, checkNesting } from './limits.js';
import {
  booleanOperand,
  isLiteral,
  isNumber,
  isPlain,
  stringOperand,
  type Operand,
  type Outcome,
} from './operand.js';
import { datatypeOf, lexicalOf, operandOf, tagOf, textOf } from './text.js';

// eslint-disable-next-line no-control-regex
const ABSOLUTE_IRI = /^[a-z][a-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\]*$/i;
const LANGUAGE_TAG = /^[a-z]+(?:-[a-z0-9]+)*$/i;

/** There is no base here, so a relative IRI is an error. */
function toIri(term: Operand): Outcome {
  if (term.kind === 'iri') return term;
  return isPlain(term) && ABSOLUTE_IRI.test(term.value)
    ? operandOf(iriText(term.value))
    : undefined;
}

function toStr(term: Operand): Outcome {
  if (term.kind === 'iri') return stringOperand(iriOf(term.spelling));
  return isLiteral(term) ? stringOperand(lexicalOf(term)) : undefined;
}

function withDatatype(lexical: Operand, datatype: Operand): Outcome {
  if (!isPlain(lexical) || datatype.kind !== 'iri') return undefined;
  const iri = iriOf(datatype.spelling);
  const needsTag = iri === RDF_LANG_STRING || iri === RDF_DIR_LANG_STRING;
  return needsTag ? undefined : operandOf(literalText(lexical.value, iri));
}

function withTag(lexical: Operand, tag: Operand, direction?: Operand): Outcome {
  if (!isPlain(lexical) || !isPlain(tag) || !LANGUAGE_TAG.test(tag.value)) return undefined;
  const language = tag.value.toLowerCase();
  if (direction === undefined) return stringOperand(lexical.value, language);
  return isPlain(direction) && ['ltr', 'rtl'].includes(direction.value)
    ? stringOperand(lexical.value, `${language}--${direction.value}`)
    : undefined;
}

function toTriple(...parts: Operand[]): Outcome {
  const texts = parts.map(textOf);
  checkNesting(tripleDepth(texts[2]) + 1);
  const text = legalTripleText(texts);
  checkCharacters(text?.length ?? 0);
  return text === undefined ? undefined : operandOf(text);
}

function partAt(place: number) {
  return (term: Operand): Outcome =>
    term.kind === 'triple' ? operandOf(tripleOf(term.spelling)[place]) : undefined;
}

const isIri = (term: Operand): Outcome => booleanOperand(term.kind === 'iri');

export const TERM_FUNCTIONS = {
  isiri: isIri,
  isuri: isIri,
  isblank: (term: Operand): Outcome => booleanOperand(term.kind === 'blank'),
  isliteral: (term: Operand): Outcome => booleanOperand(isLiteral(term)),
  isnumeric: (term: Operand): Outcome => booleanOperand(isNumber(term)),
  sameterm: (left: Operand, right: Operand): Outcome => booleanOperand(sameTerm(left, right)),
  str: toStr,
  lang: (term: Operand): Outcome =>
    isLiteral(term) ? stringOperand(tagOf(term).language) : undefined,
  langdir: (term: Operand): Outcome =>
    isLiteral(term) ? stringOperand(tagOf(term).direction) : undefined,
  haslang: (term: Operand): Outcome => booleanOperand(tagOf(term).language !== ''),
  haslangdir: (term: Operand): Outcome => booleanOperand(tagOf(term).direction !== ''),
  datatype: (term: Operand): Outcome =>
    isLiteral(term) ? operandOf(iriText(datatypeOf(term))) : undefined,
  iri: toIri,
  uri: toIri,
  strdt: withDatatype,
  strlang: withTag,
  strlangdir: withTag,
  istriple: (term: Operand): Outcome => booleanOperand(term.kind === 'triple'),
  triple: toTriple,
  subject: partAt(0),
  predicate: partAt(1),
  object: partAt(2),
};
