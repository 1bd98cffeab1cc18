// After any sequence of updates, every kind of question gets what a fresh load gives. RUNS and SEED
// widen the search, and SHRINK=1 makes a failing case small.
import { isDeepStrictEqual } from 'node:util';
import test from 'ava';
import fc from 'fast-check';
import { DataFactory, Parser } from 'n3';
import { load } from '../../src/index.js';
import { termText } from '../../src/rdf/rdfjs.js';

// Each of these words in a line is replaced by one of its options.
const WORDS = {
  THING: [':a', ':b', ':c', '_:n'],
  CLASS: [':A', ':B', ':C'],
  PROP: [':p', ':q'],
  VALUE: ['1', '01', '1.0', '2', 'true', '"one"', '"x"^^xsd:integer'],
  GRAPH: [':g', ':h'],
  NODE: ['0', '1', '2', '3'],
};
const INSTANCES = ['THING a CLASS', 'THING PROP THING', 'THING PROP THING', 'THING PROP VALUE'];
const SCHEMA = [
  'CLASS rdfs:subClassOf CLASS',
  'PROP rdfs:subPropertyOf PROP',
  'PROP rdfs:domain CLASS',
  'PROP rdfs:range CLASS',
  'THING rdf:_2 THING',
  'GRAPH { THING PROP THING }',
  'GRAPH { THING a CLASS }',
];
const OWL = [
  'THING owl:sameAs THING',
  'PROP a owl:TransitiveProperty',
  'PROP a owl:FunctionalProperty',
  'PROP a owl:SymmetricProperty',
  'CLASS owl:disjointWith CLASS',
];
const RULES = [
  '?x : CLASS :- ?x : CLASS',
  '?x[PROP -> ?z] :- ?x[PROP -> ?y], ?y[PROP -> ?z]',
  '?x[:p -> ?z] :- ?x[:p -> ?y], ?y[:p -> ?z]',
  '?x : :D :- ?x : CLASS, not ?x : CLASS',
  '?x : CLASS :- ?x[PROP -> ?y, PROP -> ?z], ?y != ?z',
  '?x : CLASS :- ?x[PROP -> ?y], ?y < 2',
  'false :- ?x : :A, ?x : :C',
  'false :- ?x : :B, not ?x[PROP -> ?_]',
  'exists ?y: ?x[:q -> ?y] :- ?x : CLASS',
  'out(?x, ?y) :- path(?x, ?y), not edge(?x, ?y)',
  'out(?x, ?n) :- edge(?x, ?_), ?n = $count{ ?y | path(?x, ?y) }',
  'out(?x, ?n) :- ?x : CLASS, ?n = $count{ ?y | ?x[PROP -> ?y] }',
  'out(?x, ?y + 1) :- ?x[PROP -> ?y]',
  'out(?x, ?y) :- ?x[PROP -> ?v], path(?v, ?y)',
  'out(?x, ?x) :- $term(?x), not ?x[rdf:type -> ?_]',
  'out(?x, ?y) :- path(?x, ?y), path(?y, ?x)',
];
const ALWAYS = `path(?x, ?y) :- edge(?x, ?y) . path(?x, ?z) :- path(?x, ?y), path(?y, ?z) .
  out(?y, ?y) :- edge(0, ?y) .`;
const PREFIXES = {
  '': 'http://example.org/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
};
const HEADER = Object.entries(PREFIXES)
  .map(([name, iri]) => `@prefix ${name}: <${iri}> .`)
  .join(' ');

const quadOf = (text) =>
  new Parser({ blankNodePrefix: '' }).parse(
    `${HEADER} ${text} ${text.endsWith('}') ? '' : '.'}`,
  )[0];
const rowOf = (text) => text.split(' ').map(Number);

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Rows with a node that reasoning made up are left out: which there are depends on the order. */
async function listed(rows, termsOf) {
  const lines = (await collect(rows))
    .map((row) => termsOf(row).map((term) => termText(term)))
    .map((texts) => texts.join(' '))
    .filter((line) => !/_:m\w+_g\d/.test(line));
  return { consistent: rows.consistent, incomplete: !!rows.incomplete, lines: lines.sort() };
}
const triples = (quads) => listed(quads, (quad) => [quad.subject, quad.predicate, quad.object]);
const bindings = (answers) => listed(answers, (answer) => [...answer.values()]);

