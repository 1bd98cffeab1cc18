// Every fact that seeded random programs derive has a proof that the checker accepts. RUNS and SEED widen the search.
import test from 'ava';
import fc from 'fast-check';
import { Budget } from '../../src/engine/budget.js';
import { explain } from '../../src/explain/explain.js';
import { ProofFinder } from '../../src/explain/prove.js';
import { atom } from '../../src/logic/atom.js';
import { constant } from '../../src/logic/term.js';
import { parseBody } from '../../src/parser/body.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { randomOntology } from '../axioms/random-ontology.js';
import * as computing from '../support/computing.js';
import { goalOf, PREFIXES, problemOf } from '../support/problems.js';
import { checked, proofOf, spoiled } from './support.js';

const settings = (runs) => ({
  seed: Number(process.env.SEED ?? 8),
  numRuns: runs * Number(process.env.RUNS ?? 1),
  includeErrorInReport: true,
});
const oneOf = (text) => fc.constantFrom(...text.split(' '));
const some = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });

async function accept(t, problem, steps, goal) {
  const { verdict, step, reason } = await checked(problem, steps, goal);
  if (verdict !== 'accepted')
    throw new Error(
      `${verdict} at step ${step}: ${reason}\n${steps?.map((one) => JSON.stringify(one)).join('\n')}`,
    );
  t.pass();
}

/** Proves the contradiction, or else the whole closure as one goal. */
async function proveClosure(t, problem, predicates) {
  const reasoner = new Reasoner(problem);
  const facts = [];
  for (const relation of predicates) {
    const { table, consistent } = await reasoner.closure({ relation });
    if (!consistent) return accept(t, problem, (await proofOf(problem)).steps, undefined);
    for (let row = 0; row < table.size; row++) {
      const terms = Array.from(
        table.rows.subarray(row * table.arity, (row + 1) * table.arity),
        (id) => problem.graph.dictionary.text(id),
      );
      if (!terms.some((term) => term.startsWith('_:g')))
        facts.push(atom(relation, ...terms.map(constant)));
    }
  }
  // A long goal makes the engine store all its paths, and a short one only those that it needs.
  const finder = new ProofFinder(problem);
  for (const goal of [facts.slice(-400), ...facts.slice(-3).map((fact) => [fact])]) {
    await accept(
      t,
      problem,
      (await finder.prove(goal, { consistent: true }, new Budget()))?.proof.steps,
      goal,
    );
  }
}

const RULES = `
  p(?x, ?z) :- p(?x, ?y), p(?y, ?z) .
  t(?x, ?k, ?z) :- u(?k), t(?x, ?k, ?y), t(?y, ?k, ?z) .
  u(?y) :- u(?x), p(?x, ?y) .
  q(?x, ?y), u(?y) :- p(?x, ?y), p(?y, ?x) .
  e(?y, ?x) :- e(?x, ?y) . e(?x, ?z) :- e(?y, ?z), e(?x, ?y) .
  e(?y, ?x) :- e(?x, ?y) . e(?x, ?z) :- e(?x, ?y), e(?y, ?z) . p(?y, ?k) :- p(?x, ?k), e(?x, ?y) . p(?k, ?y) :- e(?y, ?x), p(?k, ?x) .
  u(?y) :- u(?x), e(?x, ?y) .
  t(?y, ?k, ?z) :- t(?x, ?k, ?z), e(?x, ?y) .
  e(?x, ?y) :- q(?k, ?x), q(?k, ?y) .
  e(?x, ?y) :- p(?x, ?y), u(?x), ?x < ?y .
  e(?x, ?x), e(?y, ?y) :- q(?x, ?y) . q(?k, ?z) :- e(?x, ?k), q(?x, ?y), e(?y, ?z) .
  t(?x, 2, 3) :- $term(?x) .
  @ondemand above . [above] q(?x, ?y) :- $term(?x), $term(?y), ?x > ?y, ?y > 5 .
  @ondemand next . [next] e(?x, 7) :- $term(?x), ?x > 7 .
  r(?x, ?y) :- p(?x, ?y), not q(?y, ?_) .
  r(?x, ?x) :- u(?x), not p(?x, 3), not e(?x, 1) .
  w(?x) :- t(?x, ?_, ?y), not r(?x, ?y) .
  r(?x, ?z) :- r(?x, ?y), r(?y, ?z) .
  r(?a, ?b) :- ${Array.from({ length: 13 }, (_, at) => `${'pq'[at % 2]}(?${'abc'[at % 3]}, ?${'bca'[at % 3]})`).join(', ')} .
  false :- u(?x), p(?x, ?x), t(?x, ?_, 6) .`
  .trim()
  .split('\n');
const EXISTENTIAL = [
  'exists ?y: p(?x, ?y), w(?y) :- t(?x, 1, ?_) .',
  'exists ?y, ?z: q(?y, ?z), r(?z, ?x) :- u(?x), ?x < 4 .',
  'exists ?y: r(?y, ?y) .',
];
const ARITIES = { e: 2, p: 2, q: 2, t: 3, u: 1, r: 2, w: 1 };
const DEFINED = Object.entries(ARITIES).map(
  ([name, arity]) => `${name}(${Array(arity).fill('?x')}) :- never(?x) .`,
);
const NUMBER = oneOf('1 2 3 4 5 6 7 8');
const FACT = fc
  .tuple(oneOf('e p p q t u'), NUMBER, NUMBER, NUMBER)
  .map(([name, ...args]) => `${name}(${args.slice(0, ARITIES[name])}) .`);
