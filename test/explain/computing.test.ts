// Proofs of computed values, and how computing meets the methods that assume something.
import test from 'ava';
import { Budget } from '../../src/engine/budget.js';
import { explain } from '../../src/explain/explain.js';
import { explanationLines } from '../../src/explain/text/text.js';
import { parseBody } from '../../src/parser/body.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { PREFIXES, problemOf } from '../support/problems.js';
import { checked } from './support.js';

async function ask(data: string, regime: string, rules: string, body?: string) {
  const problem = await problemOf(data, regime, { rules });
  const goal = body === undefined ? undefined : parseBody(body, 'goal', PREFIXES);
  const reasoner = new Reasoner(problem);
  const verdict = await (goal ? reasoner.entails(goal) : reasoner.check());
  const { result, explanation } = await explain({ reasoner, goal }, verdict, new Budget());
  const steps = JSON.parse(JSON.stringify(explanation.proof));
  return { problem, goal, result, explanation, steps };
}

const NAMES = '?x[:name -> $concat(?f, "!"), :size -> $strlen(?f)] :- ?x[:first -> ?f] .';

for (const [title, data, regime, rules, body] of [
  ['a count that goes on for ever', '', 'simple', 'n(0) . n(?x + 1) :- n(?x) .', 'n(500)'],
  [
    'a count that a negation ends',
    '',
    'simple',
    'n(0), stop(5) . n(?x + 1) :- n(?x), not stop(?x) .',
    'n(5), not n(6)',
  ],
  [
    'the type of a computed string',
    ':a :first "Ann" .',
    'rdfs',
    NAMES,
    ':a[:name -> ?n], ?n : rdfs:Literal',
  ],
  [
    'the type of a computed number',
    ':a :first "Annabel" .',
    'rdfs-1.1',
    NAMES,
    ':a[:size -> ?n], ?n : xsd:byte',
  ],
  [
    'a number that the goal spells otherwise',
    ':a :first "Ann" .',
    'rdfs-dstar',
    NAMES,
    '"03"^^xsd:byte : xsd:integer',
  ],
  [
    'a count of computed terms',
    ':a :first "Ann" .',
    'rdfs',
    NAMES,
    '2 = $count{ ?l | ?l : rdfs:Literal, $regex(?l, "^A") }',
  ],
  [
    'a computed triple term',
    ':a :p :b .',
    'rdfs-1.2',
    '?x[:q -> <<( ?x :p ?y )>>] :- ?x[:p -> ?y] .',
    ':a[:q -> ?t], ?t : rdfs:Proposition',
  ],
  ['a count without the witnesses', ':a :p 7 .', 'rdfs-d', '', '7 = $sum{ ?n | ?n : xsd:integer }'],
  [
    'a computed value that a witness has too',
    ':a :p 7 .',
    'rdfs-d',
    '',
    '1 = $count{ ?m | :a[:p -> ?n], ?m = ?n - 7 }',
  ],
  [
    'a count of equal names',
    ':a owl:sameAs :b ; :p 1 .',
    'pdstar',
    'n(?n) :- ?n = $count{ ?x | ?x[:p -> ?_] } .',
    'n(2)',
  ],
  [
    'a clash by a sum',
    ':a :p 7, 8 .',
    'rdfs',
    'false :- ?t = $sum{ ?n | :a[:p -> ?n] }, ?t * 2 > 20 .',
    undefined,
  ],
  [
    'a clash by an ill-typed result',
    ':a :p "x" .',
    'rdfs-dstar',
    ':p2[rdfs:range -> xsd:integer] . :a[:p2 -> $strdt(?s, xsd:integer)] :- :a[:p -> ?s] .',
    undefined,
  ],
]) {
  test(`verify accepts ${title}`, async (t) => {
    const { problem, goal, steps } = await ask(data, regime, rules, body);
    const { verdict, reason } = await checked(problem, steps, goal);
    t.is(verdict, 'accepted', reason);
  });
}

