import type { Budget } from '../engine/budget.js';
import { inputError, LimitError } from '../logic/errors.js';
import { abbreviator, withStandardPrefixes } from '../logic/prefixes.js';
import { ruleName } from '../logic/rule.js';
import { printCondition } from '../parser/print.js';
import { isLate } from './aggregates/fold.js';
import { Chase } from './chase/chase.js';
import type { Workspace } from './workspace.js';

/** Refuses the program if a negated atom that a rule relied on has become true. */
function recheckNegations(workspace: Workspace): void {
  const overturned = workspace.overturned();
  if (overturned === undefined) return;
  const { rule, fact } = overturned;
  const shown = printCondition(fact, abbreviator(withStandardPrefixes(workspace.program.prefixes)));
  throw inputError(
    `rule ${ruleName(rule)} took ${shown} to be false, but that follows from what was derived afterwards`,
    {
      ...rule.location,
      hint: 'a schema triple may make the negated atom depend on a rule with `not`',
    },
  );
}

/** Refuses the program if what was derived after a fold would give another result. */
async function recheckAggregates(workspace: Workspace, budget: Budget): Promise<void> {
  const outdated = await workspace.outdated(budget);
  if (outdated === undefined) return;
  const { rule, aggregate } = outdated;
  throw inputError(
    `rule ${ruleName(rule)} worked out a $${aggregate.name} that is changed by what was derived afterwards`,
    { ...rule.location, hint: 'a schema triple may make the aggregate depend on its own rule' },
  );
}

/** Whether no level would have read anything else, had it known what was derived after it. */
export function levelsStand({ plan, embedding, database, negatedSizes }: Workspace): boolean {
  return (
    [...negatedSizes].every(([name, size]) => (database.find(name)?.size ?? 0) === size) &&
    !plan.aggregations.some((aggregation) => isLate(embedding, aggregation))
  );
}

/** Evaluates the rules with `not`, level by level, on a saturated workspace. `exists` rules fire last within each level. */
export async function evaluateLevels(workspace: Workspace, budget: Budget): Promise<void> {
  if (workspace.level === workspace.plan.levels || workspace.isCutShort) return;
  workspace.allow(Infinity);
  for (;;) {
    const chase = new Chase(workspace);
    await chase.deepen(Infinity, budget, true);
    if (!chase.ended) throw new LimitError(`${chase.bound}, and negation needs a finished model`);
    if (workspace.level === workspace.plan.levels) break;
    workspace.raiseLevel();
    await workspace.saturate(budget);
  }
  recheckNegations(workspace);
  await recheckAggregates(workspace, budget);
}
