import test from 'ava';
import { DataFactory } from 'n3';
import { InputError, load, LimitError } from '../../src/index.js';

const { namedNode, quad } = DataFactory;
const ex = (name) => namedNode(`urn:${name}`);
const turtle = (text) => `@prefix : <urn:> . ${text}`;
const simple = (text, options = {}) => load(turtle(text), { regime: 'simple', ...options });
const numbered = (count, property = 'p') =>
  Array.from({ length: count }, (_, at) => quad(ex(`s${at}`), ex(property), ex(`o${at}`)));
const sizeOf = async (model) => (await model.closure()).size;

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
const values = async (answers) =>
  (await collect(await answers)).map((row) => [...row.values()].map(({ value }) => value).join());

test('removal comes first, goes by spelling, and counts what changed', async (t) => {
  const model = await load(turtle(':a :p 01, 01, 2 .'), { regime: 'rdfs-d' });
  t.deepEqual(await model.update({ remove: ':a :p 1 .' }), { added: 0, removed: 0 });
  t.deepEqual(await model.update({ add: ':a :p 1, 1, 2 .' }), { added: 1, removed: 0 });
  t.deepEqual(await model.update({ remove: ':a :p 01, 2 .', add: ':a :p 2 .' }), {
    added: 1,
    removed: 2,
  });
  t.deepEqual((await values(model.sparql('SELECT ?o { :a :p ?o }'))).sort(), ['1', '2']);
});

test("a blank node is removed only through the model's own term", async (t) => {
  const model = await simple('_:b :p :o .');
  t.is((await model.update({ remove: '_:b :p :o .' })).removed, 0);
  t.is((await model.update({ add: '_:b :p :o .' })).added, 1);
  t.is((await model.update({ add: '_:b :p :o .' })).added, 1);
  const [first] = await collect(model.match());
  t.is((await model.update({ remove: [first] })).removed, 1);
  t.is((await model.update({ remove: model })).removed, 2);
  t.is(await sizeOf(model), 0);
});

test('a witness that is copied into the input becomes a node of its own', async (t) => {
  const model = await simple(':ann a :Child .', {
    rules: 'exists ?m: ?x[:mother -> ?m] :- ?x : :Child .',
  });
  const add = await model.sparql('CONSTRUCT { ?m a :Known } { ?x :mother ?m }');
  t.is((await model.update({ add })).added, 1);
  t.is((await model.entails('[] a :Known .')).verdict, 'entailed');
  t.is((await model.entails(':ann :mother [ a :Known ] .')).verdict, 'not-entailed');
});

test('a triple holds until it has left every graph and table', async (t) => {
  const row = [ex('a'), ex('p'), ex('b')];
  const model = await simple(':a :p :b . :g { :a :p :b }', { facts: { data: [row] } });
  for (const update of [{ remove: ':a :p :b .' }, { removeFacts: { data: [row] } }]) {
    t.is((await model.update(update)).removed, 1);
    t.is(await sizeOf(model), 1);
  }
  t.deepEqual(await values(model.sparql('SELECT ?g { GRAPH ?g { ?s ?p ?o } }')), ['urn:g']);
  await model.update({ remove: ':g { :a :p :b }' });
  t.is(await sizeOf(model), 0);
});

test('graphs that were not picked stay out of the rules', async (t) => {
  const data = ':a :p :b . :g { :c :p :d }';
  const [aside, unread] = [
    await simple(data, { graph: 'default' }),
    await simple(data, { graph: ':g' }),
  ];
  t.is((await aside.update({ add: ':h { :e :p :f }' })).added, 1);
  t.deepEqual(await values(aside.sparql('SELECT ?s { GRAPH :h { ?s ?p ?o } }')), ['urn:e']);
  t.is(await sizeOf(aside), 1);
  t.is((await unread.update({ add: ':h { :e :p :f } :g { :e :q :f }' })).added, 1);
  t.is(await sizeOf(unread), 2);
  t.deepEqual(await values(unread.sparql('SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }')), [
    'urn:g',
  ]);
});

