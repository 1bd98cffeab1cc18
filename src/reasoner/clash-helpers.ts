// A predicate that is local to a file tells a reader of a clash nothing, so its facts give way to their premises.
import {
  computes,
  isAtom,
  isNegation,
  sameAtom,
  writtenName,
  type Atom,
  type Condition,
} from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { isExistential, positiveAtoms, type Rule } from '../logic/rule.js';
import { substitute, unify } from '../logic/substitution.js';

type FindInstance = (body: Goal) => Promise<Goal | undefined>;

const isHelper = (condition: Condition): boolean =>
  isAtom(condition) && writtenName(condition.predicate) !== condition.predicate;

/** Of one rule that derives the fact, without the premises that are helpers in turn: those may run the length of a list. */
async function premisesOf(
  fact: Atom,
  rules: Iterable<Rule>,
  findInstance: FindInstance,
): Promise<Condition[] | undefined> {
  for (const rule of rules) {
    const unifier = rule.head.map((head) => unify(head, fact)).find((found) => found !== undefined);
    if (
      unifier === undefined ||
      isExistential(rule) ||
      rule.body.some((part) => isNegation(part) || computes(part))
    )
      continue;
    const atoms = positiveAtoms(rule);
    if (atoms.every(isHelper) || atoms.some(({ predicate }) => predicate === fact.predicate))
      continue;
    const instance = await findInstance(
      rule.body.map((condition) => substitute(condition, unifier)),
    );
    if (instance !== undefined) return instance.filter((premise) => !isHelper(premise));
  }
  return undefined;
}

/** A helper's fact stays where no premises are found. */
export async function withoutHelpers(
  facts: Goal,
  rules: Iterable<Rule>,
  findInstance: FindInstance,
): Promise<Condition[]> {
  const shown: Condition[] = [];
  const isNew = (premise: Condition): boolean =>
    !isAtom(premise) ||
    ![...facts, ...shown].filter(isAtom).some((other) => sameAtom(other, premise));
  for (const fact of facts) {
    const premises =
      isAtom(fact) && isHelper(fact) ? await premisesOf(fact, rules, findInstance) : undefined;
    shown.push(...(premises?.filter(isNew) ?? [fact]));
  }
  return shown;
}
