// Theory → the plain, stratified Datalog that the printers print.
import { hasValueSpaces } from '../datatypes/recognized.js';
import { isExtensional } from '../embedding/extensional.js';
import type { Problem } from '../embedding/problem.js';
import { theoryOf, type Theory } from '../embedding/theory.js';
import type { Budget } from '../engine/budget.js';
import { BUILTINS, isBuiltin } from '../logic/builtins.js';
import { DATA } from '../logic/molecule.js';
import { directiveArgs } from '../logic/program.js';
import { isExistential } from '../logic/rule.js';
import { ENTAILED, EX_FALSO, goalRules, INCONSISTENT, nameFalsum, REFUSED } from './answers.js';
import { rankComparisons } from './comparisons.js';
import { aritiesOf, type Facts, type FlatProgram } from './flat-program.js';
import { copyLevels } from './level-copies.js';
import { predicateNames, renamePredicates } from './names.js';
import { unfoldOnDemand } from './on-demand.js';
import { refuseCases, refuseExtensional, refuseRules } from './refusals.js';
import { sampleBuiltins } from './samples.js';
import { hideWitnesses } from './witnesses.js';

/** Each rule has one head atom. */
export interface Prepared extends FlatProgram {
  readonly hasGoal: boolean;
  /** The nullary predicates to report. */
  readonly answers: readonly string[];
  /** Lines for the header. */
  readonly notes: readonly string[];
}

export interface PrepareOptions {
  /** For messages. */
  readonly target: string;
  readonly budget: Budget;
  /** Whether `data` must end up as just the generalized closure. */
  readonly listsClosure?: boolean;
}

export function factsOf({ tables }: Theory): Facts[] {
  const titleOf = (predicate: string): string =>
    predicate === DATA
      ? 'The graph.'
      : isBuiltin(predicate)
        ? BUILTINS[predicate].meaning.replaceAll('`', '')
        : 'A table of facts.';
  return Array.from(tables, ([predicate, table]) => ({
    predicate,
    table,
    title: titleOf(predicate),
  }));
}

/** The problem with all the rules that `@extensional` would stand in for. */
export function asWritten(problem: Problem): Problem {
  return {
    ...problem,
    program: {
      ...problem.program,
      directives: problem.program.directives.filter(({ name }) => name !== 'extensional'),
    },
  };
}

export async function prepare(
  given: Theory,
  { target, budget, listsClosure }: PrepareOptions,
): Promise<Prepared> {
  refuseExtensional(given, target);
  // The direct embedding derives no schema triple, and a closure must hold them.
  const listsSchema = listsClosure && isExtensional(given.source.problem.program);
  const theory = listsSchema
    ? await theoryOf(asWritten(given.source.problem), undefined, undefined, budget)
    : given;
  const { dictionary, program, goal } = theory;
  refuseRules(program.rules, isExistential, `${target} has no 'exists'`, 'Export to tptp or dl.');
  const { kept, unfold } = unfoldOnDemand(
    nameFalsum(program.rules.toArray()),
    directiveArgs(program, 'ondemand'),
  );
  const levelled = copyLevels({ dictionary, facts: factsOf(theory), rules: kept.flatMap(unfold) });
  // The goal's negations read the last level, so its rules take no part in the copying.
  const asked = goal === undefined ? [] : [...goalRules(goal).flatMap(unfold), EX_FALSO];
  const whole = sampleBuiltins({ ...levelled, rules: [...levelled.rules, ...asked] });
  const shown = listsClosure && hasValueSpaces(program) ? hideWitnesses(whole) : whole;
  const mayRefuse = levelled.rules.some(({ head }) => head[0].predicate === REFUSED);
  return {
    ...(await rankComparisons(shown, { identity: true, budget })),
    hasGoal: goal !== undefined,
    answers: [
      ...(goal === undefined ? [] : [ENTAILED]),
      INCONSISTENT,
      ...(mayRefuse ? [REFUSED] : []),
    ],
    notes: [
      ...(mayRefuse
        ? [
            'Negation goes by levels. `refused` means that a negated atom came true later, and then no other answer counts.',
          ]
        : []),
      ...(listsSchema
        ? [
            'The closure has the schema triples that these rules derive, and not those that only fresh constants would prove.',
          ]
        : []),
      ...(await refuseCases(given, target, budget)),
    ],
  };
}

/** Renames each predicate to an identifier that is none of the `reserved` words. */
export function withPlainNames(program: Prepared, reserved: Iterable<string>): Prepared {
  const rename = predicateNames(aritiesOf(program).keys(), reserved);
  return {
    ...program,
    facts: program.facts.map((facts) => ({ ...facts, predicate: rename(facts.predicate) })),
    rules: program.rules.map((rule) => renamePredicates(rule, rename)),
    answers: program.answers.map(rename),
  };
}

/** The arity of each predicate that the program has or reports. */
export function predicatesOf(program: Prepared): Map<string, number> {
  return new Map([
    [DATA, 3],
    ...aritiesOf(program),
    ...program.answers.map((answer): [string, number] => [answer, 0]),
  ]);
}

/** Those of them with no fact and no rule, of which engines warn. */
export function emptyPredicates(program: Prepared): Map<string, number> {
  const defined = new Set(
    [
      ...program.facts.filter(({ table }) => table.size > 0),
      ...program.rules.flatMap(({ head }) => head),
    ].map(({ predicate }) => predicate),
  );
  return new Map([...predicatesOf(program)].filter(([predicate]) => !defined.has(predicate)));
}
