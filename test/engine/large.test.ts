// What small programs do not reach: full batches, growing tables, rounds that take part of a delta, and trials of other join orders.
import test from 'ava';
import { Budget } from '../../src/engine/budget.js';
import { TableBuilder } from '../../src/engine/storage/table.js';
import { parseBody } from '../../src/parser/body.js';
import { readTable } from '../../src/tables/read.js';
import { ByteStream } from '../../src/rdf/byte-stream.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { linesOf, PREFIXES, problemOf } from '../support/problems.js';

const range = (length) => Array.from({ length }, (_, serial) => serial);

async function reasonerOn(rules: string, facts: Record<string, unknown[][]>) {
  const problem = await problemOf('', 'simple', { rules });
  const tables = Object.entries(facts).map(([name, rows]) => {
    const table = new TableBuilder(rows[0].length);
    for (const row of rows)
      table.push(row.map((cell) => problem.graph.dictionary.intern(`"${cell}"`)));
    return [name, table] as const;
  });
  return new Reasoner({ ...problem, tables: new Map(tables) });
}

const sizeOf = async (reasoner, relation) =>
  (await reasoner.closure({ relation, count: true })).table.size;

for (const step of [
  'path(?x, ?y), edge(?y, ?z)',
  'edge(?x, ?y), path(?y, ?z)',
  'path(?x, ?y), path(?y, ?z)',
]) {
  test(`a ring of n nodes has n² paths by ${step}`, async (t) => {
    const edge = range(400).flatMap((node) =>
      [1, 7].map((stride) => [node, (node + stride) % 400]),
    );
    const reasoner = await reasonerOn(`path(?x, ?y) :- edge(?x, ?y) . path(?x, ?z) :- ${step} .`, {
      edge,
    });
    t.is(await sizeOf(reasoner, 'path'), 400 ** 2);
    t.is(
      (await reasoner.answers(parseBody('path("3", ?y)', 'query', PREFIXES), ['y'])).table.size,
      400,
    );
    t.is(await sizeOf(reasoner, 'path'), 400 ** 2);
  });
}

test('a hub that the estimates miss loses no row', async (t) => {
  const scattered = (stem) =>
    range(20_000).map((serial) => [`${stem}${serial}`, `${stem}${serial}'`]);
  const facts = {
    into: [...range(3000).map((serial) => [`x${serial}`, 'hub']), ...scattered('a')],
    from: [...range(3000).map((serial) => ['hub', `z${serial}`]), ...scattered('b')],
    kept: [['z1'], ['z2999'], ...range(60_000).map((serial) => [`c${serial}`])],
  };
  t.is(
    await sizeOf(
      await reasonerOn('out(?x, ?z) :- into(?x, ?y), from(?y, ?z), kept(?z) .', facts),
      'out',
    ),
    6000,
  );
});

test('cells that spell one number differently stay different terms', async (t) => {
  const { dictionary } = (await problemOf('', 'simple')).graph;
  const cells = ['0', '00', '7', '07', '+7', '7', '9999999', '10000000'];
  const table = await readTable(
    dictionary,
    'cells.tsv',
    ByteStream.of([new TextEncoder().encode(cells.join('\n'))].values()),
  );
  t.deepEqual(
    linesOf(table, dictionary),
    cells.map((cell) => `"${cell}"^^<http://www.w3.org/2001/XMLSchema#integer>`).sort(),
  );
});

test('a join that a limit ends at any point loses no row when it is run again', async (t) => {
  const edge = range(150).flatMap((node) =>
    range(30).map((stride) => [node, (node + stride * stride) % 150]),
  );
  const rules = 'path(?x, ?y) :- edge(?x, ?y) . path(?x, ?z) :- path(?x, ?y), edge(?y, ?z) .';
  const reasoner = await reasonerOn(rules, { edge });
  let stops = 0;
  for (let maxFacts = 5000; maxFacts < 150 ** 2; maxFacts += 500, stops++) {
    await t.throwsAsync(reasoner.closure({ relation: 'path' }, new Budget({ maxFacts })), {
      message: /--max-facts/,
    });
  }
  t.true(stops > 10);
  t.is(await sizeOf(reasoner, 'path'), 150 ** 2);
});
