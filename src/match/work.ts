import type { Budget } from '../engine/budget.js';

/** A computation that yields after each slice, so that it can be paused, or raced against another. */
export type Work<T> = Generator<void, T, void>;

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

export async function finishWithin<T>(work: Work<T>, budget: Budget, facts: number): Promise<T> {
  budget.check();
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (budget.due) await budget.pause('matching', facts);
  }
}
