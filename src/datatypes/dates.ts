// Dates and times, in the seven-property model of XSD 1.1. The time zone is part of a value:
// 12:00:00Z and 13:00:00+01:00 are equal in order, but they are two values.
import { codeOf, digitsEnd, numberAt } from './ascii.js';
import { withoutTrailingZeros } from './decimals.js';
import {
  cell,
  spaceOf,
  xsdIri,
  type Cell,
  type LexicalMapping,
  type ValueSpace,
} from './value-space.js';

const YEAR = '(?<year>-?(?:[1-9]\\d{3,}|0\\d{3}))';
const MONTH = '(?<month>0[1-9]|1[0-2])';
const DAY = '(?<day>0[1-9]|[12]\\d|3[01])';
const TIME =
  '(?<time>(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d|24:00:00(?!\\.0*[1-9]))(?:\\.(?<fraction>\\d+))?';
const ZONE = '(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';

const LAYOUTS = {
  dateTime: `${YEAR}-${MONTH}-${DAY}T${TIME}`,
  date: `${YEAR}-${MONTH}-${DAY}`,
  time: TIME,
  gYearMonth: `${YEAR}-${MONTH}`,
  gYear: YEAR,
  gMonthDay: `--${MONTH}-${DAY}`,
  gMonth: `--${MONTH}`,
  gDay: `---${DAY}`,
};
export type DateKind = keyof typeof LAYOUTS;

const PATTERNS = Object.fromEntries(
  Object.entries(LAYOUTS).map(([kind, layout]) => [kind, new RegExp(`^${layout}${ZONE}$`)]),
);

export type DateFields = Partial<
  Record<'year' | 'month' | 'day' | 'time' | 'fraction' | 'zone', string>
>;

/** A form of the right layout that has none of these is valid, and canonical as it stands. */
const IRREGULAR = /-02-[23]|-31|24:00:00|\.\d*0(?!\d)|[+-]00:00$|^-0000/;

/** Stands in for a missing year. It is a leap year, so --02-29 exists. */
const REFERENCE_YEAR = '1972';

const pad = (value: number | bigint, width = 2): string =>
  (value < 0 ? '-' : '') + String(value < 0 ? -value : value).padStart(width, '0');

function daysInMonth(year: string, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  const lastDigits = Number(year.slice(-4));
  return lastDigits % 4 === 0 && (lastDigits % 100 !== 0 || lastDigits % 400 === 0) ? 29 : 28;
}

function dayAfter(year: string, month: number, day: number): string {
  if (day < daysInMonth(year, month)) return `${year}-${pad(month)}-${pad(day + 1)}`;
  return month < 12 ? `${year}-${pad(month + 1)}-01` : `${pad(BigInt(year) + 1n, 4)}-01-01`;
}

function canonicalDate(pattern: RegExp, lexical: string): string | undefined {
  if (!pattern.test(lexical)) return undefined;
  if (!IRREGULAR.test(lexical)) return lexical;
  const unsigned = lexical.replace(/^-0000/, '0000');
  const {
    year = REFERENCE_YEAR,
    month,
    day,
    time,
    fraction = '',
    zone = '',
  }: DateFields = pattern.exec(unsigned)!.groups!;
  if (month !== undefined && Number(day) > daysInMonth(year, Number(month))) return undefined;
  const canonicalZone = zone.endsWith('00:00') ? 'Z' : zone;
  if (time === undefined) return unsigned.slice(0, unsigned.length - zone.length) + canonicalZone;
  if (time === '24:00:00')
    return `${day === undefined ? '' : `${dayAfter(year, Number(month), Number(day))}T`}00:00:00${canonicalZone}`;
  const digits = withoutTrailingZeros(fraction);
  return `${day === undefined ? '' : `${year}-${month}-${day}T`}${time}${digits && `.${digits}`}${canonicalZone}`;
}

export function fieldsOf(kind: DateKind, canonical: string): DateFields {
  return PATTERNS[kind].exec(canonical)!.groups!;
}

/** The proleptic Gregorian calendar repeats after 400 years. */
const DAYS_IN_CYCLE = 146_097n;

/** Where a value starts on the time line: whole seconds, and the digits of the fraction. A value with no time zone is taken as UTC. */
export function instantOf(
  kind: DateKind,
  canonical: string,
): { seconds: bigint; fraction: string } {
  const fields = fieldsOf(kind, canonical);
  const {
    year = REFERENCE_YEAR,
    month = '01',
    day = '01',
    time = '00:00:00',
    fraction = '',
    zone = 'Z',
  } = fields;
  const [cycles, yearInCycle] = [BigInt(year) / 400n, Number(BigInt(year) % 400n)];
  const seconds = Date.parse(`${2000 + yearInCycle}-${month}-${day}T${time}${zone}`) / 1000;
  return { seconds: cycles * DAYS_IN_CYCLE * 86_400n + BigInt(seconds), fraction };
}

