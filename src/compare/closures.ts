import type { Budget } from '../engine/budget.js';
import { allocate } from '../engine/storage/arrays.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import type { SharedId } from './values.js';

/** The triples that some regimes derive and others do not. */
export interface Differences {
  readonly table: Table;
  /** For each row, its place in `groups`. */
  readonly groupOf: Int32Array;
  /** The sets of regimes that derive some row, each in ascending order. */
  readonly groups: readonly (readonly number[])[];
}

/** In a pattern, any term. */
const ANY = -1;
const PACE = 0x3fff;

/** Whether the text starts as `_:g1_` does: reasoning made the node. */
function isGenerated(dictionary: Dictionary, id: number): boolean {
  return dictionary.isBlank(id) && /^_:g\d+_/.test(dictionary.text(id));
}

/**
 * The closures of several regimes over one dictionary, and which of them hold each triple.
 * Two spellings of one value are one term. A node that `exists` made has no name that another regime shares, so a triple
 * with one is read as a goal: a regime holds it when it has any term in that place.
 */
export class ClosureUnion {
  /** Over the ids that all the regimes share. */
  private readonly keys = new Relation('union', 3);
  /** The same rows, as the first regime to list each spelled it. */
  private readonly spelled = new TableBuilder(3);
  /** A flag for each row that was there once the regime was added. */
  private readonly columns: { readonly regime: number; readonly holds: Uint8Array }[] = [];
  /** The same for each trimmed closure. */
  private readonly significant: Uint8Array[] = [];

  constructor(private readonly dictionary: Dictionary) {}

  /** What is clutter in one regime may be news in another, so `trimmed` only says which rows to list, and never who holds them. */
  async add(
    regime: number,
    closure: Table,
    trimmed: Table | undefined,
    sharedId: SharedId,
    budget: Budget,
  ): Promise<void> {
    this.columns.push({ regime, holds: await this.flags(closure, sharedId, budget) });
    if (trimmed !== undefined) this.significant.push(await this.flags(trimmed, sharedId, budget));
  }

  private async flags(
    { rows, size }: Table,
    sharedId: SharedId,
    budget: Budget,
  ): Promise<Uint8Array> {
    const { keys, spelled } = this;
    const holds = allocate(() => new Uint8Array(keys.size + size));
    const key = new Int32Array(3);
    keys.reserve(Math.max(0, size - keys.size));
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < 3; column++) key[column] = sharedId(rows[3 * row + column]);
      const known = keys.find(key);
      holds[known < 0 ? keys.size : known] = 1;
      if (known < 0 && keys.add(key)) spelled.push(rows, 3 * row);
      if ((row & PACE) === 0 && budget.due) await budget.pause('matching', row);
    }
    return holds;
  }

  async differences(budget: Budget): Promise<Differences> {
    const columns = [...this.columns].sort((left, right) => left.regime - right.regime);
    const listed = columns.map(({ holds }) => holds);
    const patterns = await this.patterns(listed, budget);
    const table = new TableBuilder(3);
    const groupOf = new TableBuilder(1);
    const groups = new Map<string, number>();
    for (let row = 0; row < this.keys.size; row++) {
      if ((row & PACE) === 0 && budget.due) await budget.pause('matching', row);
      if (this.significant.length > 0 && !this.significant.some((holds) => holds[row])) continue;
      const pattern = patterns.find(row);
      // Regimes name the same witnesses differently: only those of one regime are listed.
      if (pattern >= 0 && !listed[patterns.firstLister[pattern]][row]) continue;
      let flags = '';
      for (let column = 0; column < listed.length; column++)
        flags += (pattern < 0 ? listed[column][row] : patterns.holds[column][pattern]) ? '1' : '0';
      if (!flags.includes('0')) continue;
      if (!groups.has(flags)) groups.set(flags, groups.size);
      table.push(this.spelled.rows, 3 * row);
      groupOf.push([groups.get(flags) ?? 0]);
    }
    const regimesOf = (flags: string): number[] =>
      columns.filter((_, column) => flags[column] === '1').map(({ regime }) => regime);
    return { table, groupOf: groupOf.rows, groups: [...groups.keys()].map(regimesOf) };
  }

  /** The rows that have generated nodes, with ANY in their place, and the columns that match each. */
  private async patterns(
    listed: readonly Uint8Array[],
    budget: Budget,
  ): Promise<{ find(row: number): number; firstLister: number[]; holds: Uint8Array[] }> {
    const { keys, dictionary } = this;
    const generated = Uint8Array.from({ length: dictionary.size }, (_, id) =>
      Number(isGenerated(dictionary, id)),
    );
    const shapeOf = (row: number): number =>
      generated[keys.rows[3 * row]] |
      (generated[keys.rows[3 * row + 1]] << 1) |
      (generated[keys.rows[3 * row + 2]] << 2);
    const tuple = new Int32Array(3);
    const masked = (row: number, shape: number): Int32Array => {
      for (let column = 0; column < 3; column++)
        tuple[column] = shape & (1 << column) ? ANY : keys.rows[3 * row + column];
      return tuple;
    };

    const patterns = new Relation('patterns', 3);
    const firstLister: number[] = [];
    const shapes = new Set<number>();
    for (let row = 0; row < keys.size; row++) {
      const shape = shapeOf(row);
      if (shape === 0 || !patterns.add(masked(row, shape))) continue;
      shapes.add(shape);
      firstLister.push(listed.findIndex((holds) => holds[row]));
    }
    const holds = listed.map(() => new Uint8Array(patterns.size));
    for (const shape of shapes) {
      for (let row = 0; row < keys.size; row++) {
        const pattern = patterns.find(masked(row, shape));
        if (pattern >= 0) listed.forEach((flags, column) => (holds[column][pattern] |= flags[row]));
        if ((row & PACE) === 0 && budget.due) await budget.pause('matching', row);
      }
    }
    return {
      find: (row) => (shapeOf(row) === 0 ? -1 : patterns.find(masked(row, shapeOf(row)))),
      firstLister,
      holds,
    };
  }
}
