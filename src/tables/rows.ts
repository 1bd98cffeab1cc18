// From lines to rows of cells. A quoted cell may hold line breaks, so a row may take several lines.
import Papa from 'papaparse';
import { inputError } from '../logic/errors.js';
import type { Lines, Position } from './lines.js';

export const TAB = '\t';

export interface Row {
  /** Between tabs, a cell keeps its quotes. Between other separators, they are taken off. */
  readonly cells: readonly string[];
  readonly text: string;
  readonly start: Position;
}

/** How far a quote between tabs is followed, to see whether a spreadsheet wrote it. */
const MOST_QUOTED_LINES = 100;
const OPEN_CELL = /^"[^"]*(?:""[^"]*)*$/;
const TAB_CELL = /"[^"]*(?:""[^"]*)*"(?=[\t\n])|[^\t\n]*/y;

export const isBlank = (cell: string): boolean => !/[^\t ]/.test(cell);

/** The number of cells, up to the last that is not empty. */
export function usedWidth({ cells }: Row): number {
  let width = cells.length;
  while (width > 0 && isBlank(cells[width - 1])) width--;
  return width;
}

/** The line and column where a cell starts, for a message. */
export function placeOfCell(
  { cells, text, start }: Row,
  index: number,
  separator: string,
): { line: number; column: number; sourceLine?: string } {
  let at = 0;
  for (const cell of cells.slice(0, index)) {
    const quotes = separator !== TAB && text[at] === '"' ? cell.split('"').length + 1 : 0;
    at = text.indexOf(separator, at + cell.length + quotes) + 1 || text.length;
  }
  const before = text.slice(0, at).split('\n');
  return {
    line: start.line + before.length - 1,
    column: before[before.length - 1].length + 1,
    sourceLine: text.split('\n')[before.length - 1],
  };
}

export class Rows {
  private readonly parser: Papa.Parser;

  /** `width` is the usual number of cells. */
  constructor(
    private readonly lines: Lines,
    readonly separator: string,
    private readonly width = 1,
  ) {
    this.parser = new Papa.Parser({ delimiter: separator, newline: '\n' });
  }

  /** Undefined where the block holds no more whole rows. */
  next(): Row | undefined {
    const start = this.lines.position;
    const row = this.separator === TAB ? this.tabRow(start) : this.csvRow(start);
    if (row === undefined) this.lines.position = start;
    return row;
  }

  private csvRow(start: Position): Row | undefined {
    const { lines } = this;
    let text = '';
    let open: Papa.ParseError | undefined;
    for (let line = lines.next(); line !== undefined; line = lines.next()) {
      text += line.text;
      // Only a quote that is not doubled can close a cell.
      if (open === undefined || line.text.replaceAll('""', '').includes('"')) {
        // A break within a cell that is written as the row's own is a line feed.
        const whole = text.replaceAll(line.ending, '\n');
        const { data, errors }: Papa.ParseResult<string[]> = this.parser.parse(
          `${whole}\n`,
          0,
          false,
        );
        open = errors.at(0);
        if (open === undefined) return { cells: data[0], text: whole, start };
        if (open.code !== 'MissingQuotes')
          throw this.badQuote('text follows the closing quote of this cell', whole, start, open);
      }
      text += line.ending;
    }
    if (open && lines.isLast) throw this.badQuote('this quote is never closed', text, start, open);
    return undefined;
  }

  private badQuote(
    message: string,
    text: string,
    start: Position,
    { index = 1 }: Papa.ParseError,
  ): Error {
    const before = text.slice(0, index).split('\n');
    return inputError(message, {
      line: start.line + before.length - 1,
      column: before[before.length - 1].length,
      sourceLine: text.split(/\r?\n|\r/, before.length).at(-1),
      hint: 'Within a quoted cell, write a quote twice: "a ""b"" c".',
    });
  }

  /** Quotes hold tabs and line breaks only where the lines make no sense as rows of their own. */
  private tabRow(start: Position): Row | undefined {
    const { lines, width } = this;
    const text = lines.next()?.text;
    if (text === undefined) return undefined;
    const plain = { cells: text.split(TAB), text, start };
    if (!plain.cells.some((cell) => OPEN_CELL.test(cell))) return plain;
    const ends = [lines.position];
    let ahead = `${text}\n`;
    while (ends.length < MOST_QUOTED_LINES) {
      const line = lines.next();
      if (line === undefined && !lines.isLast) return undefined;
      if (line === undefined) break;
      ahead += `${line.text}\n`;
      ends.push(lines.position);
    }
    const cells: string[] = [];
    let end = -1;
    do {
      TAB_CELL.lastIndex = end + 1;
      cells.push(TAB_CELL.exec(ahead)?.[0] ?? '');
      end = TAB_CELL.lastIndex;
    } while (ahead[end] === TAB);
    const spanned = ahead.slice(0, end).split('\n');
    const isQuoted = spanned.some((line) => !isBlank(line) && line.split(TAB).length !== width);
    lines.position = ends[isQuoted ? spanned.length - 1 : 0];
    return isQuoted ? { cells, text: ahead.slice(0, end), start } : plain;
  }
}
