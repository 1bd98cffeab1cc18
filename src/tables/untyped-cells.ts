// A cell of a column without a type is a number or a term, else a string.
import { literalText } from '../logic/term-text.js';
import type { CellReader, Dialect } from './cell-reader.js';
import { isNearNumber, LOOKS_MEANT_AS_TERM, numberText, unguarded, unquoted } from './cells.js';
import { TAB } from './rows.js';

export class UntypedCells implements CellReader {
  readonly takesIntegers = true;
  readonly takesStrings = 'words';
  readonly takesIris = true;
  private hadNumbers = false;
  /** The first cell that a person and this reader may take for different things. */
  private nearNumber: { cell: string; line: number; isNumber: boolean } | undefined;

  /** `title` names the column in messages. */
  constructor(
    private readonly dialect: Dialect,
    private readonly title: string,
  ) {}

  read(written: string, line: number): string {
    const { dialect } = this;
    const cell = written.trim();
    const number = numberText(cell);
    if (number !== undefined) {
      if (/^[+-]?0\d/.test(cell)) this.nearNumber ??= { cell, line, isNumber: true };
      else this.hadNumbers = true;
      return number;
    }
    const hasTabs = dialect.separator === TAB;
    const term = hasTabs || cell[0] === '<' ? dialect.term(cell) : undefined;
    if (term !== undefined) return term;
    const inner = hasTabs ? unquoted(cell) : cell;
    const formula = dialect.hasGuards ? unguarded(inner === cell ? written : inner) : undefined;
    if (formula !== undefined || inner !== cell) return literalText(formula ?? inner);
    if (isNearNumber(cell)) this.nearNumber ??= { cell, line, isNumber: false };
    if ((hasTabs || cell[0] === '<') && LOOKS_MEANT_AS_TERM.test(cell))
      dialect.notices.warn(
        'term',
        line,
        `${cell.slice(0, 80)} is not an N-Triples term, so it is read as a string`,
      );
    dialect.warnOfSpaces(written, line);
    return literalText(written);
  }

  finish(hadIntegers: boolean): void {
    if (this.nearNumber === undefined) return;
    const { cell, line, isNumber } = this.nearNumber;
    const isMixed = hadIntegers || this.hadNumbers;
    const hasDecimalComma = this.dialect.separator === ';' && /^-?[\d.]+,\d+$/.test(cell);
    if (!isMixed && !hasDecimalComma) return;
    this.dialect.notices.warn(
      this.title,
      line,
      `${this.title} has ${isMixed ? 'numbers, and also ' : ''}${cell}, which is read as ${isNumber ? `the number ${Number(cell)}` : 'a string'}`,
      `Give the column a type with @table, such as ${isNumber ? 'xsd:string' : 'xsd:decimal'}.`,
    );
  }
}
