// SPARQL's functions that test, take apart and make RDF terms.
import { iriOf, iriText, literalText, RDF_LANG_STRING } from '../../logic/term-text.js';
import { sameTerm } from './comparison.js';
import {
  booleanOperand,
  isLiteral,
  isNumber,
  isPlain,
  stringOperand,
  type Operand,
  type Outcome,
} from './operand.js';
import { datatypeOf, lexicalOf, operandOf } from './text.js';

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
  if (term.kind === 'blank') return undefined;
  return stringOperand(term.kind === 'iri' ? iriOf(term.spelling) : lexicalOf(term));
}

function withDatatype(lexical: Operand, datatype: Operand): Outcome {
  if (!isPlain(lexical) || datatype.kind !== 'iri') return undefined;
  const iri = iriOf(datatype.spelling);
  return iri === RDF_LANG_STRING ? undefined : operandOf(literalText(lexical.value, iri));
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
    isLiteral(term) ? stringOperand(term.kind === 'string' ? term.language : '') : undefined,
  datatype: (term: Operand): Outcome =>
    isLiteral(term) ? operandOf(iriText(datatypeOf(term))) : undefined,
  iri: toIri,
  uri: toIri,
  strdt: withDatatype,
  strlang: (lexical: Operand, tag: Operand): Outcome =>
    isPlain(lexical) && isPlain(tag) && LANGUAGE_TAG.test(tag.value)
      ? stringOperand(lexical.value, tag.value.toLowerCase())
      : undefined,
};
