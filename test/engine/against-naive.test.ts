// Holds the compiler's passes and the engine against the naive evaluator. RUNS and SEED widen the search.
import test from 'ava';
import fc from 'fast-check';
import { valueComparer } from '../../src/embedding/comparer.js';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import { isAtom, isNegation, termsOf, variablesOf } from '../../src/logic/atom.js';
import { parseBody } from '../../src/parser/body.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { evaluate, matches, rowsOf } from '../support/naive.js';
import { linesOf, PREFIXES, problemOf } from '../support/problems.js';
import {
  oneOf,
  ARITIES,
  stratumOf,
  CONSTANT,
  atomOf,
  bodyOf,
  RULE,
  LONG_RULE,
  SHAPES,
  RDFS,
  OWL,
  graphsIn,
} from '../support/programs.js';
import { Budget } from '../../src/engine/budget.js';
import { tuned, TUNINGS } from './tuning.js';

const settings = (runs) => ({
  seed: Number(process.env.SEED ?? 2026),
  numRuns: runs * Number(process.env.RUNS ?? 1),
  includeErrorInReport: true,
});

const texts = new Dictionary();
const byValue = valueComparer(texts);
const compare = (operator, left, right) =>
  operator === 'distinct'
    ? left !== right
    : byValue(operator, texts.intern(left), texts.intern(right));

async function modelOf(problem, goal, levelOf) {
  const { tables, dictionary, program } = await new Reasoner(problem).theory(goal);
  const given = [...tables].flatMap(([predicate, { rows, arity, size }]) =>
    Array.from({ length: size }, (_, row) => [
      predicate,
      ...Array.from(rows.subarray(row * arity, (row + 1) * arity), (id) => dictionary.text(id)),
    ]),
  );
  const levels = [0, 1, 2].map((level) =>
    program.rules
      .filter((rule) => (rule.body.some(isNegation) ? levelOf(rule) : 0) === level)
      .toArray(),
  );
  return evaluate(
    levels.filter((rules) => rules.length > 0),
    given,
    compare,
  );
}

/** One reasoner takes all the questions, the closures last, so each also checks that the earlier ones were taken back. */
async function agree(t, problem, queries, predicates, levelOf?) {
  const models = new Map();
  const modelFor = async (query?, goal?) =>
    models.get(query) ?? models.set(query, await modelOf(problem, goal, levelOf)).get(query);
  for (const [name, settings] of Object.entries(TUNINGS))
    await tuned(settings, () => agreeOnce(t, problem, queries, predicates, modelFor, name));
}

async function agreeOnce(t, problem, queries, predicates, modelFor, tuning) {
  const reasoner = new Reasoner(problem);
  const { dictionary } = problem.graph;
  const model = await modelFor();
  const budget = new Budget({ team: TUNINGS[tuning].team });
  const consistent = !model.has('false');
  const same = (actual, expected, what) =>
    JSON.stringify(actual) === JSON.stringify(expected)
      ? t.pass()
      : fail(actual, expected, `${tuning}, ${what}`);
  for (const query of queries) {
    const goal = parseBody(query, 'query', PREFIXES);
    const isKnown = goal
      .flatMap(termsOf)
      .every(({ text }) => !text || !model.has('$term') || model.get('$term').has(text));
    const facts = isKnown ? model : await modelFor(query, goal);
    const found = matches(goal, facts, compare);
    same(
      (await reasoner.entails(goal, budget)).verdict,
      facts.has('false') || found.length > 0 ? 'entailed' : 'not-entailed',
      query,
    );
    if (facts.has('false')) continue;
    const names = [...variablesOf(goal.filter(isAtom))].slice(0, 2);
    const expected = new Set(found.map((binding) => names.map((name) => binding[name]).join(' ')));
    same(
      linesOf((await reasoner.answers(goal, names, budget)).table, dictionary),
      [...expected].sort(),
      query,
    );
  }
  same((await reasoner.check(budget)).consistent, consistent, 'check');
  for (const relation of predicates) {
    same(
      linesOf(
        (await reasoner.closure({ relation, despiteClashes: true }, budget)).table,
        dictionary,
      ),
      rowsOf(model, relation),
      relation,
    );
  }
}

function fail(actual, expected, what) {
  const less = (left, right) =>
    [left]
      .flat()
      .filter((item) => ![right].flat().includes(item))
      .slice(0, 5);
  throw new Error(
    `${what}: the engine alone has ${less(actual, expected)}; the naive evaluator alone has ${less(expected, actual)}`,
  );
}

test.serial('random programs', async (t) => {
  const fact = atomOf(Object.keys(ARITIES), CONSTANT).map((atom) => `${atom} .`);
  const program = fc.tuple(
    fc.array(fact, { minLength: 6, maxLength: 24, size: 'max' }),
    fc.array(RULE, { maxLength: 5 }),
    fc.subarray(SHAPES, { maxLength: 6 }),
    fc.option(LONG_RULE, { freq: 2 }),
  );
  const defined = Object.entries(ARITIES).map(
    ([name, arity]) => `${name}(${Array(arity).fill('?x')}) :- never(?x) .`,
  );
  const queries = fc.array(
    bodyOf(2, 2).map(({ text }) => text),
    { minLength: 3, maxLength: 3 },
  );
  const property = fc.asyncProperty(
    program,
    queries,
    async ([facts, rules, shapes, long], asked) => {
      const text = [
        ...facts,
        ...rules,
        ...shapes,
        ...(facts.length % 4 === 0 && long ? [long] : []),
        ...defined,
      ].join('\n');
      await agree(
        t,
        await problemOf('', 'simple', { rules: text }),
        asked,
        Object.keys(ARITIES),
        ({ head }) => stratumOf(head[0].predicate),
      );
    },
  );
  await fc.assert(property, settings(150));
});

