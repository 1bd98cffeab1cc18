// Each export, run on its engine, against psilog's own closure and verdict.
import test from 'ava';
import fc from 'fast-check';
import { loadProgram } from '../../src/embedding/regimes.js';
import { exportTheory } from '../../src/export/export.js';
import { InputError } from '../../src/logic/errors.js';
import { iriText, literalText } from '../../src/logic/term-text.js';
import { Graph } from '../../src/rdf/graph.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { goalOf, problemOf } from '../support/problems.js';
import {
  affordable,
  closureOf,
  exported,
  runAll,
  RUNNABLE,
  SEED,
  textOf,
  THOROUGH,
  verdictOf,
} from './engines.js';
import { on } from './on-engine.js';

const LISTING = ['clingo', 'souffle', 'dl'];
const NEGATING = [...LISTING, 'flora2'];

const samples = <T>(arbitrary: fc.Arbitrary<T>, target: string, count: number) =>
  fc.sample(arbitrary, {
    seed: SEED,
    numRuns:
      (THOROUGH && target !== 'flora2' ? 10 : 1) *
      (target === 'clingo' ? count : Math.ceil(count / 4)),
  });

/** Holds an engine against psilog on some problems. Each has its `?-` line as its goal, if any. */
async function agree(t, target: string, problems, options = {}) {
  const exports = [];
  for (const problem of problems)
    exports.push(await exported(target, problem, problem.program.goal, options));
  for (const [at, { verdict, closure }] of (await runAll(target, exports)).entries()) {
    const problem = problems[at];
    const shown = textOf(exports[at]).slice(0, 30_000);
    const ours = await verdictOf(problem, problem.program.goal).catch((error) =>
      error instanceof InputError ? 'refused' : Promise.reject(error),
    );
    t.is(verdict, ours, shown);
    if (closure !== undefined && problem.program.goal === undefined && ours !== 'refused')
      t.deepEqual(closure, await closureOf(problem), shown);
  }
}

/** Each row is rules that end in a goal, and the verdict. */
async function gives(t, target: string, data: string, regime: string, rows: string[][]) {
  const exports = [];
  for (const [rules] of rows) {
    const problem = await problemOf(data, regime, { rules });
    exports.push(await exported(target, problem, problem.program.goal));
  }
  t.deepEqual(
    (await runAll(target, exports)).map(({ verdict }) => verdict),
    rows.map(([, verdict]) => verdict),
  );
}

const pick = (words: string) => fc.constantFrom(...words.split(/\s+/));
const joined = (separator: string, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((texts) => texts.join(separator));
const graphs = (node: fc.Arbitrary<string>, property: fc.Arbitrary<string>, maxLength: number) =>
  fc
    .array(joined(' ', node, property, node, fc.constant('.')), { minLength: 3, maxLength })
    .map((triples) => triples.join('\n'));

const SCHEMA = 'rdf:type rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range';
const NODES =
  ':a :b :c :p :q _:x "text" 1 "01"^^xsd:byte rdf:_2 rdfs:Class rdfs:Literal rdfs:Datatype';
const OWL_NODES = 'owl:TransitiveProperty owl:FunctionalProperty owl:SymmetricProperty';
const OWL_PROPERTIES =
  'owl:sameAs owl:inverseOf owl:equivalentClass owl:onProperty owl:hasValue owl:disjointWith owl:differentFrom';

for (const target of LISTING) {
  for (const [regime, nodes, properties, count] of [
    ['rdfs', `${NODES} ${SCHEMA}`, SCHEMA, 12],
    ['rdfs-dstar', NODES, SCHEMA, 3],
    ['rhodf-plus', `${NODES} ${SCHEMA}`, SCHEMA, 4],
    ['pdstar', `${NODES} ${OWL_NODES}`, `${SCHEMA} ${OWL_PROPERTIES}`, 3],
    ['owl2rl', `${NODES} ${OWL_NODES}`, `${SCHEMA} ${OWL_PROPERTIES}`, 2],
  ] as const) {
    on(target)(`${target} lists the ${regime} closure of random graphs`, async (t) => {
      const texts = samples(graphs(pick(nodes), pick(`:p :q ${properties}`), 10), target, count);
      const datatypes = /^(rdfs|rhodf-plus)$/.test(regime)
        ? undefined
        : ['xsd:integer', 'xsd:byte', 'xsd:string'];
      await agree(
        t,
        target,
        await Promise.all(texts.map((text) => problemOf(text, regime, { datatypes }))),
      );
    });
  }
}

const AWKWARD = [
  '"',
  "'",
  '\\',
  '\\\\',
  '\\n',
  '\t',
  '\n',
  '\r',
  '\0',
  '\x7f',
  '\x85',
  '\u2028',
  '\ufeff',
  '%',
  '%*',
  '*%',
  '//',
  '/*',
  '*/',
  '#',
  '??/',
  '$',
  '`',
  ' ',
  '.',
  ',',
  ')',
  '|',
  'é',
  '😀',
  '\u{10ffff}',
  '\\u0041',
  'rdf_type',
  '__FILE__',
  '#define',
];
const awkward = fc
  .array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: 'binary', maxLength: 2 })), {
    maxLength: 5,
  })
  .map((parts) => parts.join(''));

