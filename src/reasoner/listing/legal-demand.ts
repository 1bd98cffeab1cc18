// An `@ondemand` rule may relate every two literals. A query for legal RDF has no use for those triples, so they are not stored for it.
import { FOREST } from '../../compiler/passes/defer-equality.js';
import type { Step } from '../../compiler/plan.js';
import { freshVariables } from '../../compiler/rewriting.js';
import { atom } from '../../logic/atom.js';
import { DATA } from '../../logic/molecule.js';
import { positiveAtoms } from '../../logic/rule.js';
import { sameTerm } from '../../logic/term.js';

/** The built-ins whose first argument is always a literal. */
const OF_LITERALS = ['$plainLiteral', '$wellTyped', '$illTyped', '$region'];

export function hasLiteralSubject(step: Step): boolean {
  const [{ predicate, args }] = step.head;
  return (
    predicate === DATA &&
    positiveAtoms(step).some(
      (premise) => OF_LITERALS.includes(premise.predicate) && sameTerm(premise.args[0], args[0]),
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
