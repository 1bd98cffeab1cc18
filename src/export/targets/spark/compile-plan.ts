// Theory → the strata that the runtime evaluates. The passes that leave conclusions implicit are not run: a job writes them all.
import { negationLevels } from '../../../compiler/analysis/levels.js';
import { lower, type Reliance } from '../../../compiler/passes/lower.js';
import { atomOver, helperStep, withoutRepeats, type Step } from '../../../compiler/rewriting.js';
import { shortenBody } from '../../../compiler/passes/shorten-body.js';
import type { Theory } from '../../../embedding/theory.js';
import type { Budget } from '../../../engine/budget.js';
import { variablesOf } from '../../../logic/atom.js';
import { DATA, dependencyKey } from '../../../logic/molecule.js';
import { abbreviator, withStandardPrefixes } from '../../../logic/prefixes.js';
import { directiveArgs } from '../../../logic/program.js';
import { isConstraint, positiveAtoms, ruleName, type Rule } from '../../../logic/rule.js';
import { printCondition } from '../../../parser/print.js';
import { ENTAILED, goalRules } from '../../answers.js';
import { unfoldOnDemand } from '../../on-demand.js';
import { givenFacts, regionsOf } from './given-facts.js';
import { plannedAtom, plannedRule, withoutTautologies } from './plan-rule.js';
import type { Alarm, PlannedAtom, SparkPlan, Stratum } from './plan.js';
import { withIdentityTests, xmlTreatmentOf } from './refusals.js';

const abbreviate = abbreviator(withStandardPrefixes());

/** A constraint gets a head that keeps its variables, so that the job can say what clashes. */
function withAlarms(rules: readonly Rule[]): { rules: Rule[]; clashes: Alarm[] } {
  const clashes: Alarm[] = [];
  const named = rules.map((rule) => {
    if (!isConstraint(rule)) return rule;
    const head = atomOver(`#clash${clashes.length}`, variablesOf(positiveAtoms(rule)));
    const body = rule.body.map((condition) => printCondition(condition, abbreviate)).join(', ');
    clashes.push({ atom: plannedAtom(head), message: `rule ${ruleName(rule)} forbids ${body}` });
    return { ...rule, head: [head] };
  });
  return { rules: named, clashes };
}

/** Finds an atom that a firing took to be false and that has come true since. */
function recheck(
  { rule, negated, present, relied }: Reliance,
  serial: number,
): { step: Step; alarm: Alarm } {
  const head = { ...relied, predicate: `#refused${serial}` };
  const message = `rule ${ruleName(rule)} took ${printCondition(negated, abbreviate)} to be false, but that follows from what was derived afterwards`;
  return {
    step: helperStep('negation', head, relied, present),
    alarm: { atom: plannedAtom(head), message },
  };
}

function stratumOf(
  name: string,
  steps: readonly Step[],
  given: readonly PlannedAtom[] = [],
): Stratum {
  const proper = steps
    .filter(({ body }) => body.length > 0)
    .flatMap((step, serial) => shortenBody(step, `${name}.${serial}`));
  return {
    name,
    facts: [
      ...given,
      ...steps.filter(({ body }) => body.length === 0).map(({ head }) => plannedAtom(head[0])),
    ],
    rules: withoutRepeats(proper.flatMap(withoutTautologies)).map(plannedRule),
  };
}

/** The goal's negations read a finished model, so they need no second check. */
function goalStrata(rules: readonly Rule[]): Stratum[] {
  const steps = rules.flatMap((rule) => rule.head.map((head): Step => ({ ...rule, head: [head] })));
  const negates = ({ body }: Step): boolean => body.some(({ kind }) => kind === 'not');
  const negating = steps.filter(negates);
  return [
    stratumOf(
      'goal',
      steps.filter((step) => !negates(step)),
    ),
    ...(negating.length > 0 ? [stratumOf('negated goal', negating)] : []),
  ];
}

function aritiesOf(
  strata: readonly Stratum[],
  others: readonly PlannedAtom[],
): Record<string, number> {
  const atoms = strata.flatMap(({ facts, rules }) => [
    ...facts,
    ...rules.flatMap(({ head, join, absent }) => [head, ...join, ...absent]),
  ]);
  return Object.fromEntries([
    [DATA, 3],
    [ENTAILED, 0],
    ...[...atoms, ...others].map((each) => [each[0], each.length - 1]),
  ]);
}

export async function compilePlan(theory: Theory, budget: Budget): Promise<SparkPlan> {
  const { program } = theory;
  const xml = xmlTreatmentOf(theory);
  const { rules: named, clashes } = withAlarms(program.rules.toArray());
  const { kept, unfold } = unfoldOnDemand(named, directiveArgs(program, 'ondemand'));
  const rules = kept.flatMap(unfold).flatMap(withIdentityTests);
  const levelOf = negationLevels(rules, dependencyKey);
  const { steps, reliances } = lower(rules, levelOf);
  const rechecks = reliances.map(recheck);
  const { data, tables, ofGoal } = await givenFacts(theory, budget);

  const positive = stratumOf(
    'rules',
    [...steps.filter(({ level }) => level === undefined), ...rechecks.map(({ step }) => step)],
    tables,
  );
  const levels = [...new Set(levelOf.values())]
    .sort((left, right) => left - right)
    .map((last) =>
      stratumOf(
        `negation level ${last}`,
        steps.filter(({ level }) => level !== undefined && level <= last),
      ),
    );
  const goal =
    theory.goal === undefined
      ? []
      : goalStrata(goalRules(theory.goal).flatMap(unfold).flatMap(withIdentityTests));
  const relations = aritiesOf(
    [positive, ...levels, ...goal],
    [...ofGoal, ...clashes.map(({ atom }) => atom)],
  );
  const regions = await regionsOf(theory, budget);
  return {
    relations,
    xml,
    regions,
    positive,
    levels,
    goalFacts: ofGoal,
    goal,
    clashes,
    refusals: rechecks.map(({ alarm }) => alarm),
    data,
  };
}
