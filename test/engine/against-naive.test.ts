// Holds the compiler's passes and the engine against the naive evaluator. RUNS and SEED widen the search.
import test from 'ava';
import fc from 'fast-check';
import { valueComparer } from '../../src/embedding/comparer.js';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import { isAtom, isNegation, termsOf, variablesOf } from '../../src/logic/atom.js';
import { parseBody } from '../../src/parser/body.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { evaluate, matches, rowsOf } from '../support/naive.js';
import { linesOf, PREFIXES, problemOf } from '../support/problems.js';
import { Budget } from '../../src/engine/budget.js';
import { tuned, TUNINGS } from './tuning.js';

const settings = (runs) => ({
  seed: Number(process.env.SEED ?? 2026),
  numRuns: runs * Number(process.env.RUNS ?? 1),
  includeErrorInReport: true,
});
const oneOf = (text, separator = ' ') => fc.constantFrom(...text.split(separator));

const texts = new Dictionary();
const byValue = valueComparer(texts);
const compare = (operator, left, right) =>
  operator === 'distinct'
    ? left !== right
    : byValue(operator, texts.intern(left), texts.intern(right));

async function modelOf(problem, goal, levelOf) {
  const { tables, dictionary, program } = await new Reasoner(problem).theory(goal);
  const given = [...tables].flatMap(([predicate, { rows, arity, size }]) =>
    Array.from({ length: size }, (_, row) => [
      predicate,
      ...Array.from(rows.subarray(row * arity, (row + 1) * arity), (id) => dictionary.text(id)),
    ]),
  );
  const levels = [0, 1, 2].map((level) =>
    program.rules
      .filter((rule) => (rule.body.some(isNegation) ? levelOf(rule) : 0) === level)
      .toArray(),
  );
  return evaluate(
    levels.filter((rules) => rules.length > 0),
    given,
    compare,
  );
}

/** One reasoner takes all the questions, the closures last, so each also checks that the earlier ones were taken back. */
async function agree(t, problem, queries, predicates, levelOf?) {
  const models = new Map();
  const modelFor = async (query?, goal?) =>
    models.get(query) ?? models.set(query, await modelOf(problem, goal, levelOf)).get(query);
  for (const [name, settings] of Object.entries(TUNINGS))
    await tuned(settings, () => agreeOnce(t, problem, queries, predicates, modelFor, name));
}

async function agreeOnce(t, problem, queries, predicates, modelFor, tuning) {
  const reasoner = new Reasoner(problem);
  const { dictionary } = problem.graph;
  const model = await modelFor();
  const budget = new Budget({ team: TUNINGS[tuning].team });
  const consistent = !model.has('false');
  const same = (actual, expected, what) =>
    JSON.stringify(actual) === JSON.stringify(expected)
      ? t.pass()
      : fail(actual, expected, `${tuning}, ${what}`);
  for (const query of queries) {
    const goal = parseBody(query, 'query', PREFIXES);
    const isKnown = goal
      .flatMap(termsOf)
      .every(({ text }) => !text || !model.has('$term') || model.get('$term').has(text));
    const facts = isKnown ? model : await modelFor(query, goal);
    const found = matches(goal, facts, compare);
    same(
      (await reasoner.entails(goal, budget)).verdict,
      facts.has('false') || found.length > 0 ? 'entailed' : 'not-entailed',
      query,
    );
    if (facts.has('false')) continue;
    const names = [...variablesOf(goal.filter(isAtom))].slice(0, 2);
    const expected = new Set(found.map((binding) => names.map((name) => binding[name]).join(' ')));
    same(
      linesOf((await reasoner.answers(goal, names, budget)).table, dictionary),
      [...expected].sort(),
      query,
    );
  }
  same((await reasoner.check(budget)).consistent, consistent, 'check');
  for (const relation of predicates) {
    same(
      linesOf(
        (await reasoner.closure({ relation, despiteClashes: true }, budget)).table,
        dictionary,
      ),
      rowsOf(model, relation),
      relation,
    );
  }
}

function fail(actual, expected, what) {
  const less = (left, right) =>
    [left]
      .flat()
      .filter((item) => ![right].flat().includes(item))
      .slice(0, 5);
  throw new Error(
    `${what}: the engine alone has ${less(actual, expected)}; the naive evaluator alone has ${less(expected, actual)}`,
  );
}

