import test from 'ava';
import { demand, expansion } from '../../../src/compiler/deferrals.js';
import { after, print, reader, ON_DEMAND } from '../support.js';

test('unfold-implicit stores nothing about every term, and lists it unless it is on demand', (t) => {
  const plan = after('unfold-implicit', 'r(?a) :- $term(?a) . p(?x) :- q(?x), r(?x) .');
  t.deepEqual(print(plan.steps), ['p(?x) :- q(?x), r(?x)', 'p(?x) :- q(?x), $term(?x)']);
  t.deepEqual(print(demand(plan, reader('r(a)'))), ['r("a") :- $term("a")']);
  t.deepEqual(expansion(plan, 'r').map(print), [['r(?a) :- $term(?a)']]);
  t.deepEqual(expansion(after('unfold-implicit', ON_DEMAND), 'r'), []);
});
