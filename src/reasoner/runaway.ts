// Rules that make terms may never end. Where a limit ends them, its message says which rule to look at.
import type { Tally } from '../engine/evaluator.js';
import { LimitError } from '../logic/errors.js';

/**
 * Runs `work`. A limit that ends it names the busiest of the rules `makers`, if that one has
 * derived more facts meanwhile than the input has.
 */
export async function namingRunaway(
  makers: readonly string[],
  { factsByRule }: Tally,
  inputSize: number,
  work: () => Promise<void>,
): Promise<void> {
  const counts = (): number[] => makers.map((name) => factsByRule.get(name) ?? 0);
  const before = counts();
  try {
    await work();
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const made = counts().map((count, place) => count - before[place]);
    const most = made.reduce((left, right) => Math.max(left, right), 0);
    if (most <= inputSize) throw error;
    const name = makers[made.indexOf(most)];
    throw new LimitError(`${error.message}, while rule ${name} kept making new terms`);
  }
}
