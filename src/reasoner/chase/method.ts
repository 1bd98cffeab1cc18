import type { Inner, Method } from '../method.js';
import {
  fails,
  holds,
  isYesOrNo,
  negates,
  unsettled,
  whether,
  type Finding,
  type Question,
} from '../question.js';
import type { Scope } from '../scope.js';
import { Chase } from './chase.js';
import { Guide } from './guide.js';

/** The rule instances of a fold that lead to a match of the goal, or a finding that refutes it. */
async function consultFolds(
  scope: Scope,
  run: Chase,
  question: Question,
  inner: Inner,
): Promise<{ refutation?: Finding; guide?: Guide }> {
  let guide: Guide | undefined;
  const refutation = await run.anyFolded(question.budget, async (guideTo) => {
    if (scope.clashes > 0) return undefined;
    const finding = await inner(question);
    if (finding.witness !== undefined)
      guide = guideTo(Array.from(finding.witness.values(), (text) => scope.dictionary.find(text)));
    return fails(finding) ? finding : undefined;
  });
  return { refutation, guide };
}

/**
 * Adds the terms that `exists` rules promise. It is complete once the chase ends. Until then the
 * rows so far are entailed, unless the question negates, and a finite model can show that a goal
 * fails or that the data is consistent.
 */
export const chase: Method = {
  async answer(scope, question, inner) {
    const { budget, despiteClashes } = question;
    const run = new Chase(scope, question.predicate === undefined ? question.body : []);
    const isOver = (): boolean => run.ended || (scope.clashes > 0 && !despiteClashes);
    const consistency = async (): Promise<true | null> =>
      (await consultFolds(scope, run, whether(undefined, budget), inner)).refutation ? true : null;
    const proofSoFar = async (): Promise<Finding | undefined> => {
      const finding = await inner(question);
      if (!holds(finding)) return undefined;
      return finding.consistent === false
        ? finding
        : { ...finding, consistent: await consistency() };
    };

    const mayStopEarly = isYesOrNo(question) && !negates(question);
    for (let depth = mayStopEarly ? 1 : Infinity; run.bound === undefined; depth *= 2) {
      await run.deepen(depth, budget, despiteClashes);
      if (isOver()) return inner(question);
      if (!mayStopEarly) break;
      const proof = await proofSoFar();
      if (proof !== undefined) return proof;
      const { refutation, guide } = await consultFolds(scope, run, question, inner);
      if (refutation !== undefined) return refutation;
      if (guide === undefined) continue;
      await run.follow(guide, budget);
      const followed = await proofSoFar();
      if (followed !== undefined) return followed;
    }

    if (isYesOrNo(question))
      return unsettled(question, `${run.bound}, and no finite model settles the question`);
    const consistent = await consistency();
    if (negates(question))
      return unsettled(question, `${run.bound}, and negation needs a finished model`, consistent);
    const finding = await inner(question);
    if (finding.consistent !== false) return { ...finding, consistent, incomplete: run.bound };
    return despiteClashes ? { ...finding, incomplete: run.bound } : finding;
  },
};
