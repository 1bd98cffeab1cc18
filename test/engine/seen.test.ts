import test from 'ava';
import fc from 'fast-check';
import { Relation } from '../../src/engine/storage/relation.js';

test('a pair counts as seen only if it was offered before, and most repeats do', (t) => {
  const pair = fc.tuple(
    fc.constantFrom(0, 1, 31, 32, 99, 140),
    fc.constantFrom(0, 1, 31, 32, 63, 64, 99, 127, 128, 140),
  );
  const property = fc.property(fc.array(pair, { minLength: 400, maxLength: 400 }), (pairs) => {
    const seen = new Relation('r', 2).seen.pairs('form', 100);
    const offered = new Set<string>();
    const skipped = pairs.filter(([key, value]) => {
      const isNew = seen.offer(key, value);
      t.true(isNew || offered.has(`${key} ${value}`));
      offered.add(`${key} ${value}`);
      return !isNew;
    });
    t.true(skipped.length > 100);
  });
  fc.assert(property, { seed: 2026, numRuns: 20 });
});

test('taking rows back forgets what was seen', (t) => {
  const relation = new Relation('r', 1);
  const offer = () => relation.seen.pairs('form', 10).offer(0, 7);
  relation.add([7]);
  t.deepEqual([offer(), offer(), offer()], [true, true, false]);
  relation.truncate(0);
  t.true(offer());
});
