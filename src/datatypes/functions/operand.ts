// What operators and functions work on: an RDF term, parsed once.
import type { Comparable } from '../compare.js';

interface Spelled {
  /** The N-Triples text that it was read from. A computed operand has none, and is written canonically. */
  readonly spelling?: string;
}

export interface IntegerOperand extends Spelled {
  readonly kind: 'integer';
  /** A `number` exactly when it is a safe integer, and never minus zero. */
  readonly value: number | bigint;
}

/** `digits` over ten to the power `scale`, with the least scale that is not negative. */
export interface DecimalOperand extends Spelled {
  readonly kind: 'decimal';
  readonly digits: bigint;
  readonly scale: number;
}

export interface FloatingOperand extends Spelled {
  readonly kind: 'float' | 'double';
  readonly value: number;
}

export interface StringOperand extends Spelled {
  readonly kind: 'string';
  readonly value: string;
  /** In lower case, with any base direction, as in `ar--rtl`. Empty where there is no tag. */
  readonly language: string;
}

export interface BooleanOperand extends Spelled {
  readonly kind: 'boolean';
  readonly value: boolean;
}

/** A date, a duration, an ill-typed literal, or any other literal that has no kind of its own. */
export interface OtherOperand extends Spelled {
  readonly kind: 'other';
  readonly spelling: string;
  /** Undefined where it is ill-typed, or its datatype is not supported. */
  readonly comparable: Comparable | undefined;
}

export interface NodeOperand extends Spelled {
  readonly kind: 'iri' | 'blank' | 'triple';
  readonly spelling: string;
}

export type ExactOperand = IntegerOperand | DecimalOperand;
export type NumberOperand = ExactOperand | FloatingOperand;
export type Operand = NumberOperand | StringOperand | BooleanOperand | OtherOperand | NodeOperand;

/** What an expression gives. Undefined is SPARQL's error value. */
export type Outcome = Operand | undefined;

export const TRUE: BooleanOperand = { kind: 'boolean', value: true };
export const FALSE: BooleanOperand = { kind: 'boolean', value: false };

export const booleanOperand = (value: boolean | undefined): BooleanOperand | undefined =>
  value === undefined ? undefined : value ? TRUE : FALSE;

export const stringOperand = (value: string, language = ''): StringOperand => ({
  kind: 'string',
  value,
  language,
});

export const isExact = (operand: Operand): operand is ExactOperand =>
  operand.kind === 'integer' || operand.kind === 'decimal';

export const isNumber = (operand: Operand): operand is NumberOperand =>
  isExact(operand) || operand.kind === 'double' || operand.kind === 'float';

export const isLiteral = ({ kind }: Operand): boolean =>
  kind !== 'iri' && kind !== 'blank' && kind !== 'triple';

/** A string without a language tag. */
export const isPlain = (operand: Operand): operand is StringOperand & { language: '' } =>
  operand.kind === 'string' && operand.language === '';
