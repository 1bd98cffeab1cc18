// Holds a model that is kept up to date against one that is derived anew, on each way that the
// engine can take. RUNS and SEED widen the search, and SHRINK=1 makes a failing case small.

import test from 'ava';
import fc from 'fast-check';
import { Budget } from '../../src/engine/budget.js';
import { TableBuilder } from '../../src/engine/storage/table.js';
import { isAtom, variablesOf } from '../../src/logic/atom.js';
import { parseBody } from '../../src/parser/body.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { Editor } from '../../src/update/editor.js';
import { tuned, TUNINGS } from '../engine/tuning.js';
import { INTEGERS, MIXED, programsIn } from '../support/computing.js';
import { linesOf, PREFIXES, problemOf } from '../support/problems.js';
import {
  ARITIES,
  atomOf,
  bodyOf,
  CONSTANT,
  graphsIn,
  oneOf,
  OWL,
  RDFS,
  RULE,
  SHAPES,
} from '../support/programs.js';

const parse = (text: string) => parseBody(text, 'test', PREFIXES);

/** A reasoner whose input is changed by lists of facts. Those of `data` are triples. */
async function changing(regime: string, rules: string) {
  const problem = await problemOf('', regime, { rules });
  const reasoner = new Reasoner(problem);
  const editor = new Editor(reasoner);
  const factsOf = (lines: string[]) => {
    const [graph, tables] = [editor.newGraph(), new Map()];
    for (const { predicate, args } of lines.flatMap(parse)) {
      if (predicate !== 'data' && !tables.has(predicate))
        tables.set(predicate, new TableBuilder(args.length));
      (tables.get(predicate) ?? graph.triples).push(
        args.map(({ text }) => graph.dictionary.intern(text)),
      );
    }
    return { graph, tables };
  };
  const change = (add: string[], remove: string[] = []) =>
    editor.transact(new Budget(), ({ edit }) =>
      edit({ add: factsOf(add), remove: factsOf(remove) }),
    );
  return { reasoner, change };
}

/** A question is a body, or the name of a relation to list. */
async function answer(reasoner: Reasoner, question: string, budget = new Budget()) {
  const body = /\W/.test(question) && parse(question);
  try {
    const { table, consistent } = await (body
      ? reasoner.answers(body, [...variablesOf(body.filter(isAtom))].slice(0, 2), budget)
      : reasoner.closure(
          { relation: question, despiteClashes: true, inferred: question !== 'data' },
          budget,
        ));
    return [`${consistent}`, ...linesOf(table, reasoner.problem.graph.dictionary)];
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return ['refused'];
  }
}

const stepsOf = (fact) =>
  fc.array(
    fc.record({
      add: fc.array(fact, { maxLength: 3 }),
      remove: fc.array(fc.nat(99), { maxLength: 3 }),
      asked: fc.array(fc.nat(99), { minLength: 1, maxLength: 2 }),
    }),
    { minLength: 4, maxLength: 6, size: 'max' },
  );

/** Some graphs make all terms equal, so that every triple follows. They take minutes, and are skipped. */
const MOST_FACTS = 30_000;

/** Gives the number of changes, and of the models that were begun after the first. */
async function play(regime, { rules, facts, steps, questions, relations }, team) {
  const { reasoner, change } = await changing(regime, rules);
  const all = [...questions, ...questions, ...relations];
  const compare = async (asked: string[]) => {
    const fresh = new Reasoner(reasoner.problem);
    for (const question of asked) {
      const limited = new Budget({ maxFacts: MOST_FACTS });
      const expected = await answer(fresh, question, limited).catch((error) => {
        fc.pre(error.name !== 'LimitError');
        throw error;
      });
      const got = await answer(reasoner, question, new Budget({ team }));
      const less = (left, right) => left.filter((line) => !right.includes(line)).slice(0, 5);
      if (got.join() !== expected.join())
        throw new Error(
          `${question} has ${less(got, expected)} and lacks ${less(expected, got)}, given ${given}`,
        );
    }
  };
  let given: string[] = facts;
  await change(given);
  await compare(questions.slice(0, 1));
  for (const { add, remove, asked } of steps) {
    const going = remove.flatMap((number) => given[number % given.length] ?? []);
    await change(add, going);
    given = [...given.filter((fact) => !going.includes(fact)), ...add];
    await compare(asked.map((number) => all[number % all.length]));
  }
  await compare(relations);
  return [steps.length, reasoner.statistics.models - 1];
}

/** At most that share of the changes may make the model start over. */
function holds(title: string, regime: string, scenario, runs: number, mostRestarts: number) {
  test.serial(title, async (t) => {
    let [changes, restarts] = [0, 0];
    const property = fc.asyncProperty(
      scenario,
      oneOf(Object.keys(TUNINGS).join('|'), '|'),
      async (given, name) => {
        const counts = await tuned(TUNINGS[name], () => play(regime, given, TUNINGS[name].team));
        [changes, restarts] = [changes + counts[0], restarts + counts[1]];
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: runs * Number(process.env.RUNS ?? 1),
      includeErrorInReport: true,
      endOnFailure: !process.env.SHRINK,
    });
    t.true(restarts <= mostRestarts * changes, `${restarts} new models for ${changes} changes`);
  });
}

