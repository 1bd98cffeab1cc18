// XPath's numeric operators. Integers and decimals are exact; with a float or a double, IEEE 754 rules.
import { checkDigits } from './limits.js';
import {
  aligned,
  asDecimal,
  asFloating,
  decimalOperand,
  floatingKind,
  floatingOperand,
  integerOperand,
  magnitudeOf,
  tenTo,
} from './numbers.js';
import { isExact, isNumber, type ExactOperand, type Operand, type Outcome } from './operand.js';

/** A quotient that does not end keeps this many significant digits, and at least as many places. */
const QUOTIENT_DIGITS = 24;

/** An integer if both arguments are, else a decimal. */
function exactResult(left: Operand, right: Operand, digits: bigint, scale: number): ExactOperand {
  checkDigits(digits, scale);
  return left.kind === 'integer' && right.kind === 'integer'
    ? integerOperand(digits)
    : decimalOperand(digits, scale);
}

/** `floating` also serves small integers, where `staysWhole` says that a safe integer from it is exact. */
function operator(
  floating: (left: number, right: number) => number,
  exact: (left: ExactOperand, right: ExactOperand) => Outcome,
  staysWhole = true,
): (left: Operand, right: Operand) => Outcome {
  return (left, right) => {
    if (staysWhole && left.kind === 'integer' && right.kind === 'integer') {
      if (typeof left.value === 'number' && typeof right.value === 'number') {
        const result = floating(left.value, right.value);
        if (Number.isSafeInteger(result)) return integerOperand(result);
      }
    }
    if (isExact(left) && isExact(right)) return exact(left, right);
    if (!isNumber(left) || !isNumber(right)) return undefined;
    const kind = floatingKind(left, right);
    return floatingOperand(kind, floating(asFloating(kind, left), asFloating(kind, right)));
  };
}

function atOneScale(combine: (left: bigint, right: bigint) => bigint | undefined) {
  return (left: ExactOperand, right: ExactOperand): Outcome => {
    const [first, second, scale] = aligned(left, right);
    const digits = combine(first, second);
    return digits === undefined ? undefined : exactResult(left, right, digits, scale);
  };
}

export const add = operator(
  (left, right) => left + right,
  atOneScale((left, right) => left + right),
);

export const subtract = operator(
  (left, right) => left - right,
  atOneScale((left, right) => left - right),
);

/** The remainder has the sign of the dividend. */
export const modulo = operator(
  (left, right) => left % right,
  atOneScale((left, right) => (right === 0n ? undefined : left % right)),
);

export const multiply = operator(
  (left, right) => left * right,
  (left, right) => {
    const [first, second] = [asDecimal(left), asDecimal(right)];
    return exactResult(left, right, first.digits * second.digits, first.scale + second.scale);
  },
);

/** The last digit is rounded half away from zero. */
function exactQuotient(left: ExactOperand, right: ExactOperand): Outcome {
  const [dividend, divisor] = aligned(left, right);
  if (divisor === 0n) return undefined;
  const [above, below] = [magnitudeOf(dividend), magnitudeOf(divisor)];
  const leadingZeros = above < below ? String(below / (above || below)).length : 0;
  const scale = Math.max(QUOTIENT_DIGITS + leadingZeros, asDecimal(left).scale);
  const digits = (2n * above * tenTo(scale) + below) / (2n * below);
  checkDigits(digits, scale);
  return decimalOperand(dividend < 0n === divisor < 0n ? digits : -digits, scale);
}

export const divide = operator((left, right) => left / right, exactQuotient, false);

const wholeQuotient = operator(
  (left, right) => Math.trunc(left / right),
  (left, right) => {
    const [dividend, divisor] = aligned(left, right);
    return divisor === 0n ? undefined : integerOperand(dividend / divisor);
  },
);

/** Truncates towards zero, and gives an integer for any type of number. */
export function integerDivide(left: Operand, right: Operand): Outcome {
  const quotient = wholeQuotient(left, right);
  if (quotient?.kind !== 'float' && quotient?.kind !== 'double') return quotient;
  return Number.isFinite(quotient.value)
    ? integerOperand(BigInt(Math.trunc(quotient.value)))
    : undefined;
}

/** `exact` takes the digits and the digits of one, and gives digits at the same scale. */
function unary(
  floating: (value: number) => number,
  exact: (digits: bigint, one: bigint) => bigint,
): (operand: Operand) => Outcome {
  return (operand) => {
    switch (operand.kind) {
      case 'integer': {
        const { value } = operand;
        return integerOperand(typeof value === 'number' ? floating(value) : exact(value, 1n));
      }
      case 'decimal':
        return decimalOperand(exact(operand.digits, tenTo(operand.scale)), operand.scale);
      case 'float':
      case 'double':
        return floatingOperand(operand.kind, floating(operand.value));
      default:
        return undefined;
    }
  };
}

const roundedDown = (digits: bigint, one: bigint): bigint =>
  digits - (((digits % one) + one) % one);

export const negate = unary(
  (value) => -value,
  (digits) => -digits,
);
export const affirm = unary(Number, BigInt as (digits: bigint) => bigint);
export const absolute = unary(Math.abs, magnitudeOf);
export const floor = unary(Math.floor, roundedDown);
export const ceiling = unary(Math.ceil, (digits, one) => -roundedDown(-digits, one));
/** A half goes up: -2.5 gives -2. */
export const round = unary(Math.round, (digits, one) => roundedDown(digits + one / 2n, one));
