// Each pass on a small program: what it writes. test/engine and test/export check that the meaning stays.
import test from 'ava';
import { demand, expansion } from '../../src/compiler/deferrals.js';
import { compile, PASSES } from '../../src/compiler/pipeline.js';
import { loadProgram } from '../../src/embedding/regimes.js';
import { showPass } from '../../src/export/show.js';
import { atom } from '../../src/logic/atom.js';
import { dependencyKey } from '../../src/logic/molecule.js';
import { directiveArgs } from '../../src/logic/program.js';
import { printRule } from '../../src/parser/print.js';
import { goalOf, reasonerOf } from '../support/problems.js';

const programOf = (text) => loadProgram([{ name: 'r.dl', text }]);

function after(until, text, backEnd = PASSES.get(until)[1][0]) {
  const program = programOf(text);
  const onDemand = directiveArgs(program, 'ondemand');
  return compile(program.rules, { dependencyKey, onDemand, until, backEnd });
}

const print = (rules) =>
  rules.map((rule) => printRule({ ...rule, label: undefined }, (text) => text).slice(0, -2));
const rulesAfter = (...args: Parameters<typeof after>) => {
  const { drafts, steps } = after(...args);
  return print([...drafts, ...steps]);
};
const reader = (body) => ({ head: [atom('yes')], body: programOf(`?- ${body} .`).goal });

test('assign-levels puts a rule above what it negates, and refuses a cycle', (t) => {
  const plan = after('assign-levels', 'b :- not a . c :- b . d :- not c . e :- d, not a .');
  t.deepEqual(
    plan.drafts.map(({ level }) => level),
    [1, undefined, 2, 2],
  );
  t.is(plan.levels, 2);
  t.throws(() => after('assign-levels', '[odd] a :- not b . b :- a .'), { message: /rule odd/ });
});

test('lower-negation projects the wildcards away, and records what was relied on', (t) => {
  t.deepEqual(rulesAfter('lower-negation', 'p(?x) :- q(?x), not r(?x, ?_) .'), [
    'p(?x) :- q(?x), not #present0.1(?x)',
    '#present0.1(?x) :- r(?x, ?_)',
    '#relied0.1(?x) :- q(?x), not #present0.1(?x)',
  ]);
});

test('lower-constraints gives each constraint a head', (t) => {
  t.deepEqual(rulesAfter('lower-constraints', 'false :- a . false :- b .'), [
    '#raised0 :- a',
    '#raised1 :- b',
  ]);
});

test('lower-exists goes through a trigger and a witness', (t) => {
  t.deepEqual(rulesAfter('lower-exists', 'exists ?y: r(?x, ?y) :- a(?x, ?z) .'), [
    '#satisfied0(?x) :- #trigger0(?x), r(?x, ?y)',
    'r(?x, ?y) :- #witness0(?x, ?y)',
    '#trigger0(?x) :- a(?x, ?z)',
  ]);
});

test('split-heads sets the facts apart, and each step keeps its origin', (t) => {
  const { facts, steps } = after('split-heads', 'a, b . c, d :- a .');
  t.deepEqual(
    [print(facts), print(steps)],
    [
      ['a', 'b'],
      ['c :- a', 'd :- a'],
    ],
  );
  t.deepEqual(print([steps[1].origin]), ['c, d :- a']);
});

const ON_DEMAND = '@ondemand big . [big] r(?a, ?b) :- $term(?a), $opaque(?b) . ';

test('inline-on-demand gives a variant for each subset of the atoms, also under not', (t) => {
  t.is(rulesAfter('inline-on-demand', `${ON_DEMAND} p :- r(?x, ?y), r(?y, ?z) .`).length, 4);
  t.deepEqual(rulesAfter('inline-on-demand', `${ON_DEMAND} p :- not r(?_, a) .`), [
    '#present@ondemand1.0 :- r(?_, "a")',
    '#present@ondemand1.0 :- $term(?_), $opaque("a")',
    'p :- not #present@ondemand1.0',
  ]);
  t.throws(() => after('inline-on-demand', '@ondemand r . [r] a :- b .'), { message: /built-ins/ });
});

test('copy-levels copies only what a negation both reads and changes', (t) => {
  t.deepEqual(rulesAfter('copy-levels', 'b :- not a .'), ['b :- not a']);
  const plan = after('copy-levels', '<x:s> : <x:B> :- not <x:s> : <x:A> .');
  t.deepEqual([...plan.inputNames], [['data', 'data@level0']]);
  t.deepEqual(
    plan.steps.map(({ head }) => head[0].predicate),
    ['data', 'data', '$refused'],
  );
});

