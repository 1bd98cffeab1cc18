import { QueryEngine } from '@comunica/query-sparql-rdfjs';
import test from 'ava';
import fc from 'fast-check';
import { DataFactory, Store } from 'n3';
import { loadProgram } from '../../src/embedding/regimes.js';
import { Budget } from '../../src/engine/budget.js';
import { GraphPicker } from '../../src/rdf/named-graphs.js';
import { termText, textTerm } from '../../src/rdf/rdfjs.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { rowsIn } from '../../src/reasoner/listing/rows.js';
import { graphOf, PREFIXES, reasonerOf } from '../support/problems.js';
import { answer, prepared, rowsOf, run } from './support.js';

const repeated = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');
const { constantFrom: oneOf } = fc;
const text = (parts, ...holes) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

const name = oneOf(':a', ':b', ':c', ':d');
const variable = oneOf('?x', '?y', '?z');
const data = fc
  .array(
    fc.oneof(
      { arbitrary: text`${name} ${oneOf(':p', ':q')} ${name} .`, weight: 6 },
      { arbitrary: text`${name} :n ${oneOf(1, 2, 3)} .`, weight: 2 },
      text`${name} owl:sameAs ${name} .`,
      oneOf(':p rdfs:subPropertyOf :q .', ':q a owl:TransitiveProperty .', ':p owl:inverseOf :q .'),
    ),
    { minLength: 6, maxLength: 12 },
  )
  .map((triples) => triples.join('\n'));

const path = oneOf(':p', ':q', ':p', ':q', '^:p', ':p/:q', ':p+', ':q+', '(:p|^:q)+');
const triple = fc.oneof(
  { arbitrary: text`?x ${path} ${fc.oneof(oneOf('?y', '?z'), name)} .`, weight: 2 },
  text`?y ${path} ?z .`,
  text`${variable} :n ?n .`,
);
const condition = fc.oneof(
  text`${variable} != ${fc.oneof(variable, name)}`,
  text`${variable} IN (${name}, ${name})`,
  text`${name} = ${variable} ${oneOf('||', '&&')} ${variable} = ${name}`,
  oneOf('?n + 1 > 2', '!BOUND(?z)', '?n = 1 || ?y = :a'),
);
const { group } = fc.letrec((tie) => ({
  group: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    triple,
    text`${tie('group')} ${triple}`,
    text`${tie('group')} OPTIONAL { ${tie('group')} }`,
    text`${tie('group')} MINUS { ${tie('group')} }`,
    text`{ ${tie('group')} } UNION { ${tie('group')} }`,
    text`{ ${tie('group')} } { ${tie('group')} }`,
    text`${tie('group')} FILTER( ${condition} )`,
    text`${tie('group')} FILTER ${oneOf('', 'NOT')} EXISTS { ?x ${oneOf(':p', ':q')} ?y }`,
    text`VALUES ${variable} { ${name} ${name} } ${tie('group')}`,
    text`${tie('group')} VALUES ${variable} { ${name} ${name} }`,
    text`{ SELECT DISTINCT ?x ?y { ${tie('group')} } }`,
  ),
}));
const query = fc.oneof(
  text`SELECT ${oneOf('?x ?y ?z ?n', 'DISTINCT ?x ?z')} { ${group} } ${oneOf('', '', 'VALUES ?x { :a :b }')}`,
  text`SELECT ?x (COUNT(*) AS ?y2) { ${group} } GROUP BY ?x`,
);

test.serial('a random query gives what Comunica gives on the closure', async (t) => {
  const oracle = new QueryEngine();
  const prologue = Array.from(PREFIXES, ([prefix, iri]) => `PREFIX ${prefix}: <${iri}>`).join(' ');
  let answered = 0;
  const agrees = async (regime, triples, asked) => {
    const whole = await reasonerOf(triples, regime);
    const { dictionary } = whole.problem.graph;
    const quads = rowsIn((await whole.closure()).table).map((row) =>
      DataFactory.quad(...Array.from(row, (id) => textTerm(dictionary.text(id)))),
    );
    const result = await run(await reasonerOf(triples, regime), asked);
    // Comunica would push an equality into the pattern, even where its variable is unbound.
    const guarded = asked.replace(/FILTER\( (.*?) \)/g, 'FILTER(COALESCE($1, false))');
    const solutions = await oracle
      .queryBindings(prologue + guarded, { sources: [new Store(quads)] })
      .then((stream) => stream.toArray())
      .catch(() => undefined);
    // Comunica fails on a few valid queries.
    fc.pre(solutions !== undefined);
    const expected = solutions.map((bindings) =>
      result.variables.map((key) => bindings.get(key) && termText(bindings.get(key))),
    );
    const [ours, theirs] = [await rowsOf(result), expected].map((rows) =>
      rows.map(String).sort().join('\n'),
    );
    if (ours !== '') answered++;
    return ours === theirs;
  };
  const regime = oneOf('simple', 'rdfs', 'pdstar', 'owl2rl');
  await fc.assert(fc.asyncProperty(regime, data, query, agrees), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 60),
    endOnFailure: true,
    includeErrorInReport: true,
  });
  t.true(answered > 20, `${answered}`);
});

