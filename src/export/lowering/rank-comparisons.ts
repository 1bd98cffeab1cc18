// No target compares RDF literals as SPARQL does, so the values' ranks are supplied as facts:
// `X < Y` becomes `less_than(X, From, To), rank(Y, Rank), From <= Rank, Rank <= To`.
import type { Budget } from '../../engine/budget.js';
import { TableBuilder } from '../../engine/storage/table.js';
import {
  atom,
  comparison,
  isComparison,
  type Comparison,
  type Condition,
  type Operator,
} from '../../logic/atom.js';
import { isLiteralText } from '../../logic/term-text.js';
import { isConstant, variable, type Term } from '../../logic/term.js';
import { termIdsOf, type Facts, type FlatProgram } from './flat-program.js';
import { operandOf, Ranking } from './ranks.js';

export const RANK = '$rank';

const OPERATORS: Readonly<Record<Operator, { predicate: string; converse: Operator }>> = {
  '=': { predicate: '$equal_to', converse: '=' },
  '!=': { predicate: '$unequal_to', converse: '!=' },
  '<': { predicate: '$less_than', converse: '>' },
  '<=': { predicate: '$at_most', converse: '>=' },
  '>': { predicate: '$greater_than', converse: '<' },
  '>=': { predicate: '$at_least', converse: '<=' },
  distinct: { predicate: '$other_than', converse: 'distinct' },
};

/** Whether it can hold of a term that has no value. */
export const testsIdentity = ({ operator }: Comparison): boolean =>
  OPERATORS[operator].converse === operator;

/** A constant on the left needs the runs of one term only. */
function constantFirst(test: Comparison): Comparison {
  return isConstant(test.right)
    ? comparison(OPERATORS[test.operator].converse, test.right, test.left)
    : test;
}

function byRank({ operator, left, right }: Comparison, serial: number): Condition[] {
  const [from, to, rank] = ['from', 'to', 'rank'].map((name) =>
    variable(`${name}#${serial === 0 ? '' : serial + 1}`),
  );
  return [
    atom(OPERATORS[operator].predicate, left, from, to),
    atom(RANK, right, rank),
    comparison('<=', from, rank),
    comparison('<=', rank, to),
  ];
}

async function rankFacts(
  program: FlatProgram,
  tests: readonly Comparison[],
  budget: Budget,
): Promise<Facts[]> {
  const { dictionary } = program;
  const idsOf = (terms: Term[]): number[] =>
    terms.filter(isConstant).map(({ text }) => dictionary.intern(text));
  const operands = (ids: number[]): Ranking['row'] =>
    [...new Set(ids)].map((id) => operandOf(id, dictionary.text(id)));
  const all = operands([...termIdsOf(program), ...idsOf(tests.map(({ right }) => right))]);
  const ranking = new Ranking(
    tests.some(testsIdentity) ? all : all.filter(({ value }) => value !== undefined),
  );
  const ranks = new TableBuilder(2);
  ranking.row.forEach(({ id }, rank) => ranks.push([id, rank]));
  const facts: Facts[] = [
    {
      predicate: RANK,
      table: ranks,
      integerColumns: 1,
      title: 'The terms in a row, by kind and then by value.',
    },
  ];
  for (const operator of new Set(tests.map((test) => test.operator))) {
    const lefts = tests.filter((test) => test.operator === operator).map(({ left }) => left);
    const table = new TableBuilder(3);
    for (const left of operands([
      ...idsOf(lefts),
      ...(lefts.every(isConstant) ? [] : ranking.row.map(({ id }) => id)),
    ])) {
      for (const [from, to] of ranking.runs(left, operator)) table.push([left.id, from, to]);
      if (budget.due) await budget.pause('writing', table.size);
    }
    const relation = operator === 'distinct' ? 'X is not Y' : `X ${operator} Y, as in SPARQL,`;
    facts.push({
      predicate: OPERATORS[operator].predicate,
      table,
      integerColumns: 2,
      title: `A row X, From, To: ${relation} for each Y of rank From to To.`,
    });
  }
  return facts;
}

/** Leaves no comparison but `<=` between integers, and, for a target that has `identity`, `=` and `distinct` as that of terms. */
export async function rankComparisons(
  program: FlatProgram,
  { identity, budget }: { identity: boolean; budget: Budget },
): Promise<FlatProgram> {
  if (!program.rules.some(({ body }) => body.some(isComparison))) return program;
  const hasLiterals = termIdsOf(program).some((id) => program.dictionary.isLiteral(id));
  const isName = (term: Term): boolean =>
    isConstant(term) ? !isLiteralText(term.text) : !hasLiterals;
  const ranked: Comparison[] = [];
  const rules = program.rules.map((rule) => {
    const before = ranked.length;
    const body = rule.body.flatMap((test): Condition[] => {
      if (!isComparison(test)) return [test];
      if (
        identity &&
        testsIdentity(test) &&
        (test.operator === 'distinct' || isName(test.left) || isName(test.right))
      ) {
        return [{ ...test, operator: test.operator === '=' ? '=' : 'distinct' }];
      }
      return byRank(constantFirst(test), ranked.push(constantFirst(test)) - 1 - before);
    });
    return { ...rule, body };
  });
  return {
    ...program,
    rules,
    facts: [
      ...program.facts,
      ...(ranked.length > 0 ? await rankFacts(program, ranked, budget) : []),
    ],
  };
}
