import test from 'ava';

import { DataFactory } from 'n3';
import { Budget } from '../../src/engine/budget.js';
import { InputError, LimitError } from '../../src/logic/errors.js';
import { parseBody } from '../../src/parser/body.js';
import { termText, textTerm } from '../../src/rdf/rdfjs.js';
import { runWhere } from '../../src/sparql/query.js';
import { jsonResults, tsvResults } from '../../src/sparql/results.js';
import { ModelSource } from '../../src/sparql/source.js';
import { expand, linesOf, PREFIXES, reasonerOf } from '../support/problems.js';
import { answer, prepared, rowsOf, run, shown } from './support.js';

const FAMILY = `:mother rdfs:subPropertyOf :parent . :parent rdfs:range :Person .
  :ann :mother :eve ; :parent _:man ; :age 30 . :bob :mother :eve ; :age 9 . _:man :age 61 ; :name "Al"@en .`;

const where = async (reasoner, text, options?) =>
  shown(await runWhere(reasoner, parseBody(text, '--where', PREFIXES), options));
const named = (name) => DataFactory.namedNode(expand(name));
const repeated = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');

async function joined(chunks) {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
}

async function matched(source, ...terms) {
  return (await source.match(...terms).toArray())
    .map(({ subject, predicate, object }) =>
      [subject, predicate, object].map((term) => termText(term, source.dictionary)).join(' '),
    )
    .sort();
}

test.serial('a rule body gives a set of answers, generalized ones too', async (t) => {
  const reasoner = await reasonerOf(FAMILY);
  t.deepEqual(await where(reasoner, '?x[:parent -> ?_]'), [':ann', ':bob']);
  t.deepEqual(await where(reasoner, '?x[:age -> ?n], ?n >= 18'), [':ann "30"', '_:man "61"']);
  t.deepEqual(await where(reasoner, '?x[:age -> ?n], ?n >= 18', { ground: true }), [':ann "30"']);
  t.deepEqual(await where(reasoner, '?x : :Person, not ?x[:age -> ?_]'), [':eve']);
  t.deepEqual(await where(reasoner, '?x : rdfs:Literal'), ['"Al"@en']);
  t.is(await where(reasoner, ':eve : :Person'), true);
  t.is(await where(reasoner, ':ann : :Person'), false);
});

test.serial('SPARQL gives a row for each legal match', async (t) => {
  const reasoner = await reasonerOf(FAMILY);
  t.deepEqual(await answer(reasoner, 'SELECT ?x { ?x :parent [] }'), [':ann', ':ann', ':bob']);
  t.deepEqual(await answer(reasoner, 'SELECT DISTINCT ?y ?none { ?x :mother ?y }'), [':eve -']);
  t.deepEqual(await answer(reasoner, 'SELECT * { ?x :parent [ :age ?n ] { ?x :age 30 } }'), [
    ':ann "61"',
  ]);
  t.deepEqual(await answer(reasoner, 'SELECT ?x { :bob :mother/^:mother ?x }'), [':ann', ':bob']);
  t.deepEqual(await answer(reasoner, 'SELECT ?x { ?x a rdfs:Literal }'), []);
  t.deepEqual(await answer(reasoner, 'SELECT ?c { "Al"@en a ?c }'), []);
  t.deepEqual(await answer(reasoner, 'SELECT * {}'), ['']);
  t.deepEqual((await run(reasoner, 'SELECT * { ?z ?b [ ?y ?a ] }')).variables, [
    'z',
    'b',
    'y',
    'a',
  ]);
  t.deepEqual(
    await answer(
      await reasonerOf(':p rdfs:subPropertyOf _:q . :a :p :b .'),
      'SELECT ?p { :a ?p :b }',
    ),
    [':p'],
  );
});

test.serial('ASK looks past a match that is not legal RDF, and never guesses', async (t) => {
  const reasoner = await reasonerOf(':p rdfs:range :C . :a :p "x", :b, "y" .');
  t.is(await answer(reasoner, 'ASK { ?x a :C }'), true);
  t.is(await answer(reasoner, 'ASK { [] a rdfs:Literal }'), false);
  t.is(await answer(reasoner, 'ASK { "x" a :C }'), false);
  t.is(await answer(reasoner, 'ASK { ?x a :C FILTER(?x = :b) }'), true);
  t.is(await answer(reasoner, 'ASK { ?x a :C FILTER(?x = :a) }'), false);
  await t.throwsAsync(
    run(await reasonerOf(FAMILY), 'ASK { :ann a :Person }', {}, new Budget({ maxFacts: 3 })),
    {
      instanceOf: LimitError,
    },
  );
});

