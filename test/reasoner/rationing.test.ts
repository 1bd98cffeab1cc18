// Small questions about models that are far too large to store.

import test from 'ava';
import { Budget } from '../../src/engine/budget.js';
import { isAtom, variablesOf } from '../../src/logic/atom.js';
import { parseBody } from '../../src/parser/body.js';
import { QUOTA } from '../../src/reasoner/rationing.js';
import { PREFIXES, reasonerOf } from '../support/problems.js';

QUOTA.facts = 1000;
const SIZE = 1024;
const lines = (line) => Array.from({ length: SIZE }, (_, serial) => line(serial)).join('\n');

const CROWD = lines((at) => `:C${at} rdfs:subClassOf :C${at + 1} . :x${at} a :C0 .`);
const TREE = lines((at) => (at < 2 ? '' : `:n${at} :edge :n${at >> 1} .`));
const COUSINS = `?x[:cousin -> ?y] :- ?x[:edge -> ?p], ?y[:edge -> ?p] .
  ?x[:cousin -> ?y] :- ?x[:edge -> ?p], ?p[:cousin -> ?q], ?y[:edge -> ?q] .`;
const OF_CROWD = { [`:x7 : :C${SIZE}`]: 1, ':x7 : :x8': 0, [`?x : :C${SIZE}`]: SIZE };
const OF_COUSINS = {
  ':n512[:cousin -> :n1023]': 1,
  ':n512[:cousin -> :n511]': 0,
  '?x[:cousin -> :n512]': 512,
};

// A regime, data, rules, and the number of answers to each question.
const CASES = {
  'a deep taxonomy with as many members': ['rdfs', CROWD, '', OF_CROWD],
  'the same under OWL': ['owl2rl', CROWD, '', OF_CROWD],
  'the same with equivalent classes': [
    'owl2rl',
    `${CROWD} :C9 owl:equivalentClass :Nine .`,
    '',
    OF_CROWD,
  ],
  'a recursive rule beside the regime': [
    'rdfs',
    `${TREE} :cousin rdfs:domain :Person .`,
    COUSINS,
    OF_COUSINS,
  ],
  'a rule that reads a recursive one': [
    'owl2rl',
    TREE,
    `${COUSINS} kin(?x, ?y) :- ?x[:cousin -> ?y] .`,
    { 'kin(:n600, ?y)': 512 },
  ],
  'a negated recursive rule': [
    'rdfs',
    `${TREE} :n512 :likes :n600, :n3 .`,
    `${COUSINS} ?x[:mayMarry -> ?y] :- ?x[:likes -> ?y], not ?x[:cousin -> ?y] .`,
    { '?x[:mayMarry -> ?y]': 1, ':n512[:likes -> ?y], not ?y[:cousin -> :n700]': 1 },
  ],
  'paths from either end': [
    'simple',
    lines((at) => `:n${at} :edge :n${at + 1} .`),
    'path(?x, ?y) :- ?x[:edge -> ?y] . path(?x, ?z) :- path(?x, ?y), ?y[:edge -> ?z] .',
    { 'path(:n0, ?y)': SIZE, [`path(?x, :n${SIZE})`]: SIZE, 'path(:n9, :n3)': 0 },
  ],
  'two transitive properties, inverse to each other': [
    'owl2rl',
    `:has a owl:TransitiveProperty ; owl:inverseOf :of . :of a owl:TransitiveProperty . ${lines((at) => `:n${at} :has :n${at + 1} .`)}`,
    '',
    { '?x[:of -> :n0]': SIZE, ':n0[:of -> :n9]': 0 },
  ],
  'a symmetric and transitive property': [
    'owl2rl',
    `:edge a owl:TransitiveProperty, owl:SymmetricProperty . ${TREE}`,
    '',
    { ':n700[:edge -> ?x]': SIZE - 1 },
  ],
} as const;

for (const [name, [regime, data, rules, questions]] of Object.entries(CASES)) {
  test(`${name}: the facts stored are linear in the input`, async (t) => {
    const reasoner = await reasonerOf(data, regime, { rules, datatypes: [] });
    const budget = new Budget({ maxFacts: 80 * SIZE });
    t.is((await reasoner.check(budget)).verdict, 'consistent');
    for (const [question, count] of Object.entries(questions)) {
      const body = parseBody(question, 'query', PREFIXES);
      const { table } = await reasoner.answers(body, [...variablesOf(body.filter(isAtom))], budget);
      t.is(table.size, count, question);
    }
  });
}

test('a closure that a limit ends leaves small questions small', async (t) => {
  const reasoner = await reasonerOf(CROWD);
  await t.throwsAsync(reasoner.closure({}, new Budget({ maxFacts: 50 * SIZE })));
  const goal = parseBody(`:x7 : :C${SIZE}`, 'query', PREFIXES);
  t.is((await reasoner.entails(goal, new Budget({ maxFacts: 200 * SIZE }))).verdict, 'entailed');
});

test('a negation is right where its level comes to ask about new facts', async (t) => {
  const rules = `${COUSINS} reached(:n1000) .
    reached(?y) :- reached(?x), ?x[:next -> ?y], not ?x[:cousin -> ?y] .`;
  const reasoner = await reasonerOf(`${TREE} :n1000 :next :n4 . :n4 :next :n5, :n2 .`, 'simple', {
    rules,
  });
  t.is((await reasoner.answers(parseBody('reached(?x)', 'query', PREFIXES), ['x'])).table.size, 3);
});
