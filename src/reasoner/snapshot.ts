import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import type { Reasoner } from './reasoner.js';

/** The input as it was at one time, for answers that are worked out while they are read. */
export interface Snapshot {
  /** Runs `work` with a reasoner over that input. It does not change until the work ends. */
  use<T>(budget: Budget, work: (reasoner: Reasoner) => Promise<T>): Promise<T>;
}

/** For a reasoner whose input does not change. */
export function unchanging(reasoner: Reasoner): Snapshot {
  return { use: (_budget, work) => work(reasoner) };
}

/** Keeps what `make` gives for a reasoner, for as long as its input is the same. */
export function perInput<T>(make: (reasoner: Reasoner) => T): (reasoner: Reasoner) => T {
  const kept = new WeakMap<Problem, WeakMap<Reasoner, T>>();
  return (reasoner) => {
    const byReasoner = kept.get(reasoner.problem) ?? new WeakMap<Reasoner, T>();
    kept.set(reasoner.problem, byReasoner);
    if (!byReasoner.has(reasoner)) byReasoner.set(reasoner, make(reasoner));
    return byReasoner.get(reasoner)!;
  };
}
