import type { Budget } from '../engine/budget.js';
import { LimitError } from '../logic/errors.js';
import type { Reasoner } from '../reasoner/reasoner.js';

/** A closure that is not quadratic stays within this many facts for each given one, and this many more. */
const FACTS_PER_INPUT_FACT = 8;
const SPARE_FACTS = 1 << 20;

/** Does work that there is a way around. Gives undefined if it needs far more facts than the input has. */
export async function attempt<T>(
  { problem }: Reasoner,
  budget: Budget,
  work: (budget: Budget) => Promise<T>,
): Promise<T | undefined> {
  const given = [problem.graph.triples, ...(problem.tables?.values() ?? [])].reduce(
    (count, { size }) => count + size,
    0,
  );
  try {
    return await work(budget.capped(FACTS_PER_INPUT_FACT * given + SPARE_FACTS));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    budget.check();
    return undefined;
  }
}
