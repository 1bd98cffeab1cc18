import test from 'ava';
import { after, print } from '../support.js';

test('split-heads sets the facts apart, and each step keeps its origin', (t) => {
  const { facts, steps } = after('split-heads', 'a, b . c, d :- a .');
  t.deepEqual(
    [print(facts), print(steps)],
    [
      ['a', 'b'],
      ['c :- a', 'd :- a'],
    ],
  );
  t.deepEqual(print([steps[1].origin]), ['c, d :- a']);
});
