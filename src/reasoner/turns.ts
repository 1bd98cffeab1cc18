import type { Budget } from '../engine/budget.js';

/** How often a call that waits checks its limits. */
const WATCH_MILLISECONDS = 40;

function waitWithin(earlier: Promise<void>, budget: Budget): Promise<void> {
  let timer: ReturnType<typeof setInterval>;
  return new Promise<void>((resume, reject) => {
    timer = setInterval(
      () =>
        Promise.resolve()
          .then(() => budget.check())
          .catch(reject),
      WATCH_MILLISECONDS,
    );
    earlier.then(resume, reject);
  }).finally(() => clearInterval(timer));
}

/** Runs calls one at a time, in order. One that waits behind a long call still ends at its own signal or time limit. */
export class Turns {
  /** Resolves once every call so far has ended. */
  private last = Promise.resolve();
  private unfinished = 0;

  take<T>(budget: Budget, work: () => Promise<T>): Promise<T> {
    const earlier = this.last;
    const result = (this.unfinished++ === 0 ? earlier : waitWithin(earlier, budget))
      .then(work)
      .finally(() => this.unfinished--);
    this.last = Promise.allSettled([earlier, result]).then(() => undefined);
    return result;
  }
}
