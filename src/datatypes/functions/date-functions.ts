// SPARQL's functions on dates and times. Each takes any type that has its field: `year` takes an xsd:date.
import { DATE_SPACES, fieldsOf, type DateFields, type DateKind } from '../dates.js';
import { DURATIONS } from '../durations.js';
import { xsdIri } from '../value-space.js';
import { integerOperand, parseDecimal } from './numbers.js';
import { stringOperand, type Operand, type Outcome } from './operand.js';
import { literalIn } from './text.js';

const KINDS = Object.keys(DATE_SPACES) as DateKind[];

/** Undefined unless the operand is a well-typed date or time. */
export function dateFieldsOf(operand: Operand): DateFields | undefined {
  if (operand.kind !== 'other' || operand.comparable === undefined) return undefined;
  const { space, canonical } = operand.comparable;
  const kind = KINDS.find((candidate) => DATE_SPACES[candidate] === space);
  return kind && fieldsOf(kind, canonical);
}

function onFields(apply: (fields: DateFields) => Outcome) {
  return (operand: Operand): Outcome => {
    const fields = dateFieldsOf(operand);
    return fields && apply(fields);
  };
}

const whole = (digits: string | undefined): Outcome =>
  digits === undefined ? undefined : integerOperand(BigInt(digits));

function offsetOf({ zone }: DateFields): Outcome {
  if (zone === undefined) return undefined;
  const minutes = zone === 'Z' ? 0 : Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  const canonical = `0 ${zone[0] === '-' ? '-' : ''}${minutes * 60}`;
  return literalIn(xsdIri('dayTimeDuration'), { space: DURATIONS, canonical });
}

export const DATE_FUNCTIONS = {
  year: onFields(({ year }) => whole(year)),
  month: onFields(({ month }) => whole(month)),
  day: onFields(({ day }) => whole(day)),
  hours: onFields(({ time }) => whole(time?.slice(0, 2))),
  minutes: onFields(({ time }) => whole(time?.slice(3, 5))),
  seconds: onFields(({ time, fraction = '' }) =>
    time === undefined ? undefined : parseDecimal(`${time.slice(6)}.${fraction}`),
  ),
  timezone: onFields(offsetOf),
  tz: onFields(({ zone = '' }) => stringOperand(zone)),
};
