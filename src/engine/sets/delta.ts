import type { View } from '../joins/view.js';
import { emptyPool } from '../storage/bit-sets.js';
import { Matrix } from '../storage/matrix.js';
import { listMembers, unionFor } from './union.js';

/** Some new rows of a view by key. Several joins of one round read the same ones. */
export class DeltaMatrix extends Matrix {
  view?: View;
  /** Which rows it holds, and by which key. */
  contents = '';

  constructor(width: number, shared: boolean) {
    super(shared);
    this.widen(width);
  }

  clear(): void {
    const { ids } = unionFor(this.width);
    for (let count = listMembers(this.keys, this.width, ids); count > 0;)
      this.starts[ids[--count]] = 0;
    this.keys.fill(0);
    emptyPool(this.pool);
    this.view = undefined;
  }
}
