import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { Snapshot } from '../reasoner/snapshot.js';

/** The time between two updates. */
interface Moment {
  /** How many updates were asked for before it. */
  readonly serial: number;
  /** Resolves once they have all ended. */
  readonly begun: Promise<void>;
  /** From then on. */
  problem?: Problem;
}

/** Work that needs the reasoner to stay at a moment. */
interface Use {
  readonly serial: number;
  readonly ended: Promise<void>;
}

export function latch(): [opened: Promise<void>, open: () => void] {
  let open = (): void => {};
  return [new Promise<void>((resolve) => (open = resolve)), () => open()];
}

/**
 * Gives each call the input that the updates before it have left. Questions run side by side, and
 * an update alone. It does not wait for answers to be read: a reader that needs to reason again
 * after an update gets a reasoner of its own, over the earlier input.
 */
export class Timeline {
  private latest: Moment;
  private readonly uses = new Set<Use>();
  private changing: Promise<void> | undefined;
  private readonly spares = new WeakMap<Problem, Reasoner>();

  constructor(private readonly reasoner: Reasoner) {
    this.latest = { serial: 0, begun: Promise.resolve(), problem: reasoner.problem };
  }

  /** The input after the updates that have been asked for so far. */
  snapshot(): Snapshot {
    const moment = this.latest;
    return { use: (budget, work) => this.use(moment, budget, work) };
  }

  /** Runs `work` after the earlier updates, and before the later ones. */
  ask<T>(budget: Budget, work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    const snapshot = this.snapshot();
    return snapshot.use(budget, () => work(snapshot));
  }

  /**
   * Runs `read` after the earlier updates, while earlier answers can still be read from the
   * reasoner. Then runs `work` with the reasoner to itself.
   */
  async change<Given, T>(
    budget: Budget,
    read: () => Promise<Given>,
    work: (given: Given) => Promise<T>,
  ): Promise<T> {
    const before = this.latest;
    const [begun, begin] = latch();
    const after: Moment = (this.latest = { serial: before.serial + 1, begun });
    try {
      await budget.wait(before.begun);
      const given = await read();
      for (let use; (use = this.useBefore(after));) await budget.wait(use.ended);
      const [changing, end] = latch();
      this.changing = changing;
      try {
        return await work(given);
      } finally {
        this.changing = undefined;
        end();
      }
    } finally {
      void before.begun.then(() => {
        after.problem = this.reasoner.problem;
        begin();
      });
    }
  }

  /** A reasoner over this input that no update changes. */
  spareFor(problem: Problem): Reasoner {
    if (!this.spares.has(problem)) this.spares.set(problem, new Reasoner(problem));
    return this.spares.get(problem)!;
  }

  private useBefore({ serial }: Moment): Use | undefined {
    for (const use of this.uses) if (use.serial < serial) return use;
    return undefined;
  }

  private async use<T>(
    moment: Moment,
    budget: Budget,
    work: (reasoner: Reasoner) => Promise<T>,
  ): Promise<T> {
    const [ended, end] = latch();
    const use = { serial: moment.serial, ended };
    this.uses.add(use);
    try {
      if (moment.problem === undefined) await budget.wait(moment.begun);
      while (this.changing !== undefined) await budget.wait(this.changing);
      if (moment.problem === this.reasoner.problem) return await work(this.reasoner);
    } finally {
      this.uses.delete(use);
      end();
    }
    return work(this.spareFor(moment.problem!));
  }
}