/** None, and every minute from -14:00 to +14:00. */
const ZONE_COUNT = 2 + 2 * 14 * 60;

function zoneExample(index: number): string {
  if (index < 2) return index === 0 ? '' : 'Z';
  const minutes = index >> 1;
  return `${index % 2 === 0 ? '+' : '-'}${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)}`;
}

const mappingOf = (kind: DateKind): LexicalMapping => canonicalDate.bind(undefined, PATTERNS[kind]);

/** `count` is the number of values that have no time zone. */
function dateSpace(kind: DateKind, count: number, local: (index: number) => string): ValueSpace {
  const example = (index: number): string =>
    local(index % count) + zoneExample(Math.floor(index / count));
  return spaceOf({
    iri: xsdIri(kind),
    size: count * ZONE_COUNT,
    canonical: mappingOf(kind),
    example,
  });
}

const LOCAL_TIMES = cell(
  [xsdIri('dateTime')],
  Infinity,
  (index) => `${2000 + index}-01-01T00:00:00`,
);
const STAMPS = cell(
  [xsdIri('dateTime'), xsdIri('dateTimeStamp')],
  Infinity,
  (index) => `${2000 + index}-01-01T00:00:00Z`,
);

const [DASH, COLON, POINT, ZERO, T, Z] = [...'-:.0TZ'].map(codeOf);
const [DATE_LENGTH, DATE_TIME_LENGTH] = ['2000-01-01'.length, '2000-01-01T00:00:00'.length];
const DAYS_IN_COMMON_YEAR = Array.from({ length: 13 }, (_, month) =>
  month === 0 ? 0 : daysInMonth('2001', month),
);

/** Whether a day that every year has is written here, with a year of four digits. */
function isPlainDate(bytes: Uint8Array, at: number): boolean {
  const day = numberAt(bytes, at + 8, at + 10);
  return (
    bytes[at + 4] === DASH &&
    bytes[at + 7] === DASH &&
    numberAt(bytes, at, at + 4) >= 0 &&
    day >= 1 &&
    day <= DAYS_IN_COMMON_YEAR[numberAt(bytes, at + 5, at + 7) || 0]
  );
}

function isPlainTime(bytes: Uint8Array, at: number): boolean {
  return (
    bytes[at + 2] === COLON &&
    bytes[at + 5] === COLON &&
    numberAt(bytes, at, at + 2) < 24 &&
    numberAt(bytes, at + 3, at + 5) < 60 &&
    numberAt(bytes, at + 6, at + 8) < 60
  );
}

function glanceAtDateTime(bytes: Uint8Array, start: number, end: number): Cell | undefined {
  let at = start + DATE_TIME_LENGTH;
  if (
    at > end ||
    !isPlainDate(bytes, start) ||
    bytes[start + DATE_LENGTH] !== T ||
    !isPlainTime(bytes, start + DATE_LENGTH + 1)
  )
    return undefined;
  if (at < end && bytes[at] === POINT) {
    at = digitsEnd(bytes, at + 1, end);
    if (bytes[at - 1] === POINT || bytes[at - 1] === ZERO) return undefined;
  }
  return at === end ? LOCAL_TIMES : at + 1 === end && bytes[at] === Z ? STAMPS : undefined;
}

const DATES = dateSpace('date', Infinity, (index) => `${2000 + index}-01-01`);

export const DATE_SPACES: Readonly<Record<DateKind, ValueSpace>> = {
  dateTime: {
    mappings: new Map(STAMPS.datatypes.map((iri) => [iri, mappingOf('dateTime')])),
    cells: [LOCAL_TIMES, STAMPS],
    glance: glanceAtDateTime,
    cellOf: (canonical) =>
      canonical.endsWith('Z') || '+-'.includes(canonical[canonical.length - 6])
        ? STAMPS
        : LOCAL_TIMES,
  },
  date: {
    ...DATES,
    glance: (bytes, start, end) =>
      end - start === DATE_LENGTH && isPlainDate(bytes, start) ? DATES.cells[0] : undefined,
  },
  time: dateSpace('time', Infinity, (index) => `00:00:00.${index}1`),
  gYearMonth: dateSpace('gYearMonth', Infinity, (index) => `${2000 + index}-01`),
  gYear: dateSpace('gYear', Infinity, (index) => String(2000 + index)),
  gMonthDay: dateSpace(
    'gMonthDay',
    366,
    (index) =>
      `-${new Date(Date.UTC(Number(REFERENCE_YEAR), 0, 1 + index)).toISOString().slice(4, 10)}`,
  ),
  gMonth: dateSpace('gMonth', 12, (index) => `--${pad(index + 1)}`),
  gDay: dateSpace('gDay', 31, (index) => `---${pad(index + 1)}`),
};
