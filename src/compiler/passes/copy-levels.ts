// Makes a program with negation stratified by predicate name.
//
// Level 0 is the closure under the positive rules. At level k the rules with `not` of level at most k join them, and their
// negations read level k - 1. The last level keeps the predicates' own names, so a goal or an output needs no change.
import {
  atom,
  atomsIn,
  boundVariables,
  isAggregate,
  isAtom,
  isNegation,
  mapTerms,
  not,
  renamed,
  type Atom,
  type Condition,
} from '../../logic/atom.js';
import { append } from '../../logic/collections.js';
import { ruleName } from '../../logic/rule.js';
import { isVariable, variable } from '../../logic/term.js';
import { isAsked, type Pass, type Step } from '../plan.js';
import { freshVariables, withoutRepeats } from '../rewriting.js';

/** A negation that a rule relied on does not hold in the end, so the program has no meaning. */
export const REFUSED = '$refused';

const written = ({ head }: Step): string[] => [head[0].predicate];
const read = ({ body }: Step): string[] => atomsIn(body).map(({ predicate }) => predicate);

/** The predicates that a chain of steps leads to from `start`, where a step leads from each of `from` to each of `to`. */
function reach(
  start: string[],
  steps: readonly Step[],
  from: typeof read,
  to: typeof read,
): Set<string> {
  const next = new Map<string, Step[]>();
  for (const step of steps) for (const source of from(step)) append(next, source, step);
  const reached = new Set(start);
  for (const predicate of reached)
    for (const target of next.get(predicate)?.flatMap(to) ?? []) reached.add(target);
  return reached;
}

/** An atom that the step negates, with wildcards of its own, to stand beside that negation. */
function affirmed(negated: Atom, step: Step): Atom {
  const bound = boundVariables(step.body);
  return mapTerms(negated, (term) =>
    isVariable(term) && !bound.has(term.name) ? variable(`${term.name}'`) : term,
  );
}

export const copyLevels: Pass = (plan, { question }) => {
  const last = plan.levels;
  const steps = plan.steps.filter((step) => !isAsked(step, question));
  const negating = steps.filter(({ level }) => level !== undefined);
  // Only a predicate that a rule with `not` both changes and depends on needs a copy for each level.
  const changed = reach(negating.flatMap(written), steps, read, written);
  const copied = new Set(
    [...reach(negating.flatMap(read), steps, written, read)].filter((name) => changed.has(name)),
  );
  if (copied.size === 0) return plan;

  const nameAt = (predicate: string, level: number): string =>
    level < last && copied.has(predicate) ? `${predicate}@level${level}` : predicate;
  const at = <C extends Condition>(part: C, level: number): C =>
    renamed(part, (predicate) => nameAt(predicate, isAtom(part) ? level : level - 1));
  const stepAt = (step: Step, level: number): Step => ({
    ...step,
    head: [at(step.head[0], level)],
    body: step.body.map((part) => at(part, level)),
  });

  const arities = new Map(steps.map(({ head: [head] }) => [head.predicate, head.args.length]));
  const carry = (predicate: string, level: number): Step => {
    const any = atom(predicate, ...freshVariables('x', arities.get(predicate)!));
    return {
      label: `level ${level} starts from level ${level - 1}`,
      head: [at(any, level)],
      body: [at(any, level - 1)],
    };
  };

  const copiesOf = (step: Step, level: number): Step[] => {
    const first = step.level ?? 0;
    // What reads no copy gives the same at every level, and what only the last level holds is derived there alone.
    if (!read(step).some((name) => copied.has(name)))
      return level === first ? [stepAt(step, level)] : [];
    const runs = first > 0 || copied.has(step.head[0].predicate) ? level >= first : level === last;
    return runs ? [{ ...stepAt(step, level), label: `${ruleName(step)}, level ${level}` }] : [];
  };

  const checksOf = (step: Step, level: number): Step[] =>
    step.body
      .filter(isNegation)
      .filter((negation) => step.level! <= level && copied.has(negation.atom.predicate))
      .map((negation) => ({
        label: `${ruleName(step)}, level ${level}: what it negates must stay false`,
        head: [atom(REFUSED)],
        body: [...stepAt(step, level).body, affirmed(negation.atom, step)],
      }));

  // An aggregate reads one relation here, which must gain no row once it has been folded.
  const foldChecksOf = (step: Step, level: number): Step[] =>
    atomsIn(step.body.filter(isAggregate))
      .filter(({ predicate }) => step.level! <= level && copied.has(predicate))
      .map((matches) => ({
        label: `${ruleName(step)}, level ${level}: what it aggregates must stay the same`,
        head: [atom(REFUSED)],
        body: [at(matches, level), at(not(matches), level)],
      }));

  const levelled = Array.from({ length: last + 1 }, (_, level) => [
    ...(level === 0 ? [] : [...copied].map((predicate) => carry(predicate, level))),
    ...steps.flatMap((step) => copiesOf(step, level)),
    ...withoutRepeats(
      negating.flatMap((step) => [...checksOf(step, level), ...foldChecksOf(step, level)]),
    ),
  ]);
  return {
    ...plan,
    facts: plan.facts.map((fact) => stepAt(fact, 0)),
    steps: [...levelled.flat(), ...plan.steps.filter((step) => isAsked(step, question))],
    inputNames: new Map(Array.from(copied, (predicate) => [predicate, nameAt(predicate, 0)])),
  };
};
