// Finds a table's separator, and reads its first rows with it.
import { InputError } from '../logic/errors.js';
import { columnKey } from '../logic/table-declaration.js';
import { unquoted } from './cells.js';
import type { Lines } from './lines.js';
import type { TableOptions } from './options.js';
import { Rows, TAB, usedWidth, type Row } from './rows.js';

const SAMPLE_ROWS = 100;
/** A sample of long rows may be this short. */
const FEWEST_ROWS = 3;
const SEPARATOR_LINE = /^"?sep=([^"\w ])"?[,;\t]*$/i;
const QUOTED_CSV_CELL = /(?<=^|[,;])"[^"]*(?:""[^"]*)*"(?=[,;]|$)/gm;

export interface Sample {
  readonly separator: string;
  /** The first rows that are not empty. */
  readonly rows: readonly Row[];
  /** What ended the sample early. */
  readonly failure?: InputError;
  /** Set where the other of comma and semicolon would fit as well. */
  readonly isDoubtful?: boolean;
}

export const isCsvName = (name: string): boolean => /\.csv(\.gz)?$/i.test(name);

/** The commonest number. Of several, the largest. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]).at(0)?.[0] ?? 0;
}

/** What a row's cells would be as names of columns. */
export function keysOf({ cells }: Row, separator: string): string[] {
  return cells.map((cell) => columnKey(separator === TAB ? unquoted(cell.trim()) : cell));
}

/** The first lines that are not empty. Like `sampleWith`, it leaves them to be read again. */
function firstLines(lines: Lines): string[] {
  const start = lines.position;
  const texts: string[] = [];
  for (let line = lines.next(); line && texts.length < SAMPLE_ROWS; line = lines.next())
    if (line.text.trim() !== '') texts.push(line.text);
  lines.position = start;
  return texts;
}

function sampleWith(lines: Lines, separator: string, texts: readonly string[]): Sample {
  const start = lines.position;
  const reader = new Rows(lines, separator, commonest(texts.map((text) => text.split(TAB).length)));
  const rows: Row[] = [];
  try {
    for (let row = reader.next(); row && rows.length < SAMPLE_ROWS; row = reader.next())
      if (usedWidth(row) > 0) rows.push(row);
    return { separator, rows };
  } catch (error) {
    if (error instanceof InputError) return { separator, rows, failure: error };
    throw error;
  } finally {
    lines.position = start;
  }
}

const widthOf = ({ rows }: Sample): number => commonest(rows.map(({ cells }) => cells.length));

/** The signs that a separator is the right one, weightiest first. */
function merits(sample: Sample, { columns = [], arity }: TableOptions): number[] {
  const { rows, separator } = sample;
  const width = widthOf(sample);
  const named = (row: Row): number => {
    const keys = keysOf(row, separator);
    return columns.filter(({ name }) => keys.includes(columnKey(name))).length;
  };
  return [
    columns.length === 0 ? 0 : Math.max(0, ...rows.map(named)),
    Number(width > 1),
    // The wrong separator cuts through the quotes around a cell.
    -rows.filter(
      ({ cells, text }) =>
        text.includes('"') &&
        cells.some((cell) => /[,;]"/.test(cell) && !text.includes(cell.replaceAll('"', '""'))),
    ).length,
    width > 1 ? rows.filter(({ cells }) => cells.length === width).length : 0,
    rows.filter(({ cells }) => cells.length > 1).length,
    Number(sample.failure === undefined),
    Number(width === arity),
  ];
}

function commasOrSemicolons(lines: Lines, texts: readonly string[], options: TableOptions): Sample {
  const commas = sampleWith(lines, ',', texts);
  if (!texts.some((text) => text.includes(';'))) return commas;
  const semicolons = sampleWith(lines, ';', texts);
  const rival = merits(semicolons, options);
  const lead = merits(commas, options)
    .map((merit, index) => merit - rival[index])
    .find((difference) => difference !== 0);
  if (lead !== undefined) return lead > 0 ? commas : semicolons;
  const isDoubtful = widthOf(commas) > 1 && texts.some((text) => /\D,|,\D/.test(text));
  return { ...semicolons, isDoubtful };
}

function sampleOfBlock(lines: Lines, name: string, options: TableOptions): Sample {
  const { columns, header, arity = columns?.length } = options;
  const texts = firstLines(lines);
  const stated = SEPARATOR_LINE.exec(texts[0] ?? '')?.[1];
  if (stated !== undefined) {
    while (lines.next()?.text !== texts[0]);
    return sampleWith(lines, stated, texts.slice(1));
  }
  const mayHaveCommas = isCsvName(name) || (arity ?? 1) > 1;
  const isSettled = header === true || columns !== undefined;
  if (
    !mayHaveCommas ||
    (arity === 1 && !isSettled) ||
    texts.join('\n').replace(QUOTED_CSV_CELL, '').includes(TAB)
  )
    return sampleWith(lines, TAB, texts);
  const sample = commasOrSemicolons(lines, texts, options);
  const isOneColumn = !isSettled && arity === undefined && !texts.some((text) => /[,;]/.test(text));
  return isOneColumn ? sampleWith(lines, TAB, texts) : sample;
}

/** The positions of the sample's rows hold until `lines` reads more. */
export async function sampleOf(lines: Lines, name: string, options: TableOptions): Promise<Sample> {
  for (;;) {
    const start = lines.position;
    await lines.readMore();
    const sample = sampleOfBlock(lines, name, options);
    if (sample.rows.length >= FEWEST_ROWS || sample.failure || lines.isLast) return sample;
    lines.position = start;
  }
}