test.serial('bindings flow into demand', async (t) => {
  const reasoner = await reasonerOf(
    `:x :likes :C1997 . ${repeated(2000, (at) => `:C${at} rdfs:subClassOf :C${at + 1} .`)}`,
  );
  const count = async (body) =>
    (await answer(reasoner, `SELECT * { ${body} }`, {}, new Budget({ maxFacts: 100_000 }))).length;
  t.is(await count(':x :likes ?c OPTIONAL { ?c rdfs:subClassOf ?d }'), 5);
  t.is(await count(':x :likes ?c FILTER NOT EXISTS { ?c rdfs:subClassOf ?d FILTER(?d = :C0) }'), 1);
  t.is(await count('VALUES ?c { :C1999 } ?c rdfs:subClassOf ?d'), 3);
  t.is(await count(':C1997 rdfs:subClassOf+ ?d'), 5);
});

test.serial('a query derives no more of a vast closure than it needs', async (t) => {
  const reasoner = await reasonerOf(
    repeated(2000, (at) => `:C${at} rdfs:subClassOf :C${at + 1} . :x${at} a :C0 .`),
  );
  const count = async (asked) =>
    (await answer(reasoner, `SELECT * ${asked}`, {}, new Budget({ maxFacts: 600_000 }))).length;
  t.is(await count('{ :C5 rdfs:subClassOf+ ?d }'), 1997);
  t.is(await count('{ :x7 a/rdfs:subClassOf* :C2000 }'), 2001);
  t.is(await count('{ ?x a ?c FILTER(?x = :x7 || ?x IN (:x8, :new)) }'), 2 * 2002);
  t.is(await count('{ ?x a ?c VALUES ?x { :x7 } }'), 2002);
  t.is(await count('{ ?x a ?c } VALUES ?x { :x7 }'), 2002);
  t.is(await count('{ ?x a :C0 FILTER EXISTS { ?x a ?c } }'), 2000);
  t.is(await count('{ :C0 rdfs:subClassOf ?c FILTER EXISTS { ?d rdfs:subClassOf ?c } }'), 2002);
  t.is(await count('{ ?x a :C0 OPTIONAL { ?x a ?c } } LIMIT 5'), 5);
  t.is(await count('{ VALUES ?p { rdf:type } ?s ?p ?o } LIMIT 5'), 5);
});

test.serial('EXISTS takes no match that is not legal RDF, stored or not', async (t) => {
  const reasoner = await reasonerOf(':a :p "x" ; :likes rdfs:Literal, :C . :b a :C .');
  const asked = 'SELECT ?c { :a :likes ?c FILTER EXISTS { ?x a ?c } }';
  t.deepEqual(await answer(reasoner, asked), [':C']);
});

test.serial("what a query computes stays out of the model's dictionary", async (t) => {
  const reasoner = await reasonerOf(':a :n 1 . :b :n 2 . :c :n 2.0 .', 'owl2rl');
  const { dictionary } = reasoner.problem.graph;
  const asked = (factor) =>
    `SELECT ?m (COUNT(DISTINCT STRUUID()) AS ?c) { ?x :n ?n BIND(STR(xsd:integer(?n) * ${factor}) AS ?m) } GROUP BY ?m`;
  await answer(reasoner, asked(2));
  const { size } = dictionary;
  t.deepEqual(await answer(reasoner, asked(1000)), ['"1000" "1"', '"2000" "2"']);
  t.is(dictionary.size, size);
  t.deepEqual(await answer(reasoner, 'SELECT * { { BIND(1 + 1 AS ?m) } { BIND(02 AS ?m) } }'), [
    '"2"',
  ]);
});