test('shorten-bodies passes on only the variables still needed', (t) => {
  const chain = Array.from({ length: 30 }, (_, at) => `e(?x${at}, ?x${at + 1})`);
  const { steps } = after('shorten-bodies', `p(?x0) :- ${chain.join(', ')} .`);
  t.true(steps.every(({ head, body }) => body.length <= 4 && head[0].args.length <= 2));
  t.is(steps.flatMap(({ body }) => body).filter(({ predicate }) => predicate === 'e').length, 30);
});

const TRANSITIVE = 'e(?x, ?z) :- e(?x, ?y), e(?y, ?z) . ';

test('defer-equality needs symmetry too, and a reader pins its constants', (t) => {
  t.is(after('defer-equality', TRANSITIVE).equality, undefined);
  const plan = after('defer-equality', `${TRANSITIVE} e(?y, ?x) :- e(?x, ?y) .`);
  t.deepEqual(
    plan.procedures.map(({ kind }) => kind),
    ['spanningForest'],
  );
  t.deepEqual(print(demand(plan, reader('e(a, ?y)'))), ['#pinned("a")']);
  t.is(expansion(plan, 'e')[0].length, 2);
});

test('defer-transitivity stores no path that nothing demands', (t) => {
  const plan = after('defer-transitivity', TRANSITIVE);
  t.false(plan.steps.some(({ origin }) => origin !== undefined));
  t.deepEqual(demand(plan, reader('e(a, ?y)')), []);
  t.deepEqual(print(demand(plan, reader('e(a, b)'))), ['#from0("a")']);
  t.not(expansion(plan, 'e').length, 0);
  t.deepEqual(expansion(plan, 'other'), []);
});

test('skip-tautologies tests the one column in which head and premise differ', (t) => {
  t.deepEqual(rulesAfter('skip-tautologies', 't(?x, ?d) :- t(?x, ?c), s(?c, ?d) .'), [
    't(?x, ?d) :- t(?x, ?c), s(?c, ?d), $distinct(?d, ?c)',
  ]);
});

test('split-tautologies makes a copy for each of several columns', (t) => {
  const rule = 't(?a, ?b) :- t(?x, ?y), s(?x, ?a), s(?y, ?b)';
  t.deepEqual(rulesAfter('split-tautologies', `${rule} .`), [
    `${rule}, $distinct(?a, ?x)`,
    `${rule}, $distinct(?b, ?y)`,
  ]);
});

test('unfold-implicit stores nothing about every term, and lists it unless it is on demand', (t) => {
  const plan = after('unfold-implicit', 'r(?a) :- $term(?a) . p(?x) :- q(?x), r(?x) .');
  t.deepEqual(print(plan.steps), ['p(?x) :- q(?x), r(?x)', 'p(?x) :- q(?x), $term(?x)']);
  t.deepEqual(print(demand(plan, reader('r(a)'))), ['r("a") :- $term("a")']);
  t.deepEqual(expansion(plan, 'r').map(print), [['r(?a) :- $term(?a)']]);
  t.deepEqual(expansion(after('unfold-implicit', ON_DEMAND), 'r'), []);
});

test('join-builtins-first meets two built-ins about one term before the rest', (t) => {
  const text = 'false :- $region(?x, ?r), $opaque(?x), $inside(?r, ?d) .';
  t.deepEqual(rulesAfter('join-builtins-first', text), [
    '#first0(?r) :- $region(?x, ?r), $opaque(?x)',
    '#raised0 :- #first0(?r), $inside(?r, ?d)',
  ]);
});

test('every pass can be shown, and the plan is plain data', async (t) => {
  const reasoner = await reasonerOf(':a :p :b .', 'owl2rl', {
    rules: '?x : :A :- ?x[:p -> ?_], not ?x : :B .',
  });
  const theory = await reasoner.theory(await goalOf(':a rdfs:subClassOf :b .'));
  for (const name of PASSES.keys()) t.regex(showPass(theory, name), /^% Stratum 1$/m, name);
  t.regex(showPass(theory, 'plan'), /spanningForest[^]*on demand \(paths\)[^]*#pinned\(\S*a\)/);
  t.notRegex(showPass(theory, 'split-heads'), /#forest/);
  t.regex(t.throws(() => showPass(theory, 'nope')).diagnostics[0].hint, /assign-levels, lower/);
  t.notThrows(() => structuredClone(compile(theory.program.rules, { dependencyKey })));
});

test('lower-aggregates derives the groups and their matches, and reads the results', (t) => {
  t.deepEqual(rulesAfter('lower-aggregates', 'p(?g, ?n) :- q(?g), ?n = $sum{ ?x | r(?g, ?x) } .'), [
    '#groups0.0(?g) :- q(?g)',
    '#matches0.0(?g, ?x) :- #groups0.0(?g), r(?g, ?x)',
    'p(?g, ?n) :- q(?g), #results0.0(?g, ?n)',
  ]);
});
