import { isAtom, variablesOf, type Atom, type Condition } from '../../logic/atom.js';
import { append } from '../../logic/collections.js';
import { eachStep, type Step } from '../plan.js';
import { atomOver, helperStep } from '../rewriting.js';

/** Planning is quartic in a body's atoms, and each is a nested loop. */
const MOST_ATOMS = 12;

/** Depth first along shared variables, so that few variables are open at a time. */
function connectedOrder(atoms: readonly Atom[]): Atom[] {
  const byVariable = new Map<string, Atom[]>();
  for (const atom of atoms) for (const name of variablesOf([atom])) append(byVariable, name, atom);
  const ordered = new Set<Atom>();
  for (const stack = atoms.toReversed(); stack.length > 0;) {
    const atom = stack.pop()!;
    ordered.add(atom);
    for (const name of variablesOf([atom])) {
      for (const neighbour of byVariable.get(name)?.toReversed() ?? [])
        if (!ordered.has(neighbour)) stack.push(neighbour);
      byVariable.delete(name);
    }
  }
  return [...ordered];
}

/** Cuts a long body into a chain of short ones, each passing on the variables still needed. `stem` names the links. */
export function shortenBody(step: Step, stem: string): Step[] {
  if (step.body.length <= MOST_ATOMS) return [step];
  const atoms = connectedOrder(step.body.filter(isAtom));
  const filters = step.body.filter((condition) => !isAtom(condition));
  const lastUse = new Map<string, number>();
  atoms.forEach((atom, position) =>
    variablesOf([atom]).forEach((name) => lastUse.set(name, position)),
  );
  variablesOf([...step.head, ...filters]).forEach((name) => lastUse.set(name, Infinity));
  const steps: Step[] = [];
  let body: Condition[] = [];
  for (const [position, atom] of atoms.entries()) {
    body.push(atom);
    if (body.length < MOST_ATOMS / 3 || position === atoms.length - 1) continue;
    const link = atomOver(
      `#link${stem}.${position}`,
      [...variablesOf(body)].filter((name) => lastUse.get(name)! > position),
    );
    steps.push(helperStep('long body', link, ...body));
    body = [link];
  }
  return [...steps, { ...step, body: [...body, ...filters] }];
}

export const shortenBodies = eachStep(shortenBody);
