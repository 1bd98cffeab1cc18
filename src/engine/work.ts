import type { Budget, Progress } from './budget.js';

/** A computation that yields after each slice, so that it can be paused, or raced against another. */
export type Work<T = void> = Generator<void, T, void>;

/** About how many elementary steps make a slice. */
export const SLICE = 2048;

export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Gives the work up, with undefined, after so many slices. */
export function* limited<T>(
  work: Work<T>,
  slices: number,
): Work<{ readonly value: T } | undefined> {
  for (let slice = 0; slice <= slices; slice++) {
    const step = work.next();
    if (step.done) return step;
    yield;
  }
  return undefined;
}

/** Does the work, and pauses between slices when that is due. `facts` is for the progress reports. */
export async function finishPausing<T>(
  work: Work<T>,
  budget: Budget,
  phase: Progress['phase'],
  facts: () => number,
): Promise<T> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (budget.due) await budget.pause(phase, facts());
  }
}

/** The same for a match, which derives no facts. */
export async function finishWithin<T>(work: Work<T>, budget: Budget, facts: number): Promise<T> {
  budget.check();
  return finishPausing(work, budget, 'matching', () => facts);
}
