// Which rule makes the difference between two regimes.
import { isExtensional, isGroundSchemaTriple } from '../embedding/extensional.js';
import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { conditionKey, mapTerms, variablesOf, type Atom } from '../logic/atom.js';
import { LimitError, type Report } from '../logic/errors.js';
import { data } from '../logic/molecule.js';
import type { Goal } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import { constant, isVariable, variable } from '../logic/term.js';
import { summarizeDifferences } from '../compare/summary.js';
import { applicable, type Comparison } from '../compare/compare.js';
import type { Consistency, Entailment } from '../reasoner/results.js';
import type { ProofStep } from '../verify/proof.js';
import { explain, type Explained } from './explain.js';
import type { Contrast } from './explanation.js';
import { ProofFinder } from './prove.js';
import type { Proof } from './steps.js';

/** Of the closures' differences, one example is explained for so many predicates in each of so many sets of regimes. */
const GROUPS_EXPLAINED = 4;
const PREDICATES_EXPLAINED = 2;
/** So many steps of a proof are put to the regime that lacks its conclusion. */
const STEPS_ASKED = 32;

export interface RuledContrast extends Contrast {
  readonly rules: Proof['rules'];
}

export interface ExplainedComparison {
  /** One for each regime. */
  readonly verdicts: readonly Explained<Entailment | Consistency>[];
  readonly contrasts: readonly RuledContrast[];
}

/** The same for two rules that differ only in their labels and the names of their variables. */
function shapeOf({ head, body }: Rule): string {
  const names = [...variablesOf([...head, ...body])];
  return [head, body]
    .map((part) =>
      part.map((condition) =>
        conditionKey(
          mapTerms(condition, (term) =>
            isVariable(term) ? variable(`${names.indexOf(term.name)}`) : term,
          ),
        ),
      ),
    )
    .join(' :- ');
}

function moleculeOf(triple: readonly string[]): Atom {
  const [subject, property, object] = triple.map((text) =>
    text.startsWith('_:g1_') ? variable(text) : constant(text),
  );
  return data(subject, property, object);
}

/** The first step that the other regime cannot take. Those by a rule or a method that it does not have are tried first. */
async function beyond(
  { steps, rules }: Proof,
  other: ProofFinder,
  budget: Budget,
): Promise<ProofStep> {
  const shapes = new Set(other.reasoner.problem.program.rules.map(shapeOf));
  const foreign = new Set(
    [...new Set(rules)].filter((rule) => rule === undefined || !shapes.has(shapeOf(rule))),
  );
  const assuming = new Set<number>();
  for (const { step, kind, premises } of steps) {
    if (
      kind === 'assumption' ||
      (kind !== 'generalization' &&
        kind !== 'cases' &&
        premises.some((premise) => assuming.has(premise)))
    )
      assuming.add(step);
  }
  const inferences = steps.filter(
    ({ step, kind }) =>
      ['rule', 'same-value', 'generalization', 'cases'].includes(kind) && !assuming.has(step),
  );
  const [suspects, others] = [true, false].map((wanted) =>
    inferences.filter(({ step }) => foreign.has(rules[step - 1]) === wanted),
  );
  for (const step of [...suspects, ...others]
    .filter(({ triple }) => triple !== undefined)
    .slice(0, STEPS_ASKED)) {
    const fails =
      (await other.reasoner.entails([moleculeOf(step.triple!)], budget)).verdict === 'not-entailed';
    // A shared rule fails only for want of a premise, which a predicate of the first regime's own may have given it.
    if (fails)
      return foreign.has(rules[step.step - 1])
        ? step
        : (suspects.findLast(
            (suspect) => suspect.step < step.step && suspect.triple === undefined,
          ) ?? step);
  }
  return (
    suspects.findLast(({ triple }) => triple === undefined) ??
    suspects[0] ??
    inferences.at(-1) ??
    steps[steps.length - 1]
  );
}

/** Explains each regime's verdict, each difference between verdicts, and a few of those between closures. */
export async function explainComparison(
  { results, differences }: Comparison,
  {
    problems,
    names,
    goal,
  }: { problems: readonly Problem[]; names: readonly string[]; goal?: Goal },
  budget: Budget,
  report?: Report,
): Promise<ExplainedComparison> {
  const finders = problems.map((problem) => new ProofFinder(applicable(problem)));
  const verdicts: Explained<Entailment | Consistency>[] = [];
  for (const [regime, finder] of finders.entries()) {
    verdicts.push(
      await explain(
        { reasoner: finder.reasoner, finder, goal: goal ?? problems[regime].program.goal },
        results[regime].result,
        budget,
      ),
    );
  }
  const contrasts: RuledContrast[] = [];
  const contrast = async (
    regime: number,
    proof: Proof,
    against: readonly number[],
    triple?: Contrast['triple'],
  ): Promise<void> => {
    const lacking = [];
    for (const other of against) {
      // A closure may leave out a triple that its regime entails.
      if (
        triple &&
        (await finders[other].reasoner.entails([moleculeOf(triple)], budget)).verdict !==
          'not-entailed'
      )
        continue;
      const { step, rule } = await beyond(proof, finders[other], budget);
      lacking.push({ regime: names[other], step, rule });
    }
    if (lacking.length > 0)
      contrasts.push({
        ...(triple && { triple }),
        regime: names[regime],
        lacking,
        proof: proof.steps,
        rules: proof.rules,
      });
  };
  const regimes = [...results.keys()];
  const { dictionary } = problems[0].graph;
  try {
    const denying = regimes.filter((regime) =>
      ['not-entailed', 'consistent'].includes(results[regime].result.verdict),
    );
    for (const [
      regime,
      {
        explanation: { proof, rules = [] },
      },
    ] of verdicts.entries())
      if (proof !== null) await contrast(regime, { steps: proof, rules }, denying);
    // Inconsistent data entails every triple, so a regime that finds a clash has no part in this.
    const sound = regimes.filter(
      (regime) => results[regime].triples !== null && results[regime].result.consistent !== false,
    );
    for (const group of summarizeDifferences(differences, dictionary, 1).slice(
      0,
      GROUPS_EXPLAINED,
    )) {
      const regime = group.regimes.find((member) => sound.includes(member));
      const against = sound.filter((other) => !group.regimes.includes(other));
      if (regime === undefined || against.length === 0) continue;
      for (const {
        examples: [row],
      } of group.predicates.slice(0, PREDICATES_EXPLAINED)) {
        const [subject, property, object] = Array.from(
          differences.table.rows.subarray(3 * row, 3 * row + 3),
          (term) => dictionary.text(term),
        );
        const fact = [data(constant(subject), constant(property), constant(object))];
        const generalized = isExtensional(problems[regime].program)
          ? fact.filter(isGroundSchemaTriple)
          : [];
        const proved =
          (await finders[regime].prove(fact, { consistent: true }, budget)) ??
          (await finders[regime].prove(fact, { consistent: true, generalized }, budget));
        if (proved !== undefined)
          await contrast(regime, proved.proof, against, [subject, property, object]);
      }
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    report?.({
      severity: 'warning',
      message: `some differences are not explained: ${error.message}`,
    });
  }
  return { verdicts, contrasts };
}

export const contrastData = ({ triple, regime, lacking, proof }: RuledContrast): Contrast => ({
  ...(triple && { triple }),
  regime,
  lacking,
  proof,
});