function awkwardProblem(strings: string[]) {
  const graph = new Graph();
  for (const text of strings)
    graph.add(
      iriText(`http://example.org/${text.slice(0, 100)}`),
      '<http://example.org/p>',
      literalText(text),
    );
  return { graph, program: loadProgram(['simple']) };
}

const STRINGS = [...AWKWARD, ...fc.sample(awkward, { seed: SEED, numRuns: THOROUGH ? 1000 : 100 })];
const LONG = '"\\😀\n/*x'.repeat(15_000);

for (const target of LISTING) {
  on(target)(`${target} keeps awkward and long strings`, (t) =>
    agree(t, target, [awkwardProblem([...STRINGS, LONG])]),
  );
}

on('souffle')('souffle keeps them in a facts file too', (t) =>
  agree(t, 'souffle', [awkwardProblem([...STRINGS, LONG])], { folder: true }),
);

for (const target of affordable(['flora2', 'tptp'])) {
  on(target)(`${target} tells awkward and long strings apart`, async (t) => {
    // Two strings that became one term would have two numbers.
    const strings = [
      ...new Set([...STRINGS.slice(0, THOROUGH ? 300 : 50), `${LONG}a`, `${LONG}b`]),
    ];
    const quoted = strings.map((text) => literalText(text));
    const facts = quoted.map((text, at) => `${text}[:number -> :n${at}] .`).join('\n');
    const follows = quoted
      .slice(1)
      .map((_, at) => `after(:n${at}, :n${at + 1}) .`)
      .join('\n');
    const rules = `${facts}\n${follows}\nlater(?a, ?b) :- after(?a, ?b) . later(?a, ?c) :- after(?a, ?b), later(?b, ?c) .`;
    const order = target === 'tptp' ? 'after' : 'later';
    await gives(t, target, '', 'simple', [
      [`${rules} ?- ?s[:number -> ?a], ?s[:number -> ?b], ${order}(?a, ?b) .`, 'not-entailed'],
      [
        `${facts} ?- ${quoted
          .slice(-8)
          .map((text, at) => `${text}[:number -> :n${quoted.length - 8 + at}]`)
          .join(', ')} .`,
        'entailed',
      ],
    ]);
  });
}

const FAMILY =
  ':ann a :Person; :mother :bea . :bea a :Woman . :Woman rdfs:subClassOf :Person . :mother rdfs:subPropertyOf :parent .';
const ROOT = 'hasParent(?x) :- ?x[:parent -> ?_] . ?x : :Root :- ?x : :Person, not hasParent(?x) .';

