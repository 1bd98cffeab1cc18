import test from 'ava';
import fc from 'fast-check';
import { abbreviator } from '../../src/logic/prefixes.js';
import { parseBody } from '../../src/parser/body.js';
import { printRule } from '../../src/parser/print.js';
import { goalOf, linesOf, PREFIXES, reasonerOf } from '../support/problems.js';

const abbreviate = abbreviator([...PREFIXES].filter(([name]) => name !== 'ex'));
const entails = async (data, goal, regime = 'erdfs', options?) =>
  (await reasonerOf(data, regime, options)).entails(await goalOf(goal));

async function closureOf(reasoner) {
  const { table, incomplete } = await reasoner.closure();
  return {
    lines: linesOf(table, reasoner.problem.graph.dictionary).map((line) =>
      line.split(' ').map(abbreviate).join(' '),
    ),
    incomplete,
  };
}

test('schema triples become the rules of Definition 3', async (t) => {
  const reasoner = await reasonerOf(
    ':A rdfs:subClassOf :B . :p rdfs:subPropertyOf :q ; rdfs:domain :A ; rdfs:range :B .',
    'erdfs',
  );
  const rules = (await reasoner.theory()).program.rules
    .map((rule) => printRule(rule, abbreviate))
    .toArray();
  t.deepEqual(rules.slice(-4), [
    '[subClassOf] ?x : :B :- ?x : :A .',
    '[subPropertyOf] ?x[:q -> ?y] :- ?x[:p -> ?y] .',
    '[domain] ?x : :A :- ?x[:p -> ?y] .',
    '[range] ?y : :B :- ?x[:p -> ?y] .',
  ]);
  t.false(rules.some((rule) => rule.includes('rdfs:subClassOf')));
});

for (const [data, goal, named] of [
  [':p rdfs:range rdfs:Class . :x a :A . :y a :B .', ':x a :B .', ':p rdfs:range rdfs:Class'],
  [
    ':isA rdfs:subPropertyOf rdf:type . :x a :A . :y a :B .',
    ':x a :B .',
    'non-standard use of rdf:type',
  ],

  [':x a :A .', ':New rdfs:subClassOf :New .', 'New as a class'],
  [':x a :A .', ':y a _:c . _:c :p :x .', 'blank node'],
  [':x a :A .', ':x a rdfs:Class .', 'mentions rdfs:Class'],
]) {
  test(`outside Theorem 2, ${goal} from ${data} is unknown`, async (t) => {
    const { verdict, reason } = await entails(data, goal);
    t.is(verdict, 'unknown');
    t.true(reason.replaceAll('ex:', ':').includes(named), reason);
  });
}

for (const [data, goal] of [
  [':x a :A .', ':x a :New .'],
  [':x a :A .', ':A rdfs:subClassOf :New . :x :new :x .'],
  [
    ':A rdfs:subClassOf rdfs:Resource . :p rdfs:range rdfs:Resource . :x a :A . :y a :B .',
    ':x a :B .',
  ],
]) {
  test(`${goal} does not follow from ${data}, whatever is declared`, async (t) => {
    t.is((await entails(data, goal)).verdict, 'not-entailed');
  });
}

test('outside Theorem 2, a sound proof still counts', async (t) => {
  const data =
    ':p rdfs:subPropertyOf :q . :q rdfs:domain :A . :A rdfs:label "a" . :r rdfs:range rdfs:Class .';
  t.is((await entails(data, ':p rdfs:domain :A .')).verdict, 'entailed');
  t.is((await entails(data, ':p rdfs:domain _:c . _:c rdfs:label "a" .')).verdict, 'entailed');
  t.is((await entails(data, ':unused rdfs:range rdfs:Resource .')).verdict, 'entailed');
});

test('data outside standard use is consistent only where nothing can clash', async (t) => {
  const data = 'rdf:type rdfs:domain :A .';
  t.is((await (await reasonerOf(data, 'erdfs')).check()).verdict, 'consistent');
  t.is(
    (await (await reasonerOf(`${data} :x :p "<"^^rdf:XMLLiteral .`, 'erdfs')).check()).verdict,
    'unknown',
  );
  t.regex((await closureOf(await reasonerOf(data, 'erdfs'))).incomplete, /non-standard use/);
});

test("a user's rule takes part in a schema proof, unless it can tell fresh constants apart", async (t) => {
  const verdictWith = async (rules) =>
    (await entails(':x :p :y . :y a :B .', ':p rdfs:domain :B .', 'erdfs', { rules })).verdict;
  t.is(await verdictWith('?x : :B :- ?x[:p -> ?y] .'), 'entailed');
  t.is(await verdictWith('?y : :B :- ?x[:p -> ?y] .'), 'not-entailed');
  t.is(await verdictWith('?x : :B :- ?x[:p -> ?y], ?x != ?y .'), 'unknown');
  t.is(await verdictWith('?x : :B :- ?x[:p -> ?y], not ?x : :C .'), 'unknown');
  t.is(await verdictWith('?x : :B :- ?x[:p -> ?y], $opaque(?y) .'), 'unknown');
});

test("a user's rule that reads the schema is run", async (t) => {
  const rules = 'false :- ?a[rdfs:subClassOf -> ?b], ?b[rdfs:subClassOf -> ?a], ?a != ?b .';
  t.is(
    (
      await (
        await reasonerOf(':A rdfs:subClassOf :B . :B rdfs:subClassOf :A .', 'erdfs', { rules })
      ).check()
    ).verdict,
    'inconsistent',
  );
});

