import { inputError } from '../../../logic/errors.js';
import { DATA } from '../../../logic/molecule.js';
import { withStandardPrefixes } from '../../../logic/prefixes.js';
import type { Rule } from '../../../logic/rule.js';
import { ENTAILED } from '../../lowering/answers.js';
import { aritiesOf, rowSpeller, termIdsOf } from '../../lowering/flat-program.js';
import { isPublic, lowerIdentifier, nameGiver, predicateNames } from '../../lowering/names.js';
import { refuseCases } from '../../lowering/refusals.js';
import type { Printer } from '../../target.js';
import { applied, captionOf, commented } from '../clauses.js';
import { readAxioms, type Axioms } from './axioms.js';
import { firstOrder, type FirstOrder } from './first-order.js';
import { conjunction, Formulas, type AtomForm } from './formulas.js';
import { contextualAtom, knownValues, tptpConstant } from './terms.js';

const VALUE = '$value_of';

function* linesOf(
  program: FirstOrder,
  header: readonly string[],
  axioms: Axioms | undefined,
  values: readonly string[],
): Iterable<string> {
  const arities = aritiesOf({
    facts: program.facts,
    rules: [...program.rules, ...program.inclusions],
  });
  // The user's axioms share the predicates of the user's rules, and no others.
  const foreign = [...(axioms?.symbols ?? [])].filter(
    (symbol) => !isPublic(symbol) || (symbol !== DATA && !arities.has(symbol)),
  );
  const rename = predicateNames([...arities.keys(), VALUE], foreign);
  const form: AtomForm = (predicate, args) =>
    (program.contextual ? contextualAtom : applied)(rename(predicate), args);
  const give = nameGiver();
  const statement = (rule: Rule, inclusion?: Rule): string =>
    `\nfof(${give(lowerIdentifier(captionOf(rule), 'rule'))}, axiom, ${new Formulas(rule, form, inclusion).implication()}).`;

  yield* commented('%', header);
  const rowsOf = rowSpeller(program.dictionary, tptpConstant);
  for (const facts of program.facts) {
    const terms = facts.table.arity - (facts.integerColumns ?? 0);
    let serial = 0;
    if (facts.table.size > 0) yield `\n% ${facts.title}`;
    for (const row of rowsOf(facts)) {
      yield `fof(${rename(facts.predicate)}_fact${++serial}, axiom, ${form(
        facts.predicate,
        row.map((cell, at) => (at < terms ? cell : `'#${cell}'`)),
      )}).`;
    }
  }
  const question = program.rules.find(({ head }) => head[0]?.predicate === ENTAILED);
  for (const rule of program.rules) if (rule !== question) yield statement(rule);
  for (const converse of program.converses) yield statement(converse, converse.inclusion);
  if (axioms)
    yield `\n% The axioms that were given.\n${axioms.write(program.constants, program.contextual)}`;
  if (values.length > 0)
    yield '\n% Different values are different things. Double quotes make a "distinct object".';
  for (const [serial, literal] of values.entries())
    yield `fof(value${serial + 1}, axiom, ${rename(VALUE)}(${tptpConstant(literal)}) = "${serial + 1}").`;
  if (axioms?.conjecture !== undefined) return;
  const matched = question?.body.length ? [new Formulas(question, form).question()] : [];
  const parts = [
    ...matched,
    ...program.inclusions.map((inclusion) => new Formulas(inclusion, form).implication()),
  ];
  yield `\nfof(${give('question')}, conjecture, ${question ? conjunction(parts) : '$false'}).`;
}

function describe({ contextual, converses }: FirstOrder): string[] {
  const paper = 'de Bruijn and Heymans, "Logical Foundations of RDF(S) with Datatypes"';
  if (contextual)
    return [
      "A term is its N-Triples text, in ASCII. The class 'C' is the predicate 'C/1', and the property 'P' is 'P/2'.",
      `This is the embedding of ${paper}, section 3.4.`,
    ];
  return [
    `A triple is ${DATA}(S, P, O), and a term is its N-Triples text, in ASCII.`,
    ...(converses.length > 0
      ? [`These are the full extensional axioms of ${paper}, Table 9.`]
      : []),
  ];
}

export const printTptp: Printer = async (theory, { axioms: file, budget }) => {
  const { problem, goal } = theory.source;
  const axioms =
    file &&
    readAxioms(file, withStandardPrefixes(problem.program.prefixes, problem.graph.prefixes));
  if (goal !== undefined && axioms?.conjecture !== undefined) {
    throw inputError('there is a goal already, so the axioms may hold no conjecture', {
      file: file?.name,
      line: axioms.conjecture,
    });
  }
  const program = await firstOrder(theory, axioms, budget);
  const [yes, no] =
    goal === undefined && axioms?.conjecture === undefined
      ? ['inconsistent', 'consistent']
      : ['entailed', 'not entailed'];
  const header = [
    'Written by psilog. Run it with: eprover --auto FILE',
    'Where that does not end, forward chaining often does: eprover -W SelectComplex FILE',
    `The SZS status Theorem or ContradictoryAxioms means ${yes}, and CounterSatisfiable means ${no}.`,
    ...describe(program),
    ...(await refuseCases(theory, 'tptp', budget)),
  ];
  const named = Array.from(program.constants.values(), (text) => program.dictionary.intern(text));
  if (axioms?.hasEquality && termIdsOf(program).some((id) => program.dictionary.isTriple(id)))
    throw inputError(
      'tptp names a triple term by a constant, so equality would not reach its parts',
      { file: file?.name },
    );
  const values = axioms?.hasEquality ? knownValues(problem, [...termIdsOf(program), ...named]) : [];
  return [{ name: 'problem.p', lines: linesOf(program, header, axioms, values) }];
};
