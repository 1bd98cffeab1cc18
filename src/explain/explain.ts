import type { Budget } from '../engine/budget.js';
import { isAtom } from '../logic/atom.js';
import { InputError, LimitError } from '../logic/errors.js';
import type { Goal } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Consistency, Entailment } from '../reasoner/results.js';
import { statementOf, statementOfCondition } from '../verify/claims.js';
import { MOST_CASES_PROVED } from './argument.js';
import type { ExplanationData, Failure } from './explanation.js';
import { failingPart, missingInstance, type Oracle } from './failure.js';
import { surroundings } from './nearest.js';
import { ProofFinder } from './prove.js';

export interface Explanation extends ExplanationData {
  /** By step of the proof, the rule that it applies. */
  readonly rules?: readonly (Rule | undefined)[];
}

export interface Inquiry {
  /** The one that gave the verdict. */
  readonly reasoner: Reasoner;
  /** Left out, the question is whether the data is consistent. */
  readonly goal?: Goal;
  /** Where the verdict came by another method than `reasoner.entails`. */
  readonly oracle?: Oracle;
  readonly finder?: ProofFinder;
}

export interface Explained<Result> {
  /** The verdict, with the witness or the clash of the proof. */
  readonly result: Result;
  readonly explanation: Explanation;
}

const remark = (text: string): Explanation => ({ proof: null, remark: text });

function withoutProof({
  cases,
  reason,
  generalized,
}: Pick<Entailment, 'cases' | 'reason' | 'generalized'>): Explanation {
  if (cases !== undefined)
    return {
      ...remark(
        `The verdict rests on these cases. A proof is written out for at most ${MOST_CASES_PROVED}.`,
      ),
      cases,
    };
  if (generalized !== undefined)
    return remark(
      `The verdict rests on fresh constants, and on more than the ${MOST_CASES_PROVED} cases for which a proof is written out.`,
    );
  if (reason !== undefined)
    return remark(
      'The rules alone give no proof: the verdict rests on every one of the cases that its reason describes.',
    );
  return remark('No proof was found for the verdict.');
}

async function failureOf(
  reasoner: Reasoner,
  goal: Goal,
  oracle: Oracle,
  budget: Budget,
): Promise<Failure> {
  const { conditions, minimal } = await failingPart(goal, oracle);
  const missing = minimal ? await missingInstance(conditions, oracle) : undefined;
  const { nearest, strangers } = await surroundings(
    reasoner,
    conditions,
    missing && isAtom(missing) ? missing : undefined,
    budget,
  );
  const part = conditions.map(statementOfCondition);
  return {
    part,
    minimal,
    ...(missing && { missing: statementOfCondition(missing) }),
    nearest: nearest.map(statementOf),
    strangers,
  };
}

async function explained<Result extends Entailment | Consistency>(
  question: Inquiry,
  result: Result,
  budget: Budget,
): Promise<Explained<Result>> {
  const {
    reasoner,
    goal,
    oracle = (part): Promise<Entailment> => reasoner.entails(part, budget),
    finder = new ProofFinder(reasoner.problem),
  } = question;
  const { verdict } = result;
  if (verdict === 'unknown')
    return {
      result,
      explanation: remark('There is no proof, since the question was not settled.'),
    };
  if (verdict === 'consistent')
    return {
      result,
      explanation: remark('There is nothing to prove: the rules derive no clash from the data.'),
    };
  if (verdict === 'not-entailed') {
    const blameless =
      question.oracle !== undefined && (await oracle([])).verdict === 'not-entailed';
    return {
      result,
      explanation: blameless
        ? remark('No part of the goal is at fault: an empty goal fails too.')
        : { proof: null, failure: await failureOf(reasoner, goal!, oracle, budget) },
    };
  }
  const proved = await finder.prove(goal, result, budget);
  if (proved === undefined) return { result, explanation: withoutProof(result) };
  const clash = result.clash && (proved.clash ?? result.clash);
  return {
    result: { ...result, clash, ...('witness' in result && { witness: proved.witness }) },
    explanation: { proof: proved.proof.steps, rules: proved.proof.rules },
  };
}

/** The proof of a verdict, or the reason that there is none. A limit leaves the verdict as it is. */
export function explain<Result extends Entailment | Consistency>(
  question: Inquiry,
  result: Result,
  budget: Budget,
): Promise<Explained<Result>> {
  return explained(question, result, budget).catch((error) => {
    // A part of the goal has fewer names, so the rules may be refused for it and not for the whole.
    if (error instanceof LimitError || error instanceof InputError)
      return { result, explanation: remark(`The explanation was given up: ${error.message}.`) };
    throw error;
  });
}

export const explanationData = ({
  proof,
  failure,
  remark,
  cases,
}: Explanation): ExplanationData => ({
  proof,
  ...(failure && { failure }),
  ...(remark && { remark }),
  ...(cases && { cases }),
});