// Plain programs. A predicate's stratum is its place here, and a rule negates only lower ones.
const STRATA = [{ e: 2, p: 2, q: 2, u: 1, t: 3 }, { r: 2, v: 1 }, { w: 1 }];
const ARITIES = Object.assign({}, ...STRATA);
const stratumOf = (predicate) => STRATA.findIndex((stratum) => predicate in stratum);
const CONSTANT = oneOf('1 2 3 4 5 6');
const TERM = fc.oneof(
  { weight: 6, arbitrary: oneOf('?x ?y ?z ?k') },
  { weight: 1, arbitrary: CONSTANT },
);
const atomOf = (predicates, term) =>
  fc
    .tuple(fc.constantFrom(...predicates), term, term, term)
    .map(([name, ...args]) => `${name}(${args.slice(0, ARITIES[name])})`);
const upTo = (stratum) => STRATA.slice(0, stratum + 1).flatMap(Object.keys);
const safely = (text, body, spare) =>
  text.replace(/\?[a-z]/g, (name) => (body.join().includes(name) ? name : spare));

const bodyOf = (stratum, negatable, maxLength = 3) =>
  fc
    .tuple(
      fc.array(atomOf(upTo(stratum), TERM), { minLength: 1, maxLength, size: 'max' }),
      fc.option(fc.tuple(TERM, oneOf('< != >= ='), TERM), { freq: 2 }),
      negatable < 0 ? fc.constant(null) : fc.option(atomOf(upTo(negatable), TERM), { freq: 3 }),
    )
    .map(([atoms, test, negated]) => ({
      atoms,
      text: [
        ...atoms,
        ...(test && atoms.length > 1 ? [safely(test.join(' '), atoms, '3')] : []),
        ...(negated ? [`not ${safely(negated, atoms, '?_')}`] : []),
      ].join(', '),
    }));

const RULE = fc
  .constantFrom(0, 0, 0, 1, 1, 2)
  .chain((stratum) =>
    fc
      .tuple(atomOf(Object.keys(STRATA[stratum]), TERM), bodyOf(stratum, stratum - 1))
      .map(([head, { atoms, text }]) => `${safely(head, atoms, '1')} :- ${text} .`),
  );
const LONG_RULE = fc
  .array(oneOf('p q e'), { minLength: 13, maxLength: 15 })
  .map(
    (names) =>
      `r(?n0, ?n1) :- ${names.map((name, at) => `${name}(?n${at % 4}, ?n${(at + 1) % 4})`)} .`,
  );

// The shapes that the passes look for.
const SHAPES = [
  'p(?x, ?z) :- p(?x, ?y), p(?y, ?z) .',
  'q(?x, ?z) :- q(?y, ?z), q(?x, ?y) .',
  'r(?x, ?z) :- r(?x, ?y), r(?y, ?z) .',
  't(?x, 1, ?z) :- t(?x, 1, ?y), t(?y, 1, ?z) .',
  't(?x, ?k, ?z) :- u(?k), t(?x, ?k, ?y), t(?y, ?k, ?z) .',
  't(?k, ?x, ?z) :- t(?k, ?x, ?y), t(?k, ?y, ?z) .',
  'u(?y) :- u(?x), p(?x, ?y) .',
  't(?k, 2, ?y) :- t(?k, 2, ?x), t(?x, 1, ?y) .',
  'q(?x, ?y) :- p(?x, ?y), p(?y, ?x) .',
  'e(?y, ?x) :- e(?x, ?y) . e(?x, ?z) :- e(?x, ?y), e(?y, ?z) .',
  'e(?y, ?x) :- e(?x, ?y) . e(?x, ?z) :- e(?x, ?y), e(?y, ?z) . p(?y, ?k) :- p(?x, ?k), e(?x, ?y) . p(?k, ?y) :- p(?k, ?x), e(?x, ?y) .',
  'u(?y) :- u(?x), e(?x, ?y) .',
  't(?y, ?k, ?z) :- t(?x, ?k, ?z), e(?x, ?y) .',
  'e(?x, ?y) :- q(?k, ?x), q(?k, ?y) .',
  'e(?x, ?x) :- q(?x, ?y) . e(?y, ?y) :- q(?x, ?y) . q(?k, ?z) :- q(?x, ?y), e(?x, ?k), e(?y, ?z) .',
  't(?x, 2, 3) :- $term(?x) .',
  'p(?x, ?x) :- $term(?x) .',
  'q(?x, ?x) :- t(?x, ?y, ?z) . t(?x, 4, 5) :- $term(?x) .',
  'q(?x, ?y) :- $term(?x), $term(?y), ?x > ?y .',
  'false :- u(?x), p(?x, ?x), q(?x, 6) .',
  'u("a") . e(1, "b") . q(?x, ?y) :- $plainLiteral(?x), $region(?x, ?r), $region(?y, ?r) .',
  'u("c") . p(?y, 2) :- $region(?x, ?r), $region(?x, ?k), $region(?y, ?k) .',
  // Chains, cycles, recursion through which a column only passes, and mirrored paths.
  'p(?x, ?y) :- q(?x, ?k), p(?k, ?z), q(?y, ?z) .',
  'p(?x, ?y) :- e(?k, ?x), e(?k, ?y), u(?k), ?x != ?y .',
  'r(?x, ?y) :- e(?x, ?k), r(?k, ?y), not p(?x, ?y) . r(?x, ?y) :- q(?x, ?y) .',
  't(?x, 1, ?y) :- t(?x, 1, ?k), e(?k, ?z), t(?y, 2, ?z), u(?x) .',
  'q(?x, ?z) :- e(?x, ?y), q(?y, ?z) .',
  'q(?x, ?z) :- q(?x, ?y), p(?y, ?z) .',
  't(?x, ?y, ?z) :- p(?x, ?y), q(?y, ?z), e(?x, ?z) .',
  'u(?x) :- p(?x, ?y), q(?y, ?z), p(?z, ?k), e(?k, ?x), q(?x, ?z) .',
  'q(?y, ?x) :- p(?x, ?y) .',
  't(?y, ?k, ?x) :- e(?z, ?k), t(?x, ?z, ?y) .',
  // Bodies without a positive atom.
  'v(1) :- not u(2) . w(2) :- not r(?_, 3), 1 < 2 .',
  'u(3) :- 1 < 2 . u(4) :- 2 < 1 .',
];

