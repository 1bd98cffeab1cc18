import { hasDatatypes } from '../datatypes/recognized.js';
import type { Problem } from '../embedding/problem.js';
import { Budget, type Limits } from '../engine/budget.js';
import type { Table } from '../engine/storage/table.js';
import { LimitError, type Report } from '../logic/errors.js';
import type { Goal } from '../logic/program.js';
import { ClosureUnion, type Differences } from './closures.js';
import { sharedIds } from './values.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { Consistency, Entailment, Statistics } from '../reasoner/results.js';

export type { Differences };

export interface CompareOptions {
  /** Left out, each program's own `?-` line serves; without that, the verdict is on consistency. */
  readonly goal?: Goal;
  /** Leaves the clutter out of every closure. */
  readonly trim?: boolean;
  /** The time is for all the regimes together, the facts for each. */
  readonly limits?: Limits;
  readonly report?: Report;
}

export interface RegimeResult {
  readonly result: Entailment | Consistency;
  /** The size of the legal closure, despite any clash. Null after a limit: the regime then has no part in the differences. */
  readonly triples: number | null;
  /** Why the closure may lack triples, or is missing. */
  readonly incomplete?: string;
  readonly statistics: Statistics;
}

export interface Comparison {
  /** In the order of the problems, by which `differences` numbers the regimes. */
  readonly results: readonly RegimeResult[];
  readonly differences: Differences;
}

/** The list of datatypes is for the regimes that have datatypes. */
export function applicable(problem: Problem): Problem {
  return hasDatatypes(problem.program)
    ? problem
    : { ...problem, datatypes: undefined, customDatatypes: undefined };
}

interface Column extends RegimeResult {
  readonly table?: Table;
  readonly trimmed?: Table;
}

async function runRegime(
  problem: Problem,
  { goal = problem.program.goal, trim, report }: CompareOptions,
  budget: Budget,
): Promise<Column> {
  const reasoner = new Reasoner(problem, report);
  const result =
    goal === undefined ? await reasoner.check(budget) : await reasoner.entails(goal, budget);
  try {
    const { table, consistent, clash, incomplete } = await reasoner.closure(
      { despiteClashes: true },
      budget,
    );
    const trimmed = trim
      ? (await reasoner.closure({ trim, despiteClashes: true }, budget)).table
      : undefined;
    const known = {
      ...result,
      consistent: result.consistent ?? consistent,
      clash: result.clash ?? clash,
    };
    return {
      result: known,
      triples: (trimmed ?? table).size,
      incomplete,
      statistics: reasoner.statistics,
      table,
      trimmed,
    };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return { result, triples: null, incomplete: error.message, statistics: reasoner.statistics };
  }
}

/**
 * Runs problems that share one graph, holding one model at a time. Each gets an even share of the time that is left,
 * so none can starve the others, and one that ran out tries again if they left it more.
 */
export async function compareRegimes(
  given: readonly Problem[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const problems = given.map(applicable);
  const { limits = {} } = options;
  const end = performance.now() + 1000 * (limits.timeout ?? Infinity);
  const untimed = new Budget({ ...limits, timeout: undefined });
  const union = new ClosureUnion(problems[0].graph.dictionary);
  const ids = sharedIds(problems);
  const results: RegimeResult[] = [];
  const queue = problems.map((_, regime) => ({ regime, had: -1 }));
  for (let turn = queue.shift(); turn !== undefined; turn = queue.shift()) {
    const { regime, had } = turn;
    const started = performance.now();
    const sharers = 1 + queue.filter((other) => had >= 0 || other.had < 0).length;
    const share = Math.max(0, Math.floor((end - started) / sharers));
    if (share <= had) continue;
    const { table, trimmed, ...result } = await runRegime(
      problems[regime],
      options,
      new Budget({ ...limits, timeout: share / 1000 }),
    );
    if (table !== undefined) await union.add(regime, table, trimmed, ids[regime], untimed);
    else if (had < 0 && performance.now() - started >= share) queue.push({ regime, had: share });
    results[regime] = result;
  }
  return { results, differences: await union.differences(untimed) };
}
