import test from 'ava';
import { rulesAfter } from '../support.js';

test('lower-negation projects the wildcards away, and records what was relied on', (t) => {
  t.deepEqual(rulesAfter('lower-negation', 'p(?x) :- q(?x), not r(?x, ?_) .'), [
    'p(?x) :- q(?x), not #present0.1(?x)',
    '#present0.1(?x) :- r(?x, ?_)',
    '#relied0.1(?x) :- q(?x), not #present0.1(?x)',
  ]);
});
