import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { DataFactory, Parser, Store } from 'n3';
import * as psilog from '../../src/index.js';

const { load, InputError, LimitError } = psilog;
const { blankNode, literal, namedNode, quad } = DataFactory;
const EX = 'http://example.org/';
const ex = (name) => namedNode(EX + name);
const TYPE = namedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#type');
const turtle = (text) =>
  `@prefix : <${EX}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . ${text}`;
const CATS = turtle(':tom a :Cat . :Cat rdfs:subClassOf :Animal .');
const parse = (text) => new Parser().parse(text);

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** A model whose relation `path` takes many slices of time to derive. */
const longChain = (length = 1500) =>
  load([], {
    regime: 'simple',
    facts: { edge: Array.from({ length }, (_, n) => [n, n + 1]) },
    rules: 'path(?x, ?y) :- edge(?x, ?y) . path(?x, ?z) :- path(?x, ?y), edge(?y, ?z) .',
  });

test('little is exported', (t) => {
  t.deepEqual(Object.keys(psilog).sort(), [
    'InputError',
    'LimitError',
    'compare',
    'load',
    'regimes',
  ]);
});

for (const [shape, data] of Object.entries({
  'a text': () => CATS,
  'gzipped bytes': () => ({ text: gzipSync(CATS) }),
  'a stream of bytes': () => ({ text: Readable.from([Buffer.from(CATS)]), format: 'text/turtle' }),
  'an array of quads': () => parse(CATS),
  'a store': () => new Store(parse(CATS)),
  'a stream of quads': () => Readable.from(parse(CATS)),
  'a source': () => ({ match: () => Readable.from(parse(CATS)) }),
  'several inputs': () => [
    turtle(':tom a :Cat .'),
    parse(turtle(':Cat rdfs:subClassOf :Animal .')),
  ],
})) {
  test(`the data may be ${shape}`, async (t) => {
    const { verdict, witness } = await (
      await load(data())
    ).entails([quad(blankNode('who'), TYPE, ex('Animal'))]);
    t.is(verdict, 'entailed');
    t.true(witness.get('_:who').equals(ex('tom')));
  });
}

test("the caller's store stays as it was, and later changes to it do not reach the model", async (t) => {
  const store = new Store(parse(CATS));
  const model = await load(store);
  store.add(quad(ex('rex'), TYPE, ex('Cat')));
  await model.closure();
  t.is(store.size, 3);
  t.is((await model.entails(turtle(':rex a :Animal .'))).verdict, 'not-entailed');
});

test('one question never changes the answer to another', async (t) => {
  const model = await load(CATS);
  const texts = async (source) =>
    (await collect((await source.closure({ generalized: true })).serialize()))
      .join('')
      .split('\n')
      .sort();
  const goals = [
    ':stranger a rdfs:Resource .',
    ':tom a :Dog .',
    '<http://www.w3.org/1999/02/22-rdf-syntax-ns#_7> rdfs:subPropertyOf rdfs:member .',
  ];
  const verdicts = await Promise.all(
    goals.map(async (goal) => (await model.entails(turtle(goal))).verdict),
  );
  t.deepEqual(verdicts, ['entailed', 'not-entailed', 'entailed']);
  t.deepEqual(await texts(model), await texts(await load(CATS)));
});

test("a closure holds RDF/JS quads with the caller's blank nodes, and can be read twice", async (t) => {
  const model = await load([[quad(blankNode('a b'), TYPE, ex('Cat'))], CATS]);
  const closure = await model.closure({ inferred: true, trim: true });
  t.true(
    [...closure].some((derived) => derived.equals(quad(blankNode('a b'), TYPE, ex('Animal')))),
  );
  t.is([...closure].length, closure.size);
  t.is(parse((await collect(closure.serialize('turtle'))).join('')).length, closure.size);
});

test('a clash between datatypes names triples, and rows say why no case is consistent', async (t) => {
  const options = {
    regime: 'rdfs-1.1',
    rules: 'false :- true : <urn:C> . false :- false : <urn:C> .',
  };
  const [boolean, string] = ['boolean', 'string'].map(
    (name) => `<http://www.w3.org/2001/XMLSchema#${name}>`,
  );
  const { clash } = await (await psilog.load(`<urn:x> a ${boolean}, ${string} .`, options)).check();
  t.deepEqual(clash.triples.map(({ object }) => `<${object.value}>`).sort(), [boolean, string]);
  t.notRegex(clash.conditions.join(), /_inDatatype/);
  const model = await psilog.load(`<urn:x> a ${boolean}, <urn:C> .`, options);
  for (const { consistent, reason } of [await model.closure(), await model.where('?x : <urn:C>')]) {
    t.false(consistent);
    t.regex(reason, /cases/);
  }
});