/** A proof must hold of the input as it is now. */
async function proved(model, result, goal?) {
  const { proof } = result.explanation ?? {};
  const isRejected = proof && (await model.verify(proof, { goal })).verdict === 'rejected';
  return { verdict: result.verdict, hasProof: !!proof, isRejected };
}

const ASKERS = {
  check: async (model) => (await model.check()).verdict,
  refute: async (model) => proved(model, await model.check({ explain: true })),
  entails: async (model, text) => (await model.entails([quadOf(text)])).verdict,
  prove: async (model, text) =>
    proved(model, await model.entails([quadOf(text)], { explain: true }), [quadOf(text)]),
  closure: async (model, flag) => triples(await model.closure({ [flag]: true })),
  relation: async (model, name) => listed(await model.relation(name), (row) => row),
  where: async (model, body) => bindings(await model.where(body)),
  sparql: async (model, query) => bindings(await model.sparql(`SELECT ${query}`)),
  match: (model, name) =>
    triples(model.match(null, DataFactory.namedNode(PREFIXES[''] + name.slice(1)))),
  export: async (model) =>
    (await collect((await model.export('dl'))[0].chunks))
      .join('')
      .split('\n')
      .filter((line) => /^[:_<]|^edge/.test(line))
      .filter((line, at, lines) => lines.indexOf(line) === at)
      .sort(),
};
const QUESTIONS = [
  'check',
  'refute',
  'entails THING a CLASS',
  'entails THING PROP THING',
  'entails THING PROP VALUE',
  'entails THING a rdfs:Resource',
  'entails CLASS rdfs:subClassOf CLASS',
  'prove THING a CLASS',
  'closure all',
  'closure inferred',
  'closure generalized',
  'closure despiteClashes',
  'closure trim',
  'relation path',
  'relation out',
  'where ?x : CLASS',
  'where ?x : :D',
  'where :a[PROP -> ?y]',
  'where ?x[PROP -> ?y], not ?y : CLASS',
  'where path(NODE, ?y)',
  'where $term(?x)',
  'sparql * { ?x PROP ?y }',
  'sparql * { ?x PROP+ ?y OPTIONAL { ?y a CLASS } }',
  'sparql * { ?x owl:sameAs ?y }',
  'sparql * { graph ?g { ?s ?p ?o } }',
  'sparql * from GRAPH { ?x a CLASS }',
  'match PROP',
  'export',
];

function answer(model, question) {
  const [, kind, rest] = /^(\w+) ?(.*)$/.exec(question);
  return ASKERS[kind](model, rest).catch((error) => {
    if (!['InputError', 'LimitError'].includes(error.name)) throw error;
    return error.name;
  });
}

const WORD = new RegExp(`(${Object.keys(WORDS).join('|')})`);
const line = (template) =>
  fc
    .tuple(...template.split(WORD).map((part) => fc.constantFrom(...(WORDS[part] ?? [part]))))
    .map((parts) => parts.join(''));
const some = (templates, minLength, maxLength) =>
  fc.array(fc.oneof(...templates.map(line)), { minLength, maxLength, size: 'max' });

/** Removal mostly picks among what is there, by number. */
const change = (templates) =>
  fc.record({
    add: some(templates, 0, 3),
    picked: fc.array(fc.nat(30), { maxLength: 2 }),
    remove: some(templates, 0, 1),
  });
const scenario = (templates) =>
  fc.record({
    rules: some(RULES, 0, 3),
    triples: some(templates, 0, 10),
    edges: some(['NODE NODE'], 0, 5),
    steps: fc.array(
      fc.record({
        questions: some(QUESTIONS, 0, 3),
        triples: change(templates),
        edges: change(['NODE NODE']),
        failure: fc.constantFrom('', '', '', '', '', 'abort', 'limit', 'error'),
      }),
      { minLength: 2, maxLength: 6, size: 'max' },
    ),
    last: some(QUESTIONS, 3, 5),
  });

