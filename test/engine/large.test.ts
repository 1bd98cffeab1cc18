// What small programs do not reach: full batches, growing tables, rounds that take part of a delta, and trials of other join orders.
import test from 'ava';
import { Budget } from '../../src/engine/budget.js';
import { TableBuilder } from '../../src/engine/storage/table.js';
import { parseBody } from '../../src/parser/body.js';
import { readTable } from '../../src/tables/read.js';
import { ByteStream } from '../../src/rdf/byte-stream.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { linesOf, PREFIXES, problemOf } from '../support/problems.js';

import { Routine } from '../../src/engine/joins/nested-loops.js';
import { mix } from '../../src/engine/storage/arrays.js';
import { SetJoin } from '../../src/engine/sets/set-join.js';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import { Relation } from '../../src/engine/storage/relation.js';
import { TEAM, tuned } from './tuning.js';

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

/** The orders of loops that run from now on, until the test ends. */
function routinesRun(t) {
  const routines = new Set<Routine>();
  const { resume } = Routine.prototype;
  Routine.prototype.resume = function (...args) {
    routines.add(this);
    return resume.apply(this, args);
  };
  t.teardown(() => (Routine.prototype.resume = resume));
  return routines;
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

test.serial(
  'a hub that the estimates miss gives another order a trial, and loses no row',
  async (t) => {
    const scattered = (stem, count) =>
      range(count).map((serial) => [`${stem}${serial}`, `${stem}${serial}'`]);
    const facts = {
      into: range(20_000).map((serial) => [`x${serial}`, 'hub']),
      // Too few rows for a sample to meet the hub twice.
      from: [...range(300).map((serial) => ['hub', `z${serial}`]), ...scattered('b', 40_000)],
      kept: [['z1'], ['z299'], ...range(40_000).map((serial) => [`c${serial}`])],
    };
    const routines = routinesRun(t);
    const reasoner = await reasonerOn(
      'out(?x, ?y, ?z) :- into(?x, ?y), from(?y, ?z), kept(?z) .',
      facts,
    );
    t.is(await tuned({ tuning: { patience: 4 } }, () => sizeOf(reasoner, 'out')), 40_000);
    const outermost = [...routines].map(({ sources }) => sources[0].relation.name);
    t.is(outermost[0], 'into');
    t.true(outermost.length > 1);
  },
);

test.serial('a cyclic body over three hubs is joined by intersections', async (t) => {
  const hub = (from, to) =>
    range(5001).flatMap((serial) => [
      [`${from}0`, `${to}${serial}`],
      [`${from}${serial}`, `${to}0`],
    ]);
  const routines = routinesRun(t);
  const rules = 'triangle(?a, ?b, ?c) :- r(?a, ?b), s(?b, ?c), t(?a, ?c) .';
  const reasoner = await reasonerOn(rules, {
    r: hub('a', 'b'),
    s: hub('b', 'c'),
    t: hub('a', 'c'),
  });
  t.is(await sizeOf(reasoner, 'triangle'), 15_001);
  t.true([...routines].some(({ intersects }) => intersects));
});

test('threads change neither the rows nor their order', async (t) => {
  const pairs = (seed, count) =>
    range(count).map((serial) => {
      const start = 50 * (mix(seed, serial) >>> 26);
      return [1, 2].map((end) => start + ((mix(seed + end, serial) >>> 0) % 50));
    });
  const rules = `to(?v, ?o) :- address(?v, ?o) .
    to(?v, ?o) :- assign(?v, ?w), to(?w, ?o) .
    to(?p, ?o) :- store(?v, ?w), to(?v, ?p), to(?w, ?o) .`;
  const facts = { address: pairs(10, 2000), assign: pairs(20, 3000), store: pairs(30, 1000) };
  const [alone, together] = await Promise.all(
    [undefined, TEAM].map(async (team) => {
      const { table } = await (
        await reasonerOn(rules, facts)
      ).closure({ relation: 'to' }, new Budget({ team }));
      return table.rows.subarray(0, 2 * table.size).join();
    }),
  );
  t.true(alone.length > 100_000);
  t.true(alone === together);
});

test('a limit ends the growth of a hash table, and leaves the relation whole', (t) => {
  const relation = new Relation('r', 1);
  for (let id = 0; id < 300_000; id++) relation.add([id]);
  t.throws(
    () =>
      relation.reserve(2_000_000, () => {
        throw new Error('the limit');
      }),
    { message: 'the limit' },
  );
  t.is(relation.find([299_999]), 299_999);
});

test('integers have one id each, however they are named', (t) => {
  const dictionary = new Dictionary();
  for (const value of [
    0,
    7,
    -7,
    255,
    256,
    2 ** 22 - 1,
    2 ** 22,
    999_999_999,
    -999_999_999,
    2 ** 53 - 1,
  ]) {
    const text = `"${value}"^^<http://www.w3.org/2001/XMLSchema#integer>`;
    const id = dictionary.intern(text);
    t.deepEqual(
      [dictionary.internInteger(value), dictionary.find(text), dictionary.text(id)],
      [id, id, text],
    );
    t.is(dictionary.integerOf(id), value < 1e9 ? value : NaN);
    t.true(dictionary.isLiteral(id));
  }
  for (const lexical of ['-0', '07', '+7', ''])
    t.is(
      dictionary.integerOf(
        dictionary.intern(`"${lexical}"^^<http://www.w3.org/2001/XMLSchema#integer>`),
      ),
      NaN,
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

test.serial('many rounds of one row each do not each pay for a set join', async (t) => {
  const { run } = SetJoin.prototype;
  let runs = 0;
  SetJoin.prototype.run = function (context) {
    runs++;
    return run.call(this, context);
  };
  t.teardown(() => (SetJoin.prototype.run = run));
  const reasoner = await reasonerOn('in(?x, ?d) :- in(?x, ?c), below(?c, ?d) .', {
    in: [['x', 0], ...range(40_000).map((serial) => [`y${serial}`, 'other'])],
    below: range(20_000).map((serial) => [serial, serial + 1]),
  });
  t.is(await sizeOf(reasoner, 'in'), 60_001);
  t.true(runs < 1000, `${runs} set joins`);
});
