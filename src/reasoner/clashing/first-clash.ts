import { demand } from '../../compiler/deferrals.js';
import type { Plan } from '../../compiler/plan.js';
import { atomOver } from '../../compiler/rewriting.js';
import type { Budget } from '../../engine/budget.js';
import { Evaluator } from '../../engine/evaluator.js';
import type { Database } from '../../engine/storage/database.js';
import { computes, isNegation } from '../../logic/atom.js';
import { type Goal } from '../../logic/program.js';
import { matchGoal } from '../../match/match.js';
import { withoutHelpers } from '../clash-helpers.js';
import type { Clash } from '../results.js';
import type { Scope } from '../scope.js';
import { instanceOf } from './instance.js';

/** A scope, with what it takes to run a few steps beside its rules. */
type Model = Scope & { readonly plan: Plan; readonly database: Database };

/** A constraint that has fired, with facts that fire it. */
export async function firstClash(model: Model, budget: Budget): Promise<Clash | undefined> {
  const rule = model.plan.constraints.find(({ raised }) =>
    model.database.hasRows(raised.predicate),
  )?.rule;
  if (rule === undefined) return undefined;
  const near = rule.body.some((part) => isNegation(part) || computes(part))
    ? undefined
    : await instanceNearby(model, rule.body, budget);
  const facts =
    near ??
    instanceOf(
      model.dictionary,
      rule.body,
      await model.tentatively(() => model.match(rule.body, budget)),
    );
  return {
    rule,
    facts: await withoutHelpers(facts, model.program.rules, (body) =>
      instanceNearby(model, body, budget),
    ),
  };
}

/** The facts of a clash are mostly stored already, or one step from those that are, and then the rest of the evaluation can be spared. */
async function instanceNearby(model: Model, body: Goal, budget: Budget): Promise<Goal | undefined> {
  const stored = async (): Promise<Map<string, number> | undefined> =>
    (await matchGoal(model.database, body, budget)).witness;
  const demanded = async (): Promise<Map<string, number> | undefined> => {
    const evaluator = new Evaluator(model.database, { calculator: model.calculator });
    evaluator.add(demand(model.plan, { head: [atomOver('#goal', [])], body }));
    await evaluator.run(budget);
    return stored();
  };
  const bindings = (await stored()) ?? (await model.tentatively(demanded));
  return bindings && instanceOf(model.dictionary, body, bindings);
}
