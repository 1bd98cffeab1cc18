import { Relation } from '../../engine/storage/relation.js';
import {
  atomsIn,
  boundVariables,
  inBindingOrder,
  isAggregate,
  isAtom,
  isComparison,
  isNegation,
  variablesOf,
} from '../../logic/atom.js';
import { LimitError } from '../../logic/errors.js';
import type { Inner, Method } from '../method.js';
import {
  everyRow,
  fails,
  holds,
  isYesOrNo,
  negates,
  noRows,
  unsettled,
  type Finding,
  type Question,
} from '../question.js';
import { distinctRows } from '../listing/rows.js';
import { searchCases } from './cases.js';
import { openFactCount } from './open.js';
import { addRowsByCases } from './rows.js';
import { Suppositions } from './suppositions.js';
import { relianceOf } from './trials.js';

/** Terms of one value join, so a case's model may have this many times the facts, and so many more. */
const GROWTH = 8;
const SPARE_FACTS = 2_000_000;

/** The positive questions on whose rows those of a question with `not` or an aggregate depend. */
function partsOf(question: Question, isMatched: boolean): Question[] {
  const { body = [], budget } = question;
  const aggregated = atomsIn(body.filter(isAggregate));
  const counted = new Set([...boundVariables(body), ...variablesOf(aggregated)]);
  const negated = [...atomsIn(body.filter(isNegation)), ...aggregated].map((atom) => [atom]);
  const binders = [
    ...body.filter(isAtom),
    ...inBindingOrder(body.filter((part) => !isAggregate(part))),
  ];
  const known = variablesOf(binders);
  const tests = body.filter(
    (part) => isComparison(part) && [...variablesOf([part])].every((name) => known.has(name)),
  );
  const hasEnough = isMatched && isYesOrNo(question);
  return (hasEnough ? negated : [...negated, [...binders, ...tests]]).map((part) =>
    everyRow(
      part,
      [...variablesOf(part)].filter((name) => counted.has(name)),
      budget,
    ),
  );
}

/** What cases add to the finding of the rules. The rules have derived no clash. */
async function complete(
  supposed: Suppositions,
  question: Question,
  derived: Finding & { rows: Relation },
  inner: Inner,
): Promise<Finding> {
  // A case that lacks the goal also shows that the data is consistent.
  const isOpenGoal =
    isYesOrNo(question) && question.body !== undefined && !negates(question) && !holds(derived);
  const goal = isOpenGoal ? await searchCases(supposed, question.body) : undefined;
  if (goal !== undefined && fails(goal)) return goal;
  const data = await searchCases(supposed, undefined);
  if (data.consistent === false)
    return { ...data, rows: question.despiteClashes ? derived.rows : noRows(question) };
  if (goal !== undefined) return { ...goal, consistent: data.consistent };
  if (data.consistent === null) {
    // With no case in which all that `not` took to be false is false, the rules' rows are in doubt.
    const isInDoubt = relianceOf(supposed.scope) !== undefined || negates(question);
    return {
      ...(isInDoubt ? { rows: noRows(question) } : derived),
      consistent: null,
      incomplete: data.incomplete,
    };
  }
  if (negates(question)) {
    for (const part of partsOf(question, holds(derived))) {
      const rows = await supposed.scope.tentatively(async () =>
        distinctRows((await inner(part)).rows),
      );
      const before = rows.size;
      if ((await addRowsByCases(supposed, part, rows)) !== undefined || rows.size > before)
        return unsettled(
          question,
          `the verdict would rest both on cases and on the ${question.body!.some(isNegation) ? '`not`' : 'aggregate'} of the goal`,
          true,
        );
    }
    return derived;
  }
  if (isYesOrNo(question)) return derived;
  return { ...derived, incomplete: await addRowsByCases(supposed, question, derived.rows) };
}

/**
 * Adds what follows whichever values the open terms have (de Bruijn and Heymans, Proposition 14).
 * It is complete within its limits, but for what would also rest on `not` or on an inequality.
 */
export const cases: Method = {
  async answer(scope, question, inner) {
    const hasClashed = scope.clashes > 0;
    if (openFactCount(scope) === 0 || (hasClashed && relianceOf(scope) === undefined))
      return inner(question);
    const derived = await scope.tentatively(async () => {
      const finding = await inner(question);
      return { ...finding, rows: distinctRows(finding.rows) };
    });
    const { budget } = question;
    const capped = isYesOrNo(question)
      ? budget
      : budget.capped(GROWTH * scope.factCount + SPARE_FACTS);
    try {
      return await Suppositions.open(scope, capped, async (supposed) => {
        if (!hasClashed) return complete(supposed, { ...question, budget: capped }, derived, inner);
        // The clash may rest on a `not`, so there must be a case that overturns none.
        const { incomplete } = await searchCases(supposed, undefined);
        return incomplete === undefined ? derived : unsettled(question, incomplete);
      });
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      // The cap is ours, and no option raises it.
      const limit =
        capped.maxFacts < budget.maxFacts
          ? error.message.replace(' (--max-facts)', '')
          : error.message;
      const finding = unsettled(
        question,
        isYesOrNo(question) ? limit : `reasoning by cases was left unfinished: ${limit}`,
      );
      return negates(question) || relianceOf(scope) !== undefined
        ? finding
        : { ...derived, consistent: null, incomplete: finding.incomplete };
    }
  },
};
