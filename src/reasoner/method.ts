import type { Finding, Question } from './question.js';
import type { Scope } from './scope.js';

/** Answers a question in the same scope, by the methods further in. */
export type Inner = (question: Question) => Promise<Finding>;

/**
 * One way to find rows that the methods further in cannot. It passes on what it has nothing to add
 * to, and sets `incomplete` where it cannot tell. The scope is saturated, and the caller takes back
 * what the method adds to it.
 */
export interface Method {
  answer(scope: Scope, question: Question, inner: Inner): Promise<Finding>;
}
