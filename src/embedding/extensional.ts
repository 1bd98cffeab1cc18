// The direct embedding tr^erdfs: de Bruijn and Heymans, Definition 3 and Appendix B.3.
import { atom, isAtom, mapTerms, sameAtom, variablesOf, type Atom } from '../logic/atom.js';
import { TERM } from '../logic/builtins.js';
import { LimitError } from '../logic/errors.js';
import { data, isa, isMolecule } from '../logic/molecule.js';
import { hasDirective, type Goal, type Program } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import { constant, isConstant, isVariable, variable, type Term } from '../logic/term.js';
import { blankText } from '../logic/term-text.js';
import type { Problem } from './problem.js';
import {
  DOMAIN,
  isSchemaMolecule,
  misusedName,
  moleculeAt,
  replacedRules,
  SCHEMA_PROPERTIES,
  SUBCLASS,
  SUBPROPERTY,
  tripleTables,
} from './standard-use.js';

/** More would not fit on the heap. */
const MOST_RULES = 200_000;

/** For all values of its variables, the premise implies the conclusion. */
export interface Inclusion {
  readonly premise: Atom;
  readonly conclusion: Atom;
}

export const isExtensional = (program: Program): boolean => hasDirective(program, 'extensional');

export const isGroundSchemaTriple = (condition: Goal[number]): condition is Atom =>
  isSchemaMolecule(condition) && condition.args.every(isConstant);

/** What a schema molecule states of `x` and `y`. */
export function inclusionOf(
  { args: [subject, property, object] }: Atom,
  x: Term = variable('x'),
  y: Term = variable('y'),
): Inclusion {
  const name = isConstant(property) ? property.text : undefined;
  if (name === SUBCLASS) return { premise: isa(x, subject), conclusion: isa(x, object) };
  return {
    premise: data(x, subject, y),
    conclusion: name === SUBPROPERTY ? data(x, object, y) : isa(name === DOMAIN ? x : y, object),
  };
}

/** What is left of a rule that the direct embedding stands in for. */
function remainderOf(rule: Rule): Rule[] {
  const head = rule.head.filter((atom) => !isMolecule(atom) || misusedName(atom) === undefined);
  return head.length === 0 || rule.body.some(isSchemaMolecule) ? [] : [{ ...rule, head }];
}

/** A schema molecule in the head becomes its inclusion. The first two lines of Definition 3 arise this way too. */
function translateRule(rule: Rule): Rule[] {
  if (!rule.head.some(isSchemaMolecule)) return [rule];
  const taken = variablesOf([...rule.head, ...rule.body]);
  const [x, y] = ['x', 'y'].map((stem) => {
    let name = stem;
    while (taken.has(name)) name += stem;
    return variable(name);
  });
  const inclusions = rule.head
    .filter(isSchemaMolecule)
    .map((head) => inclusionOf(head, x, y))
    .filter(({ premise, conclusion }) => !sameAtom(premise, conclusion));
  const plain = rule.head.filter((head): boolean => !isSchemaMolecule(head));
  return [
    ...(plain.length > 0 ? [{ ...rule, head: plain }] : []),
    ...inclusions.map(({ premise, conclusion }) => ({
      ...rule,
      existentials: undefined,
      head: [conclusion],
      body: [...rule.body, premise],
    })),
  ];
}

/** sk(tr^erdfs(S)) ∪ Ψ^erdfs-V, for a problem in standard use. The graph keeps its schema triples, which no rule reads. */
export function embedDirectly(problem: Problem): Problem {
  const {
    program,
    graph: { dictionary },
  } = problem;
  const schema = SCHEMA_PROPERTIES.map((text) => dictionary.find(text));
  const stated = new Map<string, Rule>();
  for (const { rows, size } of tripleTables(problem)) {
    for (let start = 0; start < 3 * size; start += 3) {
      if (!schema.includes(rows[start + 1])) continue;
      if (stated.size === MOST_RULES)
        throw new LimitError(
          `the limit of ${MOST_RULES} schema triples that become rules was reached`,
        );
      const triple = moleculeAt(rows, start, dictionary);
      stated.set(rows.subarray(start, start + 3).join(), {
        label: /#(\w+)>$/.exec(dictionary.text(rows[start + 1]))![1],
        head: [triple],
        body: [],
      });
    }
  }
  const replaced = replacedRules(program);
  const rules = program.rules
    .flatMap((rule) => (replaced.has(rule) ? remainderOf(rule) : [rule]))
    .concat(stated.values())
    .flatMap(translateRule);
  return {
    ...problem,
    program: {
      ...program,
      rules,
      directives: program.directives.filter(({ name }) => name !== 'extensional'),
    },
  };
}

/**
 * tr^erdfs(E) as one conjunctive query, for an engine that cannot take facts back: the premise of each schema triple is a fact
 * about constants of its own. They are no `$term`, so they serve no other part of the goal.
 */
export function skolemizeGoal(goal: Goal): { facts: Rule[]; goal: Goal } {
  const instances = goal.filter(isGroundSchemaTriple).map((triple, serial) => {
    const { premise, conclusion } = inclusionOf(triple);
    return [premise, conclusion].map((molecule) =>
      mapTerms(molecule, (term) =>
        isVariable(term) ? constant(blankText(`g2_${term.name}${serial}`)) : term,
      ),
    );
  });
  const rest = goal.filter((condition) => !isGroundSchemaTriple(condition));
  const named =
    instances.length === 0
      ? []
      : Array.from(variablesOf(rest.filter(isAtom)), (name) => atom(TERM, variable(name)));
  return {
    facts: instances.map(([premise]) => ({ label: 'fresh', head: [premise], body: [] })),
    goal: [...instances.map(([, conclusion]) => conclusion), ...rest, ...named],
  };
}
