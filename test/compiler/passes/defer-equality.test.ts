import test from 'ava';
import { demand, expansion } from '../../../src/compiler/deferrals.js';
import { after, print, reader, TRANSITIVE } from '../support.js';

test('defer-equality needs symmetry too, and a reader pins its constants', (t) => {
  t.is(after('defer-equality', TRANSITIVE).equality, undefined);
  const plan = after('defer-equality', `${TRANSITIVE} e(?y, ?x) :- e(?x, ?y) .`);
  t.deepEqual(
    plan.procedures.map(({ kind }) => kind),
    ['spanningForest'],
  );
  t.deepEqual(print(demand(plan, reader('e(a, ?y)'))), ['#pinned("a")']);
  t.is(expansion(plan, 'e')[0].length, 2);
});