test('a table may be new, but must fit the rules', async (t) => {
  const model = await load([], { regime: 'simple', rules: 'first(?x) :- pair(?x, ?_) .' });
  await t.throwsAsync(model.update({ addFacts: { pair: [[1]] } }), {
    instanceOf: InputError,
    message: /pair has 2 columns/,
  });
  await model.update({ addFacts: { pair: '1\t2\n3\t4\n', other: [['x']] } });
  t.is((await model.relation('first')).size, 2);
  t.is((await model.relation('other')).size, 1);
  await t.throwsAsync(model.update({ insert: [] }), { message: /some of the keys/ });
});

test('calls take effect in the order made', async (t) => {
  const model = await simple('');
  async function* slowly() {
    await new Promise((resume) => setTimeout(resume, 20));
    yield* numbered(2);
  }
  const calls = [
    sizeOf(model),
    model.update({ add: slowly() }),
    sizeOf(model),
    model.update({ add: 'not turtle' }).catch(() => 'failed'),
    model.countQuads(),
    model.update({ remove: numbered(1) }),
    model.entails(':s0 :p :o0 .').then(({ verdict }) => verdict),
  ];
  const [two, one] = [
    { added: 2, removed: 0 },
    { added: 0, removed: 1 },
  ];
  t.deepEqual(await Promise.all(calls), [0, two, 2, 'failed', 2, one, 'not-entailed']);
});

test('a call that waits for an update still ends at its own limit', async (t) => {
  const model = await simple('');
  const controller = new AbortController();
  const never = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  const stuck = model.update({ add: never }, { signal: controller.signal });
  t.is((await model.check({ timeout: 0.02 })).verdict, 'unknown');
  await t.throwsAsync(model.update({}, { timeout: 0.02 }), { instanceOf: LimitError });
  controller.abort();
  await t.throwsAsync(stuck, { any: true });
  t.is((await model.check()).verdict, 'consistent');
});

test('answers that are being read are those from before the update', async (t) => {
  const model = await load([...numbered(3000), ...numbered(5, 'q')], { regime: 'simple' });
  const queries = [
    'SELECT * { { ?s <urn:p> ?o } UNION { ?s <urn:q> ?o } }',
    'SELECT * { ?s <urn:p> ?o FILTER(STRENDS(STR(?s), "7")) } LIMIT 290',
  ];
  const open = await Promise.all(queries.map((query) => model.sparql(query)));
  const [stream, closure] = [model.match(null, ex('q')), await model.closure()];
  const [{ chunks }] = await model.export('dl');
  await model.update({ remove: model });
  await model.update({ add: numbered(9, 'q') });
  t.is((await values(open[0])).length, 3005);
  t.is(new Set(await values(open[1])).size, 290);
  t.is((await collect(stream)).length, 5);
  t.is([...closure].length, 3005);
  t.regex((await collect(chunks)).join(''), /o2999/);
  t.is(await sizeOf(model), 9);
});

test('an update that is aborted halfway changes nothing', async (t) => {
  const model = await load(numbered(10), { regime: 'simple' });
  await model.update({});
  const controller = new AbortController();
  let checks = 0;
  // The signal is consulted before the rows are changed, and once more after.
  controller.signal.throwIfAborted = () => {
    if (++checks === 3) throw new Error('aborted');
  };
  const update = { remove: numbered(5), add: numbered(5, 'q'), addFacts: { fresh: [[1]] } };
  await t.throwsAsync(model.update(update, { signal: controller.signal }), { message: 'aborted' });
  t.deepEqual([...(await model.closure())], numbered(10));
  await t.throwsAsync(model.relation('fresh'), { instanceOf: InputError });
  t.deepEqual(await model.update(update), { added: 6, removed: 5 });
});

test('many updates keep the order and the origins of what stays', async (t) => {
  const model = await load({ text: turtle(':a :p :b .'), name: 'first.ttl' }, { regime: 'simple' });
  await model.update({ add: { text: ':c :p :d .', name: 'second.ttl' } });
  for (let round = 0; round < 8; round++) {
    await model.update({ add: numbered(400) });
    await model.update({ remove: numbered(400) });
  }
  const { explanation } = await model.entails(':a :p :b . :c :p :d .', { explain: true });
  t.deepEqual(
    explanation.proof.flatMap(({ file }) => file ?? []),
    ['first.ttl', 'second.ttl'],
  );
  t.is(await sizeOf(model), 2);
});