for (const target of NEGATING) {
  on(target)(`${target} negates what the regime derives`, (t) =>
    gives(t, target, `${FAMILY} :Root rdfs:subClassOf :Elder .`, 'rdfs', [
      [
        `${ROOT} ?- :bea : :Root, :bea : :Elder, not :ann : :Root, not :bea[:parent -> ?_] .`,
        'entailed',
      ],
      [`${ROOT} ?- :ann : :Root .`, 'not-entailed'],
    ]),
  );
}

for (const target of affordable(['clingo', 'souffle', 'flora2'])) {
  on(target)(`${target} says refused where a negated atom comes true later`, (t) =>
    gives(t, target, ':a a :A . :B rdfs:subClassOf :C .', 'rdfs', [
      ['?x : :B :- ?x : :A, not ?x : :C . ?- :a : :B .', 'refused'],
    ]),
  );

  on(target)(`${target} agrees on random rules with levels of negation`, async (t) => {
    // A rule negates only classes and predicates before the one that it derives, but the data may lead back.
    const form = (rank: number) => [`?x : :C${rank}`, `p${rank}(?x)`, `?x[:r${rank} -> ?x]`];
    const rule = fc.integer({ min: 1, max: 3 }).chain((rank) => {
      const below = Array.from({ length: rank }, (_, lower) => form(lower)).flat();
      const negated = [...below, '?x[:r0 -> ?_]', '?_[:r0 -> ?x]', '?x[?_ -> :a]', '?_ : :C0'].map(
        (text) => `not ${text}`,
      );
      const body = joined(
        ', ',
        fc.constantFrom(...below, '?x : ?_', '?x[?_ -> ?_]'),
        fc.constantFrom(...negated, ...below, '?x != :a'),
      );
      return joined(
        '',
        fc.constantFrom(...form(rank), ...form(rank), ...form(rank), 'false'),
        fc.constant(' :- '),
        body,
        fc.constant(' .'),
      );
    });
    const triple = fc.oneof(
      joined(' ', pick(':a :b :c'), pick('a'), pick(':C0 :C1 :C2')),
      joined(' ', pick(':a :b :c'), pick(':r0 :r1'), pick(':a :b :c')),
      joined(' ', pick(':C0 :C1 :C2 :C3'), pick('rdfs:subClassOf'), pick(':C1 :C2 :C3')),
    );
    const goal = fc.constantFrom(...form(2), ...form(3)).map((text) => `?- ${text} .`);
    const inputs = fc.tuple(
      fc.array(triple, { minLength: 3, maxLength: 6 }),
      fc.array(rule, { minLength: 2, maxLength: 5 }),
      target === 'flora2' ? goal : fc.constant(''),
    );
    const problems = samples(inputs, target, 20).map(([triples, rules, question]) =>
      problemOf(`${triples.join(' . ')} .`, 'rhodf', {
        rules: `p0(:a) . ${rules.join('\n')} ${question}`,
      }),
    );
    await agree(t, target, await Promise.all(problems));
  });
}

const VALUES =
  `1 "01"^^xsd:byte 1.0 1e0 -2 0.1 "0.1"^^xsd:float 0.1e0 16777217 "16777216"^^xsd:float 16777216 9007199254740993 9007199254740992e0
  "NaN"^^xsd:double "INF"^^xsd:float "-0"^^xsd:double 0 "a" "b" "" "a"@en "b"@en true false "x"^^xsd:integer "x"^^:unknown "y"^^:unknown :a :b _:n
  "2020-01-01T00:00:00Z"^^xsd:dateTime "2020-01-01T01:00:00+01:00"^^xsd:dateTime "2019-12-31T23:00:00"^^xsd:dateTime "2020-01-01"^^xsd:date
  "0500-01-01"^^xsd:date "2020"^^xsd:gYear "2020Z"^^xsd:gYear "2021"^^xsd:gYear "P1D"^^xsd:duration "PT24H"^^xsd:dayTimeDuration "P1M"^^xsd:duration
  "P1Y"^^xsd:duration "P1M1D"^^xsd:duration "PT0S"^^xsd:duration "-P1D"^^xsd:duration "-P1M"^^xsd:duration "0F"^^xsd:hexBinary`.split(
    /\s+/,
  );
