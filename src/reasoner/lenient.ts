import { isConstraint } from '../logic/rule.js';
import { Reasoner } from './reasoner.js';
import { perInput } from './snapshot.js';

/** The same problem without its constraints, which answers from what the rules derive, clashes or not. */
export const lenientOf = perInput(
  ({ problem }) =>
    new Reasoner({
      ...problem,
      program: { ...problem.program, rules: problem.program.rules.filterNot(isConstraint) },
    }),
);
