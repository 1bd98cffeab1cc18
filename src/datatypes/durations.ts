// A duration is a number of months and a number of seconds, of one sign. Its canonical text is the two numerals.
import { canonicalDecimal } from './decimals.js';
import { cell, xsdIri, type LexicalMapping, type ValueSpace } from './value-space.js';

const DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(\.\d+)?S)?)?$/;

const [ANY, YEAR_MONTH, DAY_TIME] = ['duration', 'yearMonthDuration', 'dayTimeDuration'].map(
  xsdIri,
);

function canonicalDuration(lexical: string): string | undefined {
  const parts = DURATION.exec(lexical);
  if (parts === null) return undefined;
  const [years, months, days, hours, minutes, seconds] = parts
    .slice(2, 8)
    .map((digits) => BigInt(digits ?? 0));
  const allSeconds = `${((days * 24n + hours) * 60n + minutes) * 60n + seconds}${parts[8] ?? ''}`;
  return [years * 12n + months, allSeconds]
    .map((amount) => canonicalDecimal(parts[1] + amount))
    .join(' ');
}

export function durationParts(canonical: string): { months: string; seconds: string } {
  const [months, seconds] = canonical.split(' ');
  return { months, seconds };
}

const ZERO = cell([ANY, YEAR_MONTH, DAY_TIME], 1, (_index, datatype) =>
  datatype === YEAR_MONTH ? 'P0M' : 'PT0S',
);
const MONTHS = cell([ANY, YEAR_MONTH], Infinity, (index) => `P${index + 1}M`);
const SECONDS = cell([ANY, DAY_TIME], Infinity, (index) => `PT${index + 1}S`);
const MIXED = cell([ANY], Infinity, (index) => `P1MT${index + 1}S`);

export const DURATIONS: ValueSpace = {
  mappings: new Map<string, LexicalMapping>([
    [ANY, canonicalDuration],
    [YEAR_MONTH, (lexical) => (/[DT]/.test(lexical) ? undefined : canonicalDuration(lexical))],
    [DAY_TIME, (lexical) => (/^[^T]*[YM]/.test(lexical) ? undefined : canonicalDuration(lexical))],
  ]),
  cells: [ZERO, MONTHS, SECONDS, MIXED],
  cellOf(canonical) {
    const { months, seconds } = durationParts(canonical);
    if (months === '0') return seconds === '0' ? ZERO : SECONDS;
    return seconds === '0' ? MONTHS : MIXED;
  },
};
