import test from 'ava';
import { loadProgram } from '../../src/embedding/regimes.js';
import { abbreviator, withStandardPrefixes } from '../../src/logic/prefixes.js';
import { printRule } from '../../src/parser/print.js';

const ruleOf = (text) => loadProgram([{ name: 'r.dl', text }]).rules.first();
const printed = (text) => printRule(ruleOf(text), abbreviator(withStandardPrefixes()));
const kinds = (body) =>
  ruleOf(`p :- ${body} .`)
    .body.map(({ kind }) => kind)
    .join(' ');

test('what computes prints as it was written', (t) => {
  for (const text of [
    'p(9007199254740992 + 1) .',
    'p(?a - (?b - ?a) * -(1) / -?b, ?a - ?b - -1, ?a - (?b + 1)) :- q(?a, ?b) .',
    '?x + 1[rdf:value -> $concat(?x, "a")] :- q(?x), not q(?x * 2), ?x + 1 <= 20 .',
    'p($if(?x < 1, xsd:integer(?x), $coalesce()), (?x = 1)) :- q(?x), $isiri(?x), not $regex(?x, "a") .',
    'p(?g, ?n) :- q(?g), ?n = $sum{ distinct ?x + ?k | r(?g, ?x), ?k = $count{ ?y | r(?x, ?y) } } .',
    'p :- 3 = $count{ ?x | r(?x, ?_), not r(?_, ?x + 1) } .',
    'p(?d) :- $datatype(?x), ?d = $datatype(?x) .',
  ])
    t.is(printed(text), text);
});

test('after a term or a bracket, a sign is an operation and < a comparison', (t) => {
  t.is(printed('p(1+2*3 -1, (1)-1, -1, - 1) .'), 'p(1 + 2 * 3 - 1, 1 - 1, -1, -(1)) .');
  t.is(printed('p :- q(?x), (?x+1)<2,?x>1 .'), 'p :- q(?x), ?x + 1 < 2, ?x > 1 .');
  t.is(printed('p($STRLEN("a")) .'), 'p($strlen("a")) .');
});

test('= binds where no atom does, the first that can, and otherwise compares', (t) => {
  t.is(kinds('q(?x), ?y = ?x, 1 = ?z'), 'atom computation computation');
  t.is(kinds('?y = 1, q(?y)'), 'comparison atom');
  t.is(kinds('?y = ?z, ?y = 1, ?y = 2'), 'computation computation comparison');
  t.is(kinds('q(?n), ?n = $count{ ?x | q(?x) }'), 'atom aggregate comparison');
});

test('a group is what an aggregate shares with the text outside all braces, and no word is reserved', (t) => {
  const { body } = ruleOf(
    'p(?a, ?b) :- q(?g), ?a = $min{ ?x | r(?g, ?x) }, ?b = $count{ distinct | q(?x) } .',
  );
  t.deepEqual(
    body.slice(1).map(({ group }) => group.map(({ name }) => name)),
    [['g'], []],
  );
  t.like(body[2], { distinct: false, value: { text: '"distinct"' } });
  t.is(kinds('count(distinct, is), sum'), 'atom atom');
});

test('nesting has a limit, and the limit itself parses', (t) => {
  t.notThrows(() => printed(`p(${'$abs('.repeat(63)}${'- '.repeat(256)}1${')'.repeat(63)}) .`));
  for (const deep of ['('.repeat(1e5), '1+'.repeat(1e5), '- '.repeat(1e5)])
    t.throws(() => ruleOf(`p(${deep}1) .`), { message: /passes the limit/ });
});
