// Unfolding puts the body of one rule, the source, in place of an atom that reads its conclusion.
import { computes, isComparison, type Atom, type Condition } from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { inputError } from '../logic/errors.js';
import { mapRuleTerms, positiveAtoms, ruleName } from '../logic/rule.js';
import { resolve, unify } from '../logic/substitution.js';
import { isVariable, sameTerm, variable } from '../logic/term.js';
import type { Step } from './plan.js';

export function readsOnlyBuiltins(step: Step): boolean {
  return (
    step.level === undefined &&
    !step.body.some(computes) &&
    positiveAtoms(step).every(({ predicate }) => isBuiltin(predicate))
  );
}

/** What a pass makes up, such as the trigger of an `exists`, is read straight from the database. So it must be stored. */
export function concludesAsWritten({ origin, head: [head] }: Step): boolean {
  return origin?.head.some(({ predicate }) => predicate === head.predicate) ?? false;
}

/** The steps of the rules that `@ondemand` names. */
export function onDemandSteps(steps: readonly Step[], labels: readonly string[] = []): Step[] {
  const marked = steps.filter(({ origin }) => labels.some((label) => label === origin?.label));
  const misplaced = marked.find((step) => !readsOnlyBuiltins(step))?.origin;
  if (misplaced !== undefined)
    throw inputError(
      `rule ${ruleName(misplaced)} is @ondemand, so its body may hold only built-ins and comparisons`,
      misplaced.location,
    );
  return marked.filter(concludesAsWritten);
}

export function isRefuted(condition: Condition): boolean {
  return (
    isComparison(condition) &&
    condition.operator === 'distinct' &&
    sameTerm(condition.left, condition.right)
  );
}

/**
 * The reader with the source's body for its atom at `position`, or nothing if that cannot fire.
 * The conditions before it keep their places. `stem` keeps the source's variables apart from the reader's.
 */
export function unfold(reader: Step, position: number, source: Step, stem: string): Step[] {
  const apart = mapRuleTerms(source, (term) =>
    isVariable(term) ? variable(`${term.name}#${stem}`) : term,
  );
  const unifier = unify(apart.head[0], reader.body[position] as Atom);
  if (unifier === undefined) return [];
  const body = reader.body.toSpliced(position, 1, ...apart.body);
  const unfolded = mapRuleTerms({ ...reader, body }, (term) => resolve(term, unifier));
  return unfolded.body.some(isRefuted) ? [] : [unfolded];
}
