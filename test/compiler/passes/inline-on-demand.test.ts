import test from 'ava';
import { after, rulesAfter, ON_DEMAND } from '../support.js';

test('inline-on-demand gives a variant for each subset of the atoms, also under not', (t) => {
  t.is(rulesAfter('inline-on-demand', `${ON_DEMAND} p :- r(?x, ?y), r(?y, ?z) .`).length, 4);
  t.deepEqual(rulesAfter('inline-on-demand', `${ON_DEMAND} p :- not r(?_, a) .`), [
    '#present@ondemand1.0 :- r(?_, "a")',
    '#present@ondemand1.0 :- $term(?_), $opaque("a")',
    'p :- not #present@ondemand1.0',
  ]);
  t.throws(() => after('inline-on-demand', '@ondemand r . [r] a :- b .'), { message: /built-ins/ });
});
