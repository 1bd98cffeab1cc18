import test from 'ava';
import { rulesAfter } from '../support.js';

test('split-tautologies makes a copy for each of several columns', (t) => {
  const rule = 't(?a, ?b) :- t(?x, ?y), s(?x, ?a), s(?y, ?b)';
  t.deepEqual(rulesAfter('split-tautologies', `${rule} .`), [
    `${rule}, $distinct(?a, ?x)`,
    `${rule}, $distinct(?b, ?y)`,
  ]);
});