test('a clash names its rule and its triples, and a closure is then empty', async (t) => {
  const model = await load(CATS, {
    prefixes: { ex: EX },
    rules: '[no-animals] false :- ?x : ex:Animal .',
  });
  const { verdict, clash } = await model.check();
  t.deepEqual([verdict, clash.rule], ['inconsistent', 'no-animals']);
  t.true(clash.triples[0].equals(quad(ex('tom'), TYPE, ex('Animal'))));
  t.like(await model.closure(), { size: 0, consistent: false });
  t.true((await model.closure({ despiteClashes: true })).size > 2);
});

test('plain values in facts are literals', async (t) => {
  const model = await load([], {
    regime: 'simple',
    facts: { cell: [['a'], [2], [2.5], [1e21], [true], [10n ** 20n], [ex('b')]] },
    rules: 'big(?x) :- cell(?x), ?x > 2 .',
  });
  const rows = [...(await model.relation('big'))].map(
    ([{ value, datatype }]) => `${value} ${datatype.value.split('#')[1]}`,
  );
  t.deepEqual(rows.sort(), ['100000000000000000000 integer', '1e+21 double', '2.5 decimal']);
});

test('the rows of isa and data are triples, and no rule could read some other names', async (t) => {
  const model = await load(CATS, {
    facts: {
      isa: [[ex('rex'), ex('Dog')]],
      data: [
        [ex('Dog'), namedNode('http://www.w3.org/2000/01/rdf-schema#subClassOf'), ex('Animal')],
      ],
    },
  });
  t.is((await model.entails(turtle(':rex a :Animal .'))).verdict, 'entailed');
  for (const name of ['$term', '_local', 'two words', 'data'])
    await t.throwsAsync(load([], { facts: { [name]: [[1]] } }), { instanceOf: InputError });
});

test('a near miss in the vocabulary draws a warning', async (t) => {
  const warnings = [];
  await load(turtle(':Cat rdfs:subclassOf :Animal .'), {
    onWarning: (warning) => warnings.push(warning),
  });
  t.regex(JSON.stringify(warnings), /rdfs:subClassOf/);
});

test('a custom datatype makes equal values one term, and finds ill-typed ones', async (t) => {
  const colour = {
    iri: `${EX}colour`,
    canonical: (lexical) => (/^[0-9a-f]{6}$/i.test(lexical) ? lexical.toLowerCase() : undefined),
    example: (index) => index.toString(16).padStart(6, '0'),
    size: 1 << 24,
  };
  const options = { regime: 'rdfs-1.1', customDatatypes: [colour] };
  const painted = (lexical) => [quad(ex('door'), ex('paint'), literal(lexical, ex('colour')))];
  t.is(
    (await (await load(painted('FF0000'), options)).entails(painted('ff0000'))).verdict,
    'entailed',
  );
  t.is(
    (await (await load(painted('FF0000'), { regime: 'rdfs-1.1' })).entails(painted('ff0000')))
      .verdict,
    'not-entailed',
  );
  t.is((await (await load(painted('red'), options)).check()).verdict, 'inconsistent');
});

test.serial('a call reports progress and can be aborted, and the model stays usable', async (t) => {
  const model = await longChain();
  const controller = new AbortController();
  const reason = new Error('enough');
  await t.throwsAsync(
    model.relation('path', {
      signal: controller.signal,
      onProgress: () => controller.abort(reason),
    }),
    {
      is: reason,
    },
  );
  await t.throwsAsync(model.check({ signal: controller.signal }), { is: reason });
  t.is((await model.relation('path')).size, (1500 * 1501) / 2);
});

test('a limit is the verdict unknown, or else a LimitError, for that call only', async (t) => {
  const model = await load(CATS);
  const goal = turtle(':tom a :Animal .');
  t.like(await model.entails(goal, { maxFacts: 5 }), {
    verdict: 'unknown',
    consistent: null,
    witness: null,
  });
  t.like(await model.entails(goal, { maxFacts: 1, timeout: 1e-9 }), { verdict: 'unknown' });
  t.like(await model.entails(CATS, { maxFacts: 1 }), { verdict: 'unknown' });
  await t.throwsAsync(model.closure({ maxFacts: 5 }), { instanceOf: LimitError });
  t.is((await model.entails(goal)).verdict, 'entailed');
});

test('bad input is an InputError with its place', async (t) => {
  const { diagnostics } = await t.throwsAsync(
    load([], { rules: { name: 'mine.dl', text: '\np(?x) :- q(?y) .' } }),
    {
      instanceOf: InputError,
    },
  );
  t.like(diagnostics[0], { severity: 'error', file: 'mine.dl', line: 2 });
  await t.throwsAsync(load('data/family.ttl'), {
    instanceOf: InputError,
    message: /looks like a path/,
  });
  await t.throwsAsync(load(undefined), { instanceOf: InputError });
  await t.throwsAsync(load([], { facts: { edge: [[1, 2], [3]] } }), {
    instanceOf: InputError,
    message: /row 2 of edge/,
  });
  await t.throwsAsync((await load(CATS)).entails(), { instanceOf: InputError, message: /no goal/ });
});

