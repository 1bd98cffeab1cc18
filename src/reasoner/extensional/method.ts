// Entailment under `@extensional`: de Bruijn and Heymans, Theorem 2, and sound proofs outside it.
import { anyRowOf } from '../../compiler/analysis/select-relevant.js';
import { isExtensional, isGroundSchemaTriple } from '../../embedding/extensional.js';
import type { Problem } from '../../embedding/problem.js';
import { mayBeSchemaMolecule, usageOf } from '../../embedding/standard-use.js';
import { tellsApart } from '../../logic/assuming.js';
import { atomsIn, isNonMonotonic, type Atom } from '../../logic/atom.js';
import { isBuiltin } from '../../logic/builtins.js';
import { DATA } from '../../logic/molecule.js';
import type { Goal, Program } from '../../logic/program.js';
import { isConstraint, positiveAtoms, ruleName, type Rule } from '../../logic/rule.js';
import { instantiate } from '../../logic/substitution.js';

import type { Inner, Method } from '../method.js';
import {
  fails,
  holds,
  isYesOrNo,
  negates,
  noRows,
  unsettled,
  whether,
  type Finding,
  type Question,
} from '../question.js';
import type { Scope } from '../scope.js';
import { idsOf, proveInclusions, sideConditions } from './inclusions.js';
import { completeSchema } from './schema.js';

/** Why what holds of fresh constants need not hold of all terms, if so. */
function obstacleToAssuming(program: Program): string | undefined {
  const rule = program.rules.find((candidate) => tellsApart(candidate, program));
  return (
    rule &&
    `a schema triple is proved on fresh constants, which rule ${ruleName(rule)} may tell from other terms by negation, inequality, a computed value or $opaque`
  );
}

const outsideTheorem = (breach: string | undefined): string | undefined =>
  breach &&
  `${breach}: that is outside Theorem 2 of de Bruijn and Heymans, where the rules are sound but not complete`;

/** Why the direct embedding does not decide this goal, if so. */
export function breachOf(problem: Problem, goal: Goal): string | undefined {
  return (
    outsideTheorem(usageOf(problem).breachWith(goal)) ??
    (goal.some(isGroundSchemaTriple) ? obstacleToAssuming(problem.program) : undefined)
  );
}

/** With no constraint that can fire, relating everything to everything gives a model. */
function cannotClash(scope: Scope): boolean {
  const isBlocked = (rule: Rule): boolean =>
    positiveAtoms(rule).some(
      ({ predicate, args }) =>
        isBuiltin(predicate) && scope.stored(predicate, args.length).size === 0,
    );
  return scope.program.rules.filter(isConstraint).every(isBlocked);
}

/** Proves the body's ground schema triples one by one, and lists all if it reads others. */
async function withSchema(scope: Scope, question: Question, inner: Inner): Promise<Finding> {
  const { body = [], budget } = question;
  const isGiven = (triple: Atom): boolean =>
    scope.stored(DATA, 3).find(idsOf(scope, triple)) >>> 0 < scope.givenCount(DATA);
  const toProve = (conditions: Goal): Atom[] =>
    conditions.filter(isGroundSchemaTriple).filter((triple) => !isGiven(triple));
  const others = body.filter((condition) => !isGroundSchemaTriple(condition));
  const readsOthers = atomsIn(others).some(mayBeSchemaMolecule);
  const generalized = toProve(body);
  if (scope.clashes > 0 || (generalized.length === 0 && !readsOthers)) return inner(question);

  const obstacle = obstacleToAssuming(scope.program);
  if (obstacle !== undefined) return doubted(scope, question, await inner(question), obstacle);
  scope.require([anyRowOf({ predicate: DATA, arity: 3 })]);
  await scope.saturate(budget);
  const proof = await proveInclusions(scope, generalized, budget, inner);
  if (fails(proof)) return { ...proof, rows: noRows(question) };

  const rest = { ...question, body: [...others, ...generalized.flatMap(sideConditions)] };
  const mayHoldAlready = isYesOrNo(question) && !negates(question);
  let finding = !readsOthers || mayHoldAlready ? await inner(rest) : undefined;
  if (finding === undefined || (readsOthers && !holds(finding))) {
    const incomplete = await completeSchema(scope, question.predicate === undefined, budget, inner);
    finding = doubted(scope, question, await inner(rest), incomplete);
    if (finding.witness !== undefined)
      generalized.push(...toProve(instantiate(others, finding.witness)));
  }
  if (finding.consistent === false || fails(finding) || generalized.length === 0) return finding;
  if (proof.incomplete !== undefined)
    return unsettled(question, proof.incomplete, finding.consistent);
  return { ...finding, generalized, reason: finding.reason ?? proof.reason };
}

/** A finding from a model that may lack facts, for this reason. Then no `not` or aggregate can be trusted. */
function doubted(scope: Scope, question: Question, finding: Finding, reason?: string): Finding {
  if (reason === undefined) return finding;
  const judged = [
    ...scope.reliedOn.map(({ negated }) => negated),
    ...scope.folded.flatMap(({ aggregate }) => atomsIn(aggregate.body)),
  ];
  if (judged.some(mayBeSchemaMolecule)) return unsettled(question, reason);
  if (finding.consistent === false) return finding;
  if (negates(question)) return unsettled(question, reason, finding.consistent);
  return { ...finding, incomplete: finding.incomplete ?? reason };
}

/**
 * Theorem 2 needs the data to have the goal's classes and properties. Less data entails no more, so
 * a goal that fails even once they are declared is not entailed. Says why that cannot be shown.
 */
async function needsDeclarations(
  scope: Scope,
  question: Question,
  inner: Inner,
): Promise<string | undefined> {
  const { body = [], budget } = question;
  const usage = usageOf(scope.problem);
  const wanted = [
    ...usage.declarationsFor(body),
    ...body.filter(isGroundSchemaTriple).flatMap(sideConditions),
  ];
  if (wanted.length === 0 || holds(await inner(whether(wanted, budget)))) return undefined;
  const reason = outsideTheorem(
    usage.newNameIn(body) ?? 'the goal has a class or a property that only a rule uses as one',
  );
  if (negates(question) || scope.program.rules.some((rule) => rule.body.some(isNonMonotonic)))
    return reason;
  for (const declaration of wanted) scope.assume(DATA, idsOf(scope, declaration));
  await scope.saturate(budget);
  return fails(await withSchema(scope, question, inner)) ? undefined : reason;
}

/**
 * Adds the schema triples whose inclusions hold. It is complete within Theorem 2, where no rule can
 * tell a fresh constant from other terms.
 */
export const freshConstants: Method = {
  async answer(scope, question, inner) {
    if (!isExtensional(scope.program)) return inner(question);
    const usage = usageOf(scope.problem);
    const { body } = question;
    const isGoal = isYesOrNo(question);
    let finding = await (isGoal
      ? scope.tentatively(() => withSchema(scope, question, inner))
      : withSchema(scope, question, inner));
    const mayClash = usage.breach !== undefined && !cannotClash(scope);
    if (mayClash && finding.consistent) finding = { ...finding, consistent: null };
    if (body !== undefined || mayClash)
      finding = doubted(scope, question, finding, outsideTheorem(usage.breach));
    if (!isGoal || body === undefined || !fails(finding)) return finding;
    const reason =
      outsideTheorem(usage.misuseWith(body)) ?? (await needsDeclarations(scope, question, inner));
    return reason === undefined ? finding : unsettled(question, reason, finding.consistent);
  },
};
