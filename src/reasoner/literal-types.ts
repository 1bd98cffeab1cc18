// The datatypes that hold a literal's value stay implicit in a model. They number a dozen for each integer, and none is a legal triple.
import type { Step } from '../compiler/plan.js';
import type { Budget } from '../engine/budget.js';
import { isAtom } from '../logic/atom.js';
import { DATA, data } from '../logic/molecule.js';
import { RDF_TYPE } from '../logic/names.js';
import { iriText } from '../logic/term-text.js';
import { sameTerm, variable } from '../logic/term.js';
import type { Workspace } from './workspace.js';

/** Such a fact can lead to a legal triple only on a path through the literal. */
function onlyOnPaths(step: Step): Step {
  const [subject, property] = step.head[0].args;
  const isLiteral = step.body.some(
    (condition) =>
      isAtom(condition) &&
      condition.predicate === '$region' &&
      sameTerm(condition.args[0], subject),
  );
  return isLiteral
    ? { ...step, body: [...step.body, data(variable('#earlier'), property, subject)] }
    : step;
}

/** Stores every implicit triple, but may leave out those. With equality it cannot, since another term may be the same as the literal. */
export function expandButLiteralTypes(workspace: Workspace, budget: Budget): Promise<void> {
  return workspace.expand(
    DATA,
    budget,
    workspace.plan.equality === undefined ? onlyOnPaths : undefined,
  );
}

/** Passes the triples that give a literal a recognized datatype. */
export function literalTypeTest({
  database: { dictionary },
  vocabulary,
}: Workspace): (triple: Int32Array) => boolean {
  const type = dictionary.find(RDF_TYPE);
  const datatypes = new Set(
    Array.from(vocabulary.recognized.keys(), (iri) => dictionary.find(iriText(iri))),
  );
  return (triple) =>
    triple[1] === type && datatypes.has(triple[2]) && vocabulary.regionOf(triple[0]) !== undefined;
}
