// Theory → the plain, stratified Datalog that the printers print.
import { REFUSED } from '../../compiler/passes/copy-levels.js';
import { compile, type CompileOptions } from '../../compiler/pipeline.js';
import type { Plan } from '../../compiler/plan.js';
import { hasValueSpaces } from '../../datatypes/recognized.js';
import { isExtensional } from '../../embedding/extensional.js';
import type { Problem } from '../../embedding/problem.js';
import { theoryOf, type Theory } from '../../embedding/theory.js';
import type { Budget } from '../../engine/budget.js';
import { atom, computes } from '../../logic/atom.js';
import { isBuiltin } from '../../logic/builtins.js';
import { DATA, dependencyKey } from '../../logic/molecule.js';
import { directiveArgs } from '../../logic/program.js';
import { isExistential, type Rule } from '../../logic/rule.js';
import { ENTAILED, EX_FALSO, goalRules, INCONSISTENT, ROW } from './answers.js';
import { MAX_INTEGER } from './arithmetic/integers.js';
import { lowerArithmetic } from './arithmetic/lower.js';
import { aritiesOf, factsOf, renameInProgram, type FlatProgram } from './flat-program.js';
import { hideWitnesses } from './hide-witnesses.js';
import { predicateNames } from './names.js';
import { rankComparisons } from './rank-comparisons.js';
import {
  refuseCases,
  refuseComputing,
  refuseExtensional,
  refuseRules,
  refuseSchemaQuery,
} from './refusals.js';
import { sampleBuiltins } from './sample-builtins.js';

/** Each rule has one head atom. */
export interface Prepared extends FlatProgram {
  readonly hasGoal: boolean;
  /** For a query: the predicate that lists its answers, and the variable of each column. */
  readonly rows?: { readonly predicate: string; readonly columns: readonly string[] };
  /** Whether a rule computes, so that integers are written as numerals. */
  readonly hasNumbers: boolean;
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

/** The plan of a theory's rules and of those that ask its goal, for one back end. */
export function planOf(
  { program, goal }: Theory,
  options: Partial<CompileOptions>,
): Plan & { readonly question: readonly Rule[] } {
  if (options.backEnd === 'spark' && options.until === undefined)
    refuseComputing(program.rules, goal);
  const question = options.question ?? (goal === undefined ? [] : goalRules(goal));
  const onDemand = directiveArgs(program, 'ondemand');
  return { ...compile(program.rules, { dependencyKey, onDemand, question, ...options }), question };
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
  refuseSchemaQuery(given, target);
  // The direct embedding derives no schema triple, and a closure must hold them.
  const listsSchema = listsClosure && isExtensional(given.source.problem.program);
  const theory = listsSchema
    ? await theoryOf(asWritten(given.source.problem), undefined, undefined, budget)
    : given;
  const { dictionary, program, goal, columns } = theory;
  refuseRules(program.rules, isExistential, `${target} has no 'exists'`, 'Export to tptp or dl.');
  const asking = goal === undefined ? [] : goalRules(goal, columns);
  const hasNumbers = [...program.rules, ...asking].some(({ body }) => body.some(computes));
  const { rules, question } = hasNumbers
    ? await lowerArithmetic(theory, asking, budget)
    : { rules: program.rules, question: asking };
  const plan = compile(rules, {
    backEnd: 'datalog',
    question,
    onDemand: directiveArgs(program, 'ondemand'),
    // The facts about a computed term have no part in the levels.
    dependencyKey: (each) => (isBuiltin(each.predicate) ? undefined : dependencyKey(each)),
    clashHead: () => atom(INCONSISTENT),
  });
  const whole = sampleBuiltins({
    dictionary,
    facts: factsOf(theory).map((facts) => ({
      ...facts,
      predicate: plan.inputNames?.get(facts.predicate) ?? facts.predicate,
    })),
    rules: [...plan.facts, ...plan.steps, ...(goal === undefined ? [] : [EX_FALSO])],
  });
  const shown =
    (listsClosure || columns) && hasValueSpaces(program)
      ? hideWitnesses(whole, columns ? ROW : DATA, columns ?? [...'spo'])
      : whole;
  const mayRefuse = plan.steps.some(({ head }) => head[0].predicate === REFUSED);
  return {
    ...(await rankComparisons(shown, { identity: true, budget })),
    hasGoal: goal !== undefined,
    rows: columns && { predicate: ROW, columns },
    hasNumbers,
    answers: [
      ...(goal === undefined ? [] : [ENTAILED]),
      INCONSISTENT,
      ...(mayRefuse ? [REFUSED] : []),
    ],
    notes: [
      ...(columns
        ? [
            `It lists the answers as answer(${columns.map((name) => `?${name}`).join(', ')}). They count only if the data is consistent.`,
          ]
        : []),
      ...(hasNumbers
        ? [
            `An integer is its numeral. The range of the arithmetic ends at -${MAX_INTEGER} and ${MAX_INTEGER} (32 bits):`,
            'if any value on the way to a result goes beyond, the answer may be wrong, with no warning.',
          ]
        : []),
      ...(mayRefuse
        ? [
            'Negation goes by levels. `refused` means that a negated or aggregated atom came true later, and then no other answer counts.',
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
    ...renameInProgram(program, rename),
    answers: program.answers.map(rename),
    rows: program.rows && { ...program.rows, predicate: rename(ROW) },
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