const some = (part, minLength, maxLength) => fc.array(part, { minLength, maxLength, size: 'max' });
const RELATIONS = Object.keys(ARITIES);
const DEFINED = Object.entries(ARITIES).map(
  ([name, arity]) => `${name}(${Array(arity).fill('?x')}) :- never(?x) .`,
);
const ROW = atomOf(RELATIONS, CONSTANT);

holds(
  'plain programs',
  'simple',
  fc.record({
    rules: fc
      .tuple(some(RULE, 0, 5), fc.subarray(SHAPES, { maxLength: 6 }))
      .map((parts) => [...parts.flat(), ...DEFINED].join('\n')),
    facts: some(ROW, 6, 24),
    steps: stepsOf(ROW),
    questions: some(
      bodyOf(2, 2).map(({ text }) => text),
      3,
      3,
    ),
    relations: fc.constant(RELATIONS),
  }),
  60,
  0.1,
);

for (const [name, dialect, regime, mostRestarts] of [
  ['integers', INTEGERS, 'simple', 0.1],
  ['values with several spellings', MIXED, 'simple-dstar', 0.9],
] as const) {
  const row = atomOf(['e', 'p', 'q', 'u', 't'], fc.constantFrom(...dialect.values));
  const scenario = fc
    .tuple(programsIn(dialect), some(row, 4, 16), stepsOf(row))
    .map(([{ rules, questions }, facts, steps]) => ({
      // Most of the program's own facts make way for those that can change.
      rules: rules.split('\n').slice(6).join('\n'),
      questions,
      facts,
      steps,
      relations: [...RELATIONS, 'known'],
    }));
  holds(`expressions and aggregates on ${name}`, regime, scenario, 40, mostRestarts);
}

const BESIDE = [
  '?x : :d :- ?x : :a, not ?x : :b .',
  '?x[:r -> ?y] :- ?x[:p -> ?y], not ?y[:q -> ?_] .',
  '?x[:size -> ?n] :- ?x : :c, ?n = $count{ ?y | ?x[:p -> ?y] } .',
  'false :- ?x[:p -> ?x], ?x : :a .',
];

for (const [regime, vocabulary, runs] of [
  ['rdfs', RDFS, 20],
  ['pdstar', OWL, 8],
  ['owl2rl', OWL, 4],
] as const) {
  const { triple, query } = graphsIn(vocabulary);
  const fact = triple.map((terms) => `data(${terms.join(', ')})`);
  const scenario = fc.record({
    rules: fc.subarray(BESIDE, { maxLength: 1 }).map((rules) => rules.join('\n')),
    facts: some(fact, 4, 12),
    steps: stepsOf(fact),
    questions: some(query, 3, 3),
    relations: fc.constant(['data']),
  });
  holds(`graphs under ${regime}`, regime, scenario, runs, 0.3);
}

const SIZE = 2000;
const many = (line) => Array.from({ length: SIZE }, (_, at) => line(at));

// A regime, rules, the input, and a question with its number of answers before and after the input's last fact goes.
const LARGE = {
  'a negation': [
    'rdfs',
    '?x : :Root :- ?x : :Person, not ?x[:parent -> ?_] .',
    ['data(:parent, rdfs:range, :Person)', ...many((at) => `data(:c${at}, :parent, :p${at})`)],
    '?x : :Root',
    SIZE,
    SIZE - 1,
  ],
  'an aggregate': [
    'rdfs',
    '?x[:size -> ?n] :- ?x : :Team, ?n = $count{ ?y | ?y[:in -> ?x] } .',
    ['data(:in, rdfs:range, :Team)', ...many((at) => `data(:m${at}, :in, :t${at >> 2})`)],
    '?x[:size -> 4]',
    SIZE / 4,
    SIZE / 4 - 1,
  ],
  'an equality': [
    'owl2rl',
    '',
    [
      'data(:mail, rdf:type, owl:InverseFunctionalProperty)',
      ...many((at) => `data(:m${at}, :mail, :box${at >> 2})`),
    ],
    `:m${SIZE - 2}[owl:sameAs -> ?y]`,
    4,
    3,
  ],
  'a transitive property': [
    'owl2rl',
    '',
    [
      'data(:in, rdf:type, owl:TransitiveProperty)',
      ...many((at) => `data(:n${at + 1}, :in, :n${at >> 1})`),
    ],
    '?x[:in -> :n0]',
    SIZE,
    SIZE - 1,
  ],
} as const;

for (const [name, [regime, rules, facts, question, before, after]] of Object.entries(LARGE)) {
  test.serial(`with ${name}, a small change keeps the model`, async (t) => {
    const { reasoner, change } = await changing(regime, rules);
    const count = async () => (await answer(reasoner, question)).length - 1;
    await change([...facts]);
    t.is(await count(), before);
    await change([], facts.slice(-1));
    t.is(await count(), after);
    await change(facts.slice(-1));
    t.is(await count(), before);
    t.is(reasoner.statistics.models, 1);
  });
}
