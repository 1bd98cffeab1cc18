import test from 'ava';
import { DataFactory, Store } from 'n3';
import { EventEmitter } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { compare, InputError, LimitError, load } from '../../src/index.js';

const { blankNode, literal, namedNode, quad } = DataFactory;
const SIMPLE = { regime: 'simple' };
const closureOf = async (data, options = {}) =>
  (await load(data, { ...SIMPLE, ...options })).closure();
const failing = () => new PassThrough().destroy(new Error('broken'));

test('a stream that fails before its turn rejects the call', async (t) => {
  const slow = async function* () {
    await new Promise((resume) => setTimeout(resume, 5));
    yield '<a:s> <a:p> <a:o> .';
  };
  await t.throwsAsync(load([slow(), { text: failing() }]), { message: 'broken' });
  await t.throwsAsync(compare(slow(), { goal: failing() }), { message: 'broken' });
  await t.throwsAsync(load(failing(), { rules: 'p(' }), { instanceOf: InputError });
});

test('every kind of stalled stream answers to the signal and to the time limit', async (t) => {
  const kinds = [
    () => ({ text: new PassThrough() }),
    () => new PassThrough({ objectMode: true }),
    () => new EventEmitter(),
    () => ({ match: () => new EventEmitter() }),
  ];
  for (const stalled of kinds) {
    await t.throwsAsync(load(stalled(), { ...SIMPLE, timeout: 0.02 }), { instanceOf: LimitError });
    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error('enough')), 20);
    await t.throwsAsync(load(stalled(), { ...SIMPLE, signal: controller.signal }), {
      message: 'enough',
    });
  }
});

test('a bare stream of bytes or text is a document, and text is decoded once', async (t) => {
  const xml = `<?xml version="1.0" encoding="ISO-8859-1"?><r:Description xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" r:about="a:s" r:value="é"/>`;
  for (const chunks of [['', xml], [Buffer.from(xml, 'latin1')]])
    t.is([...(await closureOf(Readable.from(chunks)))][0].object.value, 'é');
  await t.throwsAsync(load(Readable.from([1])), {
    message: /item 1 of the data is not an RDF\/JS quad/,
  });
});

test('blank nodes of two models stay apart, also as copies, and keep their labels in text', async (t) => {
  const [cat, dog] = await Promise.all(
    ['Cat', 'Dog'].map((name) => load(`[] a <urn:${name}> .`, SIMPLE)),
  );
  const [cats, dogs] = [await cat.closure(), await dog.closure()];
  const both = await load(new Store([...cats, ...dogs]), SIMPLE);
  t.is((await both.entails('[] a <urn:Cat>, <urn:Dog> .')).verdict, 'not-entailed');
  const copy = blankNode([...cats][0].subject.value);
  t.deepEqual(
    await Promise.all([cat, dog, both].map((model) => model.countQuads(copy))),
    [1, 0, 1],
  );
  for await (const text of cats.serialize()) t.regex(text, /^_:f0_anon1 /);
});

test('triple terms and directions go in and out as RDF/JS', async (t) => {
  const said = quad(
    blankNode('a b'),
    namedNode('a:p'),
    literal('x', { language: 'ar', direction: 'rtl' }),
  );
  const given = quad(namedNode('a:s'), namedNode('a:says'), said);
  const model = await load([given], { regime: 'rdfs' });
  const closure = [...(await model.closure())];
  t.true(closure.some((found) => found.equals(given)));
  t.false(closure.some(({ subject }) => subject.termType === 'Quad'));
  t.is(await model.countQuads(null, null, said), 1);
});

test('a goal may hold a triple term, with blank nodes inside', async (t) => {
  const model = await load('<a:s> <a:p> <<( <a:a> <a:b> <a:c> )>> .');
  const entails = (object) => model.entails(`<a:s> <a:p> <<( <a:a> <a:b> ${object} )>> .`);
  t.is((await entails('<a:c>')).verdict, 'entailed');
  t.is((await entails('<a:d>')).verdict, 'not-entailed');
  t.is((await entails('[]')).verdict, 'entailed');
});

test("a goal and rules may use the data's prefixes", async (t) => {
  const data = '@prefix z: <urn:zoo:> . z:mia a z:Cat .';
  const options = { rules: '?x : z:Pet :- ?x : z:Cat .' };
  t.is((await (await load(data, options)).entails('z:mia a z:Pet .')).verdict, 'entailed');
  const { results } = await compare(data, {
    ...options,
    regimes: ['simple'],
    goal: 'z:mia a z:Pet .',
  });
  t.is(results[0].verdict, 'entailed');
  await t.throwsAsync(load(data, { rules: 'y:a : z:Cat .' }), {
    message: /undeclared prefix 'y:'/,
  });
});
