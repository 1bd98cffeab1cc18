import test from 'ava';
import { rulesAfter } from '../support.js';

test('lower-constraints gives each constraint a head', (t) => {
  t.deepEqual(rulesAfter('lower-constraints', 'false :- a . false :- b .'), [
    '#raised0 :- a',
    '#raised1 :- b',
  ]);
});
