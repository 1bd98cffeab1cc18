import test from 'ava';
import { linesOf, reasonerOf } from '../support/problems.js';

test('the relation isa lists the members of classes', async (t) => {
  const reasoner = await reasonerOf(':x a :A ; :p :y . :A rdfs:subClassOf :B .', 'rhodf');
  const rows = async (inferred) =>
    linesOf((await reasoner.closure({ relation: 'isa', inferred })).table, reasoner.problem.graph.dictionary);
  const [given, derived] = ['A', 'B'].map((name) => `<http://example.org/x> <http://example.org/${name}>`);
  t.deepEqual(await rows(false), [given, derived]);
  t.deepEqual(await rows(true), [derived]);
});
