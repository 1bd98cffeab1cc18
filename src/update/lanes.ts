import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { unchanging, type Snapshot } from '../reasoner/snapshot.js';
import { Turns } from '../reasoner/turns.js';
import { latch, type Timeline } from './timeline.js';

/** `reasoner` says what the input is until the query first waits. All reasoning goes through `snapshot`. */
export type Query<T> = (reasoner: Reasoner, snapshot: Snapshot, budget: Budget) => Promise<T>;

/** Ends a question on the shared reasoner, so that it is asked again on a spare one. */
class GiveWay extends Error {}

/**
 * Keeps the calls of many clients from holding each other up. A reasoner does one thing at a time,
 * and all calls start on the shared one. A query that keeps others waiting for longer than
 * `patience` milliseconds moves to a spare reasoner over the same input. So does a query that
 * waits for an update which takes that long: it reads the input from before that update.
 */
export class Lanes {
  private readonly turns = new Turns();
  /** The calls that have the shared reasoner, or wait for it. */
  private users = 0;
  /** While an update takes too long: the input before it. */
  private beforeSlowUpdate: Problem | undefined;
  private readonly waitingQueries = new Set<(problem: Problem) => void>();

  constructor(
    private readonly shared: Reasoner,
    private readonly timeline: Timeline,
    private readonly patience: number,
  ) {}

  /** Runs `work` with the shared reasoner to itself. */
  update<T>(budget: Budget, work: () => Promise<T>): Promise<T> {
    const watched = async (): Promise<T> => {
      const { problem } = this.shared;
      const timer = setTimeout(() => {
        this.beforeSlowUpdate = problem;
        for (const divert of this.waitingQueries) divert(problem);
      }, this.patience);
      try {
        return await work();
      } finally {
        clearTimeout(timer);
        this.beforeSlowUpdate = undefined;
      }
    };
    return this.counted(() => this.timeline.change(budget, async () => {}, watched));
  }

  /** The query sees every update that had ended when it came, and no part of any other. */
  async query<T>(budget: Budget, query: Query<T>): Promise<T> {
    const snapshot = this.timeline.snapshot();
    const [released, release] = latch();
    let divert!: (problem: Problem) => void;
    try {
      const earlier =
        this.beforeSlowUpdate ??
        (await new Promise<Problem | undefined>((begin, fail) => {
          this.waitingQueries.add((divert = begin));
          // Later updates wait until this is released.
          snapshot.use(budget, () => (begin(undefined), released)).catch(fail);
        }).finally(() => this.waitingQueries.delete(divert)));
      if (earlier === undefined) return await this.startShared(snapshot, release, budget, query);
      release();
      const spare = this.timeline.spareFor(earlier);
      return await query(spare, unchanging(spare), budget);
    } finally {
      release();
    }
  }

  private async startShared<T>(
    snapshot: Snapshot,
    admitUpdates: () => void,
    limits: Budget,
    query: Query<T>,
  ): Promise<T> {
    const { shared, patience } = this;
    const { problem } = shared;
    let spare: Reasoner | undefined;
    let turnEnd = Infinity;
    const budget = limits.watched(() => {
      if (this.users > 1 && performance.now() > turnEnd) throw new GiveWay();
    });
    // After an update the query would need a spare reasoner, so a quick one is let finish first.
    // Waiting for a turn does not count as its time.
    let updatesAt = performance.now() + patience;
    let timer = setTimeout(admitUpdates, patience);
    const inTurn = <Result>(work: (reasoner: Reasoner) => Promise<Result>): Promise<Result> => {
      const queuedAt = performance.now();
      clearTimeout(timer);
      return this.turns.take(budget, () => {
        const now = performance.now();
        timer = setTimeout(admitUpdates, Math.max(0, (updatesAt += now - queuedAt) - now));
        turnEnd = now + patience;
        return work(shared).finally(() => (turnEnd = Infinity));
      });
    };
    const use: Snapshot['use'] = async (_budget, work) => {
      if (spare !== undefined) return work(spare);
      try {
        return await snapshot.use(budget, (reasoner) =>
          reasoner === shared ? this.counted(() => inTurn(work)) : work(reasoner),
        );
      } catch (error) {
        if (!(error instanceof GiveWay)) throw error;
        return work((spare = this.timeline.spareFor(problem)));
      }
    };
    try {
      return await query(shared, { use }, budget);
    } finally {
      clearTimeout(timer);
    }
  }

  private counted<T>(call: () => Promise<T>): Promise<T> {
    this.users++;
    return call().finally(() => this.users--);
  }
}