test('a finite domain adds entailments, and a countermodel keeps neighbours apart', async (t) => {
  const model = await load(turtle(':a :p :b . :b :p :c . :c :p :a .'), { regime: 'simple' });
  const loop = turtle('_:x :p _:x .');
  t.like(await model.entails(loop, { domain: [ex('one'), ex('two')] }), {
    verdict: 'entailed',
    witness: null,
  });
  const { verdict, countermodel } = await model.entails(loop, {
    domain: new Set([ex('one'), ex('two'), literal('three')]),
  });
  t.is(verdict, 'not-entailed');
  t.is(new Set(countermodel.map(([, meaning]) => meaning.value)).size, 3);
});

test('queries stream RDF/JS terms, and know the prefixes of the data', async (t) => {
  const model = await load(turtle(':tom a :Cat . [] a :Cat . :Cat rdfs:subClassOf :Animal .'));
  t.is((await collect(await model.where('?x : :Animal'))).length, 2);
  t.deepEqual(
    (await collect(await model.where('?x : :Animal', { ground: true }))).map(
      (answer) => answer.get('x').value,
    ),
    [`${EX}tom`],
  );
  t.deepEqual(await collect(await model.where(':tom : :Animal')), [new Map()]);
  t.deepEqual(await collect(await model.where(':tom : :Dog')), []);

  const selected = await model.sparql('SELECT ?unbound ?x { ?x a :Animal }', { ground: true });
  t.like(selected, { form: 'bindings', variables: ['unbound', 'x'], consistent: true });
  t.deepEqual(
    (await collect(selected)).map((answer) => [...answer.keys()]),
    [['x']],
  );
  t.like(await model.sparql('ASK { :tom a :Animal }'), { form: 'boolean', value: true });
  const [built] = await collect(
    await model.sparql('CONSTRUCT { ?x :is :alive } { ?x a :Animal }', { ground: true }),
  );
  t.true(built.equals(quad(ex('tom'), ex('is'), ex('alive'))));
});

test('a model is an RDF/JS source, whose blank nodes can be handed back', async (t) => {
  const model = await load(turtle('[] a :Cat ; :name "Tom" . :Cat rdfs:subClassOf :Animal .'));
  const [{ subject }] = await collect(model.match(null, TYPE, ex('Animal')));
  t.deepEqual(
    (await collect(model.match(subject, ex('name')))).map(({ object }) => object.value),
    ['Tom'],
  );
  t.is(await model.countQuads(), (await model.closure()).size);
  t.deepEqual(await collect(model.match(null, null, null, ex('elsewhere'))), []);
  const reason = new Error('enough');
  await t.throwsAsync(
    collect(model.match(null, null, null, null, { signal: AbortSignal.abort(reason) })),
    { is: reason },
  );
});

test('an export, read back, gives the same verdict', async (t) => {
  const [{ chunks }] = await (await load(CATS)).export('dl', { goal: turtle('[] a :Animal .') });
  const copy = await load([], { regime: { text: (await collect(chunks)).join('') } });
  t.is((await copy.entails()).verdict, 'entailed');
});

const differencesOf = ({ differences }) =>
  [...differences].map(
    ({ triple, regimes }) =>
      `${[triple.subject, triple.predicate, triple.object].map(({ value }) => value.replace(/.*[#/]/, '')).join(' ')}: ${regimes}`,
  );

test('a trimmed comparison credits a regime with its axiomatic triples', async (t) => {
  const comparison = await psilog.compare(turtle(':age rdfs:range xsd:integer .'), {
    regimes: ['simple', 'rdfs', 'rdfs-1.1'],
    trim: true,
  });
  t.true(differencesOf(comparison).includes('integer type Class: rdfs,rdfs-1.1'));
  t.false(differencesOf(comparison).some((line) => line.includes('type Resource')));
});

test('two spellings of a value, or two names of a witness, are no difference', async (t) => {
  const spelled = await psilog.compare(turtle(':a :p 1 . :b :q 01 . :q rdfs:subPropertyOf :r .'), {
    regimes: ['rdfs', 'rdfs-1.1'],
  });
  t.deepEqual(
    differencesOf(spelled).filter((line) => line.startsWith('b r')),
    [],
  );
  const mother = 'exists ?m: ?x[ex:mother -> ?m] :- ?x : ex:Cat .';
  const regimes = [
    { name: 'one', text: mother },
    { name: 'two', text: `exists ?f: ex:rex[ex:father -> ?f] :- ?_ : ex:Cat . ${mother}` },
  ];
  const named = differencesOf(await psilog.compare(CATS, { regimes, prefixes: { ex: EX } }));
  t.regex(named.join('\n'), /^rex father \S+: two$/);
});

test('a limit spoils only the regime that reaches it', async (t) => {
  const comparison = await psilog.compare(CATS, {
    regimes: ['simple', 'rdfs', 'rhodf'],
    goal: turtle(':tom a :Animal .'),
    maxFacts: 60,
  });
  t.like(comparison.results, [
    { verdict: 'not-entailed', triples: 2 },
    { verdict: 'unknown', triples: null },
    { verdict: 'entailed' },
  ]);
  t.true(differencesOf(comparison).includes('tom type Animal: rhodf'));
});
