import test from 'ava';
import { rulesAfter } from '../support.js';

test('lower-aggregates derives the groups and their matches, and reads the results', (t) => {
  t.deepEqual(rulesAfter('lower-aggregates', 'p(?g, ?n) :- q(?g), ?n = $sum{ ?x | r(?g, ?x) } .'), [
    '#groups0.0(?g) :- q(?g)',
    '#matches0.0(?g, ?x) :- #groups0.0(?g), r(?g, ?x)',
    'p(?g, ?n) :- q(?g), #results0.0(?g, ?n)',
  ]);
});