const programOf = (rules) =>
  fc
    .tuple(some(FACT, 6, 16), fc.subarray(rules, { minLength: 3, maxLength: 9 }))
    .map((parts) => [...parts.flat(), ...DEFINED].join('\n'));

test('random programs with equality, negation and rules on demand', async (t) => {
  await fc.assert(
    fc.asyncProperty(programOf(RULES), async (rules) =>
      proveClosure(t, await problemOf('', 'simple', { rules }), Object.keys(ARITIES)),
    ),
    settings(25),
  );
});

for (const regime of ['simple', 'simple-d']) {
  test(`random programs that compute, under ${regime}`, async (t) => {
    const property = fc.asyncProperty(
      computing.programsIn(computing.MIXED),
      async ({ rules, questions }) => {
        const problem = await problemOf('', regime, { rules });
        await proveClosure(t, problem, [...Object.keys(computing.ARITIES), 'known']);
        const [reasoner, finder] = [new Reasoner(problem), new ProofFinder(problem)];
        for (const goal of questions.map((text) => parseBody(text, 'goal', PREFIXES))) {
          const { result, explanation } = await explain(
            { reasoner, finder, goal },
            await reasoner.entails(goal),
            new Budget(),
          );
          if (result.verdict === 'entailed')
            await accept(t, problem, JSON.parse(JSON.stringify(explanation.proof)), goal);
          else t.not(explanation.failure, undefined);
        }
      },
    );
    await fc.assert(property, { ...settings(6), endOnFailure: true });
  });
}

test('random programs with exists rules', async (t) => {
  const programs = programOf([
    ...RULES.filter((rule) => !rule.includes('not')),
    ...EXISTENTIAL,
    ...EXISTENTIAL,
  ]);
  const goals = [
    'w(?y), p(?_, ?y)',
    'q(?y, ?z), r(?z, ?x), u(?x)',
    't(?y, 2, 3), w(?y)',
    'r(?y, ?y), e(?_, ?_)',
  ].map((text) => parseBody(text, 'goal', PREFIXES));
  const property = fc.asyncProperty(programs, async (rules) => {
    const problem = await problemOf('', 'simple', { rules });
    for (const goal of goals) {
      const { result, steps } = await proofOf(problem, goal);
      if (result.verdict === 'entailed') await accept(t, problem, steps, goal);
    }
  });
  await fc.assert(property, settings(6));
});

test('random ontologies under owl2rl', async (t) => {
  await fc.assert(
    fc.asyncProperty(randomOntology, async (data) =>
      proveClosure(t, await problemOf(data, 'owl2rl', { datatypes: ['xsd:string'] }), ['data']),
    ),
    settings(1),
  );
});

const NAME = oneOf(':a :b :c :p :q');
const VALUE = oneOf(
  '1 01 1.0 "1"^^xsd:byte "x"^^xsd:integer "s" "s"@en true "1"^^xsd:boolean rdf:_2',
);
const SCHEMA = 'rdf:type rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range :p :q';
const GRAPHS = {
  pdstar: [
    `${SCHEMA} owl:sameAs owl:sameAs owl:inverseOf`,
    'owl:TransitiveProperty owl:FunctionalProperty owl:sameAs rdf:type',
  ],
  'rdfs-1.1': [SCHEMA, 'xsd:boolean xsd:byte xsd:nonNegativeInteger rdfs:Literal'],
  'erdfs-d': [SCHEMA, 'xsd:boolean xsd:byte rdfs:Literal'],
};

for (const [regime, [properties, classes]] of Object.entries(GRAPHS)) {
  test(`random graphs and goals under ${regime}`, async (t) => {
    const triple = (name) =>
      fc.oneof(
        fc.tuple(name, oneOf(properties), name),
        fc.tuple(name, oneOf(':p :q'), fc.oneof(name, VALUE)),
        fc.tuple(name, oneOf('a rdfs:range'), oneOf(classes)),
      );
    const text = (name, least, most) =>
      some(triple(name), least, most).map((triples) =>
        triples.map((terms) => `${terms.join(' ')} .`).join('\n'),
      );
    const property = fc.asyncProperty(
      text(NAME, 6, 14),
      some(text(fc.oneof(NAME, oneOf('_:x _:y')), 1, 2), 8, 8),
      async (data, goals) => {
        const problem = await problemOf(data, regime, {
          datatypes: [
            'xsd:boolean',
            'xsd:byte',
            'xsd:integer',
            'xsd:decimal',
            'xsd:nonNegativeInteger',
          ],
        });
        const [reasoner, finder] = [new Reasoner(problem), new ProofFinder(problem)];
        for (const goal of await Promise.all(goals.map(goalOf))) {
          const { result, explanation } = await explain(
            { reasoner, finder, goal },
            await reasoner.entails(goal),
            new Budget(),
          );
          if (result.verdict === 'entailed' && explanation.cases === undefined)
            await accept(t, problem, explanation.proof, goal);
          else t.is(explanation.failure !== undefined, result.verdict === 'not-entailed');
        }
      },
    );
    await fc.assert(property, settings(1));
  });
}

test('every change to one step of a proof is rejected', async (t) => {
  const goal = parseBody('p(?x, ?y), e(?y, ?z), u(?z), ?x != ?z', 'goal', PREFIXES);
  const property = fc.asyncProperty(programOf(RULES), async (rules) => {
    const problem = await problemOf('', 'simple', { rules });
    for (const wrong of spoiled((await proofOf(problem, goal)).steps ?? []))
      t.is((await checked(problem, wrong, goal)).verdict, 'rejected');
  });
  await fc.assert(property, settings(10));
});
