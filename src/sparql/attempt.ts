import { Budget, type Progress } from '../engine/budget.js';
import { LimitError } from '../logic/errors.js';
import type { Reasoner } from '../reasoner/reasoner.js';

/** A closure that is not quadratic stays well within this many facts for each given one, and this many more. */
const FACTS_PER_INPUT_FACT = 8;
const SPARE_FACTS = 1 << 20;

/** The time and the signal of another budget, with fewer facts. */
class Allowance extends Budget {
  constructor(
    private readonly whole: Budget,
    maxFacts: number,
  ) {
    super({ maxFacts });
  }

  override get due(): boolean {
    return this.whole.due;
  }

  override check(): void {
    this.whole.check();
  }

  override pause(phase: Progress['phase'], facts: number): Promise<void> {
    return this.whole.pause(phase, facts);
  }
}

/** Does work that there is a way around. Gives undefined if it needs far more facts than the input has. */
export async function attempt<T>({ problem }: Reasoner, budget: Budget, work: (budget: Budget) => Promise<T>): Promise<T | undefined> {
  const given = [problem.graph.triples, ...(problem.tables?.values() ?? [])].reduce((count, { size }) => count + size, 0);
  try {
    return await work(new Allowance(budget, Math.min(budget.maxFacts, FACTS_PER_INPUT_FACT * given + SPARE_FACTS)));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    budget.check();
    return undefined;
  }
}
