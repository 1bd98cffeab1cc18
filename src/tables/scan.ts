// The usual row, from bytes to ids: one line, the right number of cells, and no quote within a
// cell.
import type { Dictionary } from '../engine/storage/dictionary.js';
import { hashText, PADDING } from '../engine/storage/text-hash.js';
import type { TableBuilder } from '../engine/storage/table.js';
import type { ColumnReader } from './column-reader.js';
import { LINE_FEED, RETURN, type Lines } from './lines.js';
import { TAB } from './rows.js';

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const BACKSLASH = 0x5c;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;
const MOST_DIGITS = 9;
const LONGEST_PLAIN = 1 << 12;

/** What a cell holds. Plain text is ASCII that needs no escape, with no space at either end. */
const INTEGER = 0;
const PLAIN = 1;
const OTHER = 2;

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

const [OPENING_BRACKET, CLOSING_BRACKET, COLON] = [0x3c, 0x3e, 0x3a];
const IN_IRI = Uint8Array.from({ length: 0x80 }, (_, byte) =>
  Number(/[\w!#-/:;=?@~]/.test(String.fromCharCode(byte))),
);

/** Whether plain text is an absolute IRI in angle brackets, with a scheme of letters. */
function isPlainIri(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] !== OPENING_BRACKET) return false;
  let at = start + 1;
  while (isLetter(bytes[at])) at++;
  if (at === start + 1 || bytes[at] !== COLON) return false;
  while (at < end && IN_IRI[bytes[at]] === 1) at++;
  return at === end - 1 && bytes[at] === CLOSING_BRACKET;
}

export class Scanner {
  private readonly separator: number;
  private readonly hasTabs: boolean;
  /** By cell of the current line. A cell's bounds leave out its quotes. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly kinds: Uint8Array;
  private readonly values: Int32Array;
  private readonly literal = new Uint8Array(LONGEST_PLAIN + 2 + PADDING);
  private readonly literalView = new DataView(this.literal.buffer);

  constructor(
    private readonly lines: Lines,
    separator: string,
    private readonly width: number,
    private readonly columns: readonly ColumnReader[],
    private readonly dictionary: Dictionary,
    private readonly table: TableBuilder,
  ) {
    this.separator = separator.charCodeAt(0);
    this.hasTabs = separator === TAB;
    this.starts = new Int32Array(width);
    this.ends = new Int32Array(width);
    this.kinds = new Uint8Array(width);
    this.values = new Int32Array(width);
  }

  /** Stops at the end of the block, or before a row that is not usual. */
  scan(): void {
    const { lines } = this;
    while (lines.at < lines.end) {
      const next = this.split(lines.bytes, lines.at);
      if (next < 0 || !this.addRow()) return;
      lines.at = next;
      lines.line++;
    }
  }

  /** Finds the cells of a line. Gives where the next starts, or -1. */
  private split(bytes: Uint8Array, from: number): number {
    const { separator, width, starts, ends, kinds, values } = this;
    let at = from;
    let isEmpty = true;
    for (let cell = 0; ; cell++) {
      const isQuoted = bytes[at] === QUOTE;
      if (isQuoted) at++;
      const start = at;
      const isNegative = bytes[at] === MINUS;
      if (isNegative) at++;
      const first = at;
      let value = 0;
      let byte = bytes[at];
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at])
        value = (10 * value + byte - ZERO) | 0;
      const digits = at - first;
      let kind = PLAIN;
      const stop = isQuoted && !this.hasTabs ? QUOTE : separator;
      for (
        ;
        byte !== stop && byte !== QUOTE && byte !== LINE_FEED && byte !== RETURN;
        byte = bytes[++at]
      )
        if (byte < SPACE || byte > 0x7e || byte === BACKSLASH) kind = OTHER;
      if (
        at === first + digits &&
        digits > 0 &&
        digits <= MOST_DIGITS &&
        (bytes[first] !== ZERO || at === start + 1)
      )
        kind = INTEGER;
      else if (bytes[start] === SPACE || bytes[at - 1] === SPACE || at - start > LONGEST_PLAIN)
        kind = OTHER;
      isEmpty &&= at === start || bytes[start] <= SPACE;
      starts[cell] = start;
      ends[cell] = at;
      values[cell] = isNegative ? -value : value;
      if (isQuoted) {
        if (byte !== QUOTE) return -1;
        byte = bytes[++at];
        // Between tabs, the quotes belong to an N-Triples string.
        if (this.hasTabs) {
          starts[cell]--;
          ends[cell]++;
          kind = OTHER;
        }
      }
      kinds[cell] = kind;
      at++;
      if (cell < width - 1) {
        if (byte !== separator) return -1;
      } else if (isEmpty || (byte !== LINE_FEED && byte !== RETURN)) return -1;
      else return byte === RETURN && at < this.lines.end && bytes[at] === LINE_FEED ? at + 1 : at;
    }
  }

  /** False where a cell has no term. */
  private addRow(): boolean {
    const { columns, table, kinds, starts, ends, lines } = this;
    table.reserve(1);
    const offset = table.size * table.arity;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      const { cell } = column;
      let id: number;
      if (kinds[cell] === INTEGER && column.takesIntegers) {
        column.hadIntegers = true;
        id = this.dictionary.internInteger(this.values[cell]);
      } else if (
        kinds[cell] !== OTHER &&
        ends[cell] > starts[cell] &&
        (column.takesStrings === 'words'
          ? isLetter(lines.bytes[starts[cell]])
          : column.takesStrings === 'all' && lines.bytes[starts[cell]] !== APOSTROPHE)
      ) {
        column.hadText = true;
        id = this.internString(lines.bytes, starts[cell], ends[cell]);
      } else if (
        column.takesIris &&
        kinds[cell] === PLAIN &&
        isPlainIri(lines.bytes, starts[cell], ends[cell])
      ) {
        column.hadText = true;
        const hash = hashText(lines.view, starts[cell], ends[cell]);
        id = this.dictionary.internBytes(lines.view, starts[cell], ends[cell], hash);
      } else {
        const found = column.idAt(lines, starts[cell], ends[cell]);
        if (typeof found !== 'number') return false;
        id = found;
      }
      table.rows[offset + index] = id;
    }
    // The cells that no column picks must be valid UTF-8 all the same.
    if (columns.length < this.width)
      for (let cell = 0; cell < this.width; cell++)
        if (kinds[cell] === OTHER) lines.text(starts[cell], ends[cell]);
    table.size++;
    return true;
  }

  private internString(bytes: Uint8Array, start: number, end: number): number {
    const { literal, literalView } = this;
    let length = 0;
    literal[length++] = QUOTE;
    for (let at = start; at < end; at++) literal[length++] = bytes[at];
    literal[length++] = QUOTE;
    return this.dictionary.internBytes(literalView, 0, length, hashText(literalView, 0, length));
  }
}
