import test from 'ava';
import { after } from '../support.js';

test('assign-levels puts a rule above what it negates, and refuses a cycle', (t) => {
  const plan = after('assign-levels', 'b :- not a . c :- b . d :- not c . e :- d, not a .');
  t.deepEqual(
    plan.drafts.map(({ level }) => level),
    [1, undefined, 2, 2],
  );
  t.is(plan.levels, 2);
  t.throws(() => after('assign-levels', '[odd] a :- not b . b :- a .'), { message: /rule odd/ });
});
