import test from 'ava';
import { linesOf, reasonerOf } from '../support/problems.js';

test('the relation isa lists the members of classes', async (t) => {
  const reasoner = await reasonerOf(':x a :A ; :p :y . :A rdfs:subClassOf :B .', 'rhodf');
  const rows = async (inferred) =>
    linesOf(
      (await reasoner.closure({ relation: 'isa', inferred })).table,
      reasoner.problem.graph.dictionary,
    );
  const [given, derived] = ['A', 'B'].map(
    (name) => `<http://example.org/x> <http://example.org/${name}>`,
  );
  t.deepEqual(await rows(false), [given, derived]);
  t.deepEqual(await rows(true), [derived]);
});

test('@ondemand hides nothing that another rule derives, and silences no constraint', async (t) => {
  const rules = '@ondemand all . [all] ?x[:q -> ?x] :- $term(?x) . ?x[:q -> ?x] :- ?x[:p -> ?y] .';
  t.is(
    (await (await reasonerOf(':a :p :b .', 'simple', { rules })).closure({ inferred: true })).table
      .size,
    1,
  );
  const forbidding = await reasonerOf(':a :p :b .', 'simple', {
    rules: '@ondemand none . [none] false :- $term(:b) .',
  });
  t.false((await forbidding.check()).consistent);
});
