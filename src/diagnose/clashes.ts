// The clashes of a problem, each with its causes.
import { chaseEnds } from '../compiler/analysis/termination.js';
import type { Budget } from '../engine/budget.js';
import { schemaOf, unbound } from '../explain/patterns.js';
import {
  atom,
  computes,
  conditionKey,
  isAtom,
  isNonMonotonic,
  mapTerms,
  type Condition,
} from '../logic/atom.js';
import { END } from '../explain/history.js';
import type { Goal } from '../logic/program.js';
import { instantiate } from '../logic/substitution.js';
import { iriOf, iriText, isIriText, isLiteralText, literalOf } from '../logic/term-text.js';
import { isVariable, variable } from '../logic/term.js';
import { Chase } from '../reasoner/chase/chase.js';
import { chase } from '../reasoner/chase/method.js';
import { withoutHelpers } from '../reasoner/clash-helpers.js';
import { answer } from '../reasoner/methods.js';
import { whether } from '../reasoner/question.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Scope } from '../reasoner/scope.js';
import { allInstances, variablesIn, withoutRestatements, type Instance } from './instances.js';
import { Minimizer } from './minimize.js';
import { monotoneRules } from './monotone.js';
import type { CausedClash, ClashList } from './results.js';
import { Tracer, type Trace } from './tracer.js';

/** A chase that may not end is followed this far beyond its first clash. */
const SPARE_DEPTH = 4;

/** Derives all that the rules do, clashes or not. Says why that had to stop, if it did. */
export async function deriveAll(scope: Scope, budget: Budget): Promise<string | undefined> {
  await scope.saturate(budget, true);
  const run = new Chase(scope);
  if (run.ended) return undefined;
  await run.deepen(chaseEnds(scope.program.rules.toArray()) ? Infinity : SPARE_DEPTH, budget, true);
  return run.ended ? undefined : 'the chase was stopped before its end';
}

function instanceOf(scope: Scope, { serial, values }: Instance): Condition[] {
  const { rule } = scope.plan.constraints[serial];
  const texts = variablesIn(rule).map(
    (name, place) => [name, scope.dictionary.text(values[place])] as const,
  );
  return instantiate(rule.body, new Map(texts));
}

function datatypesIn({ dictionary, vocabulary }: Scope, { builtins }: Trace): string[] {
  const iris = builtins
    .flatMap(({ terms }) => terms.map((id) => dictionary.text(id)))
    .map((text) =>
      isLiteralText(text) ? literalOf(text).datatype : isIriText(text) ? iriOf(text) : '',
    );
  return [...new Set(iris)].filter((iri) => vocabulary.recognized.has(iri)).map(iriText);
}

/** One clash for each set of causes and of judged conditions, in the order of the instances. */
async function withCauses(
  scope: Scope,
  tracer: Tracer,
  instances: readonly Instance[],
  goal: Goal,
  budget: Budget,
): Promise<CausedClash[]> {
  const { dictionary, plan, program } = scope;
  const stored = async (body: Goal): Promise<Goal | undefined> => {
    const schema = schemaOf({ head: [], body }, atom('#body'), body, dictionary);
    const [match] = tracer.prover.history.matches(schema, unbound(schema), END);
    const texts = match?.values.map(
      (id, place) => [schema.variables[place], dictionary.text(id)] as const,
    );
    return texts && instantiate(body, new Map(texts));
  };
  const unnamed = (condition: Condition): string =>
    conditionKey(mapTerms(condition, (term) => (isVariable(term) ? variable('_') : term)));
  const clashes = new Map<string, CausedClash>();
  const monotone = await monotoneRules(scope, budget);
  await Minimizer.open(scope, monotone, goal, budget, async (minimizer) => {
    for (const instance of instances) {
      const trace = await tracer.trace(instance, budget);
      const kept = await minimizer.minimize({ ...trace, instance });
      const body = instanceOf(scope, instance);
      const key = JSON.stringify([
        kept.causes.map(({ serial }) => serial).sort(),
        [...new Set([...trace.judged, ...body.filter(isNonMonotonic).map(unnamed)])].sort(),
      ]);
      if (clashes.has(key)) continue;
      clashes.set(key, {
        rule: plan.constraints[instance.serial].rule,
        facts: await withoutHelpers(body, program.rules, stored),
        datatypes: datatypesIn(scope, trace),
        ...kept,
      });
    }
  });
  return [...clashes.values()];
}

/** The instance that a proof of the contradiction would end in. */
async function provedInstance(scope: Scope, tracer: Tracer, budget: Budget): Promise<Instance> {
  const { rule, premises } = tracer.prover.clash();
  const values = new Map<string, number>();
  for (const [place, condition] of rule!.body.entries()) {
    for (const [column, term] of isAtom(condition) ? condition.args.entries() : [])
      if (isVariable(term)) values.set(term.name, premises[place].terms[column]);
  }
  if (rule!.body.some(computes)) {
    const texts = Array.from(values, ([name, id]) => [name, scope.dictionary.text(id)] as const);
    const rest = await scope.match(instantiate(rule!.body, new Map(texts)), budget);
    rest?.forEach((id, name) => values.set(name, id));
  }
  return {
    serial: scope.plan.constraints.findIndex((constraint) => constraint.rule === rule),
    values: variablesIn(rule!).map((name) => values.get(name)!),
  };
}

/**
 * One clash, if the rules derive any. The reasoner stores what is implicit. A goal matters only for
 * its names, which can take part in a clash.
 */
export function firstClash(
  reasoner: Reasoner,
  goal: Goal,
  budget: Budget,
): Promise<CausedClash | undefined> {
  let found: CausedClash | undefined;
  const work = async (scope: Scope): Promise<CausedClash | undefined> => {
    if (found === undefined) await answer(scope, whether(undefined, budget), chase);
    if (found !== undefined || scope.clashes === 0) return found;
    const tracer = new Tracer(scope);
    const instance = await provedInstance(scope, tracer, budget);
    return ([found] = await withCauses(scope, tracer, [instance], goal, budget))[0];
  };
  return reasoner.ask(goal, [], budget, work, { isFinal: (clash) => clash !== undefined });
}

/** The instances whose facts came earliest go first: they are the nearest to the input. One with a term twice tells less, and waits. */
export function earliestFirst(tracer: Tracer, instances: readonly Instance[]): Instance[] {
  return instances
    .map((instance) => ({
      instance,
      repeats: instance.values.length - new Set(instance.values).size,
      age: tracer.factsOf(instance).reduce((sum, { round }) => sum + Math.min(round, 2 ** 30), 0),
    }))
    .sort((left, right) => left.repeats - right.repeats || left.age - right.age)
    .map(({ instance }) => instance);
}

/** Every clash, those with the fewest causes first. The reasoner stores what is implicit. */
export function allClashes(reasoner: Reasoner, budget: Budget): Promise<ClashList> {
  return reasoner.ask([], [], budget, async (scope) => {
    if (scope.plan.obligations.length > 0) await answer(scope, whether(undefined, budget), chase);
    const stopped = await deriveAll(scope, budget);
    const instances = await allInstances(scope, budget);
    const tracer = new Tracer(scope);
    const kept = withoutRestatements(scope, earliestFirst(tracer, instances));
    const clashes = await withCauses(scope, tracer, kept, [], budget);
    const left = instances.length - kept.length;
    return {
      clashes: clashes.sort((one, other) => one.causes.length - other.causes.length),
      incomplete:
        stopped ??
        (left > 0
          ? `${left} matches that only restate others through equal terms were left out`
          : undefined),
    };
  });
}
