// Turns negation, constraints, `exists` and several heads into rules with one head.
import { atom, isNegation, not, variablesOf, type Atom, type Condition } from '../../logic/atom.js';
import { isConstraint, isExistential, positiveAtoms, type Rule } from '../../logic/rule.js';
import { atomOver, helperStep, stepOf, type Step } from '../rewriting.js';

/** `raised` is nullary, and holds when the rule's body does. */
export interface Constraint {
  readonly rule: Rule;
  readonly raised: Atom;
}

/** Over the same variables: the instances of a negated atom that are true, and those that a firing took to be false. */
export interface Reliance {
  readonly rule: Rule;
  readonly negated: Atom;
  readonly present: Atom;
  readonly relied: Atom;
}

/**
 * `trigger` and `satisfied` range over the variables that body and head share.
 * The chase adds a `witness` row, those and then the existentials, and the head follows from it.
 */
export interface Obligation {
  readonly rule: Rule;
  readonly trigger: Atom;
  readonly satisfied: Atom;
  readonly witness: Atom;
}

export interface Lowered {
  readonly steps: Step[];
  readonly constraints: Constraint[];
  readonly reliances: Reliance[];
  readonly obligations: Obligation[];
}

/** Replaces each negated atom by a predicate of its own, which projects the anonymous variables away. */
export function projectNegations(
  rule: Rule,
  stem: string,
): { body: Condition[]; reliances: Reliance[] } {
  const bound = variablesOf(positiveAtoms(rule));
  const reliances: Reliance[] = [];
  const body = rule.body.map((condition, position) => {
    if (!isNegation(condition)) return condition;
    const shared = [...variablesOf([condition])].filter((name) => bound.has(name));
    const [present, relied] = [
      atomOver(`#present${stem}.${position}`, shared),
      atomOver(`#relied${stem}.${position}`, shared),
    ];
    reliances.push({ rule, negated: condition.atom, present, relied });
    return not(present);
  });
  return { body, reliances };
}

export function presenceStep({ present, negated }: Reliance): Step {
  return helperStep('negation', present, negated);
}

export function lower(rules: readonly Rule[], levels: ReadonlyMap<Rule, number>): Lowered {
  const lowered: Lowered = { steps: [], constraints: [], reliances: [], obligations: [] };
  const { steps } = lowered;
  for (const [serial, rule] of rules.entries()) {
    const level = levels.get(rule);
    const { body, reliances } =
      level === undefined
        ? { body: rule.body, reliances: [] }
        : projectNegations(rule, `${serial}`);
    let heads = rule.head;
    if (isConstraint(rule)) {
      heads = [atom(`#raised${serial}`)];
      lowered.constraints.push({ rule, raised: heads[0] });
    } else if (isExistential(rule)) {
      const existentials = rule.existentials ?? [];
      const frontier = [...variablesOf(rule.head)].filter((name) => !existentials.includes(name));
      const [trigger, satisfied] = [
        atomOver(`#trigger${serial}`, frontier),
        atomOver(`#satisfied${serial}`, frontier),
      ];
      const witness = atomOver(`#witness${serial}`, [...frontier, ...existentials]);
      steps.push(
        helperStep('exists', satisfied, trigger, ...rule.head),
        ...rule.head.map((head) => stepOf(rule, head, [witness])),
      );
      heads = [trigger];
      lowered.obligations.push({ rule, trigger, satisfied, witness });
    }
    for (const head of heads) steps.push({ ...stepOf(rule, head, body), level });
    for (const reliance of reliances) {
      steps.push(presenceStep(reliance), {
        ...helperStep('negation', reliance.relied, ...body),
        level,
      });
      lowered.reliances.push(reliance);
    }
  }
  return lowered;
}
