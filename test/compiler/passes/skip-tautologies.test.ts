import test from 'ava';
import { rulesAfter } from '../support.js';

test('skip-tautologies tests the one column in which head and premise differ', (t) => {
  t.deepEqual(rulesAfter('skip-tautologies', 't(?x, ?d) :- t(?x, ?c), s(?c, ?d) .'), [
    't(?x, ?d) :- t(?x, ?c), s(?c, ?d), $distinct(?d, ?c)',
  ]);
});
