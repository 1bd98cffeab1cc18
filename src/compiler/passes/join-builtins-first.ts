// Two built-ins about one term agree seldom, or in few ways: no term both has a value and is opaque. Sizes do not show that,
// so the planner would meet each term many times. Joining the two first meets it once.
import { variablesOf } from '../../logic/atom.js';
import { isBuiltin, TERM } from '../../logic/builtins.js';
import { positiveAtoms } from '../../logic/rule.js';
import { isVariable, sameTerm } from '../../logic/term.js';
import { eachStep } from '../plan.js';
import { atomOver, helperStep } from '../rewriting.js';

/** Splits a step that reads only built-ins, where one of two about a term is a filter, or the term is not needed further. */
export const joinBuiltinsFirst = eachStep((step, stem) => {
  const atoms = positiveAtoms(step);
  if (
    atoms.length < 3 ||
    step.level !== undefined ||
    !atoms.every(({ predicate }) => isBuiltin(predicate) && predicate !== TERM)
  )
    return [step];
  for (const {
    args: [term],
  } of atoms) {
    const pair = atoms.filter(({ args }) => sameTerm(args[0], term));
    if (!isVariable(term) || pair.length !== 2) continue;
    const rest = step.body.filter((condition) => !pair.some((atom) => atom === condition));
    const needed = variablesOf([...step.head, ...rest]);
    if (needed.has(term.name) && pair.every(({ args }) => args.length > 1)) continue;
    const link = atomOver(
      `#first${stem}`,
      [...variablesOf(pair)].filter((name) => needed.has(name)),
    );
    return [helperStep('projection', link, ...pair), { ...step, body: [link, ...rest] }];
  }
  return [step];
});