test.serial('a long path is followed to its end, and LIMIT stops the work', async (t) => {
  const reasoner = await reasonerOf(
    repeated(3000, (at) => `:n${at} :p :n${at + 1} .`),
    'simple',
  );
  const count = async (asked) =>
    (await answer(reasoner, asked, {}, new Budget({ maxFacts: 100_000 }))).length;
  t.is(await count('SELECT * { ?x :p* :n3000 }'), 3001);
  t.is(await count('SELECT * { ?a :p+ ?b } LIMIT 3'), 3);
  t.is(
    await count('SELECT * { ?a :p ?b . ?c :p ?d FILTER(?a != ?c) OPTIONAL { ?d :p ?e } } LIMIT 3'),
    3,
  );
});

test.serial('values join by value, and keep the spelling of their own triple', async (t) => {
  const reasoner = await reasonerOf(
    ':r :max "1"^^xsd:byte . :a :other 001 ; :floor 01 . :floor rdfs:subPropertyOf :level . :b :floor 2, 02 .',
    'owl2rl',
  );
  t.deepEqual(await answer(reasoner, 'SELECT * { ?x :level ?n }'), [':a "01"', ':b "2"']);
  t.deepEqual(await answer(reasoner, 'SELECT * { :b :floor ?n }'), ['"02"', '"2"']);
  t.deepEqual(await answer(reasoner, 'SELECT * { :a :other ?n ; :floor ?n }'), ['"001"']);
  t.deepEqual(await answer(reasoner, 'SELECT ?x { BIND(3 - 2.0 AS ?n) ?x :floor ?n }'), [':a']);
  t.deepEqual(await answer(reasoner, 'SELECT ?x { ?x :floor ?n MINUS { :r :max ?n } }'), [
    ':b',
    ':b',
  ]);
});

test.serial('GRAPH reads what is asserted, and FROM chooses the premises', async (t) => {
  const load = async (picked?) => {
    const graph = await graphOf(
      ':s { :rex :age 1 . :Dog rdfs:subClassOf :Pet } :g { :rex a :Dog ; :age 01 } :bo a :Pet .',
      'd.trig',
    );
    if (picked) new GraphPicker(picked).pick(graph, PREFIXES);
    return new Reasoner({ graph, program: loadProgram(['owl2rl']) });
  };
  const [all, apart] = [await load(), await load(['default'])];
  t.deepEqual(await answer(all, 'SELECT * { GRAPH ?g { ?x a :Pet } }'), []);
  t.deepEqual(await answer(all, 'SELECT * { ?x a :Pet GRAPH ?g { ?x :age 1, ?n } }'), [
    ':rex :g "01"',
    ':rex :s "1"',
  ]);
  t.deepEqual(await answer(all, 'SELECT * FROM :s FROM :g { ?x a :Pet }'), [':rex']);
  t.deepEqual(await answer(all, 'SELECT ?g FROM :g { GRAPH ?g {} }'), []);
  t.deepEqual(await answer(apart, 'SELECT * { ?x a :Pet GRAPH :g { ?y a :Dog } }'), [':bo :rex']);
  t.deepEqual(await answer(await load([':g']), 'SELECT ?g { GRAPH ?g {} }'), [':g']);
});

test.serial('no row rests on the absence of rows that may be missing', async (t) => {
  const rules = 'exists ?y: ?x[:p -> ?y], ?y : :C :- ?x : :C .';
  const reasoner = await reasonerOf(':a a :C .', 'simple', { rules });
  const result = await run(reasoner, 'SELECT * { ?x a :C FILTER NOT EXISTS { ?x :p [] } }');
  t.deepEqual(await rowsOf(result), []);
  t.truthy(result.status.incomplete);
});

test.serial('a variable that can have no value draws a warning', async (t) => {
  const said = [];
  const report = ({ message }) => said.push(message);
  await prepared(
    'SELECT ?nam (SUM(?n) AS ?n) { ?x :name ?name; :n ?n BIND(1 AS ?nam) } GROUP BY ?nam',
    report,
  );
  t.deepEqual(said, []);
  await prepared('SELECT ?nam { ?x :name ?name }', report);
  await prepared('SELECT ?x { ?x :n ?n } GROUP BY ?x HAVING (?n > 1)', report);
  t.deepEqual(said, [
    'nothing in the query binds ?nam',
    '?n has no value once the rows are grouped',
  ]);
});

test.serial('an unknown function and rows that are not legal RDF are told', async (t) => {
  const said = [];
  const report = ({ message }) => said.push(message);
  await prepared('ASK { FILTER(:near(1)) }', report);
  await run(await reasonerOf(':a :p "x" .'), 'SELECT * { ?x a rdfs:Literal }', { report });
  t.regex(said.join('\n'), /near> is not known.*\n.*literal as subject/);
});
