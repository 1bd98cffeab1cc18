// The rows of a predicate, from tab-separated text. A cell is a number or an N-Triples term, else a string.
import { Parser } from 'n3';
import { Budget } from '../engine/budget.js';
import { integers } from '../engine/storage/arrays.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import { literalText } from '../logic/term-text.js';
import type { ByteStream } from '../rdf/byte-stream.js';
import { decoded } from '../rdf/decode.js';
import { checkTermLength, MAX_UNPARSED_LENGTH, termTooLong } from '../rdf/limits.js';
import { located } from '../rdf/located.js';
import type { ReadOptions } from '../rdf/source.js';
import { canonicalText } from '../rdf/terms.js';
import { LOOKS_LIKE_TERM, LOOKS_MEANT_AS_TERM, numberText } from './cells.js';

const PLAIN_TERM = /^(?:<[A-Za-z][A-Za-z0-9+.-]*:[\w!#-/:;=?@~]*>|"[ !#-[\]-~]*")$/;

/** Short cells recur. A longer one may be a slice of its chunk, which a cache would keep alive. */
const LONGEST_CACHED = 12;
const MOST_CACHED = 1 << 17;

/** What the fact files of one dictionary share: their count, since blank nodes are local to each, and `id + 1` by small whole number. */
interface Shared {
  files: number;
  numbers: Int32Array;
}
const sharedBy = new WeakMap<Dictionary, Shared>();
const MOST_DIGITS = 7;

/** The value of a cell that is a small whole number without sign or leading zero, or -1. */
function smallNumber(text: string, start: number, end: number): number {
  if (start === end || end - start > MOST_DIGITS) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9 || (value === 0 && at > start)) return -1;
    value = 10 * value + digit;
  }
  return value;
}

class FactReader {
  table: TableBuilder | undefined;
  line = 0;
  private firstLine = 0;
  private readonly parser = new Parser({ format: 'N-Triples', blankNodePrefix: '_:' });
  private readonly shared: Shared;
  private readonly blankPrefix: string;
  private readonly warned = new Set<string>();
  private readonly row: number[] = [];
  private readonly cache = new Map<string, number>();
  private allEndInTab = true;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly name: string,
    private readonly options: ReadOptions,
  ) {
    this.shared = sharedBy.get(dictionary) ?? { files: 0, numbers: integers(0) };
    sharedBy.set(dictionary, this.shared);
    this.blankPrefix = `f0${this.shared.files++}_`;
  }

  read(text: string): void {
    this.line++;
    // Spreadsheets write an empty row as tabs.
    if (!/[^\t ]/.test(text)) return;
    const { row } = this;
    let count = 0;
    for (let start = 0; start <= text.length;) {
      const tab = text.indexOf('\t', start);
      const end = tab < 0 ? text.length : tab;
      const number = smallNumber(text, start, end);
      row[count++] =
        number < 0 ? this.idOf(text.slice(start, end)) : this.dictionary.internInteger(number);
      start = end + 1;
    }
    if (this.table === undefined) {
      this.table = new TableBuilder(count);
      this.firstLine = this.line;
      if (count === 1 && /[,;|]/.test(text) && !LOOKS_LIKE_TERM.test(text))
        this.warn(
          'separator',
          'this row has no tab, so it is one cell',
          'Separate cells with tabs.',
        );
    }
    const { arity } = this.table;
    if (count !== arity)
      throw inputError(
        `this row has ${count} ${count === 1 ? 'cell' : 'cells'}, but line ${this.firstLine} has ${arity}`,
        {
          sourceLine: text,
          hint: 'Cells are separated by single tabs.',
        },
      );
    this.table.push(row);
    this.allEndInTab &&= text.endsWith('\t');
  }

  /** An empty file gives a table of no columns. */
  finish(): Table {
    const { table } = this;
    if (table === undefined || !this.allEndInTab) return table ?? new TableBuilder(0);
    this.line = this.firstLine;
    this.warn(
      'tab',
      'every row ends in a tab, which is ignored',
      'For a column of empty strings, write "".',
    );
    const narrower = new TableBuilder(table.arity - 1);
    for (let row = 0; row < table.size; row++) narrower.push(table.rows, row * table.arity);
    return narrower;
  }

  private idOf(cell: string): number {
    if (cell.length > LONGEST_CACHED) return this.dictionary.intern(this.termOf(cell));
    let id = this.cache.get(cell);
    if (id === undefined) {
      id = this.dictionary.intern(this.termOf(cell));
      if (this.cache.size < MOST_CACHED) this.cache.set(cell, id);
    }
    return id;
  }

  private termOf(written: string): string {
    checkTermLength(written.length);
    const cell = written.trim();
    const number = numberText(cell);
    if (number !== undefined) return number;
    if (PLAIN_TERM.test(cell)) return cell;
    const term = LOOKS_LIKE_TERM.test(cell) ? this.parseTerm(cell) : undefined;
    if (term !== undefined) return term;
    if (LOOKS_MEANT_AS_TERM.test(cell))
      this.warn('term', `${cell.slice(0, 80)} is not an N-Triples term, so it is read as a string`);
    if (cell !== written)
      this.warn(
        'spaces',
        `the cell "${written.slice(0, 80)}" starts or ends with white space, which is part of the string`,
      );
    return literalText(written);
  }

  private parseTerm(cell: string): string | undefined {
    let quads;
    try {
      quads = this.parser.parse(`<a:> <a:> ${cell} .`);
    } catch {
      return undefined;
    }
    return quads.length === 1
      ? canonicalText(quads[0].object, (label) => this.blankPrefix + label)
      : undefined;
  }

  /** Once a file for each kind. */
  private warn(kind: string, message: string, hint?: string): void {
    if (!this.warned.has(kind))
      this.options.report?.({
        severity: 'warning',
        file: this.name,
        line: this.line,
        message,
        hint,
      });
    this.warned.add(kind);
  }
}

/** Takes UTF-8. */
export async function readFacts(
  dictionary: Dictionary,
  name: string,
  stream: ByteStream,
  options: ReadOptions = {},
): Promise<Table> {
  const reader = new FactReader(dictionary, name, options);
  const budget = options.budget ?? new Budget();
  let unfinished = '';
  let endsInReturn = false;
  try {
    for await (const text of decoded(stream)) {
      const lines = text.slice(Number(endsInReturn && text[0] === '\n')).split(/\r\n?|\n/);
      endsInReturn = text.endsWith('\r');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      for (const line of lines) reader.read(line);
      if (unfinished.length > MAX_UNPARSED_LENGTH)
        throw located(termTooLong(), { line: reader.line + 1 });
      budget.checkFacts(reader.table?.size ?? 0);
      if (budget.due) await budget.pause('loading', reader.table?.size ?? 0);
    }
    reader.read(unfinished);
  } catch (error) {
    throw located(error, { line: reader.line });
  }
  return reader.finish();
}
