// Does not store what a rule concludes from supplied facts alone: "every term is a resource", or a product of two tables.
// A rule that reads such a conclusion gets a copy that reads the supplied facts instead.
import { comparison, isAtom, type Atom } from '../../logic/atom.js';
import { BUILTINS, isBuiltin, TERM } from '../../logic/builtins.js';
import { positiveAtoms, type Rule } from '../../logic/rule.js';
import { mayUnify } from '../../logic/substitution.js';
import { isConstant, isVariable, sameTerm } from '../../logic/term.js';
import { withSteps, type Pass, type Plan, type Step, type Unfolding } from '../plan.js';
import { projectEarly } from '../project-early.js';
import { withoutRestated } from '../restated.js';
import { MOST_CONTEXT_ATOMS, stepOf, withBoundTests, withoutRepeats } from '../rewriting.js';
import { concludesAsWritten, onDemandSteps, readsOnlyBuiltins, unfold } from '../unfolding.js';
import { copiesToEquals } from './defer-equality.js';

/** Each unfolding may double the number of rules. */
const MOST_UNFOLDINGS = 4;
/** Above this many atoms with different constants, a rule for each would cost more than storing it all. */
const MOST_DEMANDS = 256;

function isUniversal({ head: [head], body }: Step): boolean {
  const [premise] = body;
  return (
    body.length === 1 &&
    isAtom(premise) &&
    premise.predicate === TERM &&
    isVariable(premise.args[0]) &&
    head.args.some(isVariable)
  );
}

function isWorthUnfolding(step: Step): boolean {
  return (
    readsOnlyBuiltins(step) &&
    (isUniversal(step) || (positiveAtoms(step).length > 1 && step.head[0].args.some(isVariable)))
  );
}

/** Whether the rule puts a region into a fact. Unless one does, every derived fact is about terms. */
function passesOnRegion(rule: Rule): boolean {
  const concluded = rule.head.flatMap(({ args }) => args);
  return positiveAtoms(rule).some(({ predicate, args }) => {
    const column = isBuiltin(predicate) ? BUILTINS[predicate].region : undefined;
    return column !== undefined && concluded.some((term) => sameTerm(term, args[column]));
  });
}

/** Keeps a step from deriving what the universal rule implies anyway. Undefined if it derives nothing else. */
function withoutImplied(step: Step, implied: Atom): Step | undefined {
  const [head] = step.head;
  if (!mayUnify(head, implied)) return step;
  const [term, ...repeats] = head.args.filter((_, column) => isVariable(implied.args[column]));
  if (!repeats.every((other) => sameTerm(other, term))) return step;
  const open = [...head.args.keys()].filter(
    (column) => isConstant(implied.args[column]) && isVariable(head.args[column]),
  );
  if (open.length === 0) return step.body.length === 0 ? step : undefined;
  return open.length > 1
    ? step
    : {
        ...step,
        body: [...step.body, comparison('distinct', head.args[open[0]], implied.args[open[0]])],
      };
}

/** Steps that store those of the source's conclusions that the reader can use. */
export function unfoldedDemand({ source, stem, listed }: Unfolding, reader: Step): Step[] {
  const reads = (candidate: Atom): boolean => mayUnify(source.head[0], candidate);
  const atoms = positiveAtoms(reader);
  const wanted = atoms.filter(reads);
  if (listed && wanted.length > MOST_DEMANDS) return [source];
  const context =
    atoms.length > MOST_CONTEXT_ATOMS ? undefined : atoms.filter((candidate) => !reads(candidate));
  const constants = ({ args }: Atom): number => args.filter(isConstant).length;
  return wanted
    .sort((left, right) => constants(right) - constants(left))
    .flatMap((candidate) => {
      context?.push(candidate);
      const body = context === undefined ? [candidate] : withBoundTests(context, reader.body);
      return unfold(stepOf(source, candidate, body), body.indexOf(candidate), source, stem);
    });
}

/** Copies of the steps, each of which has one atom that may read the source, with its body in that place. */
export function unfoldedCopies({ source, stem }: Unfolding, steps: readonly Step[]): Step[] {
  return steps.flatMap((step, serial) => {
    const position = step.body.findIndex((part) => isAtom(part) && mayUnify(source.head[0], part));
    const copies = position < 0 ? [] : unfold(step, position, source, stem);
    return copies.flatMap((copy) => withoutRestated(copy, source, `${stem}.copy${serial}`));
  });
}

/** `onlyTerms` says that `$term` holds of all that derived facts mention. */
function unfoldSource(plan: Plan, source: Step, listed: boolean, onlyTerms: boolean): Plan {
  const stem = `u${plan.deferrals.length}`;
  const unfolding: Unfolding = { kind: 'unfolding', source, stem, listed };
  const steps = plan.steps.flatMap((step, serial) => {
    if (step === source) return [];
    const wanted = positiveAtoms(step).filter((candidate) => mayUnify(source.head[0], candidate));
    const copies =
      wanted.length === 1 ? unfold(step, step.body.indexOf(wanted[0]), source, stem) : [];
    const kept = [
      step,
      ...copies.flatMap((copy) =>
        // What any other rule concludes is listed, so it must be stored.
        !listed && copiesToEquals(step)
          ? withoutRestated(copy, source, `${stem}.${serial}`)
          : projectEarly(copy, `${stem}.${serial}`),
      ),
    ].flatMap((variant) =>
      listed && onlyTerms && isUniversal(source)
        ? (withoutImplied(variant, source.head[0]) ?? [])
        : variant,
    );
    // Unfolding several atoms of one body would take a copy for each subset of them.
    return wanted.length > 1 ? [...kept, ...withoutRepeats(unfoldedDemand(unfolding, step))] : kept;
  });
  return withSteps({ ...plan, deferrals: [...plan.deferrals, unfolding] }, steps);
}

export const unfoldImplicit: Pass = (plan, { onDemand, storeImplicit }) => {
  const onlyTerms = !plan.steps.some(({ origin }) => origin && passesOnRegion(origin));
  const hidden = onDemandSteps(plan.steps, onDemand);
  const mayStayImplicit = (step: Step): boolean =>
    !storeImplicit &&
    concludesAsWritten(step) &&
    !hidden.some(({ origin }) => origin === step.origin);
  // "Every term" comes last, so that it also filters the copies that the others make.
  const listed = plan.steps
    .filter((step) => mayStayImplicit(step) && isWorthUnfolding(step))
    .sort((left, right) => right.body.length - left.body.length)
    .slice(-MOST_UNFOLDINGS);
  for (const source of [...hidden, ...listed])
    plan = unfoldSource(plan, source, listed.includes(source), onlyTerms);
  // Unfolding can leave a new rule about every term, such as that each is the same as itself.
  const arisen = plan.steps.find((step) => mayStayImplicit(step) && isUniversal(step));
  return arisen === undefined ? plan : unfoldSource(plan, arisen, true, onlyTerms);
};
