import test from 'ava';
import fc from 'fast-check';
import { loadProgram } from '../../src/embedding/regimes.js';
import { abbreviator } from '../../src/logic/prefixes.js';
import { Budget } from '../../src/engine/budget.js';
import { withinCase } from '../../src/reasoner/cases/cases.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import {
  expand,
  goalOf,
  graphOf,
  linesOf,
  PREFIXES,
  problemOf,
  reasonerOf,
  rulesOf,
} from '../support/problems.js';

const short = abbreviator(PREFIXES);
const range = (count) => Array.from({ length: count }, (_, at) => at);
const [TRUE, FALSE] = ['"true"^^xsd:boolean', '"false"^^xsd:boolean'];
const LOOP = '_:x :e _:x .';
const cycle = (length, type = 'xsd:boolean') =>
  range(length)
    .map((at) => `:v${at} a ${type} ; :e :v${(at + 1) % length} .`)
    .join('\n');
const bodyOf = (text) => loadProgram([rulesOf(`?- ${text} .`)]).goal;
const decide = async (data, goal, options = {}, regime = 'rdfs-d') => {
  const reasoner = await reasonerOf(data, regime, options);
  return goal === undefined ? reasoner.check() : reasoner.entails(await goalOf(goal));
};
const shortLines = ({ table }, { problem }) =>
  linesOf(table, { text: (id) => short(problem.graph.dictionary.text(id)) });

// The oracle. Each term is itself or one of a few values, among them an unnamed one of each region for each term that may need it.
const TERMS = [':a', ':b', ':c'];
const NUMBERS = {
  'xsd:byte': (n) => Math.abs(n) < 128,
  'xsd:nonNegativeInteger': (n) => n >= 0,
  'xsd:nonPositiveInteger': (n) => n <= 0,
};
const WORLDS = {
  booleans: {
    datatypes: ['xsd:boolean'],
    named: [TRUE, FALSE],
    values: new Map([
      [TRUE, ['xsd:boolean']],
      [FALSE, ['xsd:boolean']],
    ]),
  },
  bytes: {
    datatypes: Object.keys(NUMBERS),
    named: ['"0"^^xsd:byte', '"1"^^xsd:byte'],
    values: new Map(
      [0, 1, 2, 3, 4, -1, -2, -3, 200, 201, 202, -200, -201, -202].map((n) => [
        `"${n}"^^xsd:byte`,
        Object.keys(NUMBERS).filter((name) => NUMBERS[name](n)),
      ]),
    ),
  },
};

function modelOf(triples, { datatypes, values }) {
  const facts = new Map();
  const add = (...triple) => facts.set(triple.join(' '), triple);
  for (const triple of triples) add(...triple);
  for (const [value, types] of values) for (const type of types) add(value, 'rdf:type', type);
  for (let size = 0; size < (size = facts.size);) {
    for (const [subject, property, object] of [...facts.values()].filter(([, name]) =>
      name.startsWith('rdfs:'),
    )) {
      for (const [s, p, o] of facts.values()) {
        if (property === 'rdfs:subClassOf' && p === 'rdf:type' && o === subject) add(s, p, object);
        if (property === 'rdfs:range' && p === subject) add(o, 'rdf:type', object);
      }
    }
  }
  return [...facts.values()].some(
    ([s, p, o]) => p === 'rdf:type' && datatypes.includes(o) && !values.get(s)?.includes(o),
  )
    ? undefined
    : facts;
}

function modelsOf(triples, world) {
  const meanings = TERMS.reduce(
    (partial, term) =>
      partial.flatMap((meaning) =>
        [term, ...world.values.keys()].map((value) => ({ ...meaning, [term]: value })),
      ),
    [{}],
  );
  return meanings.flatMap((meaning) => {
    const read = (triple) => triple.map((term) => meaning[term] ?? term);
    const facts = modelOf(triples.map(read), world);
    return facts === undefined ? [] : [{ meaning, read, facts }];
  });
}

function matches([first, ...rest], facts, bound = {}) {
  if (first === undefined) return true;
  return [...facts.values()].some((fact) => {
    const wider = { ...bound };
    return (
      first.every(
        (term, at) => (term.startsWith('_:') ? (wider[term] ??= fact[at]) : term) === fact[at],
      ) && matches(rest, facts, wider)
    );
  });
}

