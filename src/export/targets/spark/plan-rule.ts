import type { Step } from '../../../compiler/plan.js';
import { isComparison, isNegation, type Atom } from '../../../logic/atom.js';
import { TERM } from '../../../logic/builtins.js';
import { dependencyKey, isMolecule } from '../../../logic/molecule.js';
import { positiveAtoms, ruleName } from '../../../logic/rule.js';
import { isConstant, termKey } from '../../../logic/term.js';
import type { PlannedAtom, PlannedRule } from './plan.js';

/** The built-in predicates that grow with the data. */
const LARGE_BUILTINS = [TERM, '$plainLiteral', '$opaque', '$region'];

export const plannedAtom = ({ predicate, args }: Atom): PlannedAtom => [
  predicate,
  ...args.map(termKey),
];

function isSelective(candidate: Atom): boolean {
  if (!isMolecule(candidate)) return !LARGE_BUILTINS.includes(candidate.predicate);
  return (
    dependencyKey(candidate) !== undefined ||
    isConstant(candidate.args[0]) ||
    isConstant(candidate.args[2])
  );
}

/** Selective atoms are joined first, and of two alike the one with more constants. */
export function plannedRule(step: Step): PlannedRule {
  const constants = ({ args }: Atom): number => args.filter(isConstant).length;
  const join = positiveAtoms(step).sort(
    (left, right) =>
      Number(isSelective(right)) - Number(isSelective(left)) || constants(right) - constants(left),
  );
  return {
    name: ruleName(step),
    head: plannedAtom(step.head[0]),
    join: join.map(plannedAtom),
    selective: [...join.filter(isSelective).keys()],
    distinct: step.body
      .filter(isComparison)
      .map(({ left, right }) => [termKey(left), termKey(right)]),
    absent: step.body.filter(isNegation).map(({ atom }) => plannedAtom(atom)),
  };
}
