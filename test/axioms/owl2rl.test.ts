import test from 'ava';
import fc from 'fast-check';
import { Budget } from '../../src/engine/budget.js';
import { atom, termsOf } from '../../src/logic/atom.js';
import { variable } from '../../src/logic/term.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { legalMatches } from '../../src/sparql/basic.js';
import { goalOf, graphOf, linesOf } from '../support/problems.js';
import { CASES, HAS_SUITES, loadCase } from '../support/suites.js';
import { literalClosure } from './literal-owl2rl.js';
import { randomOntology } from './random-ontology.js';
import { derives, programOf } from './support.js';

const program = programOf('owl2rl');
const follows = (data: string, conclusion: string) => derives(program, data, conclusion);
const FUNCTIONAL = ':p a owl:FunctionalProperty .';

test.serial('inverseOf works both ways', async (t) => {
  t.true(await follows(':p owl:inverseOf :q . :a :p :b . :c :q :d .', ':b :q :a . :d :p :c .'));
});

test.serial('a clash names its rule and its triples', async (t) => {
  const named = async (data: string) => {
    const { clash } = await new Reasoner({ graph: await graphOf(data), program }).check();
    return [
      clash.rule.label,
      ...clash.facts.map((fact) =>
        termsOf(fact)
          .map(({ text }: { text?: string }) => text.replace(/^<.*[#/]|>$/g, ''))
          .join(' '),
      ),
    ];
  };
  const below = ':x a :Cat, :Dog . :Cat rdfs:subClassOf :A . :Dog rdfs:subClassOf :B .';
  t.deepEqual(await named(`${below} :A owl:disjointWith :B .`), [
    'cax-dw',
    'A disjointWith B',
    'x type A',
    'x type B',
  ]);
  const list =
    ':l rdf:first :A; rdf:rest [ rdf:first :C; rdf:rest :n ] . :n rdf:first :B; rdf:rest rdf:nil .';
  const members = ['d members l', 'l first A', 'n first B'];
  t.deepEqual(await named(`${below} :d a owl:AllDisjointClasses; owl:members :l . ${list}`), [
    'cax-adc',
    'd type AllDisjointClasses',
    ...members,
    'x type A',
    'x type B',
  ]);
  t.deepEqual(await named(`:d a owl:AllDifferent; owl:members :l . ${list} :A owl:sameAs :B .`), [
    'eq-diff2',
    'd type AllDifferent',
    ...members,
    'A sameAs B',
  ]);
  t.regex(
    (await named(`${FUNCTIONAL} :x :p "a", "b" .`)).join(),
    /^eq-diff1,("\w") sameAs ("\w"),\1 differentFrom \2$/,
  );
});

for (const [values, clash] of [
  ['1, 2', true],
  ['false, 0', true],
  ['"a", "a"@en', true],
  ['1, 1e0', true],
  ['1, 01, 1.0', false],
  ['"1"^^:t, "2"^^:t', false],
]) {
  test.serial(
    `a functional property with the values ${values} is ${clash ? 'inconsistent' : 'consistent'}`,
    async (t) => {
      t.is(await follows(`${FUNCTIONAL} :x :p ${values} .`, 'false'), clash);
    },
  );
}

test.serial('false and 0 are not the same key', async (t) => {
  const data =
    ':p a owl:InverseFunctionalProperty . :x :p false . :y :p 0 . :z :p "0"^^xsd:boolean .';
  t.false(await follows(data, ':x owl:sameAs :y .'));
  t.true(await follows(data, ':x owl:sameAs :z .'));
});

test.serial('dt-diff serves goals, but is not in the closure', async (t) => {
  const data = ':x :p "a", "b"; owl:sameAs "c" .';
  t.true(await follows(data, '"a" owl:differentFrom "b", "new" . :x owl:differentFrom "a" .'));
  const graph = await graphOf(':x :p "a", "b" .');
  const { table } = await new Reasoner({ graph, program }).closure({ generalized: true });
  t.deepEqual(
    linesOf(table, graph.dictionary).filter(
      (line) => line.startsWith('"') && line.includes('differentFrom'),
    ),
    [],
  );
});

test.serial(
  'a query for legal triples does not form the pairs of dt-diff, but has those of a name for a literal',
  async (t) => {
    const strings = Array.from({ length: 200 }, (_, at) => `"${at}"`).join(', ');
    const pattern = [atom('data', ...['s', 'p', 'o'].map(variable))];
    for (const naming of [':x owl:sameAs "0" .', '"0" owl:sameAs :x .']) {
      const graph = await graphOf(`:a :p ${strings} . ${naming}`);
      const [reasoner, budget] = [
        new Reasoner({ graph, program, datatypes: [] }),
        new Budget({ maxFacts: 10_000 }),
      ];
      const { table } = await legalMatches(
        reasoner,
        { pattern, projected: ['s', 'p', 'o'] },
        budget,
      );
      t.is(
        linesOf(table, graph.dictionary).filter((line) => line.includes('differentFrom> "')).length,
        199,
      );
      t.is((await reasoner.entails(pattern, budget)).verdict, 'entailed');
    }
  },
);

test.serial('a closure has what dt-diff says of a name for a literal, in any order', async (t) => {
  for (const values of ['"a", :x', ':x, "a"', '"a", :y, :x', ':x, :y, "a"']) {
    const graph = await graphOf(`${FUNCTIONAL} :s :p ${values}; :q "b" .`);
    const { table } = await new Reasoner({ graph, program }).closure();
    t.true(
      linesOf(table, graph.dictionary).some((line) => /x> \S+differentFrom> "b"/.test(line)),
      values,
    );
  }
});

test.serial('two equated literals cost no fact for each other literal', async (t) => {
  const clashes = Array.from({ length: 200 }, (_, at) => `:s${at} :p "a${at}", "b${at}" .`);
  const graph = await graphOf(`${FUNCTIONAL} ${clashes.join(' ')}`);
  const { table, consistent } = await new Reasoner({ graph, program }).closure(
    { despiteClashes: true, generalized: true },
    new Budget({ maxFacts: 20_000 }),
  );
  t.false(consistent);
  t.true(linesOf(table, graph.dictionary).some((line) => /^"a7" \S+From> "a7"/.test(line)));
});

for (const [flaw, cells, read] of [
  ['whole', ':l rdf:first :A; rdf:rest :m . :m rdf:first :B; rdf:rest rdf:nil .', true],
  ['cyclic', ':l rdf:first :A; rdf:rest :m . :m rdf:first :B; rdf:rest :l .', false],
  ['cut short', ':l rdf:first :A; rdf:rest :m . :m rdf:first :B .', false],
  ['without a member', ':l rdf:first :A; rdf:rest :m . :m rdf:rest (:B) .', false],
] as const) {
  test.serial(`a list that is ${flaw} says ${read ? 'what it should' : 'nothing'}`, async (t) => {
    t.is(await follows(`${cells} :C owl:intersectionOf :l . :x a :A, :B .`, ':x a :C .'), read);
    t.is(await follows(`${cells} :C owl:unionOf :l . :x a :A .`, ':x a :C .'), read);
    t.is(
      await follows(
        `${cells} :d a owl:AllDisjointClasses; owl:members :l . :x a :A, :B .`,
        'false',
      ),
      read,
    );
  });
}

test.serial('members on different branches of a list are not in one list', async (t) => {
  const data = ':d a owl:AllDifferent; owl:members :l . :l rdf:first :a; rdf:rest (:b), (:c) .';
  t.false(await follows(`${data} :b owl:sameAs :c .`, 'false'));
  t.true(await follows(`${data} :a owl:sameAs :c .`, 'false'));
});

test.serial('long lists and large sets of equals take a linear number of facts', async (t) => {
  const size = 400;
  const each = (line: (at: number) => string) =>
    Array.from({ length: size }, (_, at) => line(at)).join(' ');
  const list = (stem: string) => `(${each((at) => `:${stem}${at}`)})`;
  const data = `[] a owl:AllDifferent; owl:members ${list('u')} . [] a owl:AllDisjointProperties; owl:members ${list('p')} .
    :p owl:propertyChainAxiom ${list('p')} . ${each((at) => `:u${at} :p${at} :u${at + 1} .`)}
    :C owl:intersectionOf ${list('C')}; owl:hasKey (:k :id) . :O owl:oneOf (:x0 :u0) .
    ${each((at) => `:x${at} a :C${at}; :k ${at}; owl:sameAs :x${at + 1} . :y${at} a :Keyed; :k 0; :id ${at} .`)} :Keyed owl:hasKey (:k :id) .`;
  const reasoner = new Reasoner({ graph: await graphOf(data), program });
  const result = await reasoner.entails(
    await goalOf(`:u0 :p :u${size} . :x7 a :C, :O .`),
    new Budget({ maxFacts: 150 * size }),
  );
  t.like(result, { verdict: 'entailed', consistent: true }, result.reason);
});

test.serial(
  'on random ontologies with flawed lists, the closure is that of the rules as the specification writes them',
  async (t) => {
    const numRuns = 15 * Number(process.env.RUNS ?? 1);
    const notImplicit = (line: string) => !/^"\w" \S+#differentFrom> "\w"$/.test(line);
    let clashes = 0;
    await fc.assert(
      fc.asyncProperty(randomOntology, async (data) => {
        const graph = await graphOf(data);
        const expected = literalClosure(
          linesOf(graph.triples, graph.dictionary).map((line) => line.split(' ')),
        );
        const { table, consistent } = await new Reasoner({ graph, program, datatypes: [] }).closure(
          { generalized: true },
        );
        if (!consistent) clashes++;
        return expected === undefined
          ? !consistent
          : linesOf(table, graph.dictionary).filter(notImplicit).join() ===
              expected.filter(notImplicit).join();
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns },
    );
    t.true(clashes > 0 && clashes < numRuns);
  },
);

(HAS_SUITES ? test.serial : test.skip)(
  'the rules derive nine of the positive W3C tests: docs/logic.md says why not the others',
  async (t) => {
    const derived = [];
    for (const entry of CASES.filter(({ suite }) => suite === 'owl2-rl-positive')) {
      const { problem, goal } = await loadCase(entry);
      const { verdict, consistent } = await new Reasoner(problem).entails(goal);
      t.true(consistent, entry.name);
      if (verdict === 'entailed') derived.push(entry.name);
    }
    t.deepEqual(derived, [
      ...['Keys-003', 'ObjectPropertyChain-001', 'ObjectPropertyChain-BJP-003'].map(
        (name) => `New-Feature-${name}`,
      ),
      ...[
        'I5.8-011',
        'equivalentClass-002',
        'equivalentClass-003',
        'equivalentProperty-002',
        'equivalentProperty-003',
        'sameAs-001',
      ].map((name) => `WebOnt-${name}`),
    ]);
  },
);
