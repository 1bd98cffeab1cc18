import { expansion } from '../../compiler/deferrals.js';
import { FOREST } from '../../compiler/passes/defer-equality.js';
import type { Plan, Step } from '../../compiler/plan.js';
import type { Budget } from '../../engine/budget.js';
import { Evaluator } from '../../engine/evaluator.js';
import type { Database } from '../../engine/storage/database.js';
import { positiveAtoms } from '../../logic/rule.js';
import { hasLiteralSubject } from './legal-demand.js';
import type { Meter } from '../meter.js';

/** Stores every implicit fact of a predicate. The rules must not run again before a rollback. */
export async function expand(
  {
    plan,
    database,
    meter,
  }: { readonly plan: Plan; readonly database: Database; readonly meter: Meter },
  predicate: string,
  legal: boolean,
  budget: Budget,
): Promise<void> {
  // An integer lies in a dozen datatypes. Only through an equal term could that be legal RDF.
  const isUnwanted = (step: Step): boolean =>
    legal && hasLiteralSubject(step) && !database.hasRows(FOREST);
  for (const stage of expansion(plan, predicate, isUnwanted)) {
    const evaluator = new Evaluator(database, { tally: meter });
    evaluator.settle();
    // A step that cannot fire would still scan the model for its views.
    const written = new Set(stage.map(({ head }) => head[0].predicate));
    const mayFire = (step: Step): boolean =>
      positiveAtoms(step).every(
        (read) => written.has(read.predicate) || database.hasRows(read.predicate),
      );
    evaluator.add(stage.filter(mayFire));
    await meter.time('evaluating', () => evaluator.run(budget));
  }
}
