// Triple terms and directions, from the rule language through reasoning to proofs and SPARQL.
import test from 'ava';
import { loadProgram } from '../../src/embedding/regimes.js';
import { abbreviator } from '../../src/logic/prefixes.js';
import { parseBody } from '../../src/parser/body.js';
import { printRule } from '../../src/parser/print.js';
import { runWhere } from '../../src/sparql/query.js';
import { checked, proofOf, spoiled } from '../explain/support.js';
import { rowsOf, run } from '../sparql/support.js';
import { goalOf, PREFIXES, problemOf, reasonerOf, rulesOf } from '../support/problems.js';

const abbreviate = abbreviator(PREFIXES);
const lines = async (result) =>
  (await rowsOf(await result))
    .map((row) => row.map((text = '-') => abbreviate(text).replace(/_:[a-z]\d_/g, '_:')).join(' '))
    .sort();
const where = (reasoner, body, options?) =>
  lines(runWhere(reasoner, parseBody(body, 'goal', PREFIXES), options));
const sparql = (...args: Parameters<typeof run>) => lines(run(...args));

/** The verdict, once the checker has accepted any proof of it. Without a goal, on consistency. */
async function proved(t, regime, data, goalText?, options?) {
  const problem = await problemOf(data, regime, options);
  const goal = goalText && (await goalOf(goalText));
  const { result, steps } = await proofOf(problem, goal);
  if (steps) t.like(await checked(problem, steps, goal), { verdict: 'accepted' }, data);
  return result.verdict;
}

test('equal values inside make equal triple terms, where the regime has datatypes', async (t) => {
  const data = ':a :says <<( :b :says <<( :c :age 01 )>> )>> .';
  const goal = ':a :says <<( :b :says <<( :c :age 1.0 )>> )>> .';
  t.is(await proved(t, 'rdfs-1.1', data, goal), 'entailed');
  t.is(await proved(t, 'simple-1.2', data, goal.replace(':c', '[]')), 'entailed');
  t.is(await proved(t, 'rdfs', data, goal), 'not-entailed');
});

test('only the regimes of RDF 1.2 have its axioms', async (t) => {
  const rows = [
    ['rdf', ':a :says <<( :b :p :c )>> .', ':p a rdf:Property .'],
    ['rdfs', ':a :says <<( :b :p :c )>> .', ':a :says [ a rdfs:Proposition ] .'],
    ['rdfs', '', '[] a rdfs:Proposition .'],
    ['rdf', ':a :p "x"@ar--rtl .', ':a :p [ a rdf:dirLangString ] .'],
    ['rdf', ':a :p "[1.0]"^^rdf:JSON .', ':a :p "[ 1 ]"^^rdf:JSON, [ a rdf:JSON ] .'],
    ['simple', ':a :says <<( :b :p <<( :c :p "x"^^xsd:int )>> )>> .', ':a :a :a .'],
    ['rdfs', ':a :p "x"@ar--rtl . :p rdfs:range rdf:langString .', ':a :a :a .'],
  ];
  for (const [base, data, goal] of rows) {
    t.is(await proved(t, `${base}-1.2`, data, goal), 'entailed', goal);
    t.is(await proved(t, `${base}-1.1`, data, goal), 'not-entailed', goal);
  }
});

test('the parts of a triple term are terms, and an ill-typed one in a goal is no clash', async (t) => {
  t.is(
    await proved(
      t,
      'rdfs',
      ':a :p <<( _:b :q 1 )>> .',
      ':a :p <<( _:x :q [] )>> . _:x a rdfs:Resource .',
    ),
    'entailed',
  );
  t.is(await proved(t, 'rdfs-1.2', '', ':a :p <<( :b :q "x"^^xsd:int )>> .'), 'not-entailed');
  t.is(
    await proved(t, 'rdf-1.1', ':a :p "x"@ar--rtl .', ':a :p [ a rdf:langString ] .'),
    'not-entailed',
  );
});

test('no spoiled proof about a triple term is accepted', async (t) => {
  const problem = await problemOf(':a :says <<( :b :p 01 )>> .', 'rdf-1.2');
  const goal = await goalOf(':a :says <<( _:x :p 1 )>> . :p a rdf:Property .');
  const { steps } = await proofOf(problem, goal);
  for (const proof of spoiled(steps))
    t.not((await checked(problem, proof, goal)).verdict, 'accepted');
});

