// Theory → the strata that the runtime evaluates. The passes that leave conclusions implicit are not run: a job writes them all.
import { isAsked, type Constraint, type Reliance, type Step } from '../../../compiler/plan.js';
import { atomOver, helperStep, withoutRepeats } from '../../../compiler/rewriting.js';
import type { Theory } from '../../../embedding/theory.js';
import type { Budget } from '../../../engine/budget.js';
import { variablesOf, type Atom } from '../../../logic/atom.js';
import { DATA } from '../../../logic/molecule.js';
import { abbreviator, withStandardPrefixes } from '../../../logic/prefixes.js';
import { isExistential, positiveAtoms, ruleName, type Rule } from '../../../logic/rule.js';
import { printCondition } from '../../../parser/print.js';
import { ENTAILED } from '../../lowering/answers.js';
import { planOf } from '../../lowering/prepare.js';
import { givenFacts, regionsOf } from './given-facts.js';
import { plannedAtom, plannedRule } from './plan-rule.js';
import type { Alarm, PlannedAtom, SparkPlan, Stratum } from './plan.js';
import { cannotExpress, withIdentityTests, xmlTreatmentOf } from './refusals.js';

const abbreviate = abbreviator(withStandardPrefixes());

/** It keeps the constraint's variables, so that the job can say what clashes. */
function clashHead(rule: Rule, serial: number): Atom {
  return atomOver(`#clash${serial}`, variablesOf(positiveAtoms(rule)));
}

function alarmOf({ rule, raised }: Constraint): Alarm {
  const body = rule.body.map((condition) => printCondition(condition, abbreviate)).join(', ');
  return { atom: plannedAtom(raised), message: `rule ${ruleName(rule)} forbids ${body}` };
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
  return {
    name,
    facts: [
      ...given,
      ...steps.filter(({ body }) => body.length === 0).map(({ head }) => plannedAtom(head[0])),
    ],
    rules: withoutRepeats(steps.filter(({ body }) => body.length > 0)).map(plannedRule),
  };
}

/** The goal's negations read a finished model, so they need no second check. */
function goalStrata(steps: readonly Step[]): Stratum[] {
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
  const xml = xmlTreatmentOf(theory);
  const existential = theory.program.rules.find(isExistential);
  if (existential) throw cannotExpress(existential, 'exists');
  const plan = planOf(theory, { backEnd: 'spark', clashHead });
  const all = [...plan.facts, ...plan.steps].flatMap(withIdentityTests);
  const steps = all.filter((step) => !isAsked(step, plan.question));
  const clashes = plan.constraints.map(alarmOf);
  const rechecks = plan.reliances.map(recheck);
  const { data, tables, ofGoal } = await givenFacts(theory, budget);

  const positive = stratumOf(
    'rules',
    [...steps.filter(({ level }) => level === undefined), ...rechecks.map(({ step }) => step)],
    tables,
  );
  const levels = Array.from({ length: plan.levels }, (_, below) =>
    stratumOf(
      `negation level ${below + 1}`,
      steps.filter(({ level = Infinity }) => level <= below + 1),
    ),
  );
  const goal =
    theory.goal === undefined ? [] : goalStrata(all.filter((step) => isAsked(step, plan.question)));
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
