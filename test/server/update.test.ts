import { readFileSync } from 'node:fs';
import ava from 'ava';
import { RULES } from '../cli/support.js';
import { serverOver } from './support.js';

const test = ava.serial;
/** The default graph is then the input's own. */
const PLAIN = { load: { regime: 'simple', graph: 'default' } };
const QUADS = 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
const GRAPHS = 'ex:a ex:p 0 . ex:g { ex:a ex:p 1 } ex:h { ex:a ex:p 2 }';

/** Each update, and the objects and graphs that it leaves of `GRAPHS`. */
const UPDATES = [
  ['', '0, 1 g, 2 h'],
  ['INSERT DATA { ex:a ex:p 3 GRAPH ex:i { ex:a ex:p 4 } }', '0, 1 g, 2 h, 3, 4 i'],
  ['DELETE DATA { ex:a ex:p 0, 1 GRAPH ex:h { ex:a ex:p 2 } }', '1 g'],
  ['DELETE WHERE { GRAPH ?g { ?s ?p ?o } }', '0'],
  [
    'DELETE { ?s ?p ?o } INSERT { ?s ?p ?o, ?n, ?unbound } WHERE { ?s ?p ?o BIND(?o + 5 AS ?n) }',
    '0, 1 g, 2 h, 5',
  ],
  ['INSERT { ?o ?p ?s GRAPH ?o { ?s ?p ?o } } WHERE { ?s ?p ?o }', '0, 1 g, 2 h'],
  ['INSERT { GRAPH ?g { ?s ?p 7 } } WHERE { GRAPH ?g { ?s ?p 2 } }', '0, 1 g, 2 h, 7 h'],
  [
    'WITH ex:g DELETE { ?s ?p ?o } INSERT { ?s ?p ?n } WHERE { ?s ?p ?o GRAPH ex:h { ?s ?p ?n } }',
    '0, 2 g, 2 h',
  ],
  ['WITH ex:g INSERT { ?s ?p ?o } USING ex:h WHERE { ?s ?p ?o }', '0, 1 g, 2 g, 2 h'],
  ['INSERT { ?s ?p ?o } USING NAMED ex:h WHERE { GRAPH ?g { ?s ?p ?o } }', '0, 1 g, 2, 2 h'],
  ['CLEAR DEFAULT', '1 g, 2 h'],
  ['DROP NAMED', '0'],
  ['CLEAR ALL', ''],
  ['DROP GRAPH ex:g; CREATE GRAPH ex:g; DROP GRAPH ex:g; CREATE SILENT GRAPH ex:h', '0, 2 h'],
  ['ADD ex:g TO DEFAULT', '0, 1, 1 g, 2 h'],
  ['COPY DEFAULT TO ex:g', '0, 0 g, 2 h'],
  ['MOVE ex:g TO ex:h', '0, 1 h'],
  ['MOVE ex:g TO ex:g; COPY SILENT ex:none TO DEFAULT', '0, 1 g, 2 h'],
  ['CLEAR NAMED; DELETE { ?s ?p ?o } USING ex:g WHERE { ?s ?p ?o }', '0'],
  [
    'PREFIX n: <http://example.org/> INSERT DATA { n:a n:p 8 }; BASE <http://example.org/> DELETE { ?s ?p 0 } WHERE { ?s n:p 8 ; ?p 0 }; DROP GRAPH <g>',
    '2 h, 8',
  ],
];

for (const [update, left] of UPDATES)
  test(`"${update}" leaves ${left || 'nothing'}, also after a restart`, async (t) => {
    const expected = left
      .split(', ')
      .filter(Boolean)
      .map((rest) => `a p ${rest}`);
    const server = await serverOver(t, GRAPHS, PLAIN);
    await server.change(update);
    t.deepEqual(await server.rows(QUADS), expected);
    await server.stop();
    t.deepEqual(
      await (await serverOver(t, GRAPHS, { ...PLAIN, path: server.path })).rows(QUADS),
      expected,
    );
  });

test('an update that fails in any operation changes nothing', async (t) => {
  const server = await serverOver(t, GRAPHS, PLAIN);
  const before = [await server.rows(QUADS), readFileSync(server.path, 'utf8')];
  for (const [last, message] of [
    ['LOAD <urn:other>', /LOAD is not supported/],
    ['CREATE GRAPH ex:g', /exists already/],
    ['COPY ex:none TO DEFAULT', /there is no graph/],
    ['INSERT DATA { "a" ex:p 1 }', /cannot be a subject/],
    ['INSERT DATA { ?x ex:p 1 }', /error/],
    ['DELETE DATA { _:b ex:p 1 }', /error/],
  ] as const) {
    const { status, body } = await server.update(
      `INSERT DATA { ex:b ex:p 9 }; DELETE WHERE { ex:a ?p ?o }; ${last}`,
    );
    t.is(status, 400, last);
    t.regex(body, message);
    t.deepEqual([await server.rows(QUADS), readFileSync(server.path, 'utf8')], before);
  }
});

