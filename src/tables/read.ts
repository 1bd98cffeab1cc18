// The rows of a predicate, from text with tabs, commas or semicolons. docs/tables.md has the rules.
import { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import type { ByteStream } from '../rdf/byte-stream.js';
import { located } from '../rdf/located.js';
import { Dialect } from './cell-reader.js';
import { LOOKS_LIKE_TERM, numberText, unquoted } from './cells.js';
import { ColumnReader } from './column-reader.js';
import { layoutOf, type Layout } from './layout.js';
import { Lines } from './lines.js';
import { Notices } from './notices.js';
import type { TableOptions } from './options.js';
import { isBlank, placeOfCell, Rows, TAB, usedWidth, type Row } from './rows.js';
import { isCsvName, sampleOf, type Sample } from './sample.js';
import { Scanner } from './scan.js';
import { typedCells } from './typed-cells.js';
import { UntypedCells } from './untyped-cells.js';

const TOTAL = /^"(grand )?(totals?|sum):?"$/i;

/** How many tables each dictionary has taken, since blank nodes are local to each. */
const tableCounts = new WeakMap<Dictionary, number>();

function blankPrefix(dictionary: Dictionary): string {
  const count = tableCounts.get(dictionary) ?? 0;
  tableCounts.set(dictionary, count + 1);
  return `f0${count}_`;
}

function columnReaders(
  dictionary: Dictionary,
  dialect: Dialect,
  sample: Sample,
  { header, picked }: Layout,
  { columns, prefixes }: TableOptions,
): ColumnReader[] {
  const data = sample.rows.slice(header ? sample.rows.indexOf(header) + 1 : 0);
  return picked.map((cell, index) => {
    const name = header?.cells[cell].trim().slice(0, 80);
    const examples = data.map(({ cells }) => cells[cell] ?? '').filter((text) => !isBlank(text));
    const reader = columns
      ? typedCells(columns[index], dialect, examples, prefixes)
      : new UntypedCells(dialect, name ? `the column "${name}"` : `column ${cell + 1}`);
    return new ColumnReader(cell, reader, dictionary);
  });
}

/** Reads the rows below the header. */
class Body {
  readonly table: TableBuilder;
  private readonly rows: Rows;
  private readonly scanner: Scanner;
  private leftOut: { count: number; line: number; column: string } | undefined;

  constructor(
    lines: Lines,
    private readonly dialect: Dialect,
    private readonly layout: Layout,
    private readonly columns: readonly ColumnReader[],
    private readonly dictionary: Dictionary,
    private readonly options: TableOptions,
  ) {
    const { separator } = dialect;
    this.table = new TableBuilder(columns.length);
    this.rows = new Rows(lines, separator, layout.width);
    this.scanner = new Scanner(lines, separator, layout.width, columns, dictionary, this.table);
    lines.position = layout.first.start;
    if (layout.header) this.rows.next();
  }

  readBlock(): void {
    for (;;) {
      // The scanner is fast because it does nothing else for a row.
      if (!this.options.onRow) this.scanner.scan();
      const row = this.rows.next();
      if (row === undefined) return;
      try {
        this.add(row);
      } catch (error) {
        throw located(error, { line: row.start.line });
      }
    }
  }

  finish(): Table {
    for (const column of this.columns) column.finish();
    const { arity, size, rows } = this.table;
    const { header } = this.layout;
    // Without a header, only the first cell of a wider row counts.
    const looked = header ? arity : Math.min(1, arity - 1);
    const last =
      size > (header ? 1 : 2) ? rows.subarray((size - 1) * arity).subarray(0, looked) : [];
    if (last.some((id) => TOTAL.test(this.dictionary.text(id))))
      this.dialect.notices.warn(
        'total',
        undefined,
        'the last row looks like a total, but is read as data',
      );
    if (this.leftOut) {
      const { count, line, column } = this.leftOut;
      const rows = count === 1 ? '1 row is' : `${count} rows are`;
      this.dialect.notices.warn(
        'empty',
        line,
        `${rows} left out for an empty cell, first in the column "${column}"`,
        'Only a column of text takes an empty cell.',
      );
    }
    return this.options.columns ? this.table : this.withoutTrailingSeparators();
  }

  private add(row: Row): void {
    const { cells, start } = row;
    const used = usedWidth(row);
    if (used === 0) return;
    const { width, first } = this.layout;
    if (cells.length < width || used > width)
      throw inputError(
        `this row has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but line ${first.start.line} has ${width}`,
        { ...this.placeOf(row, Math.min(width, cells.length)), hint: this.hintOnWidth() },
      );
    const ids = this.columns.map((column) => {
      const id = column.idOf(cells[column.cell], start.line);
      if (typeof id !== 'object') return id ?? -1;
      throw inputError(id.message, { ...this.placeOf(row, column.cell), hint: id.hint });
    });
    if (!ids.includes(-1)) {
      this.options.onRow?.(start.line);
      return this.table.push(ids);
    }
    const column = this.options.columns?.[ids.indexOf(-1)].name ?? '';
    (this.leftOut ??= { count: 0, line: start.line, column }).count++;
  }

  private placeOf(row: Row, cell: number): ReturnType<typeof placeOfCell> {
    return placeOfCell(row, cell, this.dialect.separator);
  }

  private hintOnWidth(): string {
    const { separator } = this.dialect;
    if (!this.layout.header && this.table.size <= 3 && this.layout.width === 1)
      return 'If the first row is a title above a header, give --header. A tab in the first rows makes tabs the separator.';
    return separator === TAB
      ? 'Cells are separated by single tabs.'
      : `Put a cell that holds "${separator}" in quotes.`;
  }

  /** A last column with no name and no content is only a separator at the end of each row. */
  private withoutTrailingSeparators(): Table {
    const { table, columns, layout, dialect } = this;
    const named = layout.header ? usedWidth(layout.header) : 1;
    const { arity: wanted = dialect.separator === TAB ? table.arity - 1 : 1 } = this.options;
    let { arity } = table;
    const isEmpty = ({ hadIntegers, hadText }: ColumnReader): boolean => !hadIntegers && !hadText;
    while (arity > Math.max(named, wanted) && isEmpty(columns[arity - 1])) arity--;
    if (arity === table.arity) return table;
    if (dialect.separator === TAB && this.options.arity === undefined)
      dialect.notices.warn(
        'tab',
        layout.first.start.line,
        'every row ends in a tab, which is ignored',
        'For a column of empty strings, write "".',
      );
    const narrower = new TableBuilder(arity);
    for (let row = 0; row < table.size; row++) narrower.push(table.rows, row * table.arity);
    return narrower;
  }
}

function warnOfSeparator(
  sample: Sample,
  { first, width }: Layout,
  options: TableOptions,
  notices: Notices,
): void {
  const { text, start } = first;
  if (sample.isDoubtful)
    notices.warn(
      'separator',
      start.line,
      'commas would fit too, but the cells are taken as separated by semicolons',
      'A first line sep=, or sep=; settles it.',
    );
  const isOneCell = width === 1 && sample.separator === TAB && options.arity !== 1;
  if (isOneCell && /[,;|]/.test(text) && !LOOKS_LIKE_TERM.test(text))
    notices.warn(
      'separator',
      start.line,
      'this row has no tab, so it is one cell',
      'For commas or semicolons, name the file .csv, or start it with a line such as sep=;',
    );
}

/** A spreadsheet may quote every cell, and then quotes its header too. */
function warnOfQuotedNumbers(
  { rows, separator }: Sample,
  { header, width }: Layout,
  notices: Notices,
): void {
  const isQuoted = ({ cells }: Row): boolean => cells.every((cell) => /^".*"$/s.test(cell));
  const isAllQuoted = header
    ? isQuoted(header)
    : width > 1 && rows.length > 1 && rows.every(isQuoted);
  if (separator !== TAB || !isAllQuoted) return;
  const row = rows.find(({ cells }) =>
    cells.some((cell) => cell[0] === '"' && numberText(unquoted(cell))),
  );
  if (row)
    notices.warn(
      'quotes',
      row.start.line,
      'between tabs, a number in quotes is read as a string',
      'Give its column a type with @table.',
    );
}

/** Takes UTF-8. An empty file gives a table of no columns, unless they are declared. */
export async function readTable(
  dictionary: Dictionary,
  name: string,
  stream: ByteStream,
  options: TableOptions = {},
): Promise<Table> {
  const { budget = new Budget() } = options;
  const lines = new Lines(stream);
  const notices = new Notices(name, options.report);
  try {
    const sample = await sampleOf(lines, name, options);
    if (sample.rows.length === 0) {
      if (sample.failure) throw sample.failure;
      return new TableBuilder(options.columns?.length ?? 0);
    }
    const layout = layoutOf(sample, options, notices);
    warnOfSeparator(sample, layout, options, notices);
    if (!options.columns) warnOfQuotedNumbers(sample, layout, notices);
    const hasGuards = sample.separator !== TAB || (isCsvName(name) && layout.width === 1);
    const dialect = new Dialect(sample.separator, hasGuards, notices, blankPrefix(dictionary));
    const columns = columnReaders(dictionary, dialect, sample, layout, options);
    const body = new Body(lines, dialect, layout, columns, dictionary, options);
    for (;;) {
      body.readBlock();
      budget.checkFacts(body.table.size);
      if (lines.isLast) return body.finish();
      if (budget.due) await budget.pause('loading', body.table.size);
      await lines.readMore();
    }
  } catch (error) {
    throw located(error, { file: name, line: lines.line });
  }
}
