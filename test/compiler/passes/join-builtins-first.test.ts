import test from 'ava';
import { rulesAfter } from '../support.js';

test('join-builtins-first meets two built-ins about one term before the rest', (t) => {
  const text = 'false :- $region(?x, ?r), $opaque(?x), $inside(?r, ?d) .';
  t.deepEqual(rulesAfter('join-builtins-first', text), [
    '#first0(?r) :- $region(?x, ?r), $opaque(?x)',
    '#raised0 :- #first0(?r), $inside(?r, ?d)',
  ]);
});
