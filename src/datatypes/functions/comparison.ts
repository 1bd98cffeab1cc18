// The comparison operators, the effective boolean value, and the order of ORDER BY.
import { holds, order, orderByCodePoint, relateValues, type ValueOperator } from '../compare.js';
import { durationParts, DURATIONS } from '../durations.js';
import { aligned, asFloating, floatingKind, parseDecimal } from './numbers.js';
import {
  isExact,
  isLiteral,
  isNumber,
  type NumberOperand,
  type Operand,
  type OtherOperand,
  type Outcome,
} from './operand.js';
import { hasTruthType, partsOf, textOf } from './text.js';

/** NaN where one of the two is. */
function orderNumbers(left: NumberOperand, right: NumberOperand): number {
  if (left.kind === 'integer' && right.kind === 'integer') return order(left.value, right.value);
  if (isExact(left) && isExact(right)) {
    const [first, second] = aligned(left, right);
    return order(first, second);
  }
  const kind = floatingKind(left, right);
  return order(asFloating(kind, left), asFloating(kind, right));
}

export const sameTerm = (left: Operand, right: Operand): boolean => textOf(left) === textOf(right);

/** Undefined for a type error. It is true exactly where `compareTerms` is. */
export function relate(
  operator: ValueOperator,
  left: Operand,
  right: Operand,
): boolean | undefined {
  if (isNumber(left) && isNumber(right)) return holds(operator, orderNumbers(left, right));
  const asksOrder = operator !== '=' && operator !== '!=';
  if (left.kind === 'string' && right.kind === 'string') {
    if (!asksOrder)
      return (
        (left.value === right.value && left.language === right.language) === (operator === '=')
      );
    return left.language === '' && right.language === ''
      ? holds(operator, orderByCodePoint(left.value, right.value))
      : undefined;
  }
  if (left.kind === 'boolean' && right.kind === 'boolean')
    return holds(operator, Number(left.value) - Number(right.value));
  if (left.kind === 'other' && right.kind === 'other' && left.comparable && right.comparable)
    return relateValues(operator, left.comparable, right.comparable);
  if (asksOrder) return undefined;
  if (left.kind === right.kind && left.spelling === right.spelling) return operator === '=';
  return isLiteral(left) && isLiteral(right) ? undefined : operator === '!=';
}

/** SPARQL's effective boolean value. Undefined for an error. */
export function truthOf(outcome: Outcome): boolean | undefined {
  switch (outcome?.kind) {
    case 'boolean':
      return outcome.value;
    case 'string':
    case 'integer':
    case 'float':
    case 'double':
      return Boolean(outcome.value);
    case 'decimal':
      return outcome.digits !== 0n;
    case 'other':
      return hasTruthType(outcome) ? false : undefined;
    default:
      return undefined;
  }
}

const RANKS: Readonly<Record<Operand['kind'], number>> = {
  blank: 1,
  iri: 2,
  integer: 3,
  decimal: 3,
  float: 3,
  double: 3,
  boolean: 4,
  string: 5,
  other: 6,
  triple: 7,
};

/** Through doubles, since promotion to float would make the order intransitive. NaN comes first. */
function sortNumbers(left: NumberOperand, right: NumberOperand): number {
  if (isExact(left) && isExact(right)) return orderNumbers(left, right);
  const [first, second] = [asFloating('double', left), asFloating('double', right)];
  return order(first, second) || Number(Number.isNaN(second)) - Number(Number.isNaN(first));
}

const primitiveOf = ({ comparable }: OtherOperand): string =>
  comparable?.space.mappings.keys().next().value ?? '';

/** By primitive datatype, and within one by value. */
function sortOthers(left: OtherOperand, right: OtherOperand): number {
  const [first, second] = [left.comparable, right.comparable];
  if (first?.space !== second?.space)
    return orderByCodePoint(primitiveOf(left), primitiveOf(right));
  if (!first || !second) return orderByCodePoint(left.spelling, right.spelling);
  if (first.instant && second.instant)
    return (
      order(first.instant.seconds, second.instant.seconds) ||
      orderByCodePoint(first.instant.fraction, second.instant.fraction)
    );
  if (first.space !== DURATIONS) return orderByCodePoint(first.canonical, second.canonical);
  const by = (part: 'months' | 'seconds'): number =>
    orderNumbers(
      parseDecimal(durationParts(first.canonical)[part]),
      parseDecimal(durationParts(second.canonical)[part]),
    );
  return by('months') || by('seconds');
}

/**
 * The order of ORDER BY: an error or an unbound variable, blank nodes, IRIs, literals, then triple
 * terms. It agrees with `<` wherever that is defined, and gives zero for equal values.
 */
export function sortOrder(left: Outcome, right: Outcome): number {
  if (left === undefined || right === undefined) return Number(!right) - Number(!left);
  if (isNumber(left) && isNumber(right)) return sortNumbers(left, right);
  if (left.kind !== right.kind) return RANKS[left.kind] - RANKS[right.kind];
  if (left.kind === 'string' && right.kind === 'string')
    return (
      orderByCodePoint(left.value, right.value) || orderByCodePoint(left.language, right.language)
    );
  if (left.kind === 'boolean' && right.kind === 'boolean')
    return Number(left.value) - Number(right.value);
  if (left.kind === 'other' && right.kind === 'other') return sortOthers(left, right);
  if (left.kind === 'triple') {
    const others = partsOf(right);
    return partsOf(left).reduce((sign, part, at) => sign || sortOrder(part, others[at]), 0);
  }
  // Without the closing bracket, an IRI comes before those that extend it.
  const end = left.kind === 'iri' ? -1 : undefined;
  return orderByCodePoint(textOf(left).slice(0, end), textOf(right).slice(0, end));
}

/** As `sortOrder`, but zero only for the same term. */
export function totalOrder(left: Operand, right: Operand): number {
  return (
    sortOrder(left, right) ||
    Number(isExact(right)) - Number(isExact(left)) ||
    orderByCodePoint(textOf(left), textOf(right))
  );
}
