/** A priority queue of the items 0 to `range - 1`. An item may be in it several times: the caller skips stale entries. */
export class Heap {
  /** Each is `priority * range + item`. */
  private readonly keys: number[] = [];

  constructor(private readonly range: number) {}

  get size(): number {
    return this.keys.length;
  }

  push(item: number, priority: number): void {
    const { keys } = this;
    const key = priority * this.range + item;
    let at = keys.length;
    for (
      let parent = (at - 1) >> 1;
      at > 0 && keys[parent] > key;
      at = parent, parent = (at - 1) >> 1
    )
      keys[at] = keys[parent];
    keys[at] = key;
  }

  /** Removes the entry of least priority, and among those the least item. */
  pop(): { item: number; priority: number } {
    const { keys } = this;
    const least = keys[0];
    const last = keys[keys.length - 1];
    let at = 0;
    for (let child = 1; child < keys.length; at = child, child = 2 * at + 1) {
      if (child + 1 < keys.length && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= last) break;
      keys[at] = keys[child];
    }
    keys[at] = last;
    keys.pop();
    return { item: least % this.range, priority: Math.floor(least / this.range) };
  }
}
