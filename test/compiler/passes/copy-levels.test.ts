import test from 'ava';
import { after, rulesAfter } from '../support.js';

test('copy-levels copies only what a negation both reads and changes', (t) => {
  t.deepEqual(rulesAfter('copy-levels', 'b :- not a .'), ['b :- not a']);
  const plan = after('copy-levels', '<x:s> : <x:B> :- not <x:s> : <x:A> .');
  t.deepEqual([...plan.inputNames], [['data', 'data@level0']]);
  t.deepEqual(
    plan.steps.map(({ head }) => head[0].predicate),
    ['data', 'data', '$refused'],
  );
});