const OPERATORS = ['=', '!=', '<', '<=', '>', '>='];

for (const target of LISTING) {
  on(target)(`${target} compares every two values as psilog does`, async (t) => {
    const data = VALUES.map((value, at) => `:s${at} :value ${value} .`).join('\n');
    const rules = OPERATORS.flatMap((operator, at) => [
      `?s[:both${at} -> ?t] :- ?s[:value -> ?x], ?t[:value -> ?y], ?x ${operator} ?y .`,
      ...['0.5', '"aa"', ':a', '"P2D"^^xsd:duration'].map(
        (value, serial) => `?s : :C${at}_${serial} :- ?s[:value -> ?x], ?x ${operator} ${value} .`,
      ),
    ]).join('\n');
    await agree(t, target, [
      await problemOf(data, 'simple', { rules }),
      await problemOf(data, 'simple-dstar', { rules }),
    ]);
  });
}

const chain = (
  length: number,
  node: (at: number) => string,
  triple: (from: string, to: string) => string,
) => Array.from({ length }, (_, at) => triple(node(at), node(at + 1)));

for (const target of affordable(RUNNABLE)) {
  on(target)(`${target} decides goals with comparisons`, (t) =>
    gives(t, target, ':ann :age 9 . :bea :age "018"^^xsd:byte . :cy :age "old" .', 'simple', [
      [
        '?x : :Adult :- ?x[:age -> ?a], ?a >= 18.0 . ?- :bea : :Adult, ?x[:age -> ?a], ?y[:age -> ?b], ?a < ?b, ?x != ?y .',
        'entailed',
      ],
      ['?x : :Adult :- ?x[:age -> ?a], ?a >= 18.0 . ?- ?x : :Adult, ?x != :bea .', 'not-entailed'],
    ]),
  );

  on(target)(`${target} renames what would collide`, (t) => {
    const names = [
      'range',
      'count',
      'entailed',
      'inconsistent',
      'refused',
      'term',
      'rdf_type',
      'rdf_term',
      'p_1',
      '_p_1',
      'aB',
      'ab',
      'fail',
      'unix',
      'writeln',
      'fof',
      'default',
    ];
    const rules = chain(
      names.length - 2,
      (at) => names[at + 1],
      (from, to) => `${to}(?EOF, ?eof) :- ${from}(?eof, ?EOF), $term(?eof) .`,
    );
    const goal = (terms: string) =>
      `range(:b, :b) . count(:a, :b) . ${rules.join('\n')} ?- default(${terms}) .`;
    return gives(t, target, '', 'simple', [
      [goal(':b, :a'), 'entailed'],
      [goal('?x, ?x'), 'not-entailed'],
    ]);
  });

  on(target)(`${target} answers for an empty goal and an empty program`, async (t) => {
    const problem = await problemOf('', 'simple');
    const outcomes = await runAll(target, [
      await exported(target, problem, []),
      await exported(target, problem),
    ]);
    t.deepEqual(
      outcomes.map(({ verdict }) => verdict),
      ['entailed', 'consistent'],
    );
  });

  on(target)(`${target} decides a long cycle as a goal`, async (t) => {
    const cycle = (length: number, prefix: string) =>
      chain(
        length,
        (at) => `${prefix}n${at % length}`,
        (from, to) => `${from} :e ${to} . ${to} :e ${from} .`,
      ).join('\n');
    const problem = await problemOf(cycle(4, ':'), 'simple');
    const length = target === 'tptp' && !THOROUGH ? 20 : 100;
    const exports = [
      await exported(target, problem, await goalOf(cycle(length, '_:'))),
      await exported(target, problem, await goalOf(cycle(length + 1, '_:'))),
    ];
    t.deepEqual(
      (await runAll(target, exports)).map(({ verdict }) => verdict),
      ['entailed', 'not-entailed'],
    );
  });

  on(target)(`${target} uses what on-demand rules conclude`, (t) => {
    const rules = `@ondemand differ . [differ] ?a[:differs -> ?b] :- $plainLiteral(?a), $plainLiteral(?b), $distinct(?a, ?b) .
      ?s : :Torn :- ?s[:p -> ?a], ?s[:p -> ?b], ?a[?_ -> ?b] .`;
    return gives(t, target, ':s :p "a", "b" . :t :p "a" .', 'simple', [
      [`${rules} ?- :s : :Torn, "b"[:differs -> ?_] .`, 'entailed'],
      [`${rules} ?- :t : :Torn .`, 'not-entailed'],
    ]);
  });
}

