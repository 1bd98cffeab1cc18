// Causes against their definition: alone they give the clash, and no fewer do.
import test from 'ava';
import fc from 'fast-check';
import { load } from '../../src/index.js';
import { randomOntology } from '../axioms/random-ontology.js';
import { documentOf, HEADER, tripleIn } from './support.js';

const SEED = Number(process.env.SEED ?? 17);
const RUNS = Number(process.env.RUNS ?? 1);
const CLASHES_TRIED = 3;

const pick = (words: string) => fc.constantFrom(...words.split(' '));
const triple = (...parts: string[]) =>
  fc.tuple(...parts.map(pick)).map((terms) => `${terms.join(' ')} .`);
const some = (minLength: number, ...choices: fc.Arbitrary<string>[]) =>
  fc
    .array(fc.oneof(...choices), { minLength, maxLength: 2 * minLength })
    .map((lines) => lines.join('\n'));

const [CLASSES, PROPERTIES, MEMBERS] = [':A :B :C :D', ':p :q :r', ':a :b :c'];
const SCHEMA = [
  triple(CLASSES, 'rdfs:subClassOf', CLASSES),
  triple(PROPERTIES, 'rdfs:subPropertyOf', PROPERTIES),
  triple(PROPERTIES, 'rdfs:domain rdfs:range', CLASSES),
];
const RESTRAINTS = some(
  5,
  triple(':A :B', 'owl:disjointWith owl:complementOf', ':C :D :E'),
  triple(PROPERTIES, 'a', 'owl:IrreflexiveProperty owl:AsymmetricProperty'),
  triple(':a', 'owl:differentFrom', ':b :c'),
);

const KINDS = [
  {
    regime: 'owl2rl',
    count: 5,
    // With names for the blank nodes, a goal can speak of them.
    data: fc
      .tuple(randomOntology, RESTRAINTS)
      .map((parts) => parts.join('\n').replaceAll('_:', ':')),
  },
  {
    regime: 'rdfs-1.1',
    count: 6,
    data: some(
      12,
      ...SCHEMA,
      triple(CLASSES, 'rdfs:subClassOf', 'xsd:byte xsd:string xsd:integer'),
      triple(PROPERTIES, 'rdfs:range', 'xsd:byte xsd:string :A :B'),
      triple(MEMBERS, PROPERTIES, '2 200 "b"'),
      triple(MEMBERS, PROPERTIES, '1 01 1.0 300 "a" :a'),
    ),
  },
  {
    regime: 'rhodf',
    count: 8,
    rules: `${HEADER}
      exists ?y: ?x[:r -> ?y], ?y : :D :- ?x : :A, ?x[:q -> :a] .
      path(?x, ?y) :- ?x[:p -> ?y] .
      path(?x, ?z) :- path(?x, ?y), path(?y, ?z) .
      false :- path(?x, ?x), ?x : :B .
      false :- ?x : :C, ?x[:r -> ?y], ?y : :D .
      false :- ?x[:q -> ?y], ?x[:q -> ?z], ?y != ?z, ?x : :A .`,
    data: some(12, ...SCHEMA, triple(MEMBERS, 'a', CLASSES), triple(MEMBERS, PROPERTIES, MEMBERS)),
  },
];

for (const { regime, rules, count, data } of KINDS) {
  test.serial(
    `under ${regime}, the causes of a clash are enough, and each is needed`,
    async (t) => {
      const modelOf = (causes) =>
        load(
          causes.map((cause) => cause.triple),
          { regime, rules },
        );
      let tried = 0;
      for (const text of fc.sample(data, { seed: SEED, numRuns: count * RUNS })) {
        const model = await load(documentOf(text, 'data.n3'), { regime, rules });
        const { clashes } = await model.check({ all: true });
        const step = Math.ceil(clashes.length / CLASHES_TRIED);
        for (const { rule, triples, causes } of clashes.filter((_, at) => at % step === 0)) {
          const about = `${rule} from ${causes.map((cause) => tripleIn(cause.triple)).join(' . ')} in\n${text}`;
          tried++;
          t.is((await (await modelOf(causes)).check()).verdict, 'inconsistent', about);
          for (const dropped of causes) {
            const rest = await modelOf(causes.filter((cause) => cause !== dropped));
            if ((await rest.check()).consistent) continue;
            // What is left has a clash, which must be another.
            const { verdict } = await rest.entails(triples, { despiteClashes: true });
            t.not(verdict, 'entailed', `${tripleIn(dropped.triple)} is not needed for ${about}`);
          }
        }
      }
      t.true(tried >= count, `only ${tried} clashes were tried`);
    },
  );
}