test.serial('terms are read as SPARQL spells them', async (t) => {
  const reasoner = await reasonerOf(
    '<http://example.org/d/a.b> :p "é\\n"@en, ( 1 true ) .',
    'simple',
  );
  const query =
    'BASE <http://example.org/d/e/> PREFIX d: <../> ASK { d:a\\.b <../../p> "\\u00e9\\n"@EN, ( 1 true ) }';
  t.is(await answer(reasoner, query), true);
  t.is(await answer(reasoner, query.replace('1 true', 'true 1')), false);
});

for (const [engine, filter] of [
  ['triples alone', ''],
  ['with a filter', 'FILTER(true)'],
]) {
  test.serial(
    `LIMIT and OFFSET page through the answers that --ground leaves: ${engine}`,
    async (t) => {
      const reasoner = await reasonerOf(repeated(5, (at) => `:s${at} :p :o . _:b${at} :p :o .`));
      const page = (offset) =>
        answer(reasoner, `SELECT ?x { ?x :p :o ${filter} } LIMIT 2 OFFSET ${offset}`, {
          ground: true,
        });
      const pages = [await page(0), await page(2), await page(4), await page(6)];
      t.deepEqual(
        pages.map(({ length }) => length),
        [2, 2, 1, 0],
      );
      t.deepEqual(pages.flat().sort(), [':s0', ':s1', ':s2', ':s3', ':s4']);
    },
  );

  test.serial(
    `CONSTRUCT gives each legal triple once, and new blank nodes for each solution: ${engine}`,
    async (t) => {
      const reasoner = await reasonerOf(FAMILY);
      t.deepEqual(
        await answer(
          reasoner,
          `CONSTRUCT { ?y a :Mother . ?n :of ?x . ?x :p ?none } { ?x :mother ?y ; :age ?n ${filter} }`,
        ),
        [`:eve <${expand('rdf:type')}> :Mother`],
      );
      const triples = await rowsOf(
        await run(
          reasoner,
          `CONSTRUCT { [] :child ?x ; :mother ?y } { ?x :parent ?y ${filter} } LIMIT 2`,
        ),
      );
      t.deepEqual([triples.length, new Set(triples.map(([subject]) => subject)).size], [4, 2]);
    },
  );

  test.serial(
    `a literal matches by value, and is answered as its triple spells it: ${engine}`,
    async (t) => {
      const reasoner = await reasonerOf(':a :n 01 . :b :n 1.0 . :c :n 2 .', 'rdfs-1.1');
      t.deepEqual(await answer(reasoner, `SELECT ?x ?n { ?x :n +1, ?n ${filter} }`), [
        ':a "01"',
        `:b "1.0"^^<${expand('xsd:decimal')}>`,
      ]);
    },
  );

  test.serial(`inconsistent data has no answers, and names its clash: ${engine}`, async (t) => {
    const result = await run(
      await reasonerOf(':a owl:differentFrom :a .', 'pdstar'),
      `SELECT * { ?s ?p ?o ${filter} }`,
    );
    t.is(result.status.consistent, false);
    t.truthy(result.status.clash);
    t.deepEqual(await rowsOf(result), []);
  });

  test.serial(`FROM draws a warning, and the query runs on the data: ${engine}`, async (t) => {
    const query = `SELECT ?x FROM <urn:example:graph> { ?x :age 9 ${filter} }`;
    const said = [];
    await run(await reasonerOf(FAMILY), query, { report: ({ message }) => said.push(message) });
    t.regex(said.join(), /^FROM is ignored/);
    t.deepEqual(await answer(await reasonerOf(FAMILY), query), [':bob']);
  });

  test.serial(
    `a query with few answers does not compute a quadratic closure: ${engine}`,
    async (t) => {
      const budget = () => new Budget({ maxFacts: 100_000 });
      const taxonomy = await reasonerOf(
        `:x a :C0 . ${repeated(2000, (at) => `:C${at} rdfs:subClassOf :C${at + 1} .`)}`,
      );
      t.deepEqual(await answer(taxonomy, `SELECT ?x { ?x a :C2000 ${filter} }`, {}, budget()), [
        ':x',
      ]);
      t.deepEqual(
        await answer(
          taxonomy,
          `SELECT ?c { :C1998 rdfs:subClassOf ?c . :x a ?c . ?c rdfs:subClassOf :C1999 ${filter} }`,
          {},
          budget(),
        ),
        [':C1998', ':C1999'],
      );
      const clique = await reasonerOf(
        `:n0 :name "zero" . ${repeated(2000, (at) => `:n${at} owl:sameAs :n${at + 1} . :n${at} :edge :v${at} .`)}`,
        'pdstar',
      );
      t.deepEqual(
        await answer(clique, `SELECT ?name { :n2000 :name ?name ${filter} }`, {}, budget()),
        ['"zero"'],
      );
      t.is(
        (await answer(clique, `SELECT ?n { ?n :edge :v7 ${filter} }`, {}, budget())).length,
        2001,
      );
    },
  );
}

