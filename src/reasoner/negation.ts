import type { Budget } from '../engine/budget.js';
import { mapTerms, variablesOf } from '../logic/atom.js';
import { inputError, LimitError } from '../logic/errors.js';
import { abbreviator, withStandardPrefixes } from '../logic/prefixes.js';
import { ruleName } from '../logic/rule.js';
import { constant, isVariable } from '../logic/term.js';
import { printCondition } from '../parser/print.js';
import { Chase } from './chase/chase.js';
import type { Workspace } from './workspace.js';

/** Refuses the program if a negated atom that a rule relied on has become true. */
function recheckNegations({ database, plan, embedding }: Workspace): void {
  for (const { rule, negated, present, relied } of plan.reliances) {
    const [reliedRows, presentRows] = [relied, present].map(({ predicate, args }) =>
      database.relation(predicate, args.length),
    );
    for (let row = 0; row < reliedRows.size; row++) {
      const start = row * reliedRows.arity;
      if (presentRows.find(reliedRows.rows, start) < 0) continue;
      const names = [...variablesOf([relied])];
      const instance = mapTerms(negated, (term) =>
        isVariable(term) && names.includes(term.name)
          ? constant(database.dictionary.text(reliedRows.rows[start + names.indexOf(term.name)]))
          : term,
      );
      const shown = printCondition(
        instance,
        abbreviator(withStandardPrefixes(embedding.program.prefixes)),
      );
      throw inputError(
        `rule ${ruleName(rule)} took ${shown} to be false, but that follows from what was derived afterwards`,
        {
          ...rule.location,
          hint: 'a schema triple may make the negated atom depend on a rule with `not`',
        },
      );
    }
  }
}

/** Evaluates the rules with `not`, level by level, on a saturated workspace. `exists` rules fire last within each level. */
export async function evaluateLevels(workspace: Workspace, budget: Budget): Promise<void> {
  if (workspace.level === workspace.plan.levels) return;
  for (;;) {
    const chase = new Chase(workspace);
    await chase.deepen(Infinity, budget, true);
    if (!chase.ended) throw new LimitError(`${chase.bound}, and negation needs a finished model`);
    if (workspace.level === workspace.plan.levels) break;
    workspace.raiseLevel();
    await workspace.saturate(budget);
  }
  recheckNegations(workspace);
}
