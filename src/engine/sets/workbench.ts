import { View } from '../joins/view.js';
import { integersFor } from '../storage/arrays.js';
import type { BitSets } from '../storage/bit-sets.js';
import { Matrix, type Orientation } from '../storage/matrix.js';
import type { Relation } from '../storage/relation.js';

import { DeltaMatrix } from './delta.js';
import { FINDING_LENGTH } from './tasks.js';
import { group } from './group.js';
import type { Team } from './team.js';
import { listMembers, unionFor } from './union.js';
import type { Work } from '../work.js';

/** Rows grouped between two pauses. */
const GROUPED_TOGETHER = 1 << 20;

export const MOST_KEYS_IN_WAVE = 1 << 15;

/** A matrix as plain data, for a task. */
export const setsOf = ({ starts, pool, keys, width }: Matrix): BitSets => ({
  starts,
  pool,
  keys,
  width,
});

/** The scratch memory of set joins, for ids of up to `width` words. One join uses it at a time. */
export class Workbench {
  readonly shared: boolean;
  /** The one used last comes first. A delta has two orientations, and a round may need both. */
  private readonly deltas: DeltaMatrix[];
  /** Its pool holds the pairs of a wave. */
  readonly found: Matrix;
  readonly findings: Int32Array;
  readonly keys: Int32Array;
  readonly spent: Int32Array;
  private readonly vectors: Int32Array[] = [];

  constructor(
    readonly team: Team,
    readonly width: number,
  ) {
    this.shared = team.size > 1;
    this.deltas = [0, 1].map(() => new DeltaMatrix(width, this.shared));
    this.found = new Matrix(this.shared);

    this.findings = this.integers(FINDING_LENGTH * MOST_KEYS_IN_WAVE);
    this.keys = this.integers(32 * width);
    this.spent = this.integers(1);
  }

  /** The vector of bits with that number, as its last user left it. */
  vector(serial: number): Int32Array {
    return (this.vectors[serial] ??= this.integers(this.width + 1));
  }

  /** The relation's matrix, with all its rows. */
  *matrixOf(relation: Relation, orientation: Orientation): Work<Matrix> {
    const matrix = relation.matrixSoFar(orientation);
    matrix.widen(this.width, this.shared);
    while (matrix.size < relation.size) {
      const to = Math.min(relation.size, matrix.size + GROUPED_TOGETHER);
      this.group(relation, matrix.size, to, orientation, matrix);
      matrix.size = to;
      yield;
    }
    return matrix;
  }

  /** The view's rows among those numbered `from` to `to`. It lasts until the next call. */
  deltaOf(view: View, from: number, to: number, orientation: Orientation): DeltaMatrix {
    const { deltas } = this;
    const contents = [from, to, orientation.keyColumn, view.truncations].join();
    const holds = (delta: DeltaMatrix): boolean =>
      delta.view === view && delta.contents === contents;
    // Rows that no join will read again make way first, so that one orientation takes one pool.
    if (
      !holds(deltas[0]) &&
      (holds(deltas[1]) || (deltas[0].view === view && deltas[0].contents.startsWith(`${from},`)))
    )
      deltas.reverse();
    const [delta] = deltas;
    if (holds(delta)) return delta;
    delta.clear();
    this.group(view.relation, from, to, orientation, delta);
    return Object.assign(delta, { view, contents });
  }

  /** Leaves in `vector` the ids that are in the set of some member of `keys`, or with none of key 0. */
  keepImage(vector: Int32Array, sets: Matrix, keys?: Int32Array): void {
    const union = unionFor(sets.width);
    const { bits, ids } = union;
    ids[0] = 0;
    const used = union.gather(
      setsOf(sets),
      keys === undefined ? 1 : listMembers(keys, this.width, ids),
    );
    intersect(vector, bits, this.width);
    for (let next = 0; next < used; next++) bits[union.words[next]] = 0;
  }

  private group(
    relation: Relation,
    from: number,
    to: number,
    orientation: Orientation,
    matrix: Matrix,
  ): void {
    matrix.withRoom(() => group(relation.rows, from, to, orientation, setsOf(matrix)));
  }

  private integers(length: number): Int32Array {
    return integersFor(length, this.shared);
  }
}

export function intersect(vector: Int32Array, other: Int32Array, width: number): void {
  for (let word = 1; word <= width; word++) vector[word] &= other[word];
}
