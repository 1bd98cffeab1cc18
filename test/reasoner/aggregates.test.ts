import test from 'ava';
import { Budget } from '../../src/engine/budget.js';
import { exportTheory } from '../../src/export/export.js';
import { abbreviator } from '../../src/logic/prefixes.js';
import { parseBody } from '../../src/parser/body.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { linesOf, PREFIXES, problemOf, reasonerOf } from '../support/problems.js';

const short = abbreviator(PREFIXES);

async function rows(rules, where, variables, data = '', regime = 'simple') {
  const reasoner = await reasonerOf(data, regime, { rules });
  const { table } = await reasoner.answers(
    parseBody(where, 'where', PREFIXES),
    variables,
    new Budget(),
  );
  return linesOf(table, { text: (id) => short(reasoner.problem.graph.dictionary.text(id)) });
}

/** The answers are the same for a body in a rule and in a question. */
async function both(t, facts, body, variables, expected, ...rest: string[]) {
  const head = `out(${variables.map((name) => `?${name}`)})`;
  t.deepEqual(await rows(`${facts} ${head} :- ${body} .`, head, variables, ...rest), expected);
  t.deepEqual(await rows(facts, body, variables, ...rest), expected);
}

const VALUES = 'g(1), g(2), g(3), v(1, a, 5), v(1, b, 5), v(1, c, 2), v(2, a, 4), off(c) .';

test('each aggregate, of a group with repeats, with one match and with none', async (t) => {
  const each = (call, ...expected) =>
    both(t, VALUES, `g(?g), ?n = ${call} | v(?g, ?_, ?x) }`, ['g', 'n'], expected);
  await each('$count{ ?x', '1 3', '2 1', '3 0');
  await each('$sum{ ?x', '1 12', '2 4', '3 0');
  await each('$sum{ distinct ?x * 2', '1 14', '2 8', '3 0');
  await each('$min{ ?x', '1 2', '2 4');
  await each('$max{ ?x', '1 5', '2 4');
  await each('$count{ $idiv(1, ?x - 2)', '2 1', '3 0');
});

test('a body may negate, only test its group, and hold another aggregate', async (t) => {
  await both(t, VALUES, '?n = $count{ ?k | v(?_, ?k, ?_), not off(?k) }', ['n'], ['3']);
  await both(
    t,
    VALUES,
    'g(?g), ?n = $count{ ?h | g(?h), ?h < ?g }',
    ['g', 'n'],
    ['1 0', '2 1', '3 2'],
  );
  await both(t, VALUES, '?n = $max{ ?k | g(?g), ?k = $count{ ?x | v(?g, ?x, ?_) } }', ['n'], ['3']);
  await both(
    t,
    VALUES,
    '?m = $max{ ?x | v(?_, ?_, ?x) }, ?n = $count{ ?k | v(?_, ?k, ?m) }',
    ['m', 'n'],
    ['5 2'],
  );
});

test('a rule may find new groups by its own results', async (t) => {
  const rules = `${VALUES} at(2) . at(?n) :- at(?g), ?n = $count{ ?k | v(?g, ?k, ?_) } .`;
  t.deepEqual(await rows(rules, 'at(?g)', ['g']), ['0', '1', '2', '3']);
});

test('it counts paths and equals that are not stored, and no witnesses', async (t) => {
  const chain = ':a rdfs:subClassOf :b . :b rdfs:subClassOf :c . :x :p :y . :y owl:sameAs :z .';
  await both(t, '', '?n = $count{ ?c | :a[rdfs:subClassOf -> ?c] }', ['n'], ['4'], chain, 'rdfs');
  await both(t, '', '?n = $count{ ?o | :x[:p -> ?o] }', ['n'], ['2'], chain, 'owl2rl');
  await both(
    t,
    '',
    '?n = $count{ ?v | ?v : xsd:integer }',
    ['n'],
    ['3'],
    // A rule's result joins the vocabulary, so it must be among them already.
    ':a :p 3, 8, 9 .',
    'rdfs-d',
  );
});

test('a cycle, or a result that changes later, is refused by name', async (t) => {
  await t.throwsAsync(rows('p(1) . [loop] p(?n) :- ?n = $count{ ?x | p(?x) } .', 'p(?x)', ['x']), {
    message: /rule loop aggregates/,
  });
  const late = '[late] :a[:size -> ?n] :- ?n = $count{ ?x | ?x : :Sized } .';
  await t.throwsAsync(rows(late, ':a[:size -> ?n]', ['n'], ':size rdfs:domain :Sized .', 'rdfs'), {
    message: /rule late worked out a \$count/,
  });
});

test('a goal and a constraint may aggregate', async (t) => {
  const reasoner = await reasonerOf('', 'simple', { rules: VALUES });
  const verdict = async (body) =>
    (await reasoner.entails(parseBody(body, 'goal', PREFIXES))).verdict;
  t.is(await verdict('3 = $count{ ?g | g(?g) }'), 'entailed');
  t.is(await verdict('g(?g), ?n = $count{ ?k | v(?g, ?k, ?_) }, ?n > 3'), 'not-entailed');
  const rules = `${VALUES} false :- g(?g), 0 = $count{ ?k | v(?g, ?k, ?_) } .`;
  t.is((await (await reasonerOf('', 'simple', { rules })).check()).verdict, 'inconsistent');
});

test('a warning about dates or strings says what to write', async (t) => {
  const problem = await problemOf('', 'simple', { rules: 'd("2024-03-25"^^xsd:date), s("7") .' });
  for (const [body, hint] of [
    ['d(?x), ?x > "2024-01-01"', /xsd:date/],
    ['d(?x), ?y = ?x - ?x', /\$year/],
    ['d(?x), ?y = $concat("on ", ?x)', /\$str/],
    ['s(?x), ?y = ?x + 1', /xsd:decimal/],
  ] as const) {
    const said = [];
    await new Reasoner(problem, (warning) => said.push(warning)).answers(
      parseBody(body, 'where', PREFIXES),
      ['x'],
    );
    t.regex(said[0].hint, hint);
  }
});

test('a target that cannot compute refuses the rule by name', async (t) => {
  const theory = await (await reasonerOf('', 'simple', { rules: '[next] p(1 + 1) .' })).theory();
  for (const target of ['spark', 'tptp'])
    await t.throwsAsync(exportTheory(theory, target), { message: /rule next/ });
});