test('dl reads back every label of a blank node, and keeps the nodes apart', (t) =>
  gives(t, 'dl', '_:b- :p _:b . _:b-- :q _:b_2d_ .', 'simple', [
    ['?- ?x[:p -> ?y], ?u[:q -> ?v], ?x != ?y, ?x != ?u, ?x != ?v .', 'entailed'],
    ['?- ?x[:p -> ?_, :q -> ?_] .', 'not-entailed'],
  ]));

test('what a target cannot express is refused, naming the rule', async (t) => {
  const refusal = async (target: string, rules: string) => {
    const theory = await new Reasoner(await problemOf(FAMILY, 'rdfs', { rules })).theory();
    return (await t.throwsAsync(exportTheory(theory, target), { instanceOf: InputError })).message;
  };
  for (const target of ['clingo', 'souffle', 'flora2']) {
    t.regex(
      await refusal(target, '[mother] exists ?m: ?x[:mother -> ?m] :- ?x : :Person .'),
      /^rules\.dl:1:\d+: rule mother cannot be exported: .* 'exists'/,
    );
    t.regex(await refusal(target, '[odd] p(?x) :- ?x : :Person, not p(?x) .'), /rule odd negates/);
  }
  t.regex(
    await refusal('tptp', '[root] ?x : :Root :- ?x : :Person, not ?x[:parent -> ?_] .'),
    /rule root cannot be exported: .* 'not'/,
  );
  t.regex(
    await refusal(
      'tptp',
      'exists ?m: ?x[:mother -> ?m] :- ?x : :Person . [two] false :- ?x[:mother -> ?a], ?x[:mother -> ?b], ?a != ?b .',
    ),
    /rule two/,
  );
  t.regex(await refusal('prolog', ''), /no target prolog/);
});

for (const target of affordable(RUNNABLE)) {
  on(target)(`${target} gets the parts of triple terms as facts`, async (t) => {
    const data = ':ann :says <<( _:b- :p <<( :c :q "a b"@ar--rtl )>> )>>, <<( :c :q 01 )>> .';
    const believing = '?s[?p -> ?o] :- :ann[:says -> <<( ?s ?p ?o )>>] .';
    await gives(t, target, data, 'simple-dstar', [
      [`${believing} ?- :c[:q -> 1] .`, 'entailed'],
      [`${believing} ?- ?_[:p -> <<( ?_ :q "a b"@ar--rtl )>>] .`, 'entailed'],
      [`${believing} ?- :c[:q -> "a b"@ar--rtl] .`, 'not-entailed'],
    ]);
  });
}

test('spark refuses triple terms', async (t) => {
  await t.throwsAsync(exported('spark', await problemOf(':a :p <<( :a :p :b )>> .')), {
    message: /spark cannot express triple terms/,
  });
});
