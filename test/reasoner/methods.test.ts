// Where two methods meet, or a method meets `not`, an inequality or a built-in.
import test from 'ava';
import { chaseEnds } from '../../src/compiler/analysis/termination.js';
import { abbreviator } from '../../src/logic/prefixes.js';
import { parseBody } from '../../src/parser/body.js';
import { checked, proofOf } from '../explain/support.js';
import { goalOf, linesOf, PREFIXES, problemOf, reasonerOf } from '../support/problems.js';

const abbreviate = abbreviator([...PREFIXES].filter(([name]) => name !== 'ex'));
const bodyOf = (text) => parseBody(text, 'query', PREFIXES);
const verdictOf = async (reasoner, body) => (await reasoner.entails(bodyOf(body))).verdict;
async function query(reasoner, body) {
  const { table, incomplete } = await reasoner.answers(bodyOf(body), ['x']);
  const rows = linesOf(table, reasoner.problem.graph.dictionary).map(abbreviate);
  return { rows, complete: incomplete === undefined };
}

test('a built-in that only a later question reads has its facts', async (t) => {
  const reasoner = await reasonerOf(':a :p :b, "one" .');
  t.is(await verdictOf(reasoner, ':a[:p -> :b]'), 'entailed');
  t.deepEqual((await query(reasoner, ':a[:p -> ?x], $opaque(?x)')).rows, [':b']);
  t.deepEqual((await query(reasoner, ':a[:p -> ?x], not $opaque(?x)')).rows, ['"one"']);
});

test('a fold does not hide that two witnesses differ', async (t) => {
  const rules = `p(a), p(b) . exists ?y: q(?x, ?y) :- p(?x) . exists ?z: r(?y, ?z) :- q(?_, ?y) .`;
  const two = 'r(?_, ?u), r(?_, ?v), ?u != ?v';
  t.is(await verdictOf(await reasonerOf('', 'simple', { rules }), two), 'entailed');
  const constrained = await reasonerOf('', 'simple', { rules: `${rules} false :- ${two} .` });
  t.is((await constrained.check()).verdict, 'inconsistent');
});

const BY_CASES = ':a a xsd:boolean, :T . :p rdfs:range :A . :s :p true, false .';

test('no row rests on the absence of what follows by cases', async (t) => {
  const reasoner = await reasonerOf(BY_CASES, 'rdfs-d');
  t.deepEqual(await query(reasoner, '?x : :T, not ?x : :A'), { rows: [], complete: false });
  t.is(await verdictOf(reasoner, '?x : :T, not ?x : :A'), 'unknown');
  t.deepEqual(await query(reasoner, '?x : :T, not ?x : :B'), { rows: [':a'], complete: true });
});

test('nor does what a rule or a constraint concludes', async (t) => {
  const withRule = (rules) => reasonerOf(BY_CASES, 'rdfs-d', { rules });
  t.is(await verdictOf(await withRule('?x : :N :- ?x : :T, not ?x : :A .'), ':a : :N'), 'unknown');
  t.is((await (await withRule('false :- ?x : :T, not ?x : :A .')).check()).verdict, 'unknown');
  t.is((await (await withRule('false :- ?x : :T, not ?x : :B .')).check()).verdict, 'inconsistent');
});

test('an inclusion that needs the chase is listed, and proved for a blank node', async (t) => {
  const args = [
    ':mother rdfs:domain :Person . :Child a rdfs:Class ; :is :young .',
    'erdfs',
    { rules: 'exists ?m: ?x[:mother -> ?m] :- ?x : :Child .' },
  ] as const;
  const { rows } = await query(await reasonerOf(...args), ':Child[rdfs:subClassOf -> ?x]');
  t.true(rows.includes(':Person'));
  const [problem, goal] = [
    await problemOf(...args),
    await goalOf('[] rdfs:subClassOf :Person ; :is :young .'),
  ];
  t.is((await checked(problem, (await proofOf(problem, goal)).steps, goal)).verdict, 'accepted');
});

test('a fresh constant is not $opaque to the checker', async (t) => {
  const withRule = (rules) => problemOf(':a :p "one" . :C a rdfs:Class .', 'erdfs', { rules });
  const goal = await goalOf(':p rdfs:range :C .');
  const { steps } = await proofOf(
    await withRule('[mine] ?y : :C :- ?_[:p -> ?y], $term(?y) .'),
    goal,
  );
  const forged = JSON.parse(JSON.stringify(steps).replace('$term', () => '$opaque'));
  const problem = await withRule('[mine] ?y : :C :- ?_[:p -> ?y], $opaque(?y) .');
  t.like(await checked(problem, forged, goal), {
    verdict: 'rejected',
    reason: 'a fresh constant stands for any term, so it need not be $opaque',
  });
});

for (const [ends, rules, regime = 'simple'] of [
  [true, 'exists ?y: q(?x, ?y) :- p(?x) . p(?x) :- q(?x, ?_) .'],
  [false, 'exists ?y: q(?x, ?y) :- p(?x) . p(?y) :- q(?_, ?y) .'],
  [true, 'exists ?y: q(?x, ?y) :- p(?x) . p(?y) :- q(?_, ?y), named(?y) . named(a) .'],
  [false, 'exists ?y: q(?x, ?y) :- $term(?x) .'],
  [false, 'exists ?y: q(?x, ?y) :- p(?x) . p(?x) :- $opaque(?x) .'],
  [true, 'exists ?y: ?x[:p -> ?y], ?y : :B :- ?x : :A .'],
  [false, 'exists ?y: ?x[:p -> ?y], ?y : :B :- ?x : :A .', 'rdfs'],
]) {
  test(`under ${regime}, the chase of ${rules} ${ends ? 'is' : 'is not'} known to end`, async (t) => {
    t.is(chaseEnds((await problemOf('', regime, { rules })).program.rules.toArray()), ends);
  });
}

test('a chase that is known to end has no bound', async (t) => {
  const links = Array.from({ length: 1100 }, (_, at) => `next(${at}, ${at + 1}) .`).join(' ');
  const rules = `${links} at(0) . exists ?y: made(?x, ?y) :- at(?x) . at(?z) :- made(?x, ?_), next(?x, ?z) .`;
  const reasoner = await reasonerOf('', 'simple', { rules });
  t.like(await reasoner.closure({ relation: 'at' }), {
    table: { size: 1101 },
    incomplete: undefined,
  });
});
