import { LimitError } from '../logic/errors.js';
import { SOLO, type Team } from './sets/team.js';

export const DEFAULT_MAX_FACTS = 100_000_000;

/** How long work may hold the event loop. */
const SLICE_MILLISECONDS = 40;
/** setTimeout takes no longer delay. */
const LONGEST_DELAY = 2 ** 31 - 1;

export interface Progress {
  readonly phase: 'loading' | 'evaluating' | 'matching' | 'writing';
  /** Triples read or written, or facts held, so far. */
  readonly facts: number;
}

export interface Limits {
  readonly signal?: AbortSignal;
  /** In seconds. */
  readonly timeout?: number;
  /** The most facts that a model may hold: those of the input, the derived ones, and the engine's own. */
  readonly maxFacts?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** The threads to use. Left out, only the caller's. */
  readonly team?: Team;
}

const nextTurn: (resume: () => void) => unknown =
  typeof setImmediate === 'function' ? setImmediate : (resume) => setTimeout(resume);

/** The limits of one call. Long loops do `if (budget.due) await budget.pause(...)` every few thousand steps. */
export class Budget {
  readonly maxFacts: number;
  private readonly deadline: number;
  private sliceEnd: number;

  constructor(private readonly limits: Limits = {}) {
    const now = performance.now();
    this.maxFacts = limits.maxFacts ?? DEFAULT_MAX_FACTS;
    this.deadline = now + (limits.timeout ?? Infinity) * 1000;
    this.sliceEnd = Math.min(now + SLICE_MILLISECONDS, this.deadline);
  }

  get team(): Team {
    return this.limits.team ?? SOLO;
  }

  get due(): boolean {
    return performance.now() >= this.sliceEnd;
  }

  /** Throws the signal's reason, or a LimitError once the time is up. */
  check(): void {
    this.limits.signal?.throwIfAborted();
    if (performance.now() >= this.deadline) throw this.timeUp();
  }

  /** Waits for something outside, such as a pipe, but not past the signal or the time limit. */
  wait<T>(event: Promise<T>): Promise<T> {
    const { signal } = this.limits;
    const delay = Math.max(0, this.deadline - performance.now());
    if (signal === undefined && delay > LONGEST_DELAY) return event;
    return new Promise((resolve, reject) => {
      const settle =
        <Value>(how: (value: Value) => void) =>
        (value: Value): void => {
          clearTimeout(timer);
          signal?.removeEventListener('abort', abort);
          how(value);
        };
      const fail = settle(reject);
      const abort = (): void => fail(signal?.reason);
      const timer =
        delay > LONGEST_DELAY ? undefined : setTimeout(() => fail(this.timeUp()), delay);
      signal?.addEventListener('abort', abort);
      Promise.resolve(event).then(settle<T>(resolve), fail);
      if (signal?.aborted) abort();
    });
  }

  private timeUp(): LimitError {
    return new LimitError(`the time limit of ${this.limits.timeout} s was reached (--timeout)`);
  }

  checkFacts(count: number): void {
    if (count > this.maxFacts)
      throw new LimitError(`the limit of ${this.maxFacts} facts was reached (--max-facts)`);
  }

  /** For work that is given up once the model holds so many facts. The other limits stay. */
  capped(maxFacts: number): Budget {
    return Object.assign(
      new Budget({ ...this.limits, maxFacts: Math.min(maxFacts, this.maxFacts) }),
      {
        deadline: this.deadline,
      },
    );
  }

  /** For work that is given up after so many seconds. The other limits stay. */
  lasting(seconds: number): Budget {
    const deadline = Math.min(this.deadline, performance.now() + 1000 * seconds);
    return Object.assign(new Budget(this.limits), { deadline });
  }

  /** For work that `watch` may end at any pause, by throwing. The other limits stay. */
  watched(watch: () => void): Budget {
    const onProgress = (progress: Progress): void => {
      this.limits.onProgress?.(progress);
      watch();
    };
    return Object.assign(new Budget({ ...this.limits, onProgress }), { deadline: this.deadline });
  }

  /** Reports progress and lets the event loop run. */
  async pause(phase: Progress['phase'], facts: number): Promise<void> {
    this.limits.onProgress?.({ phase, facts });
    await new Promise<void>((resume) => nextTurn(resume));
    this.check();
    this.sliceEnd = Math.min(performance.now() + SLICE_MILLISECONDS, this.deadline);
  }
}
