// Does not store what a rule concludes from supplied facts alone: "every term is a resource", or a product of two tables.
// A rule that reads such a conclusion gets a copy that reads the supplied facts instead.
import { comparison, isAtom, mapTerms, type Atom, type Condition } from '../../logic/atom.js';
import { BUILTINS, isBuiltin, TERM } from '../../logic/builtins.js';
import { positiveAtoms, type Rule } from '../../logic/rule.js';
import { mayUnify, substitute, unify } from '../../logic/substitution.js';
import { isConstant, isVariable, sameTerm, variable } from '../../logic/term.js';
import { projectEarly } from './project-early.js';
import {
  MOST_CONTEXT_ATOMS,
  stepOf,
  withBoundTests,
  withoutRepeats,
  type Deferral,
  type Step,
} from '../rewriting.js';

export function isUniversal({ head: [head], body }: Step): boolean {
  const [premise] = body;
  return (
    body.length === 1 &&
    isAtom(premise) &&
    premise.predicate === TERM &&
    isVariable(premise.args[0]) &&
    head.args.some(isVariable)
  );
}

export function readsOnlyBuiltins(step: Step): boolean {
  return (
    step.level === undefined &&
    step.body.length > 0 &&
    positiveAtoms(step).every(({ predicate }) => isBuiltin(predicate))
  );
}

export function isWorthUnfolding(step: Step): boolean {
  return (
    readsOnlyBuiltins(step) &&
    (isUniversal(step) || (positiveAtoms(step).length > 1 && step.head[0].args.some(isVariable)))
  );
}

/** Whether the rule puts a region into a fact. Unless one does, every derived fact is about terms. */
export function passesOnRegion(rule: Rule): boolean {
  const concluded = rule.head.flatMap(({ args }) => args);
  return positiveAtoms(rule).some(({ predicate, args }) => {
    const column = isBuiltin(predicate) ? BUILTINS[predicate].region : undefined;
    return column !== undefined && concluded.some((term) => sameTerm(term, args[column]));
  });
}

function isRefuted(condition: Condition): boolean {
  return (
    condition.kind === 'comparison' &&
    condition.operator === 'distinct' &&
    sameTerm(condition.left, condition.right)
  );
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

export interface Unfolding {
  /** Whether expansions store what the source concludes. */
  readonly listed: boolean;
  /** Whether `$term` holds of all that derived facts mention. */
  readonly onlyTerms: boolean;
}

/** `source` is among the steps. */
export function unfoldImplicit(
  steps: readonly Step[],
  source: Step,
  stem: string,
  { listed, onlyTerms }: Unfolding,
): Deferral {
  const apart = <C extends Condition>(condition: C, copy: number): C =>
    mapTerms(condition, (term) =>
      isVariable(term) ? variable(`#${stem}.${copy}${term.name}`) : term,
    );
  const reads = (candidate: Atom): boolean => mayUnify(source.head[0], candidate);
  /** The rule `head :- others, wanted`, with the source's body for `wanted`. */
  const resolve = (
    head: Atom,
    others: readonly Condition[],
    wanted: Atom,
    copy: number,
    like: Step,
  ): Step[] => {
    const unifier = unify(apart(source.head[0], copy), wanted);
    if (unifier === undefined) return [];
    const body = [...others, ...source.body.map((condition) => apart(condition, copy))].map(
      (condition) => substitute(condition, unifier),
    );
    return body.some(isRefuted) ? [] : [stepOf(like, substitute(head, unifier), body)];
  };
  let copies = 0;
  const demand = (reader: Step): Step[] => {
    const atoms = positiveAtoms(reader);
    const wanted = atoms.filter(reads);
    // So many different constants that a rule for each would cost more than storing it all.
    if (listed && wanted.length > 256) return [source];
    const context =
      atoms.length > MOST_CONTEXT_ATOMS
        ? undefined
        : atoms.filter((candidate) => !reads(candidate));
    const constants = ({ args }: Atom): number => args.filter(isConstant).length;
    return wanted
      .sort((left, right) => constants(right) - constants(left))
      .flatMap((candidate) => {
        const others =
          context === undefined
            ? []
            : withBoundTests([...context, candidate], reader.body).filter(
                (other) => other !== candidate,
              );
        context?.push(candidate);
        return resolve(candidate, others, candidate, copies++, source);
      });
  };
  const rewritten = steps.flatMap((step, serial) => {
    if (step === source) return [];
    const wanted = positiveAtoms(step).filter(reads);
    const unfolded =
      wanted.length === 1
        ? resolve(
            step.head[0],
            step.body.filter((other) => other !== wanted[0]),
            wanted[0],
            0,
            step,
          ).flatMap((copy) => projectEarly(copy, `${stem}.${serial}`))
        : [];
    const kept = [step, ...unfolded].flatMap((variant) =>
      listed && onlyTerms && isUniversal(source)
        ? (withoutImplied(variant, source.head[0]) ?? [])
        : variant,
    );
    // Unfolding several atoms of one body would take a copy for each subset of them.
    return wanted.length > 1 ? [...kept, ...withoutRepeats(demand(step))] : kept;
  });
  return {
    steps: rewritten,
    procedures: [],
    demand,
    expansion: (predicate) => (listed && predicate === source.head[0].predicate ? [[source]] : []),
  };
}
