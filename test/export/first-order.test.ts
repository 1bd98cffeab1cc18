// Extensional RDFS in each target, the user's first-order axioms, and OWL.
import test from 'ava';
import fc from 'fast-check';
import { InputError } from '../../src/logic/errors.js';
import { goalOf, problemOf } from '../support/problems.js';
import {
  affordable,
  closureOf,
  eprover,
  exported,
  runAll,
  SEED,
  textOf,
  THOROUGH,
  verdictOf,
} from './engines.js';
import { on } from './on-engine.js';

const pick = (words: string) => fc.constantFrom(...words.split(' '));
const triple = (...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((terms) => `${terms.join(' ')} .`);

function standardTriples(classes: string, properties: string, members: string) {
  const [type, property, member] = [classes, properties, members].map(pick);
  return fc.oneof(
    triple(type, pick('rdfs:subClassOf'), type),
    triple(property, pick('rdfs:subPropertyOf'), property),
    triple(property, pick('rdfs:domain rdfs:range'), type),
    triple(member, pick('a'), type),
    triple(member, property, member),
  );
}

// Every class and property of a goal is in the data, as Theorem 2 asks.
const DECLARED =
  ':A a rdfs:Class . :B a rdfs:Class . :C a rdfs:Class . :p a rdf:Property . :q a rdf:Property .';
const DATA = fc.array(
  fc.oneof(
    {
      weight: 12,
      arbitrary: standardTriples(
        ':A :B :C :A :B _:K rdfs:Literal',
        ':p :q :p :q rdfs:label rdf:_2',
        ':a :b :A _:n "s"',
      ),
    },
    {
      weight: 1,
      arbitrary: pick(
        ':C|a|rdfs:Datatype|. :q|a|rdfs:ContainerMembershipProperty|. :a|:p|"<"^^rdf:XMLLiteral|.',
      ).map((text) => text.replaceAll('|', ' ')),
    },
  ),
  { minLength: 6, maxLength: 14, size: 'max' },
);
const GOAL = fc.array(standardTriples(':A :B :C rdfs:Literal', ':p :q rdfs:member', ':a _:x _:y'), {
  minLength: 1,
  maxLength: 2,
});

async function randomQuestions(count: number) {
  const questions = [];
  for (const [data, goal, regime] of fc.sample(
    fc.tuple(DATA, GOAL, pick('erdfs erdfs erdfs-dstar')),
    {
      seed: SEED,
      numRuns: count,
    },
  )) {
    const datatypes = regime === 'erdfs' ? undefined : ['xsd:string'];
    const question = {
      problem: await problemOf([DECLARED, ...data].join('\n'), regime, { datatypes }),
      goal: await goalOf(goal.join('\n')),
    };
    questions.push({
      ...question,
      verdict: await verdictOf(question.problem, question.goal),
      text: [...data, 'goal:', ...goal].join('\n'),
    });
  }
  return questions;
}

for (const target of affordable(['tptp', 'clingo', 'souffle', 'flora2'])) {
  const count = { tptp: 20, clingo: 10, souffle: 2, flora2: 1 }[target] * (THOROUGH ? 10 : 1);
  on(target)(`${target} agrees with erdfs on random graphs in standard use`, async (t) => {
    t.timeout(1_800_000);
    const questions = await randomQuestions(count);
    const exports = [];
    for (const { problem, goal } of questions) exports.push(await exported(target, problem, goal));
    for (const [at, { verdict }] of (await runAll(target, exports)).entries())
      t.is(verdict, questions[at].verdict, questions[at].text);
    if (count >= 20)
      t.deepEqual(
        new Set(questions.map(({ verdict }) => verdict)),
        new Set(['entailed', 'not-entailed']),
      );
  });
}

on('clingo')('clingo lists the erdfs closure of random graphs in standard use', async (t) => {
  for (const { problem, text } of await randomQuestions(THOROUGH ? 100 : 3)) {
    const [{ closure }] = await runAll('clingo', [await exported('clingo', problem)]);
    t.deepEqual(closure, await closureOf(problem), text);
  }
});

test('a schema triple that holds only by cases is refused', async (t) => {
  const problem = await problemOf(
    'true a :C . false a :C . :A rdfs:subClassOf xsd:boolean .',
    'erdfs-d',
    {
      datatypes: ['xsd:boolean'],
    },
  );
  await t.throwsAsync(exported('tptp', problem, await goalOf(':A rdfs:subClassOf :C .')), {
    instanceOf: InputError,
    message: /may not be enough here: .* cases/,
  });
});

on('tptp')('the full axioms prove what the direct embedding does, and no more', async (t) => {
  t.timeout(1_800_000);
  let proved = 0;
  for (const { problem, goal, verdict, text } of await randomQuestions(THOROUGH ? 60 : 20)) {
    if (verdict !== 'entailed' && !THOROUGH) continue;
    // This adds nothing, but takes the goal outside Theorem 2.
    const program = await exported('tptp', problem, [
      ...goal,
      ...(await goalOf(':a a rdfs:Resource .')),
    ]);
    t.regex(textOf(program), /extensional_subclass/);
    const outcome = eprover(program, 1).verdict;
    if (outcome !== 'unknown') t.is(outcome, verdict, text);
    if (outcome === 'entailed' && ++proved === 3 && !THOROUGH) break;
  }
  t.true(proved >= 3);
});

on('tptp')('the full axioms decide what erdfs leaves unknown', async (t) => {
  for (const [data, goal] of [
    ['', ':anything a rdf:Property .'],
    ['rdfs:Resource rdfs:subClassOf :A .', ':p rdfs:range :A .'],
  ]) {
    t.is(
      eprover(await exported('tptp', await problemOf(data, 'erdfs'), await goalOf(goal))).verdict,
      'entailed',
      goal,
    );
  }
});

test('within Theorem 2, classes and properties are predicates', async (t) => {
  const text = textOf(
    await exported(
      'tptp',
      await problemOf(':a :p :b . :p rdfs:domain :A .', 'erdfs'),
      await goalOf(':p rdfs:range :A .'),
    ),
  ).replace(/\s+/g, ' ');
  t.true(
    text.includes("'<http://example.org/p>/2'('<http://example.org/a>', '<http://example.org/b>')"),
  );
  t.true(
    text.includes("! [X, Y] : ('<http://example.org/p>/2'(X, Y) => '<http://example.org/A>/1'(X))"),
  );
  t.true(
    text.includes(
      "conjecture, ! [U, V] : ('<http://example.org/p>/2'(U, V) => '<http://example.org/A>/1'(V))",
    ),
  );
  t.notRegex(text, /data\(/);
});

test('a rule that could mix the fresh constants of two schema triples is refused', async (t) => {
  const problem = await problemOf(':A a rdfs:Class . :s :p "s" .', 'erdfs', {
    rules: '[any] ?l : :B :- $plainLiteral(?l), ?_ : :A .',
  });
  await t.throwsAsync(
    exported('clingo', problem, await goalOf(':A rdfs:subClassOf :A . "s" a :B .')),
    {
      instanceOf: InputError,
      message: /rule any/,
    },
  );
});

async function withAxioms(
  data: string,
  regime: string,
  text: string,
  goal?: string,
  rules?: string,
) {
  const program = await exported(
    'tptp',
    await problemOf(data, regime, { rules }),
    goal && (await goalOf(goal)),
    {
      axioms: { name: 'mine.p', text },
    },
  );
  return { ...program, hasGoal: goal !== undefined || text.includes('conjecture') };
}

const PEOPLE =
  ':kim a :Student . :Student rdfs:subClassOf :Person . :Man rdfs:subClassOf :Named . :Woman rdfs:subClassOf :Named .';
const EITHER =
  "% Either will do.\nfof(either, axiom, ![X]: (':Person'(X) => ('ex:Man'(X) | '<http://example.org/Woman>'(X)))).";
const ONE_NAME = "fof(one, axiom, ![X, Y, Z]: ((':name'(X, Y) & ':name'(X, Z)) => Y = Z)).";

for (const regime of ['rdfs', 'erdfs']) {
  on('tptp')(`${regime} takes the user's first-order axioms`, async (t) => {
    const verdict = async (data: string, text: string, goal?: string, rules?: string) =>
      eprover(await withAxioms(data, regime, text, goal, rules)).verdict;
    t.is(await verdict(PEOPLE, EITHER, ':kim a :Named .'), 'entailed');
    // With the axioms of RDFS and a disjunction, E searches on without end.
    if (regime === 'erdfs') t.is(await verdict(PEOPLE, EITHER, ':kim a :Man .'), 'not-entailed');
    t.is(
      await verdict(PEOPLE, `${EITHER}\nfof(q, conjecture, ![X]: (':Student'(X) => ':Named'(X))).`),
      'entailed',
    );
    t.is(
      await verdict(
        PEOPLE,
        `fof(a, axiom, ![X]: (adult(X) => ~ ':Person'(X))).`,
        undefined,
        'adult(:kim) .',
      ),
      'inconsistent',
    );
    t.is(await verdict(':kim :name "Kim", "K" .', ONE_NAME), 'inconsistent');
    t.is(await verdict(':kim :name :a, :b . :a a :A .', ONE_NAME, ':b a :A .'), 'entailed');
    t.is(
      await verdict('', `fof(a, axiom, ':name'(':kim', '"Kim"@EN')).`, '"Kim"@en a rdfs:Literal .'),
      'entailed',
    );
    t.is(
      await verdict(
        ':a a :A . :b a :B .',
        "fof(a, axiom, 'rdfs:subClassOf'(':A', ':B')).",
        ':a a :B .',
      ),
      'entailed',
    );
  });
}

test('faults in the axioms are named by line', async (t) => {
  for (const [text, message] of [
    ["\nfof(a, axiom, ':p'(a, b, c)).", /^mine\.p:2: ':p' must be a class/],
    ["fof(a, axiom, q(':p'(a))).", /^mine\.p:1: ':p' must be a class/],
    ['fof(a, axiom, p(a).', /not closed/],
    ["include('other.p').", /unexpected include/],
    ['\n\nfof(q, conjecture, p).', /^mine\.p:3: there is a goal already/],
  ] as const) {
    await t.throwsAsync(withAxioms('', 'rdfs', text, ':a :p :b .'), {
      instanceOf: InputError,
      message,
    });
  }
  await t.throwsAsync(withAxioms('', 'rdfs-d', ONE_NAME), { message: /Horn rules/ });
  await t.throwsAsync(
    exported('clingo', await problemOf(''), undefined, { axioms: { name: 'mine.p', text: '' } }),
    {
      message: /cannot express first-order axioms/,
    },
  );
});

const owl = async (...args: Parameters<typeof problemOf>) =>
  textOf(await exported('owl', await problemOf(...args))).split('\n');

test('owl has the knowledge base of Proposition 7', async (t) => {
  const schema =
    ':A rdfs:subClassOf :B . :p rdfs:subPropertyOf :q; rdfs:domain :A; rdfs:range _:K . :D a rdfs:Datatype . :m a rdfs:ContainerMembershipProperty .';
  const lines = await owl(
    `${schema} :a a :A; :p :A; rdfs:label "x y"; :q "<"^^rdf:XMLLiteral; rdf:_2 :b .`,
    'erdfs',
  );
  for (const line of [
    'SubClassOf(:A :B)',
    'SubObjectPropertyOf(:p :q)',
    'ObjectPropertyDomain(:p :A)',
    'ObjectPropertyRange(:p <urn:psilog:blank:f0_K>)',
    'SubClassOf(:D as-rdfs:Literal)',
    'SubObjectPropertyOf(:m as-rdfs:member)',
    'SubObjectPropertyOf(as-rdf:_2 as-rdfs:member)',
    'ObjectPropertyRange(as-rdfs:label as-rdfs:Literal)',
    'ClassAssertion(:A :a)',
    'ObjectPropertyAssertion(:p :a :A)',
    'ClassAssertion(as-rdfs:Literal <urn:psilog:term:%22x%20y%22>)',
    'DisjointClasses(as-rdfs:Literal <urn:psilog:not:as-rdfs%3ALiteral>)',
    'Declaration(Class(:A))',
    'Declaration(NamedIndividual(:A))',
  ]) {
    t.true(lines.includes(line), line);
  }
  t.false(lines.some((line) => line.includes('subClassOf ')));
});

test('owl takes the rules that are DL-Lite, and refuses the others', async (t) => {
  for (const [rules, line] of [
    ['?y[:q -> ?x] :- ?x[:p -> ?y] .', 'SubObjectPropertyOf(ObjectInverseOf(:p) :q)'],
    ['?x : :A, ?y : :B :- ?x[:p -> ?y] .', 'ObjectPropertyRange(:p :B)'],
    [
      'exists ?y: ?y : :B, ?y[:p -> ?x] :- ?x : :A .',
      'SubClassOf(:A ObjectSomeValuesFrom(ObjectInverseOf(:p) :B))',
    ],
    [
      'false :- ?x : :A, ?_[:p -> ?x] .',
      'DisjointClasses(:A ObjectSomeValuesFrom(ObjectInverseOf(:p) owl:Thing))',
    ],
    ['false :- ?x[:p -> ?y], ?y[:q -> ?x] .', 'DisjointObjectProperties(:p ObjectInverseOf(:q))'],
    ['false :- ?x : :A .', 'SubClassOf(:A owl:Nothing)'],
    ['tall(?x) :- ?x : :A .', 'SubClassOf(:A <urn:psilog:predicate:tall>)'],
  ]) {
    t.true((await owl('', 'erdfs', { rules })).includes(line), line);
  }
  for (const rule of [
    '?x[:p -> ?z] :- ?x[:p -> ?y], ?y[:p -> ?z]',
    '?x : :A :- ?x[:p -> ?x]',
    '?x : :A :- ?x[:p -> :b]',
    '?x[:p -> ?x] :- ?x : :A',
    'false :- ?x : :A, ?y : :B',
    'false :- ?x[:p -> ?y], ?y : :A, ?x : :B',
    '?x : :A :- ?x : :B, not ?x : :C',
    '?x[:p -> :b] :- $term(?x)',
  ]) {
    await t.throwsAsync(
      owl('', 'erdfs', { rules: `[mine] ${rule} .` }),
      { message: /rule mine cannot be exported/ },
      rule,
    );
  }
  await t.throwsAsync(owl('', 'rdfs'), { message: /rule rdf1 cannot be exported/ });
  await t.throwsAsync(owl(':p rdfs:subPropertyOf rdf:type .', 'erdfs'), {
    message: /non-standard use of rdf:type/,
  });
  await t.throwsAsync(owl('', 'erdfs-d'), { message: /@datatypes spaces/ });
  await t.throwsAsync(exported('owl', await problemOf('', 'erdfs'), []), {
    message: /cannot express a goal/,
  });
});