test.serial(
  'a region is no term, so a rule about every term does not imply a fact about it',
  async (t) => {
    for (const form of ['t(?, 2, 3)', 'p(?, ?)']) {
      const [ofTerm, ofRegion] = ['?x', '?r'].map((name) => form.replaceAll('?', name));
      const rules = `u("a") . ${ofTerm} :- $term(?x) . ${ofRegion} :- $region(?x, ?r) . v(?x) :- $region(?x, ?r), ${ofRegion} .`;
      await agree(t, await problemOf('', 'simple', { rules }), ['v("a")'], ['v']);
    }
  },
);

// More atoms than a demand takes as its context: they go round two to four variables, and a few end at a constant.
const LONG_GOAL = fc
  .tuple(
    fc.array(fc.tuple(oneOf('e p q'), fc.boolean(), fc.option(CONSTANT, { freq: 2 })), {
      minLength: 9,
      maxLength: 11,
    }),
    fc.integer({ min: 2, max: 4 }),
  )
  .map(([atoms, count]) =>
    atoms
      .map(([name, turned, constant], at) => {
        const ends = [`?n${at % count}`, (at % 4 === 3 && constant) || `?n${(at + 1) % count}`];
        return `${name}(${turned ? ends.reverse() : ends})`;
      })
      .join(', '),
  );

test.serial('random programs with long goals', async (t) => {
  const facts = fc.array(atomOf(['e', 'p', 'q'], oneOf('1 2 3 4')), {
    minLength: 6,
    maxLength: 12,
  });
  const property = fc.asyncProperty(
    facts,
    fc.subarray(SHAPES, { minLength: 4, maxLength: 9 }),
    fc.array(LONG_GOAL, { minLength: 3, maxLength: 3 }),
    async (given, shapes, asked) => {
      const text = [
        ...given.map((atom) => `${atom} .`),
        ...shapes.filter((shape) => !shape.includes('not ')),
      ].join('\n');
      await agree(t, await problemOf('', 'simple', { rules: text }), asked, []);
    },
  );
  await fc.assert(property, settings(25));
});

// A rule on two built-ins, read by one with a third atom: the shape of project-early.ts.
const READERS = [
  'up(?l, ?c) :- in(?l, ?d), below(?d, ?c) .',
  'up(?c, ?l) :- below(?c, ?d), in(?l, ?d) .',
  'up(?l, ?c) :- in(?l, ?d), below(?d, ?c), ?c != ?d .',
  'up(?l, ?c) :- in(?l, ?d), below(?d, ?c), ?l != ?c .',
  'up(?l, ?c) :- in(?l, ?d), below(?d, ?c), ?l > 0 .',
  'up(?l, ?d) :- in(?l, ?d), below(?d, ?c) .',
  'up(?c, ?c) :- in(?l, ?d), below(?d, ?c) .',
  'up(1, ?c) :- in(1, ?d), below(?d, ?c) .',
  'in(?l, ?c) :- in(?l, ?d), below(?d, ?c) .',
  'below(?d, ?e) :- below(?d, ?c), below(?c, ?e) .',
  'below(?c, ?l) :- up(?l, ?c) .',
];

test.serial('random readers of a product of built-ins', async (t) => {
  const datatypes = ['xsd:byte', 'xsd:integer', 'xsd:positiveInteger', 'xsd:string'];
  const term = fc.constantFrom(...datatypes, ':A', ':B', '1');
  const facts = fc.array(
    fc.tuple(term, term).map((pair) => `below(${pair.join(', ')}) .`),
    { minLength: 2, maxLength: 6 },
  );
  const property = fc.asyncProperty(
    facts,
    fc.subarray(READERS, { minLength: 1, maxLength: 4 }),
    async (given, readers) => {
      const rules = [
        '@datatypes values . in(?l, ?d) :- $region(?l, ?r), $inside(?r, ?d) . up(:A, :A) .',
        ...given,
        ...readers,
      ].join('\n');
      await agree(
        t,
        await problemOf(':a :p 1, -1, 300, "a" .', 'simple', { rules, datatypes }),
        ['up(?x, :B)', 'in(?x, ?y), up(?x, ?y)'],
        ['up', 'in', 'below'],
      );
    },
  );
  await fc.assert(property, settings(30));
});

for (const [regime, vocabulary, runs] of [
  ['rdfs', RDFS, 25],
  ['rhodf-plus', RDFS, 40],
  ['pdstar', OWL, 6],
  ['owl2rl', OWL, 5],
] as const) {
  test.serial(`random graphs under ${regime}`, async (t) => {
    const { triple, query } = graphsIn(vocabulary);
    const property = fc.asyncProperty(
      fc.array(triple, { minLength: 4, maxLength: 12, size: 'max' }),
      fc.array(query, { minLength: 3, maxLength: 3 }),
      async (triples, queries) => {
        await agree(
          t,
          await problemOf(triples.map((terms) => `${terms.join(' ')} .`).join('\n'), regime, {
            datatypes: [],
          }),
          queries,
          ['data'],
        );
      },
    );
    await fc.assert(property, settings(runs));
  });
}