function problems({ datatypes, named }) {
  const pick = (...options) => fc.constantFrom(...options.flat());
  const type = pick('rdf:type');
  const statement = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(pick(TERMS, named), pick(':p'), pick(TERMS, named)) },
    { weight: 1, arbitrary: fc.tuple(pick(TERMS, named), pick(TERMS), pick(TERMS, named)) },
    { weight: 2, arbitrary: fc.tuple(pick(TERMS, named), type, pick(':C', ':C', ':C', TERMS)) },
    { weight: 1, arbitrary: fc.tuple(pick(TERMS, datatypes), pick('rdfs:subClassOf'), pick(':C')) },
    {
      weight: 1,
      arbitrary: fc.tuple(
        pick(TERMS),
        pick('rdfs:subClassOf', 'rdfs:range'),
        pick(':C', datatypes),
      ),
    },
  );
  const typing = fc.array(fc.tuple(pick(TERMS), type, pick(datatypes)), {
    minLength: 2,
    maxLength: 6,
    size: 'max',
  });
  const node = pick('_:x', '_:x', '_:y', TERMS, named);
  const goal = fc.array(
    fc.oneof(fc.tuple(node, pick(':p'), node), fc.tuple(node, type, pick(':C'))),
    {
      minLength: 1,
      maxLength: 2,
    },
  );
  return fc.tuple(
    typing,
    fc.array(statement, { minLength: 6, maxLength: 11, size: 'max' }),
    fc.array(goal, { minLength: 40, maxLength: 40 }),
  );
}

for (const [name, numRuns] of [
  ['booleans', 10],
  ['bytes', 10],
] as const) {
  test.serial(
    `verdicts, cases, countermodels and answers agree with enumeration on ${name}`,
    async (t) => {
      const world = WORLDS[name];
      const textOf = (triples) => triples.map((triple) => `${triple.join(' ')} .`).join('\n');
      let byCases = 0;
      const agrees = async ([typing, statements, goals]) => {
        const triples = [
          ...world.named.map((literal) => [':n', ':names', literal]),
          ...TERMS.map((term) => [':n', ':knows', term]),
          ...typing,
          ...statements,
        ];
        const models = modelsOf(triples, world);
        const reasoner = await reasonerOf(textOf(triples), 'rdfs-d', {
          datatypes: world.datatypes,
        });
        t.is((await reasoner.check()).consistent, models.length > 0);
        // Few goals follow by cases, so those are picked from many.
        const follows = (goal) => models.every(({ read, facts }) => matches(goal.map(read), facts));
        const derived = modelOf(triples, { ...world, datatypes: [] });
        for (const goal of [
          ...goals.slice(0, 3),
          ...goals.filter((other) => !matches(other, derived) && follows(other)).slice(0, 2),
        ]) {
          const { verdict, consistent, cases } = await reasoner.entails(await goalOf(textOf(goal)));
          t.is(
            verdict,
            follows(goal) ? 'entailed' : 'not-entailed',
            textOf([...triples, ['=>'], ...goal]),
          );
          t.is(consistent, models.length > 0);
          if (cases === undefined) continue;
          byCases++;
          const holds = (meaning, { term, value, datatypes }) =>
            value === undefined
              ? `${datatypes.map(short).sort()}` ===
                `${world.values.get(meaning[short(term)])?.toSorted() ?? ''}`
              : short(value).split('^^')[0] === meaning[short(term)].split('^^')[0];
          t.true(
            models.every(({ meaning }) =>
              cases.some((supposed) =>
                supposed.every((supposition) => holds(meaning, supposition)),
              ),
            ),
          );
        }
        const listing = await reasoner.answers(bodyOf('?s[:p -> ?o]'), ['s', 'o']);
        const names = [...TERMS, ...world.named];
        const certain = names.flatMap((s) =>
          names
            .filter((o) =>
              models.every(({ read, facts }) => facts.has(read([s, ':p', o]).join(' '))),
            )
            .map((o) => `${s} ${o}`),
        );
        t.deepEqual([listing.consistent, listing.incomplete], [models.length > 0, undefined]);
        t.deepEqual(
          shortLines(listing, reasoner).sort(),
          models.length > 0 ? certain.sort() : [],
          textOf(triples),
        );
      };
      await fc.assert(fc.asyncProperty(problems(world), agrees), {
        seed: 14,
        numRuns,
        unbiased: true,
        endOnFailure: true,
      });
      t.true(byCases > 0, 'no verdict was by cases');
    },
  );
}

test.serial(
  'an odd cycle of booleans has a loop in each case, and each case can be entered again',
  async (t) => {
    const reasoner = await reasonerOf(cycle(5), 'simple-d');
    const goal = await goalOf(LOOP);
    const { verdict, consistent, witness, reason, cases } = await reasoner.entails(goal);
    t.deepEqual([verdict, consistent, witness], ['entailed', true, null]);
    t.is(
      reason,
      'the goal follows in each of the 10 cases for the values of :v0, :v1, :v2 and 2 more',
    );
    const budget = new Budget();
    await reasoner.ask(goal, [], budget, async (workspace, normalized) => {
      for (const supposed of cases)
        t.truthy(
          await withinCase(workspace, supposed, budget, (scope) =>
            workspace.match(scope.reword(normalized), budget),
          ),
        );
      t.is(await workspace.match(normalized, budget), undefined);
    });
  },
);

