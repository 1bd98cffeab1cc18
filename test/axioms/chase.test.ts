import test from 'ava';
import fc from 'fast-check';
import { Budget } from '../../src/engine/budget.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { goalOf, linesOf, problemOf, reasonerOf } from '../support/problems.js';

const withRules = (rules: string, data = '') => reasonerOf(data, 'simple', { rules });
const verdictOf = async (reasoner, goal: string) =>
  (await reasoner.entails(await goalOf(goal))).verdict;
const closureOf = async (reasoner) =>
  linesOf((await reasoner.closure()).table, reasoner.problem.graph.dictionary);
const some = (kind: string, property: string, value: string) =>
  `${kind} rdfs:subClassOf [ owl:onProperty ${property}; owl:someValuesFrom ${value} ] .`;
const all = (kind: string, property: string, value: string) =>
  `${kind} rdfs:subClassOf [ owl:onProperty ${property}; owl:allValuesFrom ${value} ] .`;
const pdstarSv = (data: string) => reasonerOf(data, 'pdstar-sv', { datatypes: [] });

const MOTHER = 'exists ?m: ?x[:mother -> ?m], ?m : :Woman :- ?x : :Child .';
const ENDLESS = 'exists ?y: ?x[:p -> ?y], ?y : :N :- ?x : :N .';
const path = (length: number) => `:u ${':p [ '.repeat(length)}${']'.repeat(length)} .`;

