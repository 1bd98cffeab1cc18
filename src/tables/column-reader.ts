import type { Dictionary } from '../engine/storage/dictionary.js';
import { checkTermLength } from '../rdf/limits.js';
import type { CellReader, Fault } from './cell-reader.js';
import { isBlank } from './rows.js';

/** Short cells recur. A longer one may be a slice of its line, which a cache would keep alive. */
const LONGEST_CACHED = 12;
const MOST_CACHED = 1 << 16;

/** Gives the ids of one argument of a predicate, from the cell of each row with that index. */
export class ColumnReader {
  readonly takesIntegers: boolean;
  readonly takesStrings: CellReader['takesStrings'];
  /** Whether a whole number went straight to its id, and whether any other cell was not empty. */
  hadIntegers = false;
  hadText = false;
  private readonly cache = new Map<string, number>();

  constructor(
    readonly cell: number,
    private readonly reader: CellReader,
    private readonly dictionary: Dictionary,
  ) {
    this.takesIntegers = reader.takesIntegers;
    this.takesStrings = reader.takesStrings;
  }

  /** Undefined leaves the row out. */
  idOf(cell: string, line: number): number | Fault | undefined {
    const isShort = cell.length <= LONGEST_CACHED;
    const cached = isShort ? this.cache.get(cell) : undefined;
    if (cached !== undefined) return cached;
    checkTermLength(cell.length);
    this.hadText ||= !isBlank(cell);
    const text = this.reader.read(cell, line);
    if (typeof text !== 'string') return text;
    const id = this.dictionary.intern(text);
    if (isShort && this.cache.size < MOST_CACHED) this.cache.set(cell, id);
    return id;
  }

  finish(): void {
    this.reader.finish?.(this.hadIntegers);
  }
}