test.serial('the countermodel of an even cycle colours it', async (t) => {
  const shuffled = range(40)
    .map((at) => `:v${(at * 7 * at) % 40} a xsd:boolean .`)
    .join('\n');
  const { verdict, countermodel } = await decide(shuffled + cycle(40), LOOP, {}, 'simple-d');
  t.is(verdict, 'not-entailed');
  const values = range(40).map((at) => countermodel.get(`<${expand(`:v${at}`)}>`));
  t.is(new Set(values).size, 2);
  t.true(values.every((value, at) => value !== values[(at + 1) % 40]));
});

test.serial('a datatype of three values colours a graph (Proposition 14)', async (t) => {
  const colours = ['red', 'green', 'blue'];
  const colour = {
    iri: expand(':colour'),
    size: 3,
    canonical: (form) => colours.find((name) => name === form.toLowerCase()),
    example: (index) => colours[index],
  };
  const wheel = async (spokes) => {
    const problem = await problemOf(
      `${cycle(spokes, ':colour')} :hub a :colour ; :e ${range(spokes).map((at) => `:v${at}`)} .`,
      'simple-d',
    );
    return (
      await new Reasoner({ ...problem, customDatatypes: [colour] }).entails(await goalOf(LOOP))
    ).verdict;
  };
  t.deepEqual([await wheel(7), await wheel(8)], ['entailed', 'not-entailed']);
});

test.serial('a goal that holds of every byte holds of an unknown one', async (t) => {
  const naming = (count) => `:x a xsd:byte . :s :p ${range(count).map((at) => at - 128)} .`;
  t.is((await decide(naming(256), ':s :p :x .', {}, 'simple-d')).cases.length, 256);
  t.deepEqual(
    [...(await decide(naming(255), ':s :p :x .', {}, 'simple-d')).countermodel.values()].map(
      (text) => text.split('^^')[0],
    ),
    ['"127"'],
  );
});

test.serial('data can be inconsistent by cases alone', async (t) => {
  const reasoner = await reasonerOf(cycle(3), 'rdfs-1.1', { rules: 'false :- ?x[:e -> ?x] .' });
  const { verdict, cases, reason } = await reasoner.check();
  t.deepEqual([verdict, cases.length], ['inconsistent', 6]);
  t.like(await reasoner.entails(await goalOf(':v0 :e :v1 .')), {
    verdict: 'entailed',
    consistent: false,
  });
  t.like(await reasoner.closure(), { consistent: false, reason, table: { size: 0 } });
});

test.serial('a rule that names an open term sees the facts of its value', async (t) => {
  const rules = ':s : :Hit :- :s[:p -> :x] . :t[:q -> :x] :- :x : xsd:boolean .';
  t.is(
    (await decide(':x a xsd:boolean . :s :p true, false .', ':s a :Hit .', { rules }, 'simple-d'))
      .verdict,
    'entailed',
  );
  t.is(
    (await decide(':x a xsd:boolean . :s :p true .', ':s a :Hit .', { rules }, 'simple-d')).verdict,
    'not-entailed',
  );
  t.is(
    (
      await decide(
        ':x a xsd:boolean . :s :p true, false .',
        ':s :p _:v . :t :q _:v .',
        { rules },
        'simple-d',
      )
    ).verdict,
    'entailed',
  );
});

test.serial('a name of the regime may have a value too', async (t) => {
  t.is(
    (
      await decide(
        'rdf:type a xsd:nonNegativeInteger, xsd:nonPositiveInteger .',
        '5 0 xsd:byte .',
        {},
        'simple-d',
      )
    ).verdict,
    'entailed',
  );
  t.is(
    (await decide('rdf:type a xsd:boolean .', '5 true xsd:byte .', {}, 'simple-d')).verdict,
    'not-entailed',
  );
});

test.serial('a schema triple may follow by cases', async (t) => {
  t.is(
    (await decide('true a :C . false a :C .', 'xsd:boolean rdfs:subClassOf :C .', {}, 'erdfs-d'))
      .verdict,
    'entailed',
  );
  t.is(
    (await decide('true a :C .', 'xsd:boolean rdfs:subClassOf :C .', {}, 'erdfs-d')).verdict,
    'not-entailed',
  );
});

