import type { Problem } from '../../embedding/problem.js';
import type { Atom } from '../../logic/atom.js';
import { isConstraint } from '../../logic/rule.js';
import { Reasoner } from '../reasoner.js';
import { perInput } from '../snapshot.js';
import { narrowed } from './narrow.js';

function withoutConstraints(problem: Problem): Reasoner {
  const rules = problem.program.rules.filterNot(isConstraint);
  return new Reasoner({ ...problem, program: { ...problem.program, rules } });
}

const keptFor = perInput((): { whole?: Reasoner; narrow?: Reasoner } => ({}));

/** The same problem without its constraints, which answers from what the rules derive, clashes or not. Given `asked`, it serves only for facts of those forms. */
export function lenientOf(reasoner: Reasoner, asked?: readonly Atom[]): Reasoner {
  const problem = asked ? narrowed(reasoner.problem, asked) : reasoner.problem;
  const kept = keptFor(reasoner);
  return (kept[problem === reasoner.problem ? 'whole' : 'narrow'] ??= withoutConstraints(problem));
}
