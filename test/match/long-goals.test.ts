import test from 'ava';
import { Budget } from '../../src/engine/budget.js';
import { parseBody } from '../../src/parser/body.js';
import { goalOf, PREFIXES, reasonerOf } from '../support/problems.js';

const SIZE = 1500;
const repeated = (line, count = SIZE) =>
  Array.from({ length: count }, (_, at) => line(at)).join('\n');

/** Within far fewer facts than the closure has. */
const verdict = async (reasoner, goal) =>
  (await reasoner.entails(await goalOf(goal), new Budget({ maxFacts: 50 * SIZE }))).verdict;

for (const [regime, data, more] of [
  ['rdfs', repeated((at) => `:C${at} rdfs:subClassOf :C${at + 1} .`), ':C0 rdfs:subClassOf :C9 .'],
  [
    'owl2rl',
    repeated((at) => `_:c${at} rdfs:subClassOf _:c${at + 1} .`) +
      ':a rdfs:subClassOf :b . :b rdfs:subClassOf :c .',
    ':a rdfs:subClassOf :c .',
  ],
  [
    'pdstar',
    repeated((at) => `:n${at} owl:sameAs :n${at + 1} . :n${at} :edge :v${at} .`),
    ':n9 :edge :v0 .',
  ],
]) {
  test(`under ${regime}, a graph with a quadratic closure is checked against itself and one more triple`, async (t) => {
    const reasoner = await reasonerOf(data, regime);
    t.is(await verdict(reasoner, data), 'entailed');
    t.is(await verdict(reasoner, `${data} ${more}`), 'entailed');
    t.is(await verdict(reasoner, `${data} :v0 rdfs:subClassOf :v1 .`), 'not-entailed');
  });
}

test('a long goal has one witness for the parts that were stored and those that were not, and its negations see derived facts', async (t) => {
  const chain = repeated((at) => `:C${at} rdfs:subClassOf :C${at + 1} .`, 10);
  const reasoner = await reasonerOf(`${chain} :C0 :p :a . :C9 :q :b .`);
  const { witness } = await reasoner.entails(
    await goalOf(`${chain} :C0 :p _:y . _:x :p :a ; rdfs:subClassOf :C9 .`),
  );
  t.deepEqual(Object.fromEntries(witness), {
    '_:y': '<http://example.org/a>',
    '_:x': '<http://example.org/C0>',
  });
  const body = `${repeated((at) => `:C${at}[rdfs:subClassOf -> :C${at + 1}],`, 10)} ?x[:p -> :a], not ?x[rdfs:subClassOf -> :C9]`;
  t.is((await reasoner.entails(parseBody(body, 'goal', PREFIXES))).verdict, 'not-entailed');
});