test('nothing is added to a graph that is not read', async (t) => {
  const server = await serverOver(t, GRAPHS, { load: { graph: 'ex:g' } });
  t.regex(
    (await server.update('INSERT DATA { ex:b ex:p 9 }')).body,
    /the default graph, which --graph leaves out/,
  );
  t.deepEqual(await server.change('INSERT DATA { GRAPH ex:g { ex:b ex:p 9 } }'), {
    added: 1,
    removed: 0,
  });
});

test('WHERE reads what is entailed, and only the input changes', async (t) => {
  const server = await serverOver(
    t,
    'ex:Dog rdfs:subClassOf ex:Pet . ex:rex a ex:Dog ; ex:age 03 .',
    { load: { regime: 'rdfs-1.1' } },
  );
  t.deepEqual(await server.change('DELETE WHERE { ?x a ex:Pet }'), { added: 0, removed: 0 });
  t.deepEqual(await server.change('DELETE DATA { ex:rex ex:age 3 }'), { added: 0, removed: 0 });
  t.deepEqual(await server.change('DELETE WHERE { ?x a ex:Pet ; ex:age ?age }'), {
    added: 0,
    removed: 1,
  });
  await server.change('DELETE { ?x a ex:Dog } INSERT { ?x a ex:Fed } WHERE { ?x a ex:Pet }');
  t.deepEqual(await server.rows('SELECT ?c { ex:rex a ?c FILTER(?c != rdfs:Resource) }'), ['Fed']);
});

test('a query over inconsistent data gets the clash, and an update can mend it', async (t) => {
  const rules = `${RULES}[apart] false :- ?x : ex:Cat, ?x : ex:Dog .`;
  const server = await serverOver(t, 'ex:Pug rdfs:subClassOf ex:Dog . ex:rex a ex:Pug .', {
    load: { rules },
  });
  await server.change('INSERT DATA { ex:rex a ex:Cat . ex:tom a ex:Cat }');
  for (const query of ['ASK {}', 'SELECT * { ?x a ex:Cat }', 'DESCRIBE ex:tom']) {
    const { status, body } = await server.query(query);
    t.is(status, 503);
    t.regex(body, /^inconsistent[^]*Rule apart finds a clash[^]*causes[^]*ex:Pug/);
  }
  await server.change('DELETE { ?x a ex:Cat } WHERE { ?x a ex:Cat, ex:Dog }');
  t.deepEqual(await server.rows('SELECT * { ?x a ex:Cat }'), ['tom']);
});

test('blank nodes are new for each solution and request, and keep their identity over restarts', async (t) => {
  const data = 'ex:a ex:has [ ex:n 1 ], _:b . _:b ex:n 2 .';
  const count = 'SELECT (COUNT(DISTINCT ?x) AS ?n) { ?x ex:n ?_ }';
  let server = await serverOver(t, data);
  const restart = async () => {
    await server.stop();
    server = await serverOver(t, data, { path: server.path });
  };
  await server.change('INSERT { _:b ex:n 3 GRAPH ex:g { _:b ex:of ?x } } WHERE { ex:a ex:has ?x }');
  t.deepEqual(await server.rows('SELECT ?n { ?x ex:n 3 ; ex:of/ex:n ?n }'), ['1', '2']);
  await server.change('INSERT DATA { _:b ex:n 4 }');
  await restart();
  await server.change('INSERT DATA { _:b ex:n 5 }; DELETE WHERE { ?x ex:n 1 }');
  await restart();
  await server.change('DELETE WHERE { ?x ex:n 3 }; INSERT DATA { [] ex:n 6 }');
  await restart();
  t.deepEqual(await server.rows('SELECT ?n { ?x ex:n ?n }'), ['2', '4', '5', '6']);
  t.deepEqual(await server.rows(count), ['4']);
});

test('a witness of the chase that is copied becomes a blank node of the input', async (t) => {
  const rules = `${RULES}exists ?m: ?x[ex:mother -> ?m] :- ?x : ex:Child .`;
  const server = await serverOver(t, 'ex:ann a ex:Child .', { load: { rules } });
  await server.change('INSERT { ?x ex:knows ?m . ?m a ex:Known } WHERE { ?x ex:mother ?m }');
  await server.change('DELETE DATA { ex:ann a ex:Child }; INSERT DATA { ex:bob a ex:Child }');
  t.deepEqual(await server.rows('SELECT ?x { ?x ?p [ a ex:Known ] }'), ['ann']);
});

test('any term comes back from the journal as it was sent', async (t) => {
  const objects = String.raw`"a\nTC .\n\"\\", "\u0000\u2028😀 #", "x"@EN-gb, "y"@ar--rtl, "01"^^xsd:integer, "", <urn:é%20#>, <<( ex:a ex:p <<( _:b ex:q ")>> ." )>> )>>`;
  const server = await serverOver(t, '', PLAIN);
  await server.change(`INSERT DATA { ex:a ex:p ${objects} . ex:b ex:p 1 {| ex:q 2 |} }`);
  const rows = await server.rows(QUADS);
  t.is(rows.length, 11);
  await server.stop();
  t.deepEqual(await (await serverOver(t, '', { ...PLAIN, path: server.path })).rows(QUADS), rows);
});
