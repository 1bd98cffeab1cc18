import type { Problem } from '../embedding/problem.js';
import type { Atom } from '../logic/atom.js';
import { isConstraint } from '../logic/rule.js';
import { Reasoner } from '../reasoner/reasoner.js';
import { perInput } from '../reasoner/snapshot.js';
import { narrowed } from './narrow.js';

function withoutConstraints(problem: Problem): Reasoner {
  const rules = problem.program.rules.filterNot(isConstraint);
  return new Reasoner({ ...problem, program: { ...problem.program, rules } });
}

const keptFor = perInput((): { whole?: Reasoner; narrow?: Reasoner } => ({}));

/** The same problem without its constraints, which answers from what the rules derive, clashes or not. It serves for facts of the `asked` forms. */
export function lenientOf(reasoner: Reasoner, asked: readonly Atom[]): Reasoner {
  const problem = narrowed(reasoner.problem, asked);
  const kept = keptFor(reasoner);
  return (kept[problem === reasoner.problem ? 'whole' : 'narrow'] ??= withoutConstraints(problem));
}
