// Dates and times as people write them, to the lexical forms of XML Schema.

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const YEAR_FIRST = /^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME =
  /^(?<day>\d{1,2})(?:st|nd|rd|th|\.)?[-/ ]?(?<name>[a-z]{3,9})\.?,?[-/ ]?(?<year>\d{4}|\d\d)$/i;
const NAME_THEN_DAY =
  /^(?<name>[a-z]{3,9})\.?[-/ ](?<day>\d{1,2})(?:st|nd|rd|th)?(?:, ?|[-/ ])(?<year>\d{4}|\d\d)$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TIME =
  /^(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?\s?(?:([ap])\.?m\.?)?\s?(Z|UTC|[+-]\d\d:?\d\d)?$/i;
const BEFORE_TIME = /(?:T|,? )(?=\d{1,2}:\d\d)/;
const LONGEST = 64;

/** What a cell could be. None is ill-typed, and several are ambiguous. */
export type Readings = readonly string[];

const two = (digits: string | number): string => `${digits}`.padStart(2, '0');

function days(year: string, month: string | number, day: string): Readings {
  const years = year.length === 2 ? [`19${year}`, `20${year}`] : [year];
  return +month >= 1 && +month <= 12
    ? years.map((each) => `${each}-${two(month)}-${two(day)}`)
    : [];
}

function readDay(written: string): Readings {
  const cell = written.replace(WEEKDAY, '');
  const ordered = YEAR_FIRST.exec(cell);
  if (ordered) return days(ordered[1], ordered[3], ordered[4]);
  const numeric = YEAR_LAST.exec(cell);
  if (numeric) {
    const [, first, mark, second, year] = numeric;
    // Those who write dots put the day first.
    const monthFirst = mark === '.' || +first === +second ? [] : days(year, first, second);
    return [...days(year, second, first), ...monthFirst];
  }
  const named = (DAY_THEN_NAME.exec(cell) ?? NAME_THEN_DAY.exec(cell))?.groups;
  if (!named) return [];
  const month = MONTHS.findIndex((name) => name.startsWith(named.name.toLowerCase()));
  return days(named.year, month + 1, named.day);
}

export function readTime(cell: string): Readings {
  const parts = TIME.exec(cell);
  if (!parts) return [];
  const [, hours, minutes, seconds = '00', half, zone = ''] = parts;
  if (half && +hours > 12) return [];
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const offset = /^[zu]/i.test(zone) ? 'Z' : zone.replace(/(\d\d)(\d\d)/, '$1:$2');
  return [`${two(hour)}:${minutes}:${seconds}${offset}`];
}

/** A day without a time is its midnight. */
export function readDateTime(cell: string): Readings {
  if (cell.length > LONGEST) return [];
  const [day, time = '0:00', ...more] = cell.split(BEFORE_TIME);
  if (more.length > 0) return [];
  return readDay(day).flatMap((date) => readTime(time).map((clock) => `${date}T${clock}`));
}

/** Spreadsheets write a date with the time of midnight. */
export function readDate(cell: string): Readings {
  return readDateTime(cell)
    .map((moment) => moment.replace(/T00:00:00(\.0+)?/, ''))
    .filter((date) => !date.includes('T'));
}

export const looksLikeDate = (cell: string): boolean => readDateTime(cell).length > 0;
