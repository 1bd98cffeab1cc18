// What an `@ondemand` rule concludes is too much to store. Each rule that reads it gets variants that hold that rule's body instead.
import { skipTautologies } from '../compiler/passes/skip-tautologies.js';
import { isAtom, mapTerms, not, type Atom, type Condition } from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { inputError } from '../logic/errors.js';
import { positiveAtoms, ruleName, type Rule } from '../logic/rule.js';
import { mayUnify, substitute, unify } from '../logic/substitution.js';
import { isVariable, variable } from '../logic/term.js';
import { splitHeads } from './single-heads.js';

/** A rule gets a variant for each subset of its atoms that read such conclusions. */
const MOST_READING_ATOMS = 10;

/** The rule with the body of `source` for its condition at `position`. The conditions before that keep their places. */
function resolvent(rule: Rule, position: number, source: Rule): Rule[] {
  const apart = <C extends Condition>(part: C): C =>
    mapTerms(part, (term) => (isVariable(term) ? variable(`${term.name}#${position}`) : term));
  const unifier = unify(apart(source.head[0]), rule.body[position] as Atom);
  if (unifier === undefined) return [];
  const body = rule.body
    .toSpliced(position, 1, ...source.body.map(apart))
    .map((part) => substitute(part, unifier));
  return [
    {
      ...rule,
      label: `${ruleName(rule)}, with ${ruleName(source)}`,
      head: rule.head.map((head) => substitute(head, unifier)),
      body,
    },
  ];
}

/** Takes the marked rules out of `rules`, and gives the function that does their work in any one rule or goal. */
export function unfoldOnDemand(
  rules: readonly Rule[],
  labels: readonly string[],
): { kept: Rule[]; unfold: (rule: Rule) => Rule[] } {
  const isMarked = ({ label }: Rule): boolean => label !== undefined && labels.includes(label);
  const sources = splitHeads(rules.filter(isMarked));
  const misplaced = sources.find(
    (rule) =>
      rule.body.some(({ kind }) => kind === 'not') ||
      !positiveAtoms(rule).every(({ predicate }) => isBuiltin(predicate)),
  );
  if (misplaced)
    throw inputError(
      `rule ${ruleName(misplaced)} is @ondemand, so its body may hold only built-ins and comparisons`,
      misplaced.location,
    );
  const reads = (wanted: Atom): boolean => sources.some(({ head }) => mayUnify(head[0], wanted));

  // A negation cannot be unfolded. For its sake alone, the conclusions are stored apart.
  const storedApart = (stored: Atom): Atom => ({
    ...stored,
    predicate: `${stored.predicate}@ondemand`,
  });
  const negates = (part: Condition): part is Condition & { atom: Atom } =>
    part.kind === 'not' && reads(part.atom);
  let stored = false;
  const storing = (rule: Rule): Rule[] => {
    if (stored || !rule.body.some(negates)) return [];
    stored = true;
    return sources.map((source) => ({ ...source, head: source.head.map(storedApart) }));
  };

  const unfold = (rule: Rule): Rule[] => {
    const body = rule.body.flatMap((part) =>
      negates(part) ? [part, not(storedApart(part.atom))] : [part],
    );
    const positions = body.flatMap((part, position) =>
      isAtom(part) && reads(part) ? [position] : [],
    );
    if (positions.length > MOST_READING_ATOMS) {
      throw inputError(
        `rule ${ruleName(rule)} has more than ${MOST_READING_ATOMS} atoms that read an @ondemand rule`,
        {
          ...rule.location,
          hint: 'Split it.',
        },
      );
    }
    // Without the tests against tautologies, `x = x` would make the rules of equality store every conclusion.
    const guarded =
      positions.length === 0
        ? []
        : splitHeads([rule]).map(({ head }) => skipTautologies({ ...rule, head: [head[0]], body }));
    const variants = positions.reduceRight<Rule[]>(
      (soFar, position) => [
        ...soFar,
        ...soFar.flatMap((variant) =>
          sources.flatMap((source) => resolvent(variant, position, source)),
        ),
      ],
      guarded,
    );
    return [...storing(rule), { ...rule, body }, ...variants.slice(guarded.length)];
  };
  return { kept: rules.filter((rule) => !isMarked(rule)), unfold };
}
