// Makes a program with negation stratified by predicate name.
//
// Level 0 is the closure under the positive rules. At level k the rules with `not` of level at most k join them, and their
// negations read level k - 1. The last level keeps the predicates' own names, so a goal or an output needs no change.
import { negationLevels } from '../compiler/analysis/levels.js';
import {
  atom,
  isNegation,
  mapTerms,
  variablesOf,
  type Atom,
  type Condition,
} from '../logic/atom.js';
import { dependencyKey } from '../logic/molecule.js';
import { positiveAtoms, ruleName, type Rule } from '../logic/rule.js';
import { isVariable, variable } from '../logic/term.js';
import { REFUSED } from './answers.js';
import { aritiesOf, atomsOf, type FlatProgram } from './flat-program.js';
import { splitHeads } from './single-heads.js';

const predicatesOf = (atoms: readonly Atom[]): string[] => atoms.map(({ predicate }) => predicate);
const written = (rule: Rule): string[] => predicatesOf(rule.head);
const read = (rule: Rule): string[] => predicatesOf(atomsOf(rule).slice(rule.head.length));

/** The predicates that a chain of rules leads to from `start`, where a rule leads from each of `from` to each of `to`. */
function reach(
  start: string[],
  rules: readonly Rule[],
  from: typeof read,
  to: typeof read,
): Set<string> {
  const next = new Map<string, Set<string>>();
  for (const rule of rules) {
    for (const source of from(rule))
      next.set(
        source,
        to(rule).reduce(
          (targets, target) => targets.add(target),
          next.get(source) ?? new Set<string>(),
        ),
      );
  }
  const reached = new Set(start);
  for (const predicate of reached) next.get(predicate)?.forEach((target) => reached.add(target));
  return reached;
}

/** Only a predicate that a rule with `not` both changes and depends on needs a copy for each level. */
function copiedPredicates(rules: readonly Rule[], negating: readonly Rule[]): Set<string> {
  const changed = reach(negating.flatMap(written), rules, read, written);
  return new Set(
    [...reach(negating.flatMap(read), rules, written, read)].filter((predicate) =>
      changed.has(predicate),
    ),
  );
}

/** An atom that the rule negates, with wildcards of its own, to stand beside that negation. */
function affirmed(negated: Atom, rule: Rule): Atom {
  const bound = variablesOf(positiveAtoms(rule));
  return mapTerms(negated, (term) =>
    isVariable(term) && !bound.has(term.name) ? variable(`${term.name}'`) : term,
  );
}

/**
 * Takes rules without `exists` whose constraints have a head (see `nameFalsum`), and gives rules with one head atom each.
 * Some derive `REFUSED`, where a negation may fail the last check. A cycle through `not` is an InputError.
 */
export function copyLevels(program: FlatProgram): FlatProgram {
  const levels = negationLevels(program.rules, dependencyKey);
  const last = [...levels.values()].reduce((highest, level) => Math.max(highest, level), 0);
  const copied = copiedPredicates(splitHeads(program.rules), [...levels.keys()]);
  if (copied.size === 0) return { ...program, rules: splitHeads(program.rules) };

  const nameAt = (predicate: string, level: number): string =>
    level < last && copied.has(predicate) ? `${predicate}@level${level}` : predicate;
  const atomAt = (original: Atom, level: number): Atom => ({
    ...original,
    predicate: nameAt(original.predicate, level),
  });
  const bodyAt = ({ body }: Rule, level: number): Condition[] =>
    body.map((part) =>
      part.kind === 'atom'
        ? atomAt(part, level)
        : part.kind === 'not'
          ? { ...part, atom: atomAt(part.atom, level - 1) }
          : part,
    );

  const arities = aritiesOf(program);
  const carry = (predicate: string, level: number): Rule => {
    const any = atom(
      predicate,
      ...Array.from({ length: arities.get(predicate) ?? 0 }, (_, column) =>
        variable(`x${column + 1}`),
      ),
    );
    return {
      label: `level ${level} starts from level ${level - 1}`,
      head: [atomAt(any, level)],
      body: [atomAt(any, level - 1)],
    };
  };

  const copiesOf = (rule: Rule, level: number): Rule[] => {
    const first = levels.get(rule) ?? 0;
    const varies = read(rule).some((predicate) => copied.has(predicate));
    // What reads no copy gives the same at every level, and what only the last level holds is derived there alone.
    const runs = (head: Atom): boolean =>
      !varies
        ? level === first
        : first > 0 || copied.has(head.predicate)
          ? level >= first
          : level === last;
    const label = varies ? `${ruleName(rule)}, level ${level}` : rule.label;
    return rule.head
      .filter(runs)
      .map((head) => ({ ...rule, label, head: [atomAt(head, level)], body: bodyAt(rule, level) }));
  };

  const checksOf = (rule: Rule, level: number): Rule[] =>
    rule.body
      .filter(isNegation)
      .filter((negation) => copied.has(negation.atom.predicate))
      .map((negation) => ({
        label: `${ruleName(rule)}, level ${level}: what it negates must stay false`,
        location: rule.location,
        head: [atom(REFUSED)],
        body: [...bodyAt(rule, level), affirmed(negation.atom, rule)],
      }));

  const rules = Array.from({ length: last + 1 }, (_, level) => [
    ...(level === 0 ? [] : [...copied].map((predicate) => carry(predicate, level))),
    ...program.rules.flatMap((rule) => copiesOf(rule, level)),
    ...[...levels].flatMap(([rule, first]) => (first <= level ? checksOf(rule, level) : [])),
  ]).flat();
  return {
    ...program,
    facts: program.facts.map((facts) => ({ ...facts, predicate: nameAt(facts.predicate, 0) })),
    rules,
  };
}
