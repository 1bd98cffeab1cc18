// What the readers of a column's cells have in common.
import { Parser } from 'n3';
import { canonicalText } from '../rdf/terms.js';
import { LOOKS_LIKE_TERM } from './cells.js';
import type { Notices } from './notices.js';

const PLAIN_TERM = /^(?:<[A-Za-z][A-Za-z0-9+.-]*:[\w!#-/:;=?@~]*>|"[ !#-[\]-~]*")$/;

/** Why a cell cannot be read. */
export interface Fault {
  readonly message: string;
  readonly hint?: string;
}

export interface CellReader {
  /**
   * Which cells of plain ASCII need no more than their bytes: whole numbers, words, or any text.
   */
  readonly takesIntegers: boolean;
  readonly takesStrings: 'none' | 'words' | 'all';
  /** The same for an IRI in angle brackets. */
  readonly takesIris?: boolean;
  /** The text of a cell's term. Undefined leaves the row out. */
  read(cell: string, line: number): string | Fault | undefined;
  /** Runs after the last row. `hadIntegers` speaks for the cells that `read` never saw. */
  finish?(hadIntegers: boolean): void;
}

/** What holds for all cells of one file. */
export class Dialect {
  private parser: Parser | undefined;

  /** `hasGuards`: a formula may have a leading `'`. */
  constructor(
    readonly separator: string,
    readonly hasGuards: boolean,
    readonly notices: Notices,
    private readonly blankPrefix: string,
  ) {}

  /** The text of the N-Triples term that a cell is, if it is one. */
  term(cell: string): string | undefined {
    if (PLAIN_TERM.test(cell)) return cell;
    if (!LOOKS_LIKE_TERM.test(cell)) return undefined;
    let quads;
    try {
      this.parser ??= new Parser({ format: 'N-Triples', blankNodePrefix: '_:' });
      quads = this.parser.parse(`<a:> <a:> ${cell} .`);
    } catch {
      return undefined;
    }
    return quads.length === 1
      ? canonicalText(quads[0].object, (label) => this.blankPrefix + label)
      : undefined;
  }

  warnOfSpaces(cell: string, line: number): void {
    if (cell !== cell.trim())
      this.notices.warn(
        'spaces',
        line,
        `the cell "${cell.slice(0, 80)}" starts or ends with white space, which is part of the string`,
      );
  }
}
