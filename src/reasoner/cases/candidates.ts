import type { Budget } from '../../engine/budget.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { LimitError } from '../../logic/errors.js';
import type { Stored } from '../scope.js';

const PACE = 1 << 14;

/** So many look-ups are always allowed in one pass, and so many more for each row of the model. */
const LOOKUPS = 1 << 22;
const LOOKUPS_PER_ROW = 256;

/**
 * The rows that hold in every model seen so far, but are not known to follow. Terms that had one value in all those models
 * form a class, for which its first member stands, so rows that differ only within classes take the room of one.
 */
export class Candidates {
  private rows?: Table;
  /** By first member. A term that is in none is a class by itself. */
  private classes = new Map<number, number[]>();

  constructor(
    private readonly isKnown: (row: Int32Array) => boolean,
    private readonly knownCount: number,
    private readonly budget: Budget,
  ) {}

  /** Whether there may be more than so many. */
  exceeds(most: number): boolean {
    if (this.rows === undefined) return true;
    const { rows, size, arity } = this.rows;
    let count = 0;
    for (let row = 0; row < size && count <= most; row++) {
      count += rows
        .subarray(row * arity, (row + 1) * arity)
        .reduce((product, term) => product * (this.classes.get(term)?.length ?? 1), 1);
    }
    return count > most;
  }

  /** Keeps what holds in one more model, whose rows name each term of `standIns` by its stand-in. */
  async narrow(
    model: Stored,
    standIns: ReadonlyMap<number, number>,
    isHidden: (term: number) => boolean,
  ): Promise<void> {
    const standIn = (term: number): number => standIns.get(term) ?? term;
    const { rows: earlier, classes } = this;
    this.classes = new Map();
    /** The classes that take the place of each. */
    const parts = new Map<number, readonly number[]>();
    const split = (members: Iterable<number>): number[] => {
      const groups = new Map<number, number[]>();
      for (const member of members)
        if (!groups.get(standIn(member))?.push(member)) groups.set(standIn(member), [member]);
      for (const group of groups.values()) if (group.length > 1) this.classes.set(group[0], group);
      return Array.from(groups.values(), (group) => group[0]);
    };
    if (earlier === undefined) {
      for (const term of standIns.keys()) parts.set(term, []);
      for (const first of split(
        new Set([...standIns.values(), ...standIns.keys()].filter((term) => !isHidden(term))),
      ))
        parts.set(standIn(first), [first]);
    } else for (const [first, members] of classes) parts.set(first, split(members));
    const image = new Int32Array(model.arity);
    this.rows = await this.expand(earlier ?? model, parts, (row) => {
      for (let column = 0; column < row.length; column++) image[column] = standIn(row[column]);
      if (!row.some((term) => this.classes.has(term)) && this.isKnown(row)) return false;
      return earlier === undefined ? !row.some(isHidden) : model.find(image) >= 0;
    });
  }

  /** Row by row. */
  list(): Promise<Table> {
    return this.expand(this.rows!, this.classes, (row) => !this.isKnown(row));
  }

  /** The rows that pass `keep`, of all that come from putting one of its parts for each term. */
  private async expand(
    { rows, size, arity }: Table,
    parts: ReadonlyMap<number, readonly number[]>,
    keep: (row: Int32Array) => boolean,
  ): Promise<Table> {
    const kept = new TableBuilder(arity);
    const row = new Int32Array(arity);
    const most = LOOKUPS + LOOKUPS_PER_ROW * this.knownCount;
    let lookups = 0;
    const fill = (start: number, column: number): void => {
      if (column === arity) {
        if (keep(row)) kept.push(row);
        if (++lookups > most || kept.size > LOOKUPS + this.knownCount)
          throw new LimitError('too many rows may follow by cases for each to be examined');
        return;
      }
      const options = parts.get((row[column] = rows[start + column]));
      if (options === undefined) return fill(start, column + 1);
      for (const option of options) {
        row[column] = option;
        fill(start, column + 1);
      }
    };
    for (let at = 0; at < size; at++) {
      fill(at * arity, 0);
      if (at % PACE === 0 && this.budget.due) await this.budget.pause('matching', at);
    }
    return kept;
  }
}