test.serial(
  'a first page, or the distinct values, of a vast result need no vast model',
  async (t) => {
    const clique = await reasonerOf(
      repeated(1500, (at) => `:n${at} owl:sameAs :n${at + 1} . :n${at} :edge :v${at} .`),
      'pdstar',
    );
    const count = async (query) =>
      new Set(await answer(clique, query, {}, new Budget({ maxFacts: 100_000 }))).size;
    t.is(await count('SELECT * { ?s ?p ?o } LIMIT 10 OFFSET 5'), 10);
    t.is(await count('SELECT * { ?a :edge ?b . ?c :edge ?d . ?e :edge ?f } LIMIT 10'), 10);
    t.is(await count('SELECT DISTINCT ?v { ?n :edge ?v }'), 1500);
  },
);

test.serial(
  'pages that start among the stored facts and end among the derived ones fit together',
  async (t) => {
    const reasoner = await reasonerOf(
      repeated(6, (at) => `:C${at} rdfs:subClassOf :C${at + 1} ; a :Listed .`),
    );
    for (const select of ['SELECT *', 'SELECT ?b', 'SELECT DISTINCT ?b']) {
      const query = `${select} { ?a a :Listed ; rdfs:subClassOf ?b }`;
      const pages = [];
      for (let offset = 0; offset < 40; offset += 5)
        pages.push(...(await answer(reasoner, `${query} LIMIT 5 OFFSET ${offset}`)));
      t.deepEqual(pages.sort(), await answer(reasoner, query));
    }
  },
);

test.serial("the other operators keep the data's blank nodes", async (t) => {
  const reasoner = await reasonerOf(FAMILY);
  t.deepEqual(await answer(reasoner, 'SELECT ?y ?n { ?y a :Person OPTIONAL { ?y :age ?n } }'), [
    ':eve -',
    '_:man "61"',
  ]);
  t.deepEqual(await answer(reasoner, 'SELECT ?x (COUNT(*) AS ?n) { ?x :parent ?y } GROUP BY ?x'), [
    ':ann "2"',
    ':bob "1"',
  ]);
  t.deepEqual(await answer(reasoner, 'SELECT ?x { ?x :age ?n } ORDER BY DESC(?n) LIMIT 1'), [
    '_:man',
  ]);
  t.deepEqual(
    await answer(
      reasoner,
      'SELECT DISTINCT ?y { :ann :parent+ ?y FILTER NOT EXISTS { ?y :name [] } }',
    ),
    [':eve'],
  );
  t.deepEqual(await answer(reasoner, 'SELECT ?b { BIND(BNODE("f0_man") AS ?b) }'), ['_:g3_1']);
  t.true(
    (await answer(reasoner, 'DESCRIBE ?x { ?x :age 9 } LIMIT 1')).includes(':bob :parent :eve'),
  );
});

test.serial('the time limit and a signal end a query  between its questions', async (t) => {
  const reasoner = await reasonerOf(
    repeated(300, (at) => `:s${at} :p ${at} .`),
    'simple',
  );
  const endless = 'SELECT (COUNT(*) AS ?n) { ?a :p ?b . ?c :p ?d . ?e :p ?f . ?g :p ?h }';
  await t.throwsAsync(answer(reasoner, endless, {}, new Budget({ timeout: 0.3 })), {
    instanceOf: LimitError,
    message: /time limit/,
  });
  const controller = new AbortController();
  setTimeout(() => controller.abort(new Error('stop')), 300);
  await t.throwsAsync(answer(reasoner, endless, {}, new Budget({ signal: controller.signal })), {
    message: 'stop',
  });
});

