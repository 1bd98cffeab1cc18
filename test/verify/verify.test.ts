// Proofs written by hand: each that is wrong stands beside a right one.
import test from 'ava';
import { Budget } from '../../src/engine/budget.js';
import { verifyProof } from '../../src/library/verify.js';
import { parseBody } from '../../src/parser/body.js';
import { expand, goalOf, PREFIXES, problemOf } from '../support/problems.js';

const term = (text) =>
  /^\w*:/.test(text) && !text.startsWith('_:')
    ? `<${expand(text)}>`
    : text === 'a'
      ? term('rdf:type')
      : /^\d+$/.test(text)
        ? typed(text, 'integer')
        : /^(true|false)$/.test(text)
          ? typed(text, 'boolean')
          : text;
const typed = (lexical, name) => `"${lexical}"^^${term(`xsd:${name}`)}`;
const KINDS = [
  'input',
  'same-value',
  'built-in',
  'comparison',
  'absence',
  'assumption',
  'generalization',
  'cases',
  'goal',
];

function statement(text) {
  const [, predicate, args] = /^(\S+)\((.*)\)$/.exec(text) ?? [];
  return predicate === undefined
    ? { triple: text.split(' ').map(term) }
    : { predicate, terms: args.split(' ').filter(Boolean).map(term) };
}

/** Each line is `rule premise... | statement`, and perhaps `| variable witness`. The proof ends in the goal of its last line. */
function proof(text) {
  const steps = text
    .trim()
    .split(/\s*[;\n]\s*/)
    .map((line, place) => {
      const [[rule, ...premises], stated, witness] = line
        .split(' | ')
        .map((part, at) => (at === 1 ? part : part.split(' ')));
      const kind = KINDS.includes(rule) ? rule : 'rule';
      return {
        step: place + 1,
        kind,
        rule,
        premises: premises.map(Number),
        ...statement(stated),
        not: kind === 'absence' || undefined,
        witnesses: witness && Object.fromEntries([witness]),
      };
    });
  const open = (list) => list?.map((text) => text.replace(/^_:/, '?_:'));
  const { triple, predicate, terms, step } = steps.at(-1);
  return predicate === 'false'
    ? steps
    : [
        ...steps,
        {
          step: step + 1,
          kind: 'goal',
          rule: 'goal',
          premises: [step],
          goal: [{ triple: open(triple), predicate, terms: open(terms) }],
        },
      ];
}

async function outcome(problem, json, goal?) {
  const { verdict, step } = await verifyProof(
    problem,
    typeof json === 'string' ? proof(json) : json,
    goal && (await goalOf(goal)),
    new Budget(),
  );
  return step === undefined ? verdict : `${verdict} ${step}`;
}

const outcomes = async (t, problem, expected) => {
  for (const [text, verdict] of Object.entries(expected))
    t.is(await outcome(problem, text), verdict, text);
};

test('a step is an instance of the rule that it names, over the input', async (t) => {
  await outcomes(t, await problemOf(':A rdfs:subClassOf :B . :x a :A . :y :p 1 .'), {
    'input | :A rdfs:subClassOf :B; input | :x a :A; rdfs9 1 2 | :x a :B': 'accepted',
    'input | :A rdfs:subClassOf :B; input | :x a :A; rdfs9 2 1 | :x a :B': 'rejected 3',
    'input | :A rdfs:subClassOf :B; input | :x a :A; rdfs2 1 2 | :x a :B': 'rejected 3',
    'input | :x a :B': 'rejected 1',
    'rdfs9 1 | :x a :B': 'rejected 1',
    'built-in | $plainLiteral(1); rdfs1 1 | 1 a rdfs:Literal': 'rejected 1',
    'built-in | :x a :B': 'rejected 1',
    'comparison | false()': 'rejected 1',
    'input | :y :p 1; same-value 1 | :y :p 01': 'rejected 2',
    'assumption | :x a :B': 'rejected 2',
  });
});

test('a proof shows the given goal and the verdict of its document', async (t) => {
  const problem = await problemOf(':x :p :y .');
  const steps = proof('input | :x :p :y');
  t.is(await outcome(problem, { verdict: 'entailed', proof: steps }, '_:s :p _:o .'), 'accepted');
  t.is(await outcome(problem, steps, '_:s :p _:s .'), 'rejected 2');
  t.is(await outcome(problem, steps, ':x :p :y . :y :p :x .'), 'rejected 2');
  t.is(await outcome(problem, steps.slice(0, 1)), 'rejected 1');
  t.is(await outcome(problem, { verdict: 'inconsistent', proof: steps }), 'rejected');
  t.is(await outcome(problem, { witness: { '_:s': term(':y') }, proof: steps }), 'rejected 2');
  for (const json of [null, 7, [], {}, { proof: null }])
    t.is(await outcome(problem, json), 'rejected');
  for (const step of [
    null,
    [],
    { ...steps[0], triple: [1, 2, 3] },
    { ...steps[0], triple: steps[0].triple.with(2, '"\\u"') },
  ])
    t.is(await outcome(problem, [step]), 'rejected 1');
});

