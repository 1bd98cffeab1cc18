// An instance of a constraint is a value for each of its variables under which its body holds.
import { atomOver } from '../compiler/rewriting.js';
import type { Budget } from '../engine/budget.js';
import { boundVariables, type Atom } from '../logic/atom.js';
import { groupBy } from '../logic/collections.js';
import type { Rule } from '../logic/rule.js';
import { everyRow } from '../reasoner/question.js';
import { rowsIn } from '../reasoner/listing/rows.js';
import type { Scope } from '../reasoner/scope.js';
import { FOREST } from '../compiler/passes/defer-equality.js';

export interface Instance {
  /** The constraint's place in the plan. */
  readonly serial: number;
  /** In the order of `variablesIn`. */
  readonly values: readonly number[];
}

/** So many instances that differ only by equal terms are all kept. */
const MOST_RESTATEMENTS = 100;

export const variablesIn = ({ body }: Rule): string[] => [...boundVariables(body)];

/** A head for a constraint, whose rows are then its instances. */
export const instanceAtom = (constraint: Rule, serial: number): Atom =>
  atomOver(`#instance${serial}`, variablesIn(constraint));

/** Whether reasoning made the term up. Another run may give it another name. */
export const isMadeUp = ({ dictionary }: Scope, term: number): boolean =>
  dictionary.isBlank(term) && dictionary.text(term).startsWith('_:g1_');

/** The instances in a saturated scope. Their facts stay stored, so that a proof finds them. */
export async function allInstances(scope: Scope, budget: Budget): Promise<Instance[]> {
  const found: Instance[] = [];
  for (const [serial, { rule, raised }] of scope.plan.constraints.entries()) {
    if (scope.stored(raised.predicate, 0).size === 0) continue;
    const variables = variablesIn(rule);
    scope.supply([{ head: [instanceAtom(rule, serial)], body: rule.body }]);
    await scope.demand(rule.body, variables, budget);
    const rows = await scope.tentatively(async () =>
      rowsIn(await scope.rows(everyRow(rule.body, variables, budget))),
    );
    for (const row of rows) found.push({ serial, values: Array.from(row) });
  }
  return found;
}

/** Union-find over terms. */
class Partition {
  private readonly parents = new Map<number, number>();

  rootOf(term: number): number {
    let root = term;
    while (this.parents.has(root)) root = this.parents.get(root)!;
    for (let at = term; at !== root;) {
      const next = this.parents.get(at)!;
      this.parents.set(at, root);
      at = next;
    }
    return root;
  }

  /** Whether they were apart. */
  join(left: number, right: number): boolean {
    const [from, to] = [this.rootOf(left), this.rootOf(right)];
    if (from !== to) this.parents.set(from, to);
    return from !== to;
  }
}

/**
 * A class of n equal terms can give n² instances of one mistake. Of so many, this keeps each that
 * connects terms which no earlier one does, so every term is still in some.
 */
export function withoutRestatements<T extends Instance>(scope: Scope, instances: T[]): T[] {
  if (scope.plan.equality === undefined || instances.length <= MOST_RESTATEMENTS) return instances;
  const equals = new Partition();
  for (const [child, parent] of rowsIn(scope.stored(FOREST, 3))) equals.join(child, parent);
  const dropped = new Set<T>();
  const groups = groupBy(
    instances,
    ({ serial, values }) => `${serial} ${values.map((term) => equals.rootOf(term))}`,
  );
  for (const group of groups.values()) {
    if (group.length <= MOST_RESTATEMENTS) continue;
    const connected = new Partition();
    for (const instance of group) {
      const joins = instance.values.filter((term) => connected.join(term, instance.values[0]));
      if (joins.length === 0 && instance !== group[0]) dropped.add(instance);
    }
  }
  return instances.filter((instance) => !dropped.has(instance));
}