test('under D, a closure and a query have the inclusions of an empty class and of a finite one', async (t) => {
  const data =
    ':Empty rdfs:subClassOf xsd:integer, xsd:string . :Flag rdfs:subClassOf xsd:boolean . :x :p true, false . :p rdfs:range :B .';
  const reasoner = await reasonerOf(data, 'erdfs-d', {
    datatypes: ['xsd:integer', 'xsd:string', 'xsd:boolean'],
  });
  const { lines } = await closureOf(reasoner);
  t.deepEqual(
    lines.filter((line) => line.endsWith('subClassOf :B')).map((line) => line.split(' ')[0]),
    [':B', ':Empty', ':Flag', 'xsd:boolean'],
  );
  t.is(
    (await reasoner.answers(parseBody(':Empty[rdfs:subClassOf -> :Flag]', 'query', PREFIXES), []))
      .table.size,
    1,
  );
  t.is((await reasoner.entails(await goalOf(':Flag rdfs:subClassOf :B .'))).verdict, 'entailed');
});

test('under D, a closure has the inclusions that hold by cases, of properties and through a name for a value', async (t) => {
  const linesFor = async (data, ...datatypes) =>
    (await closureOf(await reasonerOf(data, 'erdfs-d', { datatypes }))).lines;
  const pairs =
    ':p rdfs:domain xsd:boolean ; rdfs:range xsd:boolean . true :q true, false ; :r true, false . false :q true, false ; :r true .';
  t.deepEqual(
    (await linesFor(pairs, 'xsd:boolean')).filter((line) =>
      line.startsWith(':p rdfs:subPropertyOf'),
    ),
    [':p rdfs:subPropertyOf :p', ':p rdfs:subPropertyOf :q'],
  );
  const signs = ['xsd:nonNegativeInteger', 'xsd:nonPositiveInteger'];
  t.true(
    (
      await linesFor(
        `:zero a ${signs.join(', ')}, :B . :A rdfs:subClassOf ${signs.join(', ')} .`,
        ...signs,
      )
    ).includes(':A rdfs:subClassOf :B'),
  );
});

test('a list of datatypes is refused with the extensional regimes that take one', async (t) => {
  await t.throwsAsync(entails('', ':x :p 1 .', 'erdfs', { datatypes: ['xsd:integer'] }), {
    message: /use erdfs-d or erdfs-dstar/,
  });
});

test('in standard use, the direct embedding, the closure and ρdf+ agree', async (t) => {
  const [classes, properties, things] = [
    [':A', ':B', ':C'],
    [':p', ':q', ':r'],
    [':x', ':y'],
  ];
  const all = (subjects, property, objects) =>
    subjects.flatMap((subject) => objects.map((object) => `${subject} ${property} ${object}`));
  const triples = [
    ...all(classes, 'rdfs:subClassOf', classes),
    ...all(properties, 'rdfs:subPropertyOf', properties),
    ...['rdfs:domain', 'rdfs:range'].flatMap((property) => all(properties, property, classes)),
    ...all(things, 'rdf:type', classes),
    ...properties.map((property) => `:x ${property} :y`),
  ];
  const declared = [
    ...all(classes, 'rdf:type', ['rdfs:Class']),
    ...all(properties, 'rdf:type', ['rdf:Property']),
  ];
  const reflexive = triples.filter((triple) => /^(\S+) \S+ \1$/.test(triple));
  const goals = await Promise.all(triples.map((triple) => goalOf(`${triple} .`)));
  const property = fc.asyncProperty(
    fc.subarray(triples, { minLength: 4, maxLength: 9 }),
    async (chosen) => {
      const data = [...chosen, ...declared, ''].join(' .\n');
      const reasoner = await reasonerOf(data, 'erdfs');
      const expected = new Set([
        ...(await closureOf(await reasonerOf(data, 'rhodf-plus'))).lines,
        ...reflexive,
      ]);
      const { lines } = await closureOf(reasoner);
      t.deepEqual(
        triples.filter((triple) => lines.includes(triple)),
        triples.filter((triple) => expected.has(triple)),
      );
      t.deepEqual(
        lines.filter((line) => !line.startsWith(':') || /_:|subClassOf rdfs:Resource/.test(line)),
        [],
      );
      for (const [at, triple] of triples.entries())
        t.is(
          (await reasoner.entails(goals[at])).verdict,
          expected.has(triple) ? 'entailed' : 'not-entailed',
          triple,
        );
    },
  );
  await fc.assert(property, { seed: 2026, numRuns: 15 });
});

test('a schema too large to translate gets the same verdicts', async (t) => {
  const classes = Array.from(
    { length: 20_001 },
    (_, serial) => `:C${serial + 1} rdfs:subClassOf :C${serial >> 3} .`,
  );
  const reasoner = await reasonerOf(`${classes.join('\n')} :p rdfs:range :C20001 .`, 'erdfs');
  t.is((await reasoner.entails(await goalOf(':p rdfs:range :C0 .'))).verdict, 'entailed');
  t.is((await reasoner.entails(await goalOf(':p rdfs:range :C1 .'))).verdict, 'not-entailed');
});

test('facts of a rule file have the closure that they would have as data', async (t) => {
  const asData = await closureOf(
    await reasonerOf('owl:Thing rdfs:subClassOf :A . :A rdfs:subClassOf :B .', 'erdfs'),
  );
  const asRules = await closureOf(
    await reasonerOf('', 'erdfs', {
      rules: 'owl:Thing[rdfs:subClassOf -> :A] . :A[rdfs:subClassOf -> :B] .',
    }),
  );
  t.true(asData.lines.includes('owl:Thing rdfs:subClassOf :B'));
  t.deepEqual(asRules, asData);
});