test.serial('a regular expression that can never match is refused', async (t) => {
  const reasoner = await reasonerOf(
    repeated(9, (at) => `:s :p "${at}" .`),
    'simple',
  );
  await t.throwsAsync(answer(reasoner, 'SELECT * { :s :p ?o FILTER(REGEX(?o, "(")) }'), {
    instanceOf: InputError,
    message: /regular expression/,
  });
  t.deepEqual(await answer(reasoner, 'SELECT ?o { :s :p ?o FILTER(REGEX(?o, "3")) }'), ['"3"']);
});

test.serial('a bad query is refused, with its place', async (t) => {
  const refusal = async (text) =>
    (await t.throwsAsync(prepared(text), { instanceOf: InputError })).message;
  t.is(
    await refusal('SELECT * {\n  ?x ?p "\\u00e9" ?y }'),
    'q.rq:2:18: unexpected ?y in the query',
  );
  t.is(await refusal('SELECT * { ?x ?p ~ }'), 'q.rq:1:18: unexpected ~ in the query');
  t.is(await refusal('SELECT * { ?x ?p ?y\n'), 'q.rq:1:20: the query ends too soon');
  t.is(await refusal('# no:p\nASK { ?x no:p 1 }'), 'q.rq:2:10: the prefix no: is not declared');
  t.is(await refusal('ASK { <a> ?p 1 }'), 'q.rq: <a> is a relative IRI, and the query has no base');
  t.is(await refusal('INSERT DATA {}'), 'q.rq: this is an update, not a query');
  t.is(await refusal('ASK { ?x a animal }'), 'q.rq:1:12: unexpected animal in the query');
  for (const text of [
    'SELECT ?x (COUNT(*) AS ?n) { ?x ?p ?y }',
    'SELECT (?x + SUM(?y) AS ?n) { ?x ?p ?y } GROUP BY ?p',
  ])
    t.is(await refusal(text), 'q.rq: ?x is selected, but has no value once the rows are grouped');
  for (const text of [
    'SELECT (STR(?x) AS ?x) { ?x ?p ?y }',
    'SELECT (1 AS ?x) (2 AS ?y) { ?x ?p 1 } GROUP BY ?x',
    'SELECT ?x { ?x ?p ?y } GROUP BY (STR(?x) AS ?x)',
  ])
    t.is(await refusal(text), 'q.rq: AS cannot bind ?x, which is bound already');
  t.is(await refusal('# nothing'), 'q.rq: there is no query');
  t.regex(
    await refusal('ASK { FILTER EXISTS { SERVICE SILENT <urn:example:service> { ?s ?p ?o } } }'),
    /SERVICE is not supported/,
  );
  t.regex(await refusal(`ASK ${'{'.repeat(20_000)}${'}'.repeat(20_000)}`), /nested too deeply/);
});

test.serial('results are written as SPARQL TSV and JSON', async (t) => {
  const reasoner = await reasonerOf('_:s :p "a\\tb"@en, 1, "c", :o .', 'simple');
  const result = () => run(reasoner, 'SELECT ?s ?none ?o { ?s :p ?o }');
  const [heading, ...lines] = (await joined(tsvResults(await result()))).split('\n');
  t.is(heading, '?s\t?none\t?o');
  t.deepEqual(lines.sort(), [
    '',
    ...[`"1"^^<${expand('xsd:integer')}>`, '"a\\tb"@en', '"c"', `<${expand(':o')}>`].map(
      (text) => `_:f0_s\t\t${text}`,
    ),
  ]);
  const { head, results } = JSON.parse(await joined(jsonResults(await result())));
  t.deepEqual(head, { vars: ['s', 'none', 'o'] });
  const objects = [
    { type: 'literal', value: '1', datatype: expand('xsd:integer') },
    { type: 'literal', value: 'a\tb', 'xml:lang': 'en' },
    { type: 'literal', value: 'c' },
    { type: 'uri', value: expand(':o') },
  ];
  t.deepEqual(
    results.bindings.sort((one, other) => one.o.value.localeCompare(other.o.value)),
    objects.map((o) => ({ s: { type: 'bnode', value: 'f0_s' }, o })),
  );
  t.deepEqual(JSON.parse(await joined(jsonResults(await run(reasoner, 'SELECT ?s { ?s :q 1 }')))), {
    head: { vars: ['s'] },
    results: { bindings: [] },
  });
  t.deepEqual(JSON.parse(await joined(jsonResults(await run(reasoner, 'ASK { ?s :p 1 }')))), {
    head: {},
    boolean: true,
  });
  t.is(
    await joined(tsvResults(await run(reasoner, 'CONSTRUCT WHERE { ?s :p "c" }'))),
    `_:f0_s <${expand(':p')}> "c" .\n`,
  );
});

