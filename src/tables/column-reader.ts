import { Dictionary } from '../engine/storage/dictionary.js';
import { hashText } from '../engine/storage/text-hash.js';
import { checkTermLength } from '../rdf/limits.js';
import type { CellReader, Fault } from './cell-reader.js';
import type { Lines } from './lines.js';
import { isBlank } from './rows.js';

/** Cells recur, so the ids of so many are kept. Then the cache starts afresh, if it has paid. */
const MOST_CACHED = 1 << 16;
const LONGEST_CACHED = 200;

/** Gives the ids of one argument of a predicate, from the cell of each row with that index. */
export class ColumnReader {
  readonly takesIntegers: boolean;
  readonly takesStrings: CellReader['takesStrings'];
  readonly takesIris: boolean;
  /** Whether a whole number went straight to its id, and whether any other cell was not empty. */
  hadIntegers = false;
  hadText = false;
  /** It numbers the cells as they are written, and `ids` has the term of each. */
  private cells = new Dictionary();
  private ids: (number | undefined)[] = [];
  private lookUps = 0;
  private isCaching = true;

  constructor(
    readonly cell: number,
    private readonly reader: CellReader,
    private readonly dictionary: Dictionary,
  ) {
    this.takesIntegers = reader.takesIntegers;
    this.takesStrings = reader.takesStrings;
    this.takesIris = reader.takesIris ?? false;
  }

  /** As `idOf`, for a part of the current line. */
  idAt(lines: Lines, start: number, end: number): number | Fault | undefined {
    if (this.cells.size >= MOST_CACHED) {
      this.isCaching = this.lookUps > 2 * MOST_CACHED;
      [this.cells, this.ids, this.lookUps] = [new Dictionary(), [], 0];
    }
    if (!this.isCaching || end - start > LONGEST_CACHED)
      return this.idOf(lines.text(start, end), lines.line);
    this.lookUps++;
    const cell = this.cells.internBytes(lines.view, start, end, hashText(lines.view, start, end));
    const id = this.ids[cell] ?? this.idOf(lines.text(start, end), lines.line);
    if (typeof id === 'number') this.ids[cell] = id;
    return id;
  }

  /** Undefined leaves the row out. */
  idOf(cell: string, line: number): number | Fault | undefined {
    checkTermLength(cell.length);
    this.hadText ||= !isBlank(cell);
    const text = this.reader.read(cell, line);
    return typeof text === 'string' ? this.dictionary.intern(text) : text;
  }

  finish(): void {
    this.reader.finish?.(this.hadIntegers);
  }
}