test('a negation is checked against all that the rules derive', async (t) => {
  const rules =
    'n(1) . n(2) . n(3) . e(1, 2) . in(?y) :- e(?_, ?y) . [top] top(?x) :- n(?x), not in(?x) . [low] low(?x) :- n(?x), not top(?x) . exists ?z: e(3, ?z) .';
  await outcomes(t, await problemOf('', 'simple', { rules: rules.replace(/ exists.*/, '') }), {
    'rules.dl:1 | n(1); absence | in(1); top 1 2 | top(1)': 'accepted',
    'rules.dl:1 | n(2); absence | in(2); top 1 2 | top(2)': 'rejected 2',
    'rules.dl:1 | n(2); absence | in(1); top 1 2 | top(2)': 'rejected 3',
    'rules.dl:1 | n(2); absence | top(2); low 1 2 | low(2)': 'accepted',
    'rules.dl:1 | n(1); absence | top(1); low 1 2 | low(1)': 'rejected 2',
  });
  await outcomes(t, await problemOf('', 'simple', { rules }), {
    'absence | e(2 ?_); rules.dl:1 | n(1)': 'accepted',
    'absence | e(3 ?_); rules.dl:1 | n(1)': 'unchecked 1',
  });
});

test('an absence passes neither for an equality nor for a contradiction', async (t) => {
  await outcomes(t, await problemOf(':a :p :b .', 'simple-d'), {
    'input | :a :p :b; absence | $sameValue(:a :z); same-value 1 2 | :z :p :b': 'rejected 2',
    'absence | false(); cases 1 | :z :p :b': 'rejected 1',
  });
});

test('the stated goal may not bind a variable that the given one negates for every term', async (t) => {
  const problem = await problemOf(':a :p :b .', 'simple');
  const verdictOf = async (negated, absent, ...stated) => {
    const steps = proof(`input | :a :p :b; absence | ${absent}`).slice(0, 2);
    const goal = stated.map((text, place) => ({
      ...statement(text),
      not: place === stated.length - 1 || undefined,
    }));
    const last = {
      step: 3,
      kind: 'goal',
      rule: 'goal',
      goal,
      premises: goal.map(({ not }) => (not ? 2 : 1)),
    };
    return (
      await verifyProof(
        problem,
        [...steps, last],
        parseBody(`data(?x, :p, ?y), not data(${negated}, :p, ?_)`, 'goal', PREFIXES),
        new Budget(),
      )
    ).verdict;
  };
  t.is(await verdictOf('?y', ':b :p ?_', '?x :p ?y', '?y :p ?_#1'), 'accepted');
  t.is(await verdictOf('?x', ':a :p :a', '?x :p ?y', '?_#1 :p ?y', '?x :p ?_#1'), 'rejected');
  t.is(await verdictOf('?x', ':a :p :a', '?_ :p ?y', '?_ :p ?_'), 'rejected');
});

test('a witness is new, and serves one instance of its rule', async (t) => {
  const start = 'input | :a a :C; input | :b a :C; mother 1 | :a :m _:w | ?m _:w';
  await outcomes(
    t,
    await problemOf(':a a :C . :b a :C . _:k :p :q .', 'simple', {
      rules: '[mother] exists ?m: ?x[:m -> ?m], ?m : :W :- ?x : :C .',
    }),
    {
      [`${start}; mother 1 | _:w a :W | ?m _:w`]: 'accepted',
      [`${start}; mother 2 | :b :m _:w | ?m _:w`]: 'rejected 4',
      [`${start}; built-in 3 | $term(_:w)`]: 'accepted',
      [`${start}; built-in 1 | $term(_:w)`]: 'rejected 4',
      [`${start}; comparison | !=(_:w :a)`]: 'unchecked 4',
      'input | :a a :C; mother 1 | :a :m _:f0_k | ?m _:f0_k': 'rejected 2',
      'input | :a a :C; mother 1 | :a :m :b': 'rejected 2',
    },
  );
});

test('only fresh constants generalize, and only in an extensional regime', async (t) => {
  const data = ':p rdfs:domain :A . :x :p :y .';
  const [right, wrong] = ['_:u :p _:v', '_:u :p _:u'].map(
    (assumed) =>
      `input | :p rdfs:domain :A; assumption | ${assumed}; rdfs2 1 2 | _:u a :A; generalization 2 3 | :p`,
  );
  await outcomes(t, await problemOf(data, 'erdfs'), {
    [`${right} rdfs:domain :A`]: 'accepted',
    [`${right} rdfs:range :A`]: 'rejected 4',
    [`${wrong} rdfs:range :A`]: 'rejected 4',
    'input | :p rdfs:domain :A; input | :x :p :y; rdfs2 1 2 | :x a :A; generalization 2 3 | :p rdfs:domain :A':
      'rejected 4',
    'assumption | _:u :p _:v; assumption | _:u a :B; generalization 1 2 | :p rdfs:domain :B':
      'rejected 3',
  });
  t.is(await outcome(await problemOf(data), `${right} rdfs:domain :A`), 'rejected 4');
});

test('cases cover all that a term may denote', async (t) => {
  const branches = `input | :f a xsd:boolean
    input | :a :p true; assumption | $sameValue(:f true); same-value 2 3 | :a :p :f
    input | :a :p false; assumption | $sameValue(:f false); same-value 5 6 | :a :p :f`;
  const [data, datatypes] = [':f a xsd:boolean . :a :p true, false .', ['xsd:boolean']];
  await outcomes(t, await problemOf(data, 'simple-d', { datatypes }), {
    [`${branches}; cases 1 4 7 | :a :p :f`]: 'accepted',
    [`${branches}; cases 1 4 | :a :p :f`]: 'rejected 8',
    [`${branches}; cases 1 4 4 | :a :p :f`]: 'rejected 8',
    [`${branches}; cases 4 7 | :a :p :f`]: 'rejected 8',
    [`${branches}; same-value 2 6 | :a :p :f`]: 'rejected 8',
    [branches]: 'rejected 8',
  });
  t.is(
    await outcome(
      await problemOf(data, 'simple-dstar', { datatypes }),
      `${branches}; cases 1 4 7 | :a :p :f`,
    ),
    'rejected 3',
  );
});
