// From parsed JSON to steps whose form is right. Whether they hold is for replay.ts.
import { AGGREGATE_NAMES, ARITIES } from '../datatypes/functions/signatures.js';
import { DATA } from '../logic/molecule.js';
import {
  iriOf,
  iriText,
  isBlankText,
  isIriText,
  isLiteralText,
  isTripleText,
  literalOf,
  literalText,
  tripleOf,
  tripleText,
} from '../logic/term-text.js';
import { ANY, OPERATORS } from './claims.js';
import { demand } from './faults.js';
import type { ProofStep, Statement, StepKind } from './proof.js';

export interface ProofDocument {
  readonly steps: readonly ProofStep[];
  readonly verdict?: unknown;
  readonly witness?: Readonly<Record<string, unknown>>;
}

const KINDS: readonly StepKind[] = [
  'input',
  'rule',
  'same-value',
  'built-in',
  'comparison',
  'computation',
  'aggregate',
  'absence',
  'assumption',
  'generalization',
  'cases',
  'goal',
];

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Terms are compared as texts, so only the canonical spelling will do. */
function isTerm(text: unknown): text is string {
  if (typeof text !== 'string') return false;
  if (isBlankText(text)) return /^_:\S+$/.test(text);
  try {
    if (isTripleText(text))
      return tripleText(...tripleOf(text)) === text && tripleOf(text).every(isTerm);
    if (isIriText(text)) return iriText(iriOf(text)) === text;
    const { lexical, datatype, language, direction } = literalOf(text);
    return (
      isLiteralText(text) &&
      /^[a-z0-9-]*$/.test(language) &&
      literalText(lexical, datatype, language, direction) === text
    );
  } catch {
    return false;
  }
}

/** Well above what a rule may have, and well below what overflows the stack. */
const DEEPEST_FORMULA = 500;

type Test = (term: string) => boolean;

const isVariable = (term: unknown): boolean => typeof term === 'string' && /^\?\S+$/.test(term);

function checkTerm(term: unknown, mayBeOpen: Test, step: number): void {
  demand(
    isTerm(term) || (typeof term === 'string' && mayBeOpen(term)),
    `${JSON.stringify(term)} is not a term in canonical N-Triples`,
    step,
  );
}

function checkFormula(value: unknown, mayBeOpen: Test, step: number, depth: number): void {
  demand(depth < DEEPEST_FORMULA, 'its expression is nested too deeply', step);
  if (!isRecord(value)) return checkTerm(value, mayBeOpen, step);
  const { call, args } = value;
  const [least, most] = ARITIES.get(call as string) ?? [1, 0];
  demand(
    Array.isArray(args) && args.length >= least && args.length <= most,
    'a "call" must name a function, and give it the "args" that it takes',
    step,
  );
  for (const arg of args) checkFormula(arg, mayBeOpen, step, depth + 1);
}

function checkComputing(
  statement: Record<string, unknown>,
  mayBeOpen: Test,
  step: number,
  depth: number,
): void {
  const { result, expression, aggregate, triple, predicate, terms, not } = statement;
  demand(
    [triple, predicate, terms, not].every((part) => part === undefined) &&
      (expression === undefined) !== (aggregate === undefined),
    'a "result" is of one "expression" or "aggregate", and states nothing else',
    step,
  );
  checkTerm(result, mayBeOpen, step);
  if (aggregate === undefined) return checkFormula(expression, mayBeOpen, step, depth);
  const { name, distinct, over, value, body } = isRecord(aggregate) ? aggregate : statement;
  demand(
    isRecord(aggregate) &&
      AGGREGATE_NAMES.some((known) => known === name) &&
      typeof distinct === 'boolean' &&
      Array.isArray(over) &&
      over.every(isVariable) &&
      Array.isArray(body),
    'its "aggregate" is malformed',
    step,
  );
  const isKnown: Test = (term) => over.includes(term) || mayBeOpen(term);
  checkFormula(value, isKnown, step, depth);
  for (const part of body) checkStatement(part, isKnown, step, depth + 1);
}

function checkStatement(
  value: unknown,
  mayBeOpen: Test,
  step: number,
  depth = 0,
): asserts value is Statement {
  demand(
    isRecord(value) && (value.not === undefined || value.not === true),
    'its statement is malformed',
    step,
  );
  const { triple, predicate, terms, result, expression, aggregate } = value;
  if ([result, expression, aggregate].some((part) => part !== undefined))
    return checkComputing(value, mayBeOpen, step, depth);
  const list = triple ?? terms;
  const named =
    triple === undefined
      ? typeof predicate === 'string' && /^\S+$/.test(predicate) && predicate !== DATA
      : predicate === undefined && terms === undefined;
  demand(
    named && Array.isArray(list) && (triple === undefined || list.length === 3),
    'it needs a "triple" of three terms, or a "predicate" and its "terms"',
    step,
  );
  demand(
    !OPERATORS.has(predicate as string) || list.length === 2,
    'a comparison has two terms',
    step,
  );
  for (const term of list) checkTerm(term, mayBeOpen, step);
}

function checkStep(value: unknown, step: number): asserts value is ProofStep {
  demand(
    isRecord(value) && value.step === step,
    `it must have the number ${step}, which is its place in the list`,
    step,
  );
  const { kind, rule, premises, file, witnesses, goal } = value;
  demand(KINDS.includes(kind as StepKind), `its "kind" must be one of ${KINDS.join(', ')}`, step);
  demand(
    kind === 'rule' ? typeof rule === 'string' : rule === kind,
    kind === 'rule' ? 'it names no rule' : `its "rule" must be "${kind}"`,
    step,
  );
  demand(
    Array.isArray(premises) &&
      premises.every((premise) => Number.isInteger(premise) && premise >= 1 && premise < step),
    'its "premises" must be earlier steps',
    step,
  );
  demand(
    file === undefined || (kind === 'input' && typeof file === 'string'),
    'only input has a "file", which is a text',
    step,
  );
  demand(
    witnesses === undefined ||
      (kind === 'rule' && isRecord(witnesses) && Object.values(witnesses).every(isTerm)),
    'its "witnesses" are malformed',
    step,
  );
  if (kind === 'goal' || (kind === 'cases' && goal !== undefined)) {
    demand(
      Array.isArray(goal) &&
        [value.triple, value.predicate, value.terms, value.not, value.result].every(
          (part) => part === undefined,
        ),
      'it must list the "goal", and state nothing else',
      step,
    );
    for (const condition of goal) checkStatement(condition, isVariable, step);
    return;
  }
  demand(goal === undefined, 'only a goal step lists a "goal"', step);
  demand(
    (value.not === true) === (kind === 'absence'),
    'an absence, and no other step, states a "not"',
    step,
  );
  demand(
    (value.expression !== undefined) === (kind === 'computation') &&
      (value.aggregate !== undefined) === (kind === 'aggregate'),
    'a computation states an "expression", an aggregate an "aggregate", and no other step either',
    step,
  );
  checkStatement(value, (term) => kind === 'absence' && term === ANY, step);
}

/** Takes a whole `--json` document, or its list of steps. */
export function readProof(json: unknown): ProofDocument {
  const document = isRecord(json) ? json : { proof: json };
  const { proof, verdict, witness } = document;
  demand(
    Array.isArray(proof) && proof.length > 0,
    'there is no proof here: --explain --json gives one for the verdicts entailed and inconsistent',
  );
  proof.forEach((step, place) => checkStep(step, place + 1));
  return { steps: proof, verdict, witness: isRecord(witness) ? witness : undefined };
}
