import { DATA } from '../../logic/molecule.js';
import { emptyPredicates, prepare, withPlainNames, type Prepared } from '../lowering/prepare.js';
import type { Printer } from '../target.js';
import {
  applied,
  commented,
  factLines,
  numeralIn,
  quoted,
  ruleLines,
  type Arithmetic,
  type Syntax,
} from './clauses.js';
import { vocabularyOf } from './vocabulary.js';

const ARITHMETIC: Arithmetic = {
  operations: {
    abs: (value) => `|${value}|`,
    idiv: (left, right) => `${left} / ${right}`,
    mod: (left, right) => `${left} \\ ${right}`,
  },
  assignment: (result, value) => `${result} = ${value}`,
  aggregate: (name, { result, value, row, matches }) => {
    const folded = `${result} = #${name} { ${value}, ${row} : ${matches} }`;
    // These stand for the least and the greatest of nothing.
    if (name === 'min') return `${folded}, ${result} != #sup`;
    return name === 'max' ? `${folded}, ${result} != #inf` : folded;
  },
};

function* linesOf(program: Prepared): Iterable<string> {
  const vocabulary = vocabularyOf(program.rules);
  const syntax: Syntax = {
    comment: '%',
    constant: (text) => numeralIn(program, text) ?? vocabulary.get(text) ?? quoted(text, '"'),
    variable: (name) => name,
    atom: applied,
    negation: (predicate, args) => `not ${applied(predicate, args)}`,
    operators: { '=': '=', distinct: '!=', '<=': '<=' },
    arithmetic: ARITHMETIC,
  };
  const { answers, hasGoal, rows } = program;
  yield* commented('%', [
    'Written by psilog. Run it with: clingo FILE',
    hasGoal
      ? 'The one answer set holds `entailed` if the data entails the goal, and `inconsistent` if the data has no model.'
      : `The one answer set holds \`inconsistent\` if the data has no model, and the closure as \`${DATA}\`.`,
    `A triple is ${DATA}(S, P, O), and a term is its N-Triples text.`,
    ...program.notes,
  ]);
  if (vocabulary.size > 0) yield '';
  for (const [text, name] of vocabulary) yield `#const ${name} = ${quoted(text, '"')}.`;
  yield* factLines(program, syntax);
  yield* ruleLines(program.rules, syntax);

  yield '';
  for (const [predicate, arity] of emptyPredicates(program))
    yield `#defined ${predicate}/${arity}.`;
  for (const answer of answers) yield `#show ${answer}/0.`;
  if (rows) yield `#show ${rows.predicate}/${rows.columns.length}.`;
  if (!hasGoal) yield `#show ${DATA}/3.`;
}

export const printClingo: Printer = async (theory, { budget }) => {
  const program = await prepare(theory, {
    target: 'clingo',
    budget,
    listsClosure: theory.goal === undefined,
  });
  return [
    {
      name: 'program.lp',
      lines: linesOf(
        withPlainNames(program, [
          'not',
          'default',
          'override',
          ...vocabularyOf(program.rules).values(),
        ]),
      ),
    },
  ];
};
