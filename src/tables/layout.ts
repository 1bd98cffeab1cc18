// What the first rows of a table say: where its data starts, and which cells are the arguments.
import { inputError } from '../logic/errors.js';
import { columnKey, type Column } from '../logic/table-declaration.js';
import { isNearNumber, LOOKS_LIKE_TERM, numberText, unquoted } from './cells.js';
import type { Notices } from './notices.js';
import type { TableOptions } from './options.js';
import { isBlank, TAB, usedWidth, type Row } from './rows.js';
import { commonest, keysOf, type Sample } from './sample.js';
import { looksLikeDate } from './dates.js';

const MOST_TITLES = 20;

export interface Layout {
  readonly header?: Row;
  /** The header, or else the first row. Every row has as many cells. */
  readonly first: Row;
  readonly width: number;
  /** For each argument, the index of its cell. */
  readonly picked: readonly number[];
}

const shown = (text: string): string => (text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** A number, a date or an IRI, which no header would hold. */
function isValue(written: string): boolean {
  const cell = unquoted(written.trim());
  return (
    numberText(cell) !== undefined ||
    isNearNumber(cell) ||
    looksLikeDate(cell) ||
    (cell.length < 4096 && (LOOKS_LIKE_TERM.test(cell) || /^(https?:\/\/|urn:)/.test(cell)))
  );
}

/**
 * A header has a name above a column of values. Data has a value above a value, and no such name.
 */
function roleOf(rows: readonly Row[], index: number): 'header' | 'data' | undefined {
  const below = rows.slice(index + 1);
  let role: 'data' | undefined;
  for (const [column, cell] of rows[index].cells.entries()) {
    if (isBlank(cell)) continue;
    const filled = below.map(({ cells }) => cells[column] ?? '').filter((other) => !isBlank(other));
    if (!isValue(cell)) {
      if (filled.length > 0 && filled.every(isValue)) return 'header';
    } else if (filled.length === 0 || filled.some(isValue)) role = 'data';
  }
  return role;
}

/**
 * The index of the row that would be the header, below any that are too short to be more than a
 * title.
 */
function belowTitles(rows: readonly Row[]): number {
  const length = commonest(rows.map(({ cells }) => cells.length));
  const width = Math.max(...rows.filter(({ cells }) => cells.length === length).map(usedWidth));
  const isShort = (row: Row): boolean => {
    const filled = row.cells.filter((cell) => !isBlank(cell)).length;
    return usedWidth(row) < width && (2 * filled <= width || row.cells.length < width);
  };
  const candidates = rows.slice(0, Math.min(MOST_TITLES, rows.length - 1));
  const firstLong = Math.max(
    0,
    candidates.findIndex((row) => !isShort(row)),
  );
  // A longer title shows by an empty row between it and a row that is plainly a header.
  const afterGap = candidates.findIndex(
    ({ start }, index) =>
      index > firstLong &&
      index <= firstLong + 3 &&
      start.line > rows[index - 1].start.line + rows[index - 1].text.split('\n').length &&
      !rows[index].cells.some(isValue) &&
      roleOf(rows, index) === 'header',
  );
  return Math.max(firstLong, afterGap);
}

/** The index of the header, or -1. */
function guessHeader({ rows, separator }: Sample, notices: Notices, header?: boolean): number {
  if (header === false) return -1;
  const index = belowTitles(rows);
  const role = roleOf(rows, index);
  if (header) return role === 'data' ? 0 : index;
  const { text, start } = rows[index];
  if (separator === TAB) {
    if (role === 'header')
      notices.warn(
        'header',
        start.line,
        `this row looks like a header, but is read as data: ${shown(text.replaceAll(TAB, ', '))}`,
        'Give --header to skip it, or --no-header to keep it.',
      );
    else if (index > 0 && usedWidth(rows[0]) === 1 && rows[0].cells.length > 2)
      notices.warn(
        'header',
        rows[0].start.line,
        `this row looks like a title, but is read as data: ${shown(rows[0].cells[0])}`,
        'Only a table with a header has a title. Remove the row, or give --no-header to keep it.',
      );
    return -1;
  }
  if (role === 'data') return -1;
  notices.note(
    start.line,
    `this row is read as a header: ${shown(text)}`,
    'If it is data, give --no-header.',
  );
  return index;
}

function namedHeader({ rows, separator, failure }: Sample, columns: readonly Column[]): number {
  const missing = rows.map((row) => {
    const keys = keysOf(row, separator);
    return columns.filter(({ name }) => !keys.includes(columnKey(name)));
  });
  const fewest = Math.min(...missing.map(({ length }) => length));
  const index = missing.findIndex(({ length }) => length === fewest);
  if (fewest === 0) return index;
  const names = missing[index].map(({ name }) => `"${name}"`).join(', ');
  throw (
    failure ??
    inputError(`no header has the ${fewest === 1 ? 'column' : 'columns'} ${names} of @table`, {
      line: rows[index].start.line,
      sourceLine: rows[index].text.split('\n')[0],
      hint: `The cells are taken as separated by ${separator === TAB ? 'tabs' : `"${separator}"`}. To take the columns by position, give --no-header.`,
    })
  );
}

function pickByName(header: Row, separator: string, columns: readonly Column[]): number[] {
  const keys = keysOf(header, separator);
  return columns.map(({ name }) => {
    const index = keys.indexOf(columnKey(name));
    if (keys.includes(columnKey(name), index + 1))
      throw inputError(`the header has the column "${name}" twice`, { line: header.start.line });
    return index;
  });
}

/** The sample has a row. */
export function layoutOf(sample: Sample, options: TableOptions, notices: Notices): Layout {
  const { rows, separator } = sample;
  const { columns } = options;
  const index =
    columns && options.header !== false
      ? namedHeader(sample, columns)
      : guessHeader(sample, notices, options.header);
  for (const { text, start } of rows.slice(0, Math.max(index, 0)))
    notices.note(
      start.line,
      `line ${start.line} is skipped, as a title above the header: ${shown(text.replace(/[,;\t]+$/, ''))}`,
    );
  const table = rows.slice(Math.max(index, 0));
  const [first] = table;
  const header = index < 0 ? undefined : first;
  if (
    header &&
    !columns &&
    table.length > 3 &&
    !table[1].cells.some(isValue) &&
    roleOf(table, 1) === 'header'
  )
    notices.warn(
      'header',
      table[1].start.line,
      `this row looks like a second header, but is read as data: ${shown(table[1].text)}`,
    );
  // The first row may end in a separator that others lack.
  const shortest = Math.min(...table.map(({ cells }) => cells.length));
  const width = Math.min(first.cells.length, Math.max(shortest, ...table.map(usedWidth)));
  if (columns && width < columns.length)
    throw inputError(`@table has ${columns.length} columns, but this row has only ${width}`, {
      line: first.start.line,
    });
  const picked =
    columns && header
      ? pickByName(header, separator, columns)
      : Array.from({ length: columns?.length ?? width }, (_, column) => column);
  return { header, first, width, picked };
}
