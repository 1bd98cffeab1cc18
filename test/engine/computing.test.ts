// Holds expressions and aggregates against the naive evaluator. RUNS and SEED widen the search,
// and SHRINK=1 makes a failing program small.
import test from 'ava';
import fc from 'fast-check';
import { compareTerms } from '../../src/datatypes/compare.js';
import { canonicalOf, operandOf, textOf } from '../../src/datatypes/functions/text.js';
import { Budget } from '../../src/engine/budget.js';
import { boundVariables, isNonMonotonic, mapTerms } from '../../src/logic/atom.js';
import { mapRuleTerms } from '../../src/logic/rule.js';
import { constant } from '../../src/logic/term.js';
import { parseBody } from '../../src/parser/body.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { rowsIn } from '../../src/reasoner/listing/rows.js';
import { ARITIES, INTEGERS, MIXED, programsIn, stratumOf } from '../support/computing.js';
import { evaluate, matches, rowsOf } from '../support/naive.js';
import { linesOf, PREFIXES, problemOf } from '../support/problems.js';
import { tuned, TUNINGS } from './tuning.js';

const compare = (operator, left, right) =>
  operator === 'distinct' ? left !== right : compareTerms(operator, left, right);

const DATATYPES = ['xsd:integer', 'xsd:decimal', 'xsd:byte'];
const byValue = (text: string) =>
  /#(integer|decimal|byte)>$/.test(text) ? textOf(canonicalOf(operandOf(text))) : text;

/** The model and the rows of each question, by the naive evaluator. */
async function expectations(problem, questions: string[], normal) {
  const { tables, dictionary, program } = await new Reasoner(problem).theory();
  const respell = (term) => (term.kind === 'constant' ? constant(normal(term.text)) : term);
  const given = [...tables].flatMap(([predicate, table]) =>
    rowsIn(table).map((row) => [
      predicate,
      ...Array.from(row, (id) => normal(dictionary.text(id))),
    ]),
  );
  const rules = program.rules.toArray().map((rule) => mapRuleTerms(rule, respell));
  const levelOf = ({ head, body }) =>
    body.some(isNonMonotonic) ? stratumOf(head[0].predicate) : 0;
  const levels = [0, 1, 2].map((level) => rules.filter((rule) => levelOf(rule) === level));
  const model = evaluate(levels, given, compare, normal);
  const asked = questions.map((text) => {
    const goal = parseBody(text, 'query', PREFIXES);
    const names = [...boundVariables(goal)].filter((name) => !name.startsWith('_')).slice(-3);
    const body = goal.map((part) => mapTerms(part, respell));
    const rows = matches(body, model, compare, model, normal).map((binding) =>
      names.map((name) => binding[name]).join(' '),
    );
    return { text, goal, names, rows: [...new Set(rows)].sort() };
  });
  return { model, asked };
}

/** One reasoner takes all the questions, so each also checks that the earlier ones were taken back. */
async function agree(problem, { model, asked }, normal, tuning) {
  const reasoner = new Reasoner(problem, () => {});
  const budget = new Budget({ team: TUNINGS[tuning].team });
  const texts = { text: (id) => normal(problem.graph.dictionary.text(id)) };
  const same = (actual, expected, what) => {
    if (JSON.stringify(actual) !== JSON.stringify(expected))
      throw new Error(
        `${tuning}, ${what}:\n${actual}\nand not\n${expected}`.replace(/\^\^<\S*#/g, '<'),
      );
  };
  for (const { text, goal, names, rows } of asked) {
    same(
      (await reasoner.entails(goal, budget)).verdict,
      rows.length > 0 ? 'entailed' : 'not-entailed',
      text,
    );
    same(linesOf((await reasoner.answers(goal, names, budget)).table, texts), rows, text);
  }
  for (const relation of [...Object.keys(ARITIES).reverse(), 'known']) {
    const { table } = await reasoner.closure({ relation }, budget);
    same(linesOf(table, texts), rowsOf(model, relation), relation);
  }
}

for (const [name, dialect, datatypes] of [
  ['integers', INTEGERS, undefined],
  ['terms of many kinds', MIXED, undefined],
  ['values with several spellings', MIXED, DATATYPES],
] as const) {
  test.serial(`random programs that compute with ${name}`, async (t) => {
    const normal = datatypes ? byValue : String;
    let answered = 0;
    const property = fc.asyncProperty(programsIn(dialect), async ({ rules, questions }) => {
      const problem = await problemOf('', 'simple', {
        rules: datatypes ? `@datatypes values . ${rules}` : rules,
        datatypes,
      });
      const expected = await expectations(problem, questions, normal);
      answered += expected.asked.filter(({ rows }) => rows.length > 0).length;
      for (const [tuning, settings] of Object.entries(TUNINGS))
        await tuned(settings, () => agree(problem, expected, normal, tuning));
    });
    const numRuns = 20 * Number(process.env.RUNS ?? 1);
    const seed = Number(process.env.SEED ?? 14);
    await fc.assert(property, {
      seed,
      numRuns,
      includeErrorInReport: true,
      endOnFailure: !process.env.SHRINK,
    });
    t.true(answered > numRuns / 2, 'many questions have answers');
  });
}
