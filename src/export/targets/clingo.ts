import { DATA } from '../../logic/molecule.js';
import { MAX_INTEGER } from '../lowering/arithmetic/integers.js';
import {
  emptyPredicates,
  predicatesOf,
  prepare,
  withPlainNames,
  type Prepared,
} from '../lowering/prepare.js';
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

/** clingo may divide before it tests the divisor, and then complains. So a 0 counts as 1. */
const divisor = (value: string): string =>
  /^[1-9]\d*$/.test(value) ? value : `(${value} + 0 ** |${value}|)`;

const ARITHMETIC: Arithmetic = {
  operations: {
    abs: (value) => `|${value}|`,
    idiv: (left, right) => `${left} / ${divisor(right)}`,
    mod: (left, right) => `${left} \\ ${divisor(right)}`,
  },
  assignment: (result, value) => `${result} = ${value}`,
  aggregate: (name, { result, value, row, matches }) => {
    const elements = `${value}, ${row} : ${matches}`;
    if (name !== 'min' && name !== 'max') return `${result} = #${name} { ${elements} }`;
    // Of nothing these give #sup and #inf, and clingo complains of arithmetic on those.
    const neutral = name === 'min' ? MAX_INTEGER : -MAX_INTEGER;
    return `${result} = #${name} { ${elements}; ${neutral} }, 0 < #count { 1 : ${matches} }`;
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
  const { answers, hasGoal } = program;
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
  // clingo drops a rule whose arithmetic it sees to be false, and would then miss its head.
  for (const [predicate, arity] of (program.hasNumbers ? predicatesOf : emptyPredicates)(program))
    yield `#defined ${predicate}/${arity}.`;
  for (const answer of answers) yield `#show ${answer}/0.`;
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