test.serial('the source is the legal closure, whatever was asked before', async (t) => {
  const reasoner = await reasonerOf(`${FAMILY} :ann :age 030 .`, 'rdfs-dstar', {
    datatypes: ['xsd:integer'],
  });
  const closure = linesOf((await reasoner.closure()).table, reasoner.problem.graph.dictionary);
  const [early, late] = [new ModelSource(reasoner), new ModelSource(reasoner)];
  t.deepEqual(await matched(late), closure);
  const thirty = DataFactory.literal('+30', named('xsd:integer'));
  const patterns = [
    [named(':ann')],
    [null, named(':parent')],
    [null, null, named(':eve')],
    [named(':new')],
    [null, null, thirty],
    [null, null, DataFactory.literal('030', named('xsd:integer'))],
    [textTerm('_:f0_man', reasoner.problem.graph.dictionary), named(':age')],
  ];
  for (const pattern of patterns) {
    const triples = await matched(early, ...pattern);
    t.not(triples.length, 0);
    t.deepEqual(await matched(late, ...pattern), triples);
    t.is(await late.countQuads(...pattern), triples.length);
  }
  t.deepEqual(await matched(late, null, null, null, named(':graph')), []);
  t.deepEqual(await matched(late, thirty), []);
  await t.throwsAsync(
    matched(new ModelSource(await reasonerOf(':a owl:differentFrom :a .', 'pdstar'))),
    {
      message: /inconsistent/,
    },
  );
});

test.serial('many narrow patterns cost the source few questions', async (t) => {
  const reasoner = await reasonerOf(
    `:p rdfs:subPropertyOf :q . ${repeated(200, (at) => `:s${at} :p :o${at} .`)}`,
  );
  const answers = reasoner.answers.bind(reasoner);
  let questions = 0;
  reasoner.answers = (...args) => (questions++, answers(...args));
  const source = new ModelSource(reasoner);
  for (let at = 0; at < 200; at++)
    t.deepEqual(await matched(source, named(`:s${at}`), named(':q')), [
      [`:s${at}`, ':q', `:o${at}`].map((name) => `<${expand(name)}>`).join(' '),
    ]);
  t.true(questions < 12, `${questions}`);
});

test.serial("one call's limit on facts does not change the source's later answers", async (t) => {
  const reasoner = await reasonerOf(repeated(40, (at) => `:c${at} rdfs:subClassOf :c${at + 1} .`));
  const source = new ModelSource(reasoner);
  t.is(
    await source.countQuads(null, null, null, null, () => new Budget({ maxFacts: 100 })),
    2 ** 40,
  );
  t.is(await source.countQuads(), (await reasoner.closure()).table.size);
});

test.serial(
  'under an extensional regime, SELECT has the domains and ranges that ASK affirms',
  async (t) => {
    const reasoner = await reasonerOf(':a :q :b .', 'erdfs');
    t.true(await answer(reasoner, 'ASK { :q rdfs:range rdfs:Resource }'));
    t.deepEqual(await answer(reasoner, 'SELECT ?c { :q rdfs:range ?c ; rdfs:domain ?c }'), [
      `<${expand('rdfs:Resource')}>`,
    ]);
  },
);

test.serial('the source says when triples may be missing', async (t) => {
  const warnings = [];
  const reasoner = await reasonerOf(':a a :C .', 'simple', {
    rules: 'exists ?y: ?x[:p -> ?y], ?y : :C :- ?x : :C .',
  });
  await matched(
    new ModelSource(reasoner, undefined, ({ message }) => warnings.push(message)),
    null,
    named(':p'),
  );
  t.regex(warnings.join(), /^triples may be missing: the chase/);
});

test.serial(
  'a question that waits behind another ends at its own signal, and the rest keep their order',
  async (t) => {
    const reasoner = await reasonerOf(':a :p :b .');
    const events = [];
    let release;
    const held = new Promise((resume) => (release = resume));
    const first = reasoner.ask([], [], new Budget(), () => held.then(() => events.push('first')));
    const controller = new AbortController();
    const second = reasoner.check(new Budget({ signal: controller.signal }));
    const third = reasoner.check().then(({ verdict }) => events.push(verdict));
    controller.abort(new Error('stop'));
    await t.throwsAsync(second, { message: 'stop' });
    t.deepEqual(events, []);
    release();
    await Promise.all([first, third]);
    t.deepEqual(events, ['first', 'consistent']);
  },
);