test('cases reach inside a triple term, and never guess about its identity', async (t) => {
  const data = ':x a xsd:boolean . :a :says <<( :b :p :x )>> . :c :q true, false .';
  t.is(await proved(t, 'rdf-1.2', data, ':a :says <<( :b :p _:v )>> . :c :q _:v .'), 'entailed');
  t.is(await proved(t, 'rdf-1.2', data, ':a :says <<( :c :p _:v )>> .'), 'not-entailed');
  const zero = ':x a xsd:nonNegativeInteger, xsd:nonPositiveInteger . :a :says <<( :b :p :x )>> .';
  t.is(await proved(t, 'rdf-1.2', zero, ':a :says <<( [] :p 0 )>> .'), 'entailed');
  t.is(await proved(t, 'rdf-1.2', zero, ':a :says <<( :b :p 0 )>> .'), 'unknown');
  const three = [1, 2, 3].map((n) => `<<( :a :b ${n} )>>`).join(', ');
  t.is(await proved(t, 'rdfs-1.2', `:p rdfs:range xsd:boolean . :a :p ${three} .`), 'unknown');
  t.is(await proved(t, 'rdfs-1.2', `:p rdfs:range xsd:integer . :a :p ${three} .`), 'consistent');
});

test('a finite domain is refused for triple terms', async (t) => {
  const reasoner = await reasonerOf(':a :p <<( :b :p :c )>> .', 'simple');
  await t.throwsAsync(
    reasoner.entails(await goalOf('_:x :p _:x .'), undefined, { domain: ['"1"'] }),
    {
      message: /not defined for triple terms/,
    },
  );
});

const SAID = `:ann :says <<( :a :p -1 )>>, <<( _:b :q <<( :c :p "x"@ar--rtl )>> )>> . :a :p -1 .
  :bo :says <<( :a :p -1 )>>, :nothing .`;

test('in a body, a triple term matches', async (t) => {
  const reasoner = await reasonerOf(SAID, 'simple');
  const rows = {
    '?w[:says -> <<( :a <http://example.org/p> -1 )>>]': [':ann', ':bo'],
    '?w[:says -> <<(?s :q <<(?_ ?p "x"@AR--rtl)>>)>>]': [':ann _:b :p'],
    ':bo[:says -> ?t], ?t = <<( ?s ?_ ?o )>>': ['<<( :a :p -1 )>> :a -1'],
    '$triple(?_, ?s, :p, ?_), not ?s[:p -> ?_]': [':c'],
  };
  for (const [body, expected] of Object.entries(rows))
    t.deepEqual(await where(reasoner, body), expected, body);
  t.deepEqual(await where(reasoner, ':ann[:says -> ?t]', { ground: true }), ['<<( :a :p -1 )>>']);
});

test('in a head and under not, a triple term is made from its parts', async (t) => {
  const rules = `:log[:has -> <<( ?s :age ?o )>>] :- ?s[:age -> ?o] .
    :log[:has -> <<( ?o :of ?s )>>] :- ?s[:age -> ?o] .
    unsaid(?s) :- ?s[:age -> ?o], not ?_[:says -> <<( ?s :age ?o )>>] .`;
  const data = ':a :age 01 . :b :age 2 . :ann :says <<( :a :age 1.0 )>> .';
  const reasoner = await reasonerOf(data, 'rdfs-1.2', { rules });
  const rows = {
    'unsaid(?s)': [':b'],
    ':log[:has -> ?t], :ann[:says -> ?t], ?s = $subject(?t)': ['<<( :a :age 01 )>> :a'],
    ':log[:has -> <<( ?s ?p ?_ )>>]': [':a :age', ':b :age'],
    '<<( ?s :age 2 )>> : rdfs:Proposition': [':b'],
    '$triple(?t, :a, ?_, ?_), $isTriple(?t), ?n = $str($object(?t)), ?t != :a': [
      '<<( :a :age 01 )>> "1"',
    ],
    '?x = $langDir($strLangDir("a", "ar", "rtl"))': ['"rtl"'],
  };
  for (const [body, expected] of Object.entries(rows))
    t.deepEqual(await where(reasoner, body), expected, body);
});

test('rules that nest triple terms without end meet the limit', async (t) => {
  const rules = ':a[:p -> <<( :a :p ?o )>>] :- :a[:p -> ?o] .';
  const reasoner = await reasonerOf(':a :p :b .', 'simple', { rules });
  const { verdict, reason } = await reasoner.entails(await goalOf(':a :p :c .'));
  t.is(verdict, 'unknown');
  t.regex(reason, /128 levels/);
});

