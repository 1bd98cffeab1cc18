import test from 'ava';
import fc from 'fast-check';
import { Feed } from '../../src/engine/joins/feed.js';
import { ANY } from '../../src/engine/storage/matrix.js';
import { Relation } from '../../src/engine/storage/relation.js';

function show(feed: Feed, rows: readonly number[][]): void {
  for (const row of rows) feed.relation.add(row);
  feed.advance(feed.relation.size, 0, []);
  feed.stable = feed.visible;
}

test('a view and its index have the right rows, whatever earlier questions added', (t) => {
  const cell = fc.nat(3);
  const rows = fc.array(fc.tuple(cell, cell, cell), { maxLength: 8 });
  const question = fc.record({ kept: rows, before: rows, after: rows, property: cell });
  const property = fc.property(fc.array(question, { maxLength: 12 }), (questions) => {
    const relation = new Relation('r', 3);
    const feed = new Feed(relation);
    for (const { kept, before, after, property } of questions) {
      show(feed, kept);
      const mark = feed.mark();
      show(feed, before);
      const view = feed.view([ANY, property, ANY]);
      show(feed, after);
      const index = view.index([0]);
      index.extend(view.size);
      for (const subject of [0, 1, 2, 3]) {
        const found: number[] = [];
        for (let at = index.first([subject]); at >= 0; at = index.next(at, [subject]))
          found.unshift(view.rowAt(at));
        const fits = (row: number): boolean =>
          relation.rows[3 * row] === subject && relation.rows[3 * row + 1] === property;
        t.deepEqual(found, [...Array(relation.size).keys()].filter(fits));
      }
      feed.rollback(mark);
      relation.truncate(mark.stable);
    }
  });
  fc.assert(property, { seed: 2026, numRuns: 100 });
});

test('a later question gets the same view, unless many others have come between', (t) => {
  const feed = new Feed(new Relation('r', 2));
  show(feed, [[0, 0]]);
  const mark = feed.mark();
  const ask = (value: number): unknown => {
    const view = feed.view([ANY, value]);
    feed.rollback(mark);
    return view;
  };
  const first = ask(0);
  t.is(ask(0), first);
  for (let value = 1; value < 1000; value++) ask(value);
  t.not(ask(0), first);
});