test.serial('a witness is made only where the whole head does not hold', async (t) => {
  const lines = await closureOf(
    await withRules(MOTHER, ':a a :Child; :mother :m . :m a :Woman . :b a :Child; :mother :n .'),
  );
  t.deepEqual(
    lines
      .filter((line) => line.includes('_:'))
      .map((line) => line.replace(/http:[^>]*[/#]|_:\w+/g, '')),
    ['<b> <mother> ', ' <type> <Woman>'],
  );
});

test.serial('the head may hold by other rules', async (t) => {
  const lines = await closureOf(
    await withRules(`${MOTHER} ?m : :Woman :- ?_[:mother -> ?m] .`, ':a a :Child; :mother :m .'),
  );
  t.is(lines.length, 3);
});

test.serial('each variable gets its own witness, and a rule needs no body', async (t) => {
  const reasoner = await withRules('exists ?a, ?b: ?a[:p -> ?b] .');
  t.is(await verdictOf(reasoner, '_:a :p _:b .'), 'entailed');
  t.is(await verdictOf(reasoner, '_:a :p _:a .'), 'not-entailed');
});

test.serial(
  'an endless chase goes as deep as the goal, and one question does not change the next',
  async (t) => {
    const reasoner = await withRules(ENDLESS, ':u a :N .');
    t.like(await reasoner.entails(await goalOf(path(40))), {
      verdict: 'entailed',
      consistent: true,
    });
    t.is(await verdictOf(reasoner, '_:x :p :u .'), 'not-entailed');
    t.is(await verdictOf(reasoner, path(3)), 'entailed');
  },
);

test.serial(
  'a chase that doubles at each step is followed only where the goal leads',
  async (t) => {
    const reasoner = await withRules(
      `${ENDLESS} ${ENDLESS.replace(':p', ':q')}`,
      ':u a :N . :v a :N .',
    );
    const goal = await goalOf(`:u ${':p [ :q [ :q [ '.repeat(10)}${']'.repeat(30)} .`);
    t.is((await reasoner.entails(goal, new Budget({ maxFacts: 20_000 }))).verdict, 'entailed');
  },
);

test.serial('a cycle that only folding makes is not entailed', async (t) => {
  const reasoner = await withRules(ENDLESS, ':u a :N .');
  for (const goal of [
    '_:x :p _:x .',
    '_:x :p _:y . _:y :p _:z . _:z :p _:x .',
    '_:x :p _:y, _:z . _:y :p _:z .',
  ])
    t.is(await verdictOf(reasoner, goal), 'not-entailed', goal);
});

test.serial('a clash that only folding makes is no clash', async (t) => {
  const kinds = [':A', ':B', ':C', ':D', ':E'];
  const alternating = kinds
    .map(
      (kind, at) => `${some(kind, ':p', ':T')} ${all(kind, ':p', kinds[(at + 1) % kinds.length])}`,
    )
    .join(' ');
  const reasoner = await pdstarSv(`${alternating} :A owl:disjointWith :B, :C . :u a :A .`);
  t.is((await reasoner.check()).verdict, 'consistent');
  t.is(await verdictOf(reasoner, '_:x a :D, :E .'), 'not-entailed');
});

test.serial('a clash deep in the chase is found', async (t) => {
  const steps = Array.from({ length: 20 }, (_, at) => all(`:C${at}`, ':p', `:C${at + 1}`)).join(
    ' ',
  );
  const { verdict, clash } = await (
    await pdstarSv(`${some(':N', ':p', ':N')} ${steps} :C20 owl:disjointWith :N . :u a :N, :C0 .`)
  ).check();
  t.deepEqual([verdict, clash.rule.label], ['inconsistent', 'P-clash']);
});

test.serial('a witness is the same as the one value of a functional property', async (t) => {
  const reasoner = await pdstarSv(
    `${some(':A', ':p', ':B')} :p a owl:FunctionalProperty . :u a :A; :p :v .`,
  );
  t.is(await verdictOf(reasoner, ':v a :B .'), 'entailed');
});

test.serial('rules that have only infinite models are unknown, at a stated bound', async (t) => {
  const reasoner = await withRules(
    `[succ] ${ENDLESS} false :- ?_[:p -> :u] . false :- ?x[:p -> ?z], ?y[:p -> ?z], $distinct(?x, ?y) .`,
    ':u a :N .',
  );
  const { verdict, reason } = await reasoner.check();
  t.is(verdict, 'unknown');
  t.regex(reason, /rule succ .* depth 1024/);
});

test.serial('the closure of an endless chase says that it is incomplete', async (t) => {
  t.like(await (await withRules(`[succ] ${ENDLESS}`, ':u a :N .')).closure(), {
    consistent: true,
    incomplete: 'the chase of rule succ had not ended at its bound of depth 1024',
  });
});

test.serial('negation sees the witnesses, and a rule with `not` may make more', async (t) => {
  const rules = `${MOTHER} ?x : :Orphan :- ?x : :Person, not ?x[:mother -> ?_] .
    exists ?g: ?x[:guardian -> ?g] :- ?x : :Orphan, not ?x : :Adult . ?x : :Free :- ?x : :Person, not ?x[:guardian -> ?_] .`;
  const reasoner = await withRules(
    rules,
    ':a a :Person, :Child . :b a :Person . :c a :Person, :Adult .',
  );
  t.is(
    await verdictOf(reasoner, ':b a :Orphan; :guardian [] . :a a :Free . :c a :Orphan, :Free .'),
    'entailed',
  );
  for (const goal of [':a a :Orphan .', ':b a :Free .', ':c :guardian [] .'])
    t.is(await verdictOf(reasoner, goal), 'not-entailed', goal);
});

test.serial('negation over an endless chase is unknown', async (t) => {
  const reasoner = await withRules(
    `${ENDLESS} ?x : :Last :- ?x : :N, not ?x[:p -> ?_] .`,
    ':u a :N .',
  );
  const { verdict, reason } = await reasoner.entails(await goalOf('_:x a :Last .'));
  t.is(verdict, 'unknown');
  t.regex(reason, /negation needs a finished model/);
});

test.serial('a rule with exists fires for facts that stay implicit', async (t) => {
  for (const [regime, body, subject] of [
    ['simple', '$term(?x)', ':a'],
    ['rdfs', '?x : rdfs:Resource', ':a'],
    ['pdstar', '?x[owl:sameAs -> ?x]', ':a'],
    ['simple-dstar', '$datatype(?x), $datatype(?y)', 'xsd:int'],
  ]) {
    const reasoner = await reasonerOf(':a :p :b .', regime, {
      rules: `exists ?m: tag(?x, ?m) :- ${body} . ?x : :Tagged :- tag(?x, ?_) .`,
    });
    t.is(await verdictOf(reasoner, `${subject} a :Tagged .`), 'entailed', body);
  }
});

test.serial(
  'verdicts are the same whether or not the facts about every term are stored',
  async (t) => {
    const rules = [
      '?x : :A :- $term(?x) .',
      '?x[:p -> ?x] :- ?x : :A .',
      '?x : :B :- ?x[:p -> ?y] .',
      '?x[:q -> ?y] :- $plainLiteral(?x), $plainLiteral(?y) .',
      'exists ?m: ?x[:q -> ?m] :- ?x : :B .',
      'exists ?m: ?x[:p -> ?m] :- ?x : :C .',
      'exists ?m: ?m : :C, ?m[:r -> :a] :- :a : :A .',
      '?y : :D :- ?x[:q -> ?y], ?y : :A .',
      '?x[:p -> ?z] :- ?x[:p -> ?y], ?y[:p -> ?z] .',
      'false :- ?x : :C, ?x : :D, ?x[:r -> ?_] .',
    ];
    const goals = [
      ':a :q [] .',
      ':new :p :new .',
      '[] a :D .',
      '_:x :r :a; :p _:x; a :B .',
      ':b a :B .',
      '[] a :C; :p [ a :A ] .',
    ];
    let decided = 0;
    const property = fc.asyncProperty(
      fc.subarray(rules, { minLength: 3 }),
      fc.constantFrom(...goals),
      async (chosen, goal) => {
        const problem = await problemOf(':a :p :b . :b :r "text" .', 'simple', {
          rules: chosen.join('\n'),
        });
        const verdicts = [];
        for (const storeImplicit of [false, true]) {
          const reasoner = new Reasoner(problem, undefined, { storeImplicit });
          verdicts.push(
            (await reasoner.entails(await goalOf(goal), new Budget({ maxFacts: 3000 }))).verdict,
          );
        }
        if (verdicts.includes('unknown')) return true;
        decided++;
        return verdicts[0] === verdicts[1];
      },
    );
    await fc.assert(property, { seed: 2026, numRuns: Number(process.env.RUNS ?? 1) * 60 });
    t.true(decided > 30);
  },
);
