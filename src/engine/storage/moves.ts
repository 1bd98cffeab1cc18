/** In place of a row's new number: it leaves the table. */
export const GONE = -1;

/**
 * A plan for some rows of a table to trade places or leave. The last row fills each gap, so the cost
 * follows from the number of moves and not from the table's size. Rows go by their old numbers.
 */
export class Moves {
  /** By row: its new number, or `GONE`. */
  readonly targets = new Map<number, number>();
  /** By new number: the row that will have it. */
  private readonly sources = new Map<number, number>();
  private marks?: Int32Array;

  /** `size` becomes that of the table after the moves. */
  constructor(public size: number) {}

  /** Swaps the row with the one that would be at that place. */
  moveTo(row: number, place: number): void {
    this.put(this.sources.get(place) ?? place, this.targets.get(row) ?? row);
    this.put(row, place);
  }

  remove(row: number): void {
    this.moveTo(row, --this.size);
    this.targets.set(row, GONE);
  }

  /** The new numbers of the rows that move and stay. */
  get arrivals(): number[] {
    return [...this.targets.values()].filter((place) => place !== GONE);
  }

  /** A bit for each row that moves or leaves. Only once the plan is complete. */
  get moving(): Int32Array {
    if (this.marks === undefined) {
      this.marks = new Int32Array(((this.size + this.targets.size) >> 5) + 1);
      for (const row of this.targets.keys()) this.marks[row >> 5] |= 1 << row;
    }
    return this.marks;
  }

  /** Carries the plan out on rows of so many cells. */
  applyTo(cells: Int32Array, width: number): void {
    const staying = [...this.targets].filter(([, place]) => place !== GONE);
    const contents = staying.map(([row]) => cells.slice(row * width, (row + 1) * width));
    staying.forEach(([, place], at) => cells.set(contents[at], place * width));
  }

  private put(row: number, place: number): void {
    this.targets.set(row, place);
    this.sources.set(place, row);
  }
}
