// The join of two tables of solutions, in which any variable may be unbound.
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import type { Execution } from './context.js';
import { boundCount, ROWS_AT_ONCE, UNBOUND, type Solutions } from './tables.js';

const STEPS_AT_ONCE = 1 << 16;

/** Finds the right rows that agree with a left row. It hashes the columns that all rows of both bind. */
export class HashJoin {
  /** The columns that some rows of both bind. */
  private readonly shared: number[] = [];
  private readonly hashed: number[] = [];
  /** Chains of right rows in their order, as row numbers plus 1. */
  private readonly heads: Int32Array;
  private readonly links: Int32Array;

  constructor(
    private readonly execution: Execution,
    private readonly left: Table,
    private readonly right: Table,
  ) {
    for (let column = 0; column < left.arity; column++) {
      const onRight = boundCount(right, column);
      const onLeft = onRight && boundCount(left, column);
      if (onLeft > 0) this.shared.push(column);
      if (onLeft === left.size && onRight === right.size) this.hashed.push(column);
    }
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(2 * right.size + 1)));
    this.links = new Int32Array(right.size);
    for (let row = right.size - 1; row >= 0; row--) {
      const slot = this.slotOf(right, row);
      this.links[row] = this.heads[slot];
      this.heads[slot] = row + 1;
    }
  }

  /** Each pair that agrees, merged, in the order of the left rows. Where both bind a variable, the left spells it. */
  async *merged(): Solutions {
    const { left, right } = this;
    const { arity } = left;
    const newOutput = (): TableBuilder => {
      const table = new TableBuilder(arity);
      table.reserve(Math.min(ROWS_AT_ONCE, left.size));
      return table;
    };
    let output = newOutput();
    const merge = (leftStart: number, rightStart: number): boolean => {
      output.reserve(1);
      const start = output.size++ * arity;
      for (let column = 0; column < arity; column++) {
        const id = left.rows[leftStart + column];
        output.rows[start + column] = id === UNBOUND ? right.rows[rightStart + column] : id;
      }
      return true;
    };
    for (const pause of this.visit(merge, () => output.size >= ROWS_AT_ONCE)) {
      await pause;
      yield output;
      output = newOutput();
    }
    yield output;
  }

  /** Sets `matched` to 1 for each left row that agrees with a right row, where both bind one of the columns. */
  async markMatches(among: readonly number[], matched: Uint8Array): Promise<void> {
    const { left, right } = this;
    const columns = this.shared.filter((column) => among.includes(column));
    const mark = (leftStart: number, rightStart: number): boolean => {
      const overlaps = columns.some(
        (at) => left.rows[leftStart + at] !== UNBOUND && right.rows[rightStart + at] !== UNBOUND,
      );
      if (overlaps) matched[leftStart / left.arity] = 1;
      return !overlaps;
    };
    if (columns.length > 0) for (const pause of this.visit(mark, () => false)) await pause;
  }

  /** `take` says whether it wants more partners of that left row. The visit breaks off now and then, and when `isFull`. */
  private *visit(
    take: (leftStart: number, rightStart: number) => boolean,
    isFull: () => boolean,
  ): Iterable<Promise<void> | undefined> {
    const { left, heads, links } = this;
    const { budget } = this.execution;
    const { arity } = left;
    let steps = 0;
    for (let row = 0; row < left.size; row++) {
      for (let link = heads[this.slotOf(left, row)]; link > 0; link = links[link - 1]) {
        const leftStart = row * arity;
        const rightStart = (link - 1) * arity;
        if (this.agree(leftStart, rightStart) && !take(leftStart, rightStart)) break;
        if (++steps % STEPS_AT_ONCE === 0 || isFull())
          yield budget.due ? budget.pause('matching', row) : undefined;
      }
    }
  }

  private agree(leftStart: number, rightStart: number): boolean {
    const { terms } = this.execution;
    for (const column of this.shared) {
      const one = this.left.rows[leftStart + column];
      const other = this.right.rows[rightStart + column];
      if (one === other || one === UNBOUND || other === UNBOUND) continue;
      if (one < 0 || terms.key(one) !== terms.key(other)) return false;
    }
    return true;
  }

  private slotOf({ rows, arity }: Table, row: number): number {
    let hash = 0;
    for (const column of this.hashed) {
      const id = rows[row * arity + column];
      hash = Math.imul(hash ^ (id < 0 ? id : this.execution.terms.key(id)), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash & (this.heads.length - 1);
  }
}
