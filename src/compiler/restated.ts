// A rule that reads an implicit conclusion may draw another of the same kind: equality copies "1 is
// different from 3" to the 2 that equals 1. Most such copies follow from the source anyway.
import {
  atom,
  isAtom,
  isComparison,
  occurrencesIn,
  variablesOf,
  type Atom,
} from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { mapRuleTerms, positiveAtoms } from '../logic/rule.js';
import { resolve, unify } from '../logic/substitution.js';
import { isVariable, sameTerm, variable, type Term } from '../logic/term.js';
import type { Step } from './plan.js';
import { atomOver, helperStep } from './rewriting.js';
import { isRefuted } from './unfolding.js';

/** The source as it would conclude this atom. Undefined unless it can conclude every row of that form. */
function concluding(source: Step, head: Atom, stem: string): Step | undefined {
  const [own] = source.head;
  const instance = mapRuleTerms(source, (term) =>
    isVariable(term)
      ? (head.args[own.args.findIndex((other) => sameTerm(other, term))] ??
        variable(`${term.name}#${stem}`))
      : term,
  );
  const fits = (term: Term, column: number): boolean => sameTerm(term, head.args[column]);
  return own.predicate === head.predicate && instance.head[0].args.every(fits)
    ? instance
    : undefined;
}

/**
 * Steps that derive what this one does, less what the source concludes too. That takes a step which
 * meets all the source's atoms but one, and any other is kept as it is. `stem` names a new predicate.
 */
export function withoutRestated(step: Step, source: Step, stem: string): Step[] {
  const instance = concluding(source, step.head[0], stem);
  if (instance === undefined || step.unless !== undefined || step.level !== undefined)
    return [step];
  const shared = variablesOf(step.head);
  const isOwn = (term: Term): boolean => isVariable(term) && !shared.has(term.name);
  const atoms = positiveAtoms(step);
  const isMet = ({ predicate, args }: Atom): boolean =>
    atoms.some(
      (other) =>
        other.predicate === predicate &&
        args.every((term, column) => isOwn(term) || sameTerm(term, other.args[column])),
    );
  const open = positiveAtoms(instance).filter((premise) => !isMet(premise));
  const tests = instance.body.filter(isComparison).filter((test) => test.operator === 'distinct');
  const isPlain =
    instance.body.filter((condition) => !isAtom(condition)).length === tests.length &&
    [...occurrencesIn(instance.body)].every(([name, count]) => shared.has(name) || count === 1);
  if (open.length !== 1 || !isPlain) return [step];

  const restated = atomOver(
    `#restated${stem}`,
    [...variablesOf(open)].filter((name) => shared.has(name)),
  );
  const context = atoms.filter(({ predicate }) => !isBuiltin(predicate));
  // The source is also silent where one of its tests fails.
  const whereEqual = tests.flatMap(({ left, right }) => {
    const unifier = unify(atom('', left), atom('', right));
    const special = unifier && mapRuleTerms(step, (term) => resolve(term, unifier));
    return special === undefined || special.body.some(isRefuted) ? [] : [special];
  });
  return [
    helperStep('on demand', restated, ...context, ...open),
    { ...step, unless: restated },
    ...whereEqual,
  ];
}
