import type { Tally } from '../engine/evaluator.js';
import type { Statistics } from './results.js';

type Phase = keyof Statistics['milliseconds'];

/** Adds up the statistics of one reasoner. */
export class Meter implements Statistics, Tally {
  readonly milliseconds = { embedding: 0, compiling: 0, evaluating: 0, matching: 0 };
  readonly factsByRule = new Map<string, number>();
  facts = 0;
  rounds = 0;
  models = 0;
  width?: number;

  timeNow<T>(phase: Phase, work: () => T): T {
    const start = performance.now();
    const result = work();
    this.milliseconds[phase] += performance.now() - start;
    return result;
  }

  async time<T>(phase: Phase, work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    try {
      return await work();
    } finally {
      this.milliseconds[phase] += performance.now() - start;
    }
  }
}
