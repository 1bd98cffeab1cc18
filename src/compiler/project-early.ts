// In `h(z, y) :- a(z, r), b(r, x), c(x, y)` each z finds its y again by every x. Joining b with c first, and dropping x, spares that:
// a literal is in a dozen datatypes, which nearly all have the same superclasses.
import { isComparison, variablesOf } from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { positiveAtoms } from '../logic/rule.js';
import type { Step } from './plan.js';
import { atomOver, helperStep, withBoundTests } from './rewriting.js';

/** Splits a step of that shape, where a and b are built-ins. `stem` names the new predicate. */
export function projectEarly(step: Step, stem: string): Step[] {
  const atoms = positiveAtoms(step);
  const others = atoms.filter(({ predicate }) => !isBuiltin(predicate));
  if (atoms.length !== 3 || others.length !== 1 || step.level !== undefined) return [step];
  const joining = variablesOf(others);
  const linked = atoms.filter((candidate) =>
    [...variablesOf([candidate])].some((name) => joining.has(name)),
  );
  if (linked.length !== 2) return [step];
  const early = withBoundTests(linked, step.body.filter(isComparison));
  const late = step.body.filter((condition) => !early.includes(condition));
  const needed = variablesOf([...step.head, ...late]);
  const [middle] = linked.filter((candidate) => candidate !== others[0]);
  if ([...variablesOf([middle])].some((name) => joining.has(name) && needed.has(name)))
    return [step];
  const passed = [...variablesOf(linked)].filter((name) => needed.has(name));
  // With nothing of c left, the join stops at its first x anyway.
  if (!passed.some((name) => joining.has(name))) return [step];
  const link = atomOver(`#early${stem}`, passed);
  return [helperStep('projection', link, ...early), { ...step, body: [link, ...late] }];
}
