// `--show`: a plan as text for people. Helper predicates keep their `#`, so it does not parse back.
import { demand } from '../compiler/deferrals.js';
import { UP_TO_EQUALS } from '../compiler/passes/defer-equality.js';
import { PASSES } from '../compiler/pipeline.js';
import type { Draft, Plan } from '../compiler/plan.js';
import type { Theory } from '../embedding/theory.js';
import { atom } from '../logic/atom.js';
import { inputError } from '../logic/errors.js';
import { abbreviator, withStandardPrefixes, type Abbreviate } from '../logic/prefixes.js';
import { printCondition, printGoal, printRule } from '../parser/print.js';
import { planOf } from './lowering/prepare.js';

function printStep(step: Draft, abbreviate: Abbreviate): string {
  const unless = step.unless && ` % unless ${printCondition(step.unless, abbreviate)}`;
  return printRule(step, abbreviate) + (unless ?? '');
}

function* planLines(plan: Plan, abbreviate: Abbreviate): Iterable<string> {
  const line = (rule: Draft): string => printStep(rule, abbreviate);
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : [`% ${title}`, ...lines, ''];
  const rules = [...plan.drafts, ...plan.steps];
  yield* section('Facts', plan.facts.map(line));
  for (let stratum = 0; stratum <= plan.levels; stratum++)
    yield* section(
      `Stratum ${stratum}`,
      rules.filter(({ level = 0 }) => level === stratum).map(line),
    );
  yield* section(
    'Procedures',
    plan.procedures.map(
      ({ kind, input, output }) => `${output.predicate} = ${kind}(${input.predicate})`,
    ),
  );
  yield* section(
    'Aggregates',
    plan.aggregations.map(
      ({ aggregate, matches, results }) =>
        `${results.predicate} = ${aggregate.name}(${matches.predicate})`,
    ),
  );
  for (const deferral of plan.deferrals) {
    const steps =
      deferral.kind === 'equality'
        ? [deferral.symmetry, deferral.transitivity, ...deferral.substitutions.keys()]
        : deferral.kind === 'paths'
          ? deferral.members.map(({ step }) => step)
          : [deferral.source];
    yield* section(`Stored on demand (${deferral.kind})`, steps.map(line));
  }
}

/** The theory's program after a pass, or its `plan`: the engine's, or else that of the first back end that takes the pass. */
export function showPass(theory: Theory, name: string): string {
  if (name !== 'plan' && !PASSES.has(name))
    throw inputError(`there is no pass ${name}`, {
      hint: `The passes are ${[...PASSES.keys()].join(', ')}. The result of them all is plan.`,
    });
  const { program, source, goal } = theory;
  const plan = planOf(theory, { backEnd: PASSES.get(name)?.[1][0], until: name, question: [] });
  const abbreviate = abbreviator(
    withStandardPrefixes(program.prefixes, source.problem.graph.prefixes),
  );
  const lines = [...planLines(plan, abbreviate)];
  if (goal !== undefined) {
    lines.push('% The goal, and the steps that store what it demands', printGoal(goal, abbreviate));
    const demands = demand(plan, { head: [atom(UP_TO_EQUALS)], body: goal });
    lines.push(...demands.map((step) => printStep(step, abbreviate)), '');
  }
  return lines.join('\n');
}
