// An `@ondemand` rule may relate every two literals. Equality copies such facts, so each clash that
// equates two literals costs a fact for every other literal. Where only a constraint can read them, it
// is enough to derive those that the rest of that constraint asks for.
import type { Problem } from '../../embedding/problem.js';
import { atomsIn, isAtom, type Atom } from '../../logic/atom.js';
import { isMolecule } from '../../logic/molecule.js';
import { directiveArgs } from '../../logic/program.js';
import { atomsOf, isConstraint, mapRuleTerms, type Rule } from '../../logic/rule.js';
import { mayUnify, resolve, unify } from '../../logic/substitution.js';
import { isConstant, isVariable, termKey, variable } from '../../logic/term.js';

/** Whether the input or a rule has one of these properties as anything but a triple's property, as an axiom about it would. */
function speaksOf({ graph, tables, program }: Problem, properties: readonly string[]): boolean {
  const ids = properties.map((text) => graph.dictionary.find(text));
  for (const table of [graph.triples, ...(tables?.values() ?? [])]) {
    const { rows, size, arity } = table;
    for (let cell = 0; cell < size * arity; cell++)
      if (ids.includes(rows[cell]) && (table !== graph.triples || cell % 3 !== 1)) return true;
  }
  return program.rules.some((rule) =>
    atomsOf(rule).some((part) =>
      part.args.some(
        (term, column) => properties.includes(termKey(term)) && (!isMolecule(part) || column !== 1),
      ),
    ),
  );
}

/** The source with its one reader's other atoms in its body. Undefined where anything else may read it. */
function guarded(source: Rule, problem: Problem, asked: readonly Atom[]): Rule | undefined {
  const [head] = source.head;
  // The axioms beside it reach a property that they do not name only by an axiom about that property.
  const isBeside = ({ label, location }: Rule): boolean =>
    label !== undefined && location?.file === source.location?.file;
  const readsIn = (rule: Rule): Atom[] =>
    atomsIn(rule.body).filter(
      (part) => mayUnify(head, part) && !(isBeside(rule) && isVariable(part.args[1])),
    );
  if (source.head.length > 1 || !isMolecule(head) || asked.some((part) => mayUnify(head, part)))
    return undefined;
  const [reader, ...others] = problem.program.rules.filter((rule) => readsIn(rule).length > 0);
  if (reader === undefined || others.length > 0 || !isConstraint(reader)) return undefined;
  const apart = mapRuleTerms(reader, (term) =>
    isVariable(term) ? variable(`${term.name}#`) : term,
  );
  const [read, ...more] = readsIn(apart);
  const atoms = apart.body.filter(isAtom).filter(isMolecule);
  const properties = [head, ...atoms].map(({ args }) => args[1]);
  if (more.length > 0 || atoms.length < apart.body.length || !properties.every(isConstant))
    return undefined;
  if (speaksOf(problem, properties.map(termKey))) return undefined;
  const unifier = unify(read, head)!;
  const body = [...source.body, ...atoms.filter((part) => part !== read)];
  return mapRuleTerms({ ...source, body }, (term) => resolve(term, unifier));
}

/** A problem with the same clashes, and the same facts of the `asked` forms. */
export function narrowed(problem: Problem, asked: readonly Atom[] = []): Problem {
  const { program } = problem;
  const [label, ...more] = directiveArgs(program, 'ondemand');
  const [source, ...others] = program.rules.filter(
    (rule) => label !== undefined && rule.label === label,
  );
  const replacement =
    source && more.length + others.length === 0 && guarded(source, problem, asked);
  if (!replacement) return problem;
  return {
    ...problem,
    program: {
      ...program,
      rules: program.rules.map((rule) => (rule === source ? replacement : rule)),
      directives: program.directives.filterNot(({ name }) => name === 'ondemand'),
    },
  };
}
