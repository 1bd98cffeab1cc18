import { cases } from './cases/method.js';
import { chase } from './chase/method.js';
import { freshConstants } from './extensional/method.js';
import type { Method } from './method.js';
import { isYesOrNo, NO, noRows, YES, type Finding, type Question } from './question.js';
import type { Scope } from './scope.js';

/** The rules alone. They are complete for what they can state. */
async function leastModel(scope: Scope, question: Question): Promise<Finding> {
  const { body, budget } = question;
  const clash = await scope.clash(budget);
  const status = clash === undefined ? { consistent: true } : { consistent: false, clash };
  if (body === undefined || (clash !== undefined && !question.despiteClashes))
    return { ...status, rows: noRows(question) };
  if (!isYesOrNo(question)) return { ...status, rows: await scope.rows(question) };
  const match = await scope.tentatively(() => scope.match(body, budget));
  if (match === undefined) return { ...status, rows: NO };
  const witness = new Map(Array.from(match, ([name, id]) => [name, scope.dictionary.text(id)]));
  return { ...status, rows: YES, witness };
}

/** Few questions have a domain, so its method is loaded only for those. */
const inDomain: Method = {
  async answer(scope, question, inner) {
    if ((question.domains?.goalDomain ?? question.domains?.domain) === undefined)
      return inner(question);
    return (await import('./domain/method.js')).finiteDomain.answer(scope, question, inner);
  },
};

/** Outermost first. The least model lies inside them all. */
const METHODS: readonly Method[] = [inDomain, freshConstants, chase, cases];

/** Answers a question by one method and all those further in. */
export function answer(scope: Scope, question: Question, first = METHODS[0]): Promise<Finding> {
  const next = METHODS[METHODS.indexOf(first) + 1];
  return first.answer(scope, question, (asked) =>
    next === undefined ? leastModel(scope, asked) : answer(scope, asked, next),
  );
}
