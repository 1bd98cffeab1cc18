import test from 'ava';
import { rulesAfter } from '../support.js';

test('lower-exists goes through a trigger and a witness', (t) => {
  t.deepEqual(rulesAfter('lower-exists', 'exists ?y: r(?x, ?y) :- a(?x, ?z) .'), [
    '#satisfied0(?x) :- #trigger0(?x), r(?x, ?y)',
    'r(?x, ?y) :- #witness0(?x, ?y)',
    '#trigger0(?x) :- a(?x, ?z)',
  ]);
});
