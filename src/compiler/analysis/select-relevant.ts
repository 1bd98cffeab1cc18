import type { ProcedureSpec } from '../../engine/procedures.js';
import { atom, atomsIn, type Atom } from '../../logic/atom.js';
import { groupBy } from '../../logic/collections.js';
import { mayUnify } from '../../logic/substitution.js';
import type { Step } from '../plan.js';
import { freshVariables } from '../rewriting.js';

/** Sifting is quadratic, so more writers of one predicate than this are taken together. */
const MOST_TOLD_APART = 256;

export type Unit = Step | ProcedureSpec;

export function anyRowOf({
  predicate,
  arity,
}: {
  readonly predicate: string;
  readonly arity: number;
}): Atom {
  return atom(predicate, ...freshVariables('any', arity));
}

export function atomsRead(unit: Unit): Atom[] {
  if ('kind' in unit) return [anyRowOf(unit.input)];
  return atomsIn(unit.unless ? [...unit.body, unit.unless] : unit.body);
}

/** The units that have not run yet, by the predicate they write. */
export type Dormant = ReadonlyMap<string, readonly Unit[]>;

export function allDormant(units: readonly Unit[]): Dormant {
  return groupBy(units, (unit) => ('kind' in unit ? unit.output : unit.head[0]).predicate);
}

/** Splits off the units that can contribute to a fact of one of these forms. */
export function selectRelevant(
  dormant: Dormant,
  wanted: readonly Atom[],
): { selected: Unit[]; dormant: Dormant } {
  const rest = new Map(dormant);
  const selected: Unit[] = [];
  for (const open = [...wanted]; open.length > 0;) {
    const form = open.pop()!;
    const candidates = rest.get(form.predicate) ?? [];
    const writes = (unit: Unit): boolean =>
      candidates.length > MOST_TOLD_APART || 'kind' in unit || mayUnify(unit.head[0], form);
    const writers = candidates.filter(writes);
    if (writers.length === 0) continue;
    rest.set(
      form.predicate,
      candidates.filter((unit) => !writes(unit)),
    );
    for (const unit of writers) {
      selected.push(unit);
      open.push(...atomsRead(unit));
    }
  }
  return { selected, dormant: rest };
}
