// Entailment under `@extensional`: de Bruijn and Heymans, Theorem 2, and sound proofs outside it.
import { inclusionOf, isGroundSchemaTriple } from '../../embedding/extensional.js';
import {
  CLASS,
  PROPERTY,
  SUBCLASS,
  SUBPROPERTY,
  type Usage,
} from '../../embedding/standard-use.js';
import type { Budget } from '../../engine/budget.js';
import { conditionKey, isAtom, isComparison, isNegation, type Atom } from '../../logic/atom.js';
import { isBuiltin } from '../../logic/builtins.js';
import { DATA, isa } from '../../logic/molecule.js';
import type { Goal, Program } from '../../logic/program.js';
import { isConstraint, ruleName, type Rule } from '../../logic/rule.js';
import { constant, isConstant, type Constant } from '../../logic/term.js';
import { decide, unknown } from '../decide.js';
import type { Entailment } from '../results.js';
import type { Workspace } from '../workspace.js';

const KINDS = new Map([
  [SUBCLASS, CLASS],
  [SUBPROPERTY, PROPERTY],
]);

/** Why what holds of fresh constants need not hold of all terms, if so. */
export function obstacleToAssuming({ rules }: Program): string | undefined {
  const tellsApart = (rule: Rule): boolean =>
    rule.body.some(
      (condition) => isComparison(condition) && ['!=', 'distinct'].includes(condition.operator),
    );
  const reads = ({ body }: Rule, name: string): boolean =>
    body.filter(isAtom).some(({ predicate }) => predicate === name);
  // A fresh constant is `$opaque`, though it may stand for a literal. Rules on the members of a `$datatype` have twins for literals.
  const rule = rules.find(
    (candidate) =>
      candidate.body.some(isNegation) ||
      tellsApart(candidate) ||
      (reads(candidate, '$opaque') && !reads(candidate, '$datatype')),
  );
  return (
    rule &&
    `a schema triple is proved on fresh constants, which rule ${ruleName(rule)} may tell from other terms by negation, inequality or $opaque`
  );
}

const idsOf = ({ database: { dictionary } }: Workspace, { args }: Atom): number[] =>
  args.map((term) => dictionary.intern((term as Constant).text));

/** Assumes the premise of a normalized schema triple of two fresh constants, which it gives. The caller takes that back. */
export async function assumePremise(
  workspace: Workspace,
  triple: Atom,
  budget: Budget,
): Promise<[Constant, Constant]> {
  const [x, y] = [workspace.fresh(), workspace.fresh()].map((id) =>
    constant(workspace.database.dictionary.text(id)),
  );
  workspace.assume(DATA, idsOf(workspace, inclusionOf(triple, x, y).premise));
  await workspace.saturate(budget);
  return [x, y];
}

/** The first verdict on one of these triples that is not `entailed`, or else one that rests on cases. Those with one premise share an assumption, and no others do. */
async function refuteInclusions(
  workspace: Workspace,
  triples: readonly Atom[],
  budget: Budget,
): Promise<Entailment | undefined> {
  const byPremise = new Map<string, Atom[]>();
  for (const triple of triples) {
    const key = conditionKey(inclusionOf(triple).premise);
    if (!byPremise.get(key)?.push(triple)) byPremise.set(key, [triple]);
  }
  const model = workspace.database.relation(DATA, 3);
  let undecided: Entailment | undefined;
  let byCases: Entailment | undefined;
  for (const group of byPremise.values()) {
    const result = await workspace.tentatively(async () => {
      const [x, y] = await assumePremise(workspace, group[0], budget);
      const open = group
        .map((triple) => inclusionOf(triple, x, y).conclusion)
        .filter((conclusion) => model.find(idsOf(workspace, conclusion)) < 0);
      return open.length === 0 || workspace.clashed ? undefined : decide(workspace, open, budget);
    });
    if (result?.verdict === 'not-entailed') return { ...result, countermodel: undefined };
    if (result?.verdict === 'unknown') undecided ??= result;
    else if (result?.cases !== undefined) byCases ??= result;
  }
  return undecided ?? byCases;
}

/** Conditions 10' and 12' ask for two properties or two classes. Within Theorem 2, E ⊴ S sees to that. */
export function sideConditions({ args: [subject, property, object] }: Atom): Atom[] {
  const kind = isConstant(property) ? KINDS.get(property.text) : undefined;
  return kind === undefined ? [] : [subject, object].map((term) => isa(term, constant(kind)));
}

/** Where no constraint can fire, the interpretation in which everything is related to everything is a model. */
function cannotClash({ database, embedding }: Workspace): boolean {
  const isBlocked = ({ body }: Rule): boolean =>
    body
      .filter(isAtom)
      .some(({ predicate }) => isBuiltin(predicate) && !database.find(predicate)?.size);
  return embedding.program.rules.filter(isConstraint).every(isBlocked);
}

/** What keeps the method from being complete. */
export interface Breaches {
  readonly ofData?: string;
  /** Of the data, or else of the goal. */
  readonly first?: string;
}

export function breachesOf(usage: Usage, program: Program, goal: Goal): Breaches {
  const [ofData, first] = [usage.breach, usage.breachWith(goal)].map(
    (breach) =>
      breach &&
      `${breach}: that is outside Theorem 2 of de Bruijn and Heymans, where the rules are sound but not complete`,
  );
  return {
    ofData,
    first: first ?? (goal.some(isGroundSchemaTriple) ? obstacleToAssuming(program) : undefined),
  };
}

/** Like `decide`. Without a breach, the workspace may be that of the direct embedding. */
export async function decideExtensionally(
  workspace: Workspace,
  goal: Goal | undefined,
  { ofData, first }: Breaches,
  budget: Budget,
): Promise<Entailment> {
  const {
    embedding: { program, inputSize },
    database,
  } = workspace;
  const isGiven = (triple: Atom): boolean =>
    database.relation(DATA, 3).find(idsOf(workspace, triple)) >>> 0 < inputSize;
  const generalized =
    obstacleToAssuming(program) === undefined
      ? (goal ?? []).filter(isGroundSchemaTriple).filter((triple) => !isGiven(triple))
      : [];
  const assumed = new Set<unknown>(generalized);
  const rest = goal && [
    ...goal.filter((condition) => !assumed.has(condition)),
    ...(first === undefined ? [] : generalized.flatMap(sideConditions)),
  ];
  let result = await workspace.tentatively(() => decide(workspace, rest, budget));
  if (result.consistent === false) return result;
  if (result.verdict !== 'not-entailed' && generalized.length > 0) {
    const proof = await refuteInclusions(workspace, generalized, budget);
    result =
      proof !== undefined && proof.verdict !== 'entailed'
        ? proof
        : { ...result, generalized, reason: result.reason ?? proof?.reason };
  }
  const consistent = ofData === undefined || cannotClash(workspace) ? result.consistent : null;
  if (
    result.verdict !== 'not-entailed' ||
    first === undefined ||
    (goal === undefined && consistent)
  )
    return { ...result, consistent };
  return { ...unknown(first), consistent };
}