test.serial('random programs', async (t) => {
  const fact = atomOf(Object.keys(ARITIES), CONSTANT).map((atom) => `${atom} .`);
  const program = fc.tuple(
    fc.array(fact, { minLength: 6, maxLength: 24, size: 'max' }),
    fc.array(RULE, { maxLength: 5 }),
    fc.subarray(SHAPES, { maxLength: 6 }),
    fc.option(LONG_RULE, { freq: 2 }),
  );
  const defined = Object.entries(ARITIES).map(
    ([name, arity]) => `${name}(${Array(arity).fill('?x')}) :- never(?x) .`,
  );
  const queries = fc.array(
    bodyOf(2, 2).map(({ text }) => text),
    { minLength: 3, maxLength: 3 },
  );
  const property = fc.asyncProperty(
    program,
    queries,
    async ([facts, rules, shapes, long], asked) => {
      const text = [
        ...facts,
        ...rules,
        ...shapes,
        ...(facts.length % 4 === 0 && long ? [long] : []),
        ...defined,
      ].join('\n');
      await agree(
        t,
        await problemOf('', 'simple', { rules: text }),
        asked,
        Object.keys(ARITIES),
        ({ head }) => stratumOf(head[0].predicate),
      );
    },
  );
  await fc.assert(property, settings(150));
});

test.serial(
  'a region is no term, so a rule about every term does not imply a fact about it',
  async (t) => {
    for (const form of ['t(?, 2, 3)', 'p(?, ?)']) {
      const [ofTerm, ofRegion] = ['?x', '?r'].map((name) => form.replaceAll('?', name));
      const rules = `u("a") . ${ofTerm} :- $term(?x) . ${ofRegion} :- $region(?x, ?r) . v(?x) :- $region(?x, ?r), ${ofRegion} .`;
      await agree(t, await problemOf('', 'simple', { rules }), ['v("a")'], ['v']);
    }
  },
);

// More atoms than a demand takes as its context: they go round two to four variables, and a few end at a constant.
const LONG_GOAL = fc
  .tuple(
    fc.array(fc.tuple(oneOf('e p q'), fc.boolean(), fc.option(CONSTANT, { freq: 2 })), {
      minLength: 9,
      maxLength: 11,
    }),
    fc.integer({ min: 2, max: 4 }),
  )
  .map(([atoms, count]) =>
    atoms
      .map(([name, turned, constant], at) => {
        const ends = [`?n${at % count}`, (at % 4 === 3 && constant) || `?n${(at + 1) % count}`];
        return `${name}(${turned ? ends.reverse() : ends})`;
      })
      .join(', '),
  );

test.serial('random programs with long goals', async (t) => {
  const facts = fc.array(atomOf(['e', 'p', 'q'], oneOf('1 2 3 4')), {
    minLength: 6,
    maxLength: 12,
  });
  const property = fc.asyncProperty(
    facts,
    fc.subarray(SHAPES, { minLength: 4, maxLength: 9 }),
    fc.array(LONG_GOAL, { minLength: 3, maxLength: 3 }),
    async (given, shapes, asked) => {
      const text = [
        ...given.map((atom) => `${atom} .`),
        ...shapes.filter((shape) => !shape.includes('not ')),
      ].join('\n');
      await agree(t, await problemOf('', 'simple', { rules: text }), asked, []);
    },
  );
  await fc.assert(property, settings(25));
});

