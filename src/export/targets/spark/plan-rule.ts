import { tautologyTests } from '../../../compiler/passes/skip-tautologies.js';
import type { Step } from '../../../compiler/rewriting.js';
import { comparison, isComparison, isNegation, type Atom } from '../../../logic/atom.js';
import { TERM } from '../../../logic/builtins.js';
import { dependencyKey, isMolecule } from '../../../logic/molecule.js';
import { positiveAtoms, ruleName } from '../../../logic/rule.js';
import { mayUnify } from '../../../logic/substitution.js';
import { isConstant, sameTerm, termKey, type Term } from '../../../logic/term.js';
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

/**
 * Keeps a step from deriving its own premise. Where several columns may differ, as when `sameAs` replaces subject and object,
 * there is a copy for each. Its test then lies within one atom, which seldom has any fact that passes.
 */
export function withoutTautologies(step: Step): Step[] {
  const tests = tautologyTests(step);
  if (tests.length > 0) return [{ ...step, body: [...step.body, ...tests] }];
  const [head] = step.head;
  const atoms = positiveAtoms(step);
  const inOneAtom = (pair: readonly Term[]): boolean =>
    atoms.some(({ args }) => pair.every((term) => args.some((arg) => sameTerm(arg, term))));
  for (const premise of atoms.filter((candidate) => mayUnify(head, candidate))) {
    const pairs = head.args
      .map((term, column) => [term, premise.args[column]])
      .filter(([left, right]) => !sameTerm(left, right));
    if (
      pairs.some(
        (pair) =>
          !inOneAtom(pair) || pair.every((term) => premise.args.some((arg) => sameTerm(arg, term))),
      )
    )
      continue;
    return pairs.map(([left, right]) => ({
      ...step,
      body: [...step.body, comparison('distinct', left, right)],
    }));
  }
  return [step];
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
