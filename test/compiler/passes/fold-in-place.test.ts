import test from 'ava';
import { after } from '../support.js';

test('fold-in-place reads a whole predicate where it is, and copies a part of one', (t) => {
  const matchesOf = (body) =>
    after('fold-in-place', `p(?g, ?n) :- q(?g), ?n = $sum{ ?x | ${body} } .`).aggregations[0]
      .matches.predicate;
  t.is(matchesOf('r(?g, ?x)'), 'r');
  t.is(matchesOf('r(?g, ?x), q(?x)'), '#matches0.0');
});
