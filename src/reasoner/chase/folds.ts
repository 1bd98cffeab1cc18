// Ways to end an endless chase by reusing witnesses. However they are reused, the result is a model of the rules,
// so a fold needs no proof. It only has to be lucky enough to have no clash and no match of the goal.
import { mix } from '../../engine/storage/arrays.js';
import { Relation } from '../../engine/storage/relation.js';
import type { Scope } from '../scope.js';

/** Beyond the first number of witnesses a fine fold heeds only its period, and beyond the second not even that. */
const [MOST_BY_FACTS, MOST_BY_PERIOD] = [2048, 8192];

/** Tells what a term that the chase made looks like. Instances of a rule whose terms look alike share their witnesses. */
export interface Fold {
  /** Called before each step of the chase. */
  prepare(): void;
  look(term: number, witnesses: number): string;
}

/** All made terms look alike. */
export const COARSE_FOLD: Fold = { prepare: () => undefined, look: () => '*' };

/**
 * Terms look alike if the same facts hold of them, as in the blocking of a tableau, and they are a multiple of `period` steps apart.
 * That keeps apart what must not be merged, and closes no cycle shorter than `period`.
 */
export class FineFold implements Fold {
  private readonly read: number[];
  /** Rows (term, hash of a fact about it in which no made term is named), and by term the sum of those hashes. */
  private readonly traits = new Relation('traits', 2);
  private readonly sums = new Map<number, number>();
  private steps = 0;

  /** No fact within `start` holds a made term. */
  constructor(
    private readonly scope: Scope,
    start: readonly number[],
    private readonly isMade: (term: number) => boolean,
    private readonly period: number,
  ) {
    this.read = [...start];
  }

  prepare(): void {
    this.steps++;
    for (const [serial, { name, rows, arity, size }] of [...this.scope.relations].entries()) {
      if (name.startsWith('#')) continue;
      for (let row = this.read[serial] ?? 0; row < size; row++)
        this.note(serial, rows.subarray(row * arity, (row + 1) * arity));
      this.read[serial] = size;
    }
  }

  look(term: number, witnesses: number): string {
    if (witnesses >= MOST_BY_PERIOD) return '*';
    return `*${this.steps % this.period} ${witnesses < MOST_BY_FACTS ? this.sums.get(term) : ''}`;
  }

  private note(relation: number, fact: Int32Array): void {
    for (const term of fact) {
      if (!this.isMade(term)) continue;
      const trait = fact.reduce(
        (hash, other) => mix(hash, other === term ? -2 : this.isMade(other) ? -3 : other),
        relation,
      );
      if (this.traits.add([term, trait]))
        this.sums.set(term, ((this.sums.get(term) ?? 0) + trait) | 0);
    }
  }
}