// A rule on two built-ins, read by one with a third atom: the shape of project-early.ts.
const READERS = [
  'up(?l, ?c) :- in(?l, ?d), below(?d, ?c) .',
  'up(?c, ?l) :- below(?c, ?d), in(?l, ?d) .',
  'up(?l, ?c) :- in(?l, ?d), below(?d, ?c), ?c != ?d .',
  'up(?l, ?c) :- in(?l, ?d), below(?d, ?c), ?l != ?c .',
  'up(?l, ?c) :- in(?l, ?d), below(?d, ?c), ?l > 0 .',
  'up(?l, ?d) :- in(?l, ?d), below(?d, ?c) .',
  'up(?c, ?c) :- in(?l, ?d), below(?d, ?c) .',
  'up(1, ?c) :- in(1, ?d), below(?d, ?c) .',
  'in(?l, ?c) :- in(?l, ?d), below(?d, ?c) .',
  'below(?d, ?e) :- below(?d, ?c), below(?c, ?e) .',
  'below(?c, ?l) :- up(?l, ?c) .',
];

test.serial('random readers of a product of built-ins', async (t) => {
  const datatypes = ['xsd:byte', 'xsd:integer', 'xsd:positiveInteger', 'xsd:string'];
  const term = fc.constantFrom(...datatypes, ':A', ':B', '1');
  const facts = fc.array(
    fc.tuple(term, term).map((pair) => `below(${pair.join(', ')}) .`),
    { minLength: 2, maxLength: 6 },
  );
  const property = fc.asyncProperty(
    facts,
    fc.subarray(READERS, { minLength: 1, maxLength: 4 }),
    async (given, readers) => {
      const rules = [
        '@datatypes values . in(?l, ?d) :- $region(?l, ?r), $inside(?r, ?d) . up(:A, :A) .',
        ...given,
        ...readers,
      ].join('\n');
      await agree(
        t,
        await problemOf(':a :p 1, -1, 300, "a" .', 'simple', { rules, datatypes }),
        ['up(?x, :B)', 'in(?x, ?y), up(?x, ?y)'],
        ['up', 'in', 'below'],
      );
    },
  );
  await fc.assert(property, settings(30));
});

const NAME = oneOf(':a :b :c :d :p :q');
const RDFS = {
  properties:
    'rdf:type rdf:type rdfs:subClassOf rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range :p :q',
  classes: 'rdfs:Resource rdfs:Class rdf:type rdfs:subClassOf',
};
const OWL = {
  properties: `${RDFS.properties} :p :q owl:sameAs owl:sameAs owl:inverseOf owl:equivalentClass owl:equivalentProperty owl:differentFrom`,
  classes:
    'owl:TransitiveProperty owl:FunctionalProperty owl:InverseFunctionalProperty owl:SymmetricProperty owl:sameAs',
};

for (const [regime, { properties, classes }, runs] of [
  ['rdfs', RDFS, 25],
  ['rhodf-plus', RDFS, 40],
  ['pdstar', OWL, 6],
  ['owl2rl', OWL, 10],
] as const) {
  test.serial(`random graphs under ${regime}`, async (t) => {
    const triple = fc.oneof(
      { weight: 8, arbitrary: fc.tuple(NAME, oneOf(properties), NAME) },
      { weight: 2, arbitrary: fc.tuple(oneOf(':p :q'), fc.constant('rdf:type'), oneOf(classes)) },
      { weight: 1, arbitrary: fc.tuple(NAME, oneOf(properties), oneOf(classes)) },
    );
    const term = fc.oneof(NAME, oneOf('?x ?y'), oneOf('?x :new rdfs:Resource'));
    const query = fc
      .array(fc.tuple(term, oneOf(`${properties} ?y`), term), { minLength: 1, maxLength: 2 })
      .map((triples) => triples.map((terms) => `data(${terms.join(', ')})`).join(', '));
    const property = fc.asyncProperty(
      fc.array(triple, { minLength: 4, maxLength: 12, size: 'max' }),
      fc.array(query, { minLength: 3, maxLength: 3 }),
      async (triples, queries) => {
        await agree(
          t,
          await problemOf(triples.map((terms) => `${terms.join(' ')} .`).join('\n'), regime, {
            datatypes: [],
          }),
          queries,
          ['data'],
        );
      },
    );
    await fc.assert(property, settings(runs));
  });
}