test.serial('comparisons see the value of a case', async (t) => {
  const age = (type) => `:ann :age :a . :a a ${type} .`;
  t.is(
    (
      await decide(age('xsd:integer'), undefined, {
        rules: 'false :- ?_[:age -> ?a], ?a < 18 . false :- ?_[:age -> ?a], ?a > 20 .',
      })
    ).verdict,
    'consistent',
  );
  t.is(
    (
      await decide(age('xsd:boolean'), undefined, {
        rules: 'false :- ?_[:age -> ?a], ?a <= true .',
      })
    ).verdict,
    'inconsistent',
  );
  t.is(
    (
      await decide(age('xsd:boolean'), undefined, {
        rules: 'false :- ?s[:age -> ?a], ?s[:age -> ?b], ?a != ?b .',
      })
    ).verdict,
    'consistent',
  );
  const endless = await decide(
    age('xsd:integer'),
    undefined,
    { rules: 'false :- ?_[:age -> ?a], ?a >= ?a .', datatypes: ['xsd:integer'] },
    'simple-d',
  );
  t.like(endless, {
    verdict: 'unknown',
    reason: 'reasoning by cases reached its limit of 1024 values for :a',
  });
});

test.serial('a verdict that would rest on cases and on `not` or `!=` is unknown', async (t) => {
  const negating = await decide(cycle(3), '_:x :f _:x .', {
    rules: '[copy] ?x[:f -> ?y] :- ?x[:e -> ?y], not ?x : :Barred .',
  });
  t.is(
    negating.reason,
    'the verdict would rest both on cases for the values of :v0, :v1, :v2 and on the `not` of rule copy',
  );
  t.is(
    (await decide(cycle(3), '_:x :f _:x .', { rules: '?x[:f -> ?y] :- ?x[:e -> ?y], ?x != ?y .' }))
      .verdict,
    'unknown',
  );
  const unrelated = { rules: '?x : :Root :- ?x : :Person, not ?x[:parent -> ?_] .' };
  t.is((await decide(cycle(3), LOOP, unrelated)).verdict, 'entailed');
  t.is((await decide(`${cycle(4)} :ann a :Person .`, LOOP, unrelated)).verdict, 'not-entailed');
});

test.serial('the terms that `exists` makes may be open too', async (t) => {
  const rules = 'exists ?v: ?s[:p -> ?v], ?v : xsd:boolean :- ?s : :C .';
  const goal = ':s :p _:v . :t :q _:v .';
  t.is((await decide(':s a :C . :t :q true, false .', goal, { rules })).verdict, 'entailed');
  t.is((await decide(':s a :C . :t :q true .', goal, { rules })).verdict, 'not-entailed');
  const endless = { rules: `${rules} exists ?n: ?s[:next -> ?n], ?n : :C :- ?s : :C .` };
  t.is((await decide(':s a :C . :t :q true, false .', goal, endless)).verdict, 'entailed');
  t.is((await decide(':s a :C . :t :q false .', goal, endless)).verdict, 'not-entailed');
});

test.serial(
  'a closure holds what follows by cases, and says so when that is too much to examine',
  async (t) => {
    const zeros = (count) =>
      `:t :q 0 . ${range(count)
        .map((at) => `:s :p :z${at} . :z${at} a xsd:nonNegativeInteger, xsd:nonPositiveInteger .`)
        .join('\n')}`;
    const reasoner = await reasonerOf(zeros(1), 'rdfs-1.1');
    const listing = await reasoner.closure({ inferred: true });
    t.is(listing.incomplete, undefined);
    t.deepEqual(
      shortLines(listing, reasoner).filter((line) => /^:[st] :/.test(line)),
      [':s :p 0', ':t :q :z0'],
    );
    t.regex(
      (await (await reasonerOf(zeros(300), 'rdfs-1.1')).closure()).incomplete,
      /^\d+ more rows may follow by cases/,
    );
  },
);

test.serial(
  'thousands of open terms cost a few facts each, and leave a closure complete',
  async (t) => {
    const [count, types] = [600, ['boolean', 'byte', 'decimal', 'anyURI']];
    const rows = types.flatMap((type) => [
      `:${type} rdfs:range xsd:${type} .`,
      ...range(count).map((at) => `:s${at} :${type} _:${type}${at} .`),
    ]);
    const reasoner = new Reasoner({
      graph: await graphOf(`:t :q true, 1 . :u :q false . ${rows.join('\n')}`),
      program: loadProgram(['rdfs-1.1']),
    });
    const budget = () => new Budget({ maxFacts: 60 * count * types.length });
    for (const goal of [
      '_:s :boolean true .',
      '_:s :boolean false .',
      '_:s :byte 1 .',
      '_:s :decimal [ a xsd:integer ] .',
    ]) {
      t.is((await reasoner.entails(await goalOf(goal), budget())).verdict, 'not-entailed');
    }
    t.like(await reasoner.closure({}, budget()), { consistent: true, incomplete: undefined });
  },
);