test('verify works each value out again', async (t) => {
  const rules = (rows: string) => `${rows} . total(?t * 10) :- ?t = $sum{ ?n | v(?_, ?n) } .`;
  const { problem, steps } = await ask('', 'simple', rules('v(a, 2), v(b, 3)'), 'total(?x)');
  const changed = (from: string, to: string) =>
    JSON.parse(JSON.stringify(steps).replaceAll(from, to));
  const more = await problemOf('', 'simple', { rules: rules('v(a, 2), v(b, 3), v(c, 3)') });
  t.like(await checked(problem, steps), { verdict: 'accepted' });
  for (const [grounds, proof, cause] of [
    [more, steps, /its value is "8"/],
    [problem, changed('"50', '"51'), /its value is "50"/],
    [problem, changed('"*"', '"eval"'), /must name a function/],
    [problem, changed('"sum"', '"max"'), /its value is "3"/],
    [problem, changed('"distinct":false', '"distinct":true'), /does not follow/],
    [problem, changed('"over":[', '"over":[7,'), /malformed/],
    [problem, changed('"aggregate","rule":"aggregate"', '"input","rule":"input"'), /no other step/],
  ]) {
    const { verdict, reason } = await checked(grounds, proof);
    t.is(verdict, 'rejected');
    t.regex(reason, cause);
  }
});

test('a goal that fails is shown with its values', async (t) => {
  const { explanation } = await ask(
    '',
    'simple',
    'v(2), v(3) .',
    '?n = $sum{ ?x | v(?x) }, ?n > 5',
  );
  const lines = explanationLines(explanation, { show: (term) => term.replace(/"(\d+)".*/, '$1') });
  t.deepEqual(lines.slice(1), [
    '  ?n = $sum{ ?x | v(?x) }',
    '  ?n > 5',
    'One match of the others leaves this unmet:',
    '  5 > 5',
  ]);
});

// Whichever value :v has, :a is a :C.
const OPEN = ':a :p :v . :v a xsd:boolean . :b :q true, false .';
const EITHER = '?x : :C :- ?x[:p -> ?y], :b[:q -> ?y] .';
const ENDLESS = 'p(:a, :b) . exists ?z: p(?y, ?z) :- p(?_, ?y) .';

for (const [title, data, regime, rules, body, verdict] of [
  ['cases alone', OPEN, 'rdfs-d', EITHER, ':a : :C', 'entailed'],
  [
    "a goal's count that cases change",
    OPEN,
    'rdfs-d',
    EITHER,
    '0 = $count{ ?x | ?x : :C }',
    'unknown',
  ],
  [
    "a rule's count that cases change",
    OPEN,
    'rdfs-d',
    `${EITHER} n(?n) :- ?n = $count{ ?x | ?x : :C } .`,
    'n(0)',
    'unknown',
  ],
  [
    'a count that cases leave alone',
    OPEN,
    'rdfs-d',
    'n(?n) :- ?n = $count{ ?y | :b[:q -> ?y] } .',
    'n(2)',
    'entailed',
  ],
  [
    'a term beside its own value',
    OPEN,
    'rdfs-d',
    'false :- :a[:p -> ?y, :p -> ?z], not $sameTerm(?y, ?z) .',
    undefined,
    'unknown',
  ],
  [
    'a test of two witnesses',
    '',
    'simple',
    ENDLESS,
    'p(?x, ?y), p(?y, ?z), p(?z, ?u), p(?u, ?v), $isBlank(?x), not $sameTerm(?x, ?v)',
    'entailed',
  ],
  ['a count of an endless chase', '', 'simple', ENDLESS, '1 = $count{ ?x | p(?x, ?_) }', 'unknown'],
  [
    'arithmetic beside an endless chase',
    '',
    'simple',
    `${ENDLESS} n(1) . m(?x + 1) :- n(?x) .`,
    'm(3)',
    'not-entailed',
  ],
  [
    'fresh constants beside a test',
    ':a a :A . :b a :B .',
    'erdfs',
    '?x : :B :- ?x : :A, $isBlank(?x) .',
    ':A[rdfs:subClassOf -> :B]',
    'unknown',
  ],
]) {
  test(`${title}: ${verdict}`, async (t) => {
    t.is((await ask(data, regime, rules, body)).result.verdict, verdict);
  });
}

test('a computed row that follows only by cases is not left out in silence', async (t) => {
  const reasoner = new Reasoner(await problemOf(OPEN, 'rdfs-d', { rules: EITHER }));
  const body = parseBody('?x : :C, ?n = $strlen($str(?x))', 'goal', PREFIXES);
  const { table, incomplete } = await reasoner.answers(body, ['x', 'n']);
  t.true(table.size === 1 || incomplete !== undefined);
});
