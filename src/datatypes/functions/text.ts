// Operands from and to N-Triples text.
import {
  isIriText,
  isLiteralText,
  isTripleText,
  literalOf,
  literalText,
  RDF_DIR_LANG_STRING,
  RDF_LANG_STRING,
  tripleOf,
  XSD_STRING,
} from '../../logic/term-text.js';
import { SUPPORTED } from '../catalogue.js';
import { comparableOf, type Comparable } from '../compare.js';
import { DECIMALS } from '../decimals.js';
import { durationParts, DURATIONS } from '../durations.js';
import { DOUBLES, FLOATS } from '../floats.js';
import { BOOLEANS, STRINGS } from '../strings.js';
import { xsdIri } from '../value-space.js';
import { integerOperand, numeralOf, parseDecimal } from './numbers.js';
import type { NumberOperand, Operand } from './operand.js';

const [XSD_INTEGER, XSD_DECIMAL] = ['integer', 'decimal'].map(xsdIri);
const SMALL_INTEGER = /^[+-]?\d{1,15}$/;

/** Any term. The operand keeps the text as its spelling, for `str`, `datatype` and `sameterm`. */
export function operandOf(spelling: string): Operand {
  if (isTripleText(spelling)) return { kind: 'triple', spelling };
  if (!isLiteralText(spelling)) return { kind: isIriText(spelling) ? 'iri' : 'blank', spelling };
  const { lexical, datatype, language, direction } = literalOf(spelling);
  if (direction !== '')
    return { kind: 'string', value: lexical, language: `${language}--${direction}`, spelling };
  if (datatype === XSD_STRING || language !== '')
    return { kind: 'string', value: lexical, language, spelling };
  if (datatype === XSD_INTEGER && SMALL_INTEGER.test(lexical))
    return { kind: 'integer', value: Number(lexical) + 0, spelling };
  const comparable = comparableOf(spelling);
  switch (comparable?.space) {
    case DECIMALS: {
      if (datatype !== XSD_DECIMAL)
        return { kind: 'integer', value: integerOperand(BigInt(lexical)).value, spelling };
      const { digits, scale } = parseDecimal(comparable!.canonical);
      return { kind: 'decimal', digits, scale, spelling };
    }
    case FLOATS:
      return { kind: 'float', value: comparable!.double!, spelling };
    case DOUBLES:
      return { kind: 'double', value: comparable!.double!, spelling };
    case BOOLEANS:
      return { kind: 'boolean', value: comparable!.canonical === 'true', spelling };
    case STRINGS:
      return { kind: 'string', value: lexical, language: '', spelling };
    default:
      return { kind: 'other', spelling, comparable };
  }
}

/** The operand's spelling, or for a computed one the canonical literal. */
export function textOf(operand: Operand): string {
  if (operand.spelling !== undefined) return operand.spelling;
  if (operand.kind === 'string') return literalText(operand.value, XSD_STRING, operand.language);
  return `"${lexicalOf(operand)}"^^<${xsdIri(operand.kind)}>`;
}

/** The subject, predicate and object of a triple term. */
export const partsOf = (triple: Operand): Operand[] => tripleOf(textOf(triple)).map(operandOf);

/** The language tag and the base direction of a literal. Either may be empty. */
export function tagOf(literal: Operand): { language: string; direction: string } {
  const [language = '', direction = ''] =
    literal.kind === 'string' ? literal.language.split('--') : [];
  return { language, direction };
}

/** The lexical form of a literal. */
export function lexicalOf(literal: Operand): string {
  if (literal.kind === 'string') return literal.value;
  if (literal.spelling !== undefined) return literalOf(literal.spelling).lexical;
  if (literal.kind === 'boolean') return String(literal.value);
  return numeralOf(literal as NumberOperand);
}

/** The IRI of a literal's datatype, without angle brackets. */
export function datatypeOf(literal: Operand): string {
  if (literal.spelling !== undefined) return literalOf(literal.spelling).datatype;
  if (literal.kind !== 'string' || literal.language === '') return xsdIri(literal.kind);
  return tagOf(literal).direction === '' ? RDF_LANG_STRING : RDF_DIR_LANG_STRING;
}

function durationLexical(canonical: string, datatype: string): string {
  const { months, seconds } = durationParts(canonical.replaceAll('-', ''));
  const [whole, fraction] = seconds.split('.');
  const part = (amount: bigint, unit: string): string => (amount === 0n ? '' : amount + unit);
  const [allMonths, all] = [BigInt(months), BigInt(whole)];
  const date = part(allMonths / 12n, 'Y') + part(allMonths % 12n, 'M') + part(all / 86_400n, 'D');
  const time =
    part((all / 3600n) % 24n, 'H') +
    part((all / 60n) % 60n, 'M') +
    (fraction === undefined ? part(all % 60n, 'S') : `${all % 60n}.${fraction}S`);
  if (date + time === '') return datatype === xsdIri('yearMonthDuration') ? 'P0M' : 'PT0S';
  return `${canonical.includes('-') ? '-' : ''}P${date}${time && `T${time}`}`;
}

/** The canonical literal of a value that is no floating number, in a datatype that holds it. */
export function literalIn(datatype: string, { space, canonical }: Comparable): Operand {
  const lexical = space === DURATIONS ? durationLexical(canonical, datatype) : canonical;
  return operandOf(literalText(lexical, datatype));
}

/**
 * One operand for all the spellings of a value: a whole number is an xsd:integer, and any other
 * value has its primitive datatype. Where equal values share a constant, a function must see this.
 */
export function canonicalOf(operand: Operand): Operand {
  switch (operand.kind) {
    case 'iri':
    case 'blank':
    case 'triple':
      return operand;
    case 'other': {
      const { comparable } = operand;
      if (comparable === undefined || !datatypeOf(operand).startsWith(xsdIri(''))) return operand;
      const [primitive] = comparable.space.mappings.keys();
      return literalIn(primitive, comparable);
    }
    case 'decimal':
      if (operand.scale === 0) return integerOperand(operand.digits);
  }
  return { ...operand, spelling: undefined };
}

/** Whether the literal's datatype is boolean or numeric, be it ill-typed or not. */
export function hasTruthType(literal: Operand): boolean {
  const space = SUPPORTED.get(datatypeOf(literal))?.space;
  return space === BOOLEANS || space === DECIMALS || space === FLOATS || space === DOUBLES;
}
