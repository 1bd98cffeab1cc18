import test from 'ava';
import { demand, expansion } from '../../../src/compiler/deferrals.js';
import { after, print, reader, TRANSITIVE } from '../support.js';

test('defer-transitivity stores no path that nothing demands', (t) => {
  const plan = after('defer-transitivity', TRANSITIVE);
  t.false(plan.steps.some(({ origin }) => origin !== undefined));
  t.deepEqual(demand(plan, reader('e(a, ?y)')), []);
  t.deepEqual(print(demand(plan, reader('e(a, b)'))), ['#from0("a")']);
  t.not(expansion(plan, 'e').length, 0);
  t.deepEqual(expansion(plan, 'other'), []);
});
