import { TUNING } from '../tuning.js';
import { bitCount, emptyPool, lowestId } from '../storage/bit-sets.js';
import type { Matrix, Orientation } from '../storage/matrix.js';
import type { Relation } from '../storage/relation.js';
import { FINDING_LENGTH, PAIR_COUNT, PAIRS_AT, ROWS, type Wave } from './tasks.js';
import { PARTS_PER_THREAD } from './team.js';
import { listMembers } from './union.js';
import { MOST_KEYS_IN_WAVE, setsOf, type Workbench } from './workbench.js';
import type { Work } from '../work.js';

/** What a wave aims at, in entries read and rows written. */
const WAVE_WORK = 1 << 21;
const FIRST_WAVE_KEYS = 64;

/** Where a product goes. */
export interface Destination {
  readonly relation: Relation;
  readonly orientation: Orientation;
  /** Up to date, so a pair that it lacks is a new row. */
  readonly matrix: Matrix;
  readonly accepts?: (key: number, value: number) => boolean;
}

function dropRefused(
  { keys, from, to, findings, pool }: Wave,
  accepts: NonNullable<Destination['accepts']>,
): void {
  for (let next = from, finding = 0; next < to; next++, finding += FINDING_LENGTH) {
    const first = findings[finding + PAIRS_AT];
    findings[finding + ROWS] = 0;
    for (let pair = first; pair < first + 2 * findings[finding + PAIR_COUNT]; pair += 2) {
      for (let bits = pool[pair + 1]; bits !== 0; bits &= bits - 1)
        if (!accepts(keys[next], lowestId(pool[pair], bits))) pool[pair + 1] ^= bits & -bits;
      findings[finding + ROWS] += bitCount(pool[pair + 1]);
    }
  }
}

/** Turns each key's count of rows into the number of its first, and gives the end of the last. */
function numberRows({ from, to, findings }: Wave, first: number): number {
  let row = first;
  for (let cell = ROWS; cell < FINDING_LENGTH * (to - from); cell += FINDING_LENGTH) {
    const count = findings[cell];
    findings[cell] = row;
    row += count;
  }
  return row;
}

/**
 * Multiplies matrices into a relation, some keys at a time: first all threads find what is new,
 * and then they store it. The waves follow from the work alone, and rows are stored in the order of
 * their keys, so the result is the same for any number of threads.
 */
export class Waves {
  /** The work for one key in the last wave. */
  private workPerKey = WAVE_WORK / FIRST_WAVE_KEYS;

  /** `wanted[0]` has a bit for each key, and `wanted[n]` for each id that the n-th hop may lead to. */
  *run(
    bench: Workbench,
    hops: readonly Matrix[],
    wanted: readonly Int32Array[],
    destination: Destination,
  ): Work {
    const { team, keys, findings, found, spent } = bench;
    const { relation, orientation, matrix, accepts } = destination;
    const count = listMembers(wanted[0], bench.width, keys);
    // The keys of this round may take far more work than those of the last.
    let mostKeys = 16 * FIRST_WAVE_KEYS;
    for (let from = 0; from < count; mostKeys = Math.min(8 * mostKeys, MOST_KEYS_IN_WAVE)) {
      const to = Math.min(count, from + mostKeys, from + Math.ceil(WAVE_WORK / this.workPerKey));
      const wave = (work: number): Wave => {
        const parts = bench.shared && work >= TUNING.leastShared ? PARTS_PER_THREAD * team.size : 1;
        return { parts, keys, from, to, findings, pool: found.pool, target: setsOf(matrix) };
      };
      found.withRoom(() => {
        emptyPool(found.pool);
        spent[0] = 0;
        team.run({
          kind: 'multiply',
          wave: wave(this.workPerKey * (to - from)),
          hops: hops.map(setsOf),
          wanted: wanted.slice(1),
          spent,
        });
      });
      if (accepts !== undefined) dropRefused(wave(0), accepts);

      const added = numberRows(wave(0), relation.size) - relation.size;
      relation.reserveRows(added, wave(added).parts > 1);
      if (added > 0)
        matrix.withRoom(() =>
          team.run({ kind: 'store', wave: wave(added), rows: relation.rows, orientation }),
        );
      matrix.size = relation.size += added;

      this.workPerKey = 1 + (Math.abs(spent[0]) + added) / (to - from);
      from = to;
      yield;
    }
  }
}