/** The lines in the order of their arrival. One that goes and comes in one update keeps its place. */
function changed(lines: string[], { add, picked, remove }) {
  const going = [...remove, ...picked.flatMap((number) => lines[number % lines.length] ?? [])];
  const kept = lines.filter((text) => !going.includes(text));
  const after = [
    ...new Set([...lines.filter((text) => !going.includes(text) || add.includes(text)), ...add]),
  ];
  return { going, after, removed: lines.length - kept.length, added: after.length - kept.length };
}

/** Each of these fails late, when the rest of the update has been read or applied. */
function failing(model, update, failure) {
  const filler = Array.from({ length: 20 }, (_, at) => [at, 9]);
  if (failure === 'limit') {
    const add = [...update.add, ...filler.map(([at]) => quadOf(`:filler :p ${at}`))];
    return model.update({ ...update, add, addFacts: { edge: filler } }, { maxFacts: 30 });
  }
  if (failure === 'error') return model.update({ ...update, addFacts: { edge: [[1, 2], [3]] } });
  const controller = new AbortController();
  const result = model.update(update, { signal: controller.signal });
  controller.abort();
  return result;
}

function demandEqual(actual, expected, what) {
  if (!isDeepStrictEqual(actual, expected))
    throw new Error(`${what}\n got ${JSON.stringify(actual)}\n not ${JSON.stringify(expected)}`);
}

async function play(regime, { rules, steps, last, ...start }, seen: Set<string>) {
  let [triples, edges] = [start.triples, start.edges].map((all) => [...new Set<string>(all)]);
  const loaded = () =>
    load(triples.map(quadOf), {
      regime,
      prefixes: PREFIXES,
      rules: ALWAYS + rules.map((rule) => ` ${rule} .`).join(''),
      facts: { edge: edges.map(rowOf) },
    });
  const model = await loaded();
  const compare = async (questions) => {
    const fresh = await loaded();
    for (const question of questions) {
      const expected = await answer(fresh, question);
      demandEqual(await answer(model, question), expected, `${question} of ${triples} ${edges}`);
      seen.add(expected.lines?.length > 0 ? 'rows' : (expected.verdict ?? `${expected}`));
    }
  };
  for (const step of steps) {
    await compare(step.questions);
    const [ofTriples, ofEdges] = [changed(triples, step.triples), changed(edges, step.edges)];
    const update = {
      remove: ofTriples.going.map(quadOf),
      add: step.triples.add.map(quadOf),
      removeFacts: { edge: ofEdges.going.map(rowOf) },
      addFacts: { edge: step.edges.add.map(rowOf) },
    };
    if (step.failure) {
      const hasFailed = await failing(model, update, step.failure).then(
        () => false,
        () => true,
      );
      demandEqual(hasFailed, true, `the update fails by ${step.failure}`);
      continue;
    }
    const counts = {
      added: ofTriples.added + ofEdges.added,
      removed: ofTriples.removed + ofEdges.removed,
    };
    demandEqual(await model.update(update), counts, 'the counts');
    [triples, edges] = [ofTriples.after, ofEdges.after];
  }
  await compare(['check', 'closure despiteClashes', 'relation out', ...last]);
}

const PLAIN = [...INSTANCES, ...INSTANCES, ...SCHEMA];
for (const [regime, templates, runs] of [
  ['simple', PLAIN, 20],
  ['rdfs', PLAIN, 6],
  ['rdfs-d', PLAIN, 6],
  ['erdfs', PLAIN, 5],
  ['pdstar', [...PLAIN, ...OWL], 6],
  ['owl2rl', [...PLAIN, ...OWL], 4],
] as const) {
  test.serial(`under ${regime}, an updated model answers as a fresh one does`, async (t) => {
    const seen = new Set<string>();
    await fc.assert(
      fc.asyncProperty(scenario(templates), (given) => play(regime, given, seen)),
      {
        seed: Number(process.env.SEED ?? 1),
        numRuns: runs * Number(process.env.RUNS ?? 1),
        includeErrorInReport: true,
        endOnFailure: !process.env.SHRINK,
      },
    );
    t.true(seen.has('rows') && seen.has('consistent'));
  });
}
