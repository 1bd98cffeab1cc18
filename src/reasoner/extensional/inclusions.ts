// A schema triple holds when its conclusion follows from its premise about fresh constants.
import { inclusionOf } from '../../embedding/extensional.js';
import { CLASS, PROPERTY, SUBCLASS, SUBPROPERTY } from '../../embedding/standard-use.js';
import { Budget } from '../../engine/budget.js';
import { conditionKey, type Atom } from '../../logic/atom.js';
import { DATA, isa } from '../../logic/molecule.js';
import { constant, termKey, type Constant } from '../../logic/term.js';
import type { Inner } from '../method.js';
import { fails, holds, NO, whether, YES, type Finding } from '../question.js';
import type { Scope } from '../scope.js';

const KINDS = new Map([
  [SUBCLASS, CLASS],
  [SUBPROPERTY, PROPERTY],
]);

export const idsOf = ({ dictionary }: Scope, { args }: Atom): number[] =>
  args.map((term) => dictionary.intern(termKey(term)));

/** Assumes the premise of a schema triple about two fresh constants, and gives them. */
export async function assumePremise(
  scope: Scope,
  triple: Atom,
  budget: Budget,
): Promise<Constant[]> {
  const [x, y] = [scope.fresh(), scope.fresh()].map((id) => constant(scope.dictionary.text(id)));
  scope.assume(DATA, idsOf(scope, inclusionOf(triple, x, y).premise));
  await scope.saturate(budget);
  return [x, y];
}

/** Conditions 10' and 12' ask for two properties or two classes. */
export function sideConditions({ args: [subject, property, object] }: Atom): Atom[] {
  const kind = KINDS.get(termKey(property));
  return kind === undefined ? [] : [subject, object].map((term) => isa(term, constant(kind)));
}

/**
 * Whether all these ground schema triples hold. Those with one premise share an assumption, and no
 * others do. The finding says nothing of the data's consistency, unless one fails.
 */
export async function proveInclusions(
  scope: Scope,
  triples: readonly Atom[],
  budget: Budget,
  inner: Inner,
): Promise<Finding> {
  const byPremise = new Map<string, Atom[]>();
  for (const triple of triples) {
    const key = conditionKey(inclusionOf(triple).premise);
    if (!byPremise.has(key)) byPremise.set(key, []);
    byPremise.get(key)!.push(triple);
  }
  let incomplete: string | undefined;
  let reason: string | undefined;
  for (const group of byPremise.values()) {
    const finding = await scope.tentatively(async () => {
      const [x, y] = await assumePremise(scope, group[0], budget);
      return inner(
        whether(
          group.map((triple) => inclusionOf(triple, x, y).conclusion),
          budget,
        ),
      );
    });
    if (fails(finding)) return { rows: NO, consistent: true };
    if (holds(finding)) reason ??= finding.reason;
    else incomplete ??= finding.incomplete;
  }
  return { rows: incomplete === undefined ? YES : NO, consistent: null, incomplete, reason };
}