test('a rule that asserts what triple terms say is outside the direct embedding', async (t) => {
  const rules = '?s[?p -> ?o] :- ?_[:says -> <<( ?s ?p ?o )>>] .';
  const reasoner = await reasonerOf(':a :says <<( :A rdfs:subClassOf :B )>> . :x a :A .', 'erdfs', {
    rules,
  });
  t.is((await reasoner.entails(await goalOf(':x a :B .'))).verdict, 'entailed');
  t.is((await reasoner.entails(await goalOf(':a a :A .'))).verdict, 'unknown');
});

test('rules print as they were written', (t) => {
  const rules = [
    '?s[?p -> ?o] :- ?r[rdf:reifies -> <<( ?s ?p ?o )>>], ?r[:by -> :ann] .',
    'p(?s) :- q(<<( ?s :p <<( ?_ :q "x"@ar--rtl )>> )>>) .',
    'p(<<( :a :p <<( :b :q -1 )>> )>>) .',
  ];
  for (const rule of rules)
    t.is(printRule(loadProgram([rulesOf(rule)]).rules.first(), abbreviate), rule);
});

test('a faulty triple term in a rule is refused by its cause', (t) => {
  const deep = (depth) => `p(${'<<( :a :p '.repeat(depth)}1${' )>>'.repeat(depth)}) .`;
  t.is(loadProgram([rulesOf(deep(128))]).rules.size, 1);
  const faults = [
    [deep(129), /limit on nesting of triple terms, 128/],
    ['p(<<( 1 :p :o )>>) .', /subject is an IRI or a blank node/],
    ['p(<<( :s _:p :o )>>) .', /predicate is an IRI/],
    ['p(<<( :s :p )>>) .', /expected a term/],
    ['p(<<( ?s :p ?o )>>) :- q(?s) .', /unsafe variable '\?o'/],
    ['p(?s) :- q(?s), not q(<<( ?s :p ?_ )>>) .', /unsafe variable '\?_'/],
    ['$triple(:t, :s, :p, :o) .', /built in/],
  ];
  for (const [rule, message] of faults)
    t.throws(() => loadProgram([rulesOf(rule)]), { message }, rule);
});

test('an answer spells what is inside a triple term as the input does', async (t) => {
  const data =
    ':z :n 1.0 . :ann :says <<( :a :p <<( :b :p 01 )>> )>> . :bo :says <<( :b :p 1 )>> .';
  const reasoner = await reasonerOf(data, 'rdfs-1.2');
  t.deepEqual(await where(reasoner, '?w[:says -> <<( :b :p ?o )>>]'), [':bo 1']);
  t.deepEqual(await sparql(reasoner, 'SELECT ?o { ?w :says <<( :a :p <<( :b :p ?o )>> )>> }'), [
    '01',
  ]);
  t.deepEqual(
    await sparql(reasoner, 'SELECT ?w { VALUES ?t { <<( :b :p 1.00 )>> } ?w :says ?t }'),
    [':bo'],
  );
  const { table } = await reasoner.closure();
  const texts = Array.from(table.rows.subarray(0, 3 * table.size), (id) =>
    abbreviate(reasoner.problem.graph.dictionary.text(id)),
  );
  t.deepEqual(
    new Set(texts.filter((text) => text.startsWith('<<'))),
    new Set(['<<( :a :p <<( :b :p 01 )>> )>>', '<<( :b :p 1 )>>']),
  );
});

test('SPARQL takes triple terms in paths and templates', async (t) => {
  const reasoner = await reasonerOf(`${SAID} :cy :knows :bo .`, 'rdfs');
  const rows = {
    'SELECT ?s { :cy :knows+/:says <<( ?s ?p ?o )>> }': [':a'],
    'SELECT ?s { :cy (:knows|:says)* <<( ?s ?p ?o )>> }': [':a'],
    'CONSTRUCT { :r :s <<( ?s :p ?o )>>, <<( ?o :p ?s )>>, <<( ?s :p ?none )>> } { ?s :p ?o }': [
      ':r :s <<( :a :p -1 )>>',
    ],
    'SELECT ?t { ?t a rdfs:Resource FILTER(isTRIPLE(?t)) }': [],
    'SELECT (COUNT(*) AS ?n) { [] :says <<( [] ?p [] )>> }': ['3'],
  };
  for (const [query, expected] of Object.entries(rows))
    t.deepEqual(await sparql(reasoner, query), expected, query);
  t.is((await sparql(reasoner, 'SELECT ?t { :ann :says ?t }', { ground: true })).length, 1);
});
