// An `@ondemand` rule may relate every two literals. A query for legal RDF has no use for those triples, so they are not stored for it.
import { FOREST } from '../compiler/passes/defer-equality.js';
import type { Step } from '../compiler/plan.js';
import { freshVariables } from '../compiler/rewriting.js';
import { atom } from '../logic/atom.js';
import { DATA, data } from '../logic/molecule.js';
import { positiveAtoms } from '../logic/rule.js';
import { sameTerm, variable } from '../logic/term.js';

/**
 * The datatypes that hold a literal's value number a dozen for each integer. Such a fact can lead
 * to a legal triple only on a path through the literal, unless another term equals the literal.
 */
export function onlyOnPaths(step: Step): Step {
  const [subject, property] = step.head[0].args;
  return hasLiteralSubject(step, ['$region'])
    ? { ...step, body: [...step.body, data(variable('#earlier'), property, subject)] }
    : step;
}

/** The built-ins whose first argument is always a literal. */
const OF_LITERALS = ['$plainLiteral', '$wellTyped', '$illTyped', '$region'];

function hasLiteralSubject(step: Step, builtins = OF_LITERALS): boolean {
  const [{ predicate, args }] = step.head;
  return (
    predicate === DATA &&
    positiveAtoms(step).some(
      (premise) => builtins.includes(premise.predicate) && sameTerm(premise.args[0], args[0]),
    )
  );
}

/** A literal is still wanted as a subject where it is the root of a class of equals, since it then stands for the others. */
export function withoutLiteralSubjects(
  demands: readonly Step[],
  onDemand: readonly string[],
): Step[] {
  const [child, size] = freshVariables('legal', 2);
  return demands.map((step) =>
    onDemand.includes(step.origin?.label ?? '') && hasLiteralSubject(step)
      ? { ...step, body: [...step.body, atom(FOREST, child, step.head[0].args[0], size)] }
      : step,
  );
}
