import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { compare, load } from '../../src/index.js';
import { folderWith, psilog, TURTLE } from '../cli/support.js';
import { CASES, HAS_SUITES, loadCase } from '../support/suites.js';
import { checked, proofOf, spoiled } from './support.js';

const provable = CASES.filter(
  ({ expect, domain }) => ['entailed', 'inconsistent'].includes(expect) && domain === undefined,
);

if (!HAS_SUITES) test.skip('the suites are missing', () => {});

for (const suite of new Set(provable.map((example) => example.suite))) {
  test.serial(
    `${suite}: the checker accepts each proof, and rejects it with one step changed`,
    async (t) => {
      let proofs = 0;
      for (const example of provable.filter((other) => other.suite === suite)) {
        const { problem, goal } = await loadCase(example);
        const { result, steps } = await proofOf(problem, goal);
        // These hold under semantics that the rules only approach.
        if (
          result.verdict !== example.expect &&
          (example.unknownAllowed || suite === 'owl2-rl-positive')
        )
          continue;
        proofs++;
        const { verdict, step, reason } = await checked(
          problem,
          steps,
          proofs % 2 === 0 ? goal : undefined,
        );
        t.is(verdict, 'accepted', `${example.name}, step ${step}: ${reason}`);
        // One change for each proof: the seeded programs try them all.
        const wrong = [...spoiled(steps)];
        t.is(
          (await checked(problem, wrong[(proofs * 37) % wrong.length], goal)).verdict,
          'rejected',
          example.name,
        );
      }
      t.true(proofs > 0);
    },
  );
}

const PREFIXES = `${TURTLE}@prefix owl: <http://www.w3.org/2002/07/owl#> . `;
const modelOf = (data, options = {}) => load({ text: PREFIXES + data, name: 'data.ttl' }, options);
const explained = async (model, goal?, options = {}) =>
  (await model.entails(goal && PREFIXES + goal, { explain: true, ...options })).explanation;
const FAMILY =
  'ex:mother rdfs:subPropertyOf ex:parent . ex:parent rdfs:domain ex:Person . ex:ann ex:mother ex:eve .';

test('a proof is a tree down to the input, with each triple under its own file', async (t) => {
  const model = await load([
    { text: `${PREFIXES}ex:A rdfs:subClassOf ex:B .`, name: 'schema.ttl' },
    { text: '', name: 'empty.ttl' },
    { text: `${PREFIXES}ex:x a ex:A .`, name: 'data.ttl' },
  ]);
  t.deepEqual((await explained(model, 'ex:x a ex:B .')).text().split('\n'), [
    'Proof:',
    '  ex:x rdf:type ex:B  [rdfs9]',
    '  ├─ ex:A rdfs:subClassOf ex:B  (schema.ttl)',
    '  └─ ex:x rdf:type ex:A  (data.ttl)',
    'Rules:',
    '  [rdfs9] ?z : ?y :- ?x[rdfs:subClassOf -> ?y], ?z : ?x .',
    '',
  ]);
});

test('a literal goes from its spelling in the data to that of the goal', async (t) => {
  const { proof } = await explained(
    await modelOf('ex:a ex:p 1 . ex:b ex:p 01 .', { regime: 'simple-1.1' }),
    'ex:b ex:p 1.0 .',
  );
  t.deepEqual(
    proof.slice(0, -1).map(({ kind, triple }) => `${kind} ${triple[2].split('^')[0]}`),
    ['input "01"', 'same-value "1"', 'same-value "1.0"'],
  );
});

test('rows, comparisons, negations and witnesses are steps', async (t) => {
  const rules =
    '[adult] adult(?x) :- age(?x, ?a), ?a >= 18, not banned(?x, ?_) . banned(bob, now) . [id] exists ?c: card(?x, ?c) :- adult(?x) . ?- card(?_, ?card) .';
  const model = await load('', {
    regime: 'simple',
    rules,
    facts: {
      age: [
        ['bob', 40],
        ['cy', 9],
        ['ann', 34],
      ],
    },
  });
  const explanation = await explained(model);
  t.deepEqual(
    explanation.proof
      .map(explanation.describe)
      .map(({ conclusion, ground }) => `${conclusion} ${ground}`),
    [
      'age("ann", 34) (given row)',
      '34 >= 18 (comparison)',
      'not banned("ann", ?_) (not derivable)',
      'adult("ann") [adult]',
      'card("ann", _:g1_1) [id] with new _:g1_1',
      'card(?_, ?card) (goal)',
    ],
  );
  t.like(await model.verify(explanation.proof), { verdict: 'accepted', restsOn: { length: 2 } });
});

test('the tree folds private predicates into the outermost one', async (t) => {
  const model = await load('', {
    regime: 'simple',
    rules:
      '[a] e(1, 2), e(2, 3) . [start] _far(?y) :- e(1, ?y) . [walk] _far(?z) :- _far(?y), e(?y, ?z) . [end] end(?x) :- _far(?x) . ?- end(3) .',
  });
  t.regex(
    (await explained(model)).text(),
    /\[end\]\n.* _far\(3\) {2}\[walk\] and 1 more step\n.* e\(1, 2\) {2}\[a\]\n.* e\(2, 3\) {2}\[a\]\nRules:\n.*walk.*\n.*end.*\n$/,
  );
});

test('a clash that needs a name of the goal ends in that goal', async (t) => {
  const model = await modelOf('', { regime: 'simple', rules: 'false :- $term(?x), ?x > 5 .' });
  const { proof } = await explained(model, 'ex:a ex:p 7 .');
  t.deepEqual(
    proof.slice(-2).map(({ kind, predicate }) => predicate ?? kind),
    ['false', 'goal'],
  );
  t.like(await model.verify(proof), { verdict: 'accepted', proves: 'entailed' });
  t.like(await model.verify(proof.slice(0, -1)), { verdict: 'rejected', step: 1 });
});

test('a verdict on fresh constants or by cases shows them', async (t) => {
  t.regex(
    (
      await explained(
        await modelOf(FAMILY, { regime: 'erdfs' }),
        'ex:mother rdfs:domain ex:Person .',
      )
    ).text(),
    /_:g1_1 ex:mother _:g1_2 {2}\(assumed\)[^]*rests on fresh constants/,
  );
  const model = await modelOf(
    'ex:flag a xsd:boolean . ex:a ex:p true, false . ex:p rdfs:range ex:Set .',
    {
      regime: 'erdfs-d',
      datatypes: ['xsd:boolean'],
    },
  );
  t.regex(
    (await explained(model, 'ex:a ex:p ex:flag .')).text(),
    /Cases:\n( {2}ex:flag denotes "(true|false)"\^\^xsd:boolean\n){2}The proof rests on cases/,
  );
  const { proof } = await explained(
    model,
    'xsd:boolean rdfs:subClassOf ex:Set . ex:flag a ex:Set .',
  );
  t.like(await model.verify(proof), { verdict: 'accepted', restsOn: { length: 2 } });
});

test('a proof may be deeper than the stack, and its text leaves out the middle', async (t) => {
  const LINKS = 12_000;
  const model = await load('', {
    regime: 'simple',
    rules: 'at(0) . at(?y) :- at(?x), next(?x, ?y) . ?- at(12000) .',
    facts: { next: Array.from({ length: LINKS }, (_, at) => [at, at + 1]) },
  });
  const explanation = await explained(model);
  t.is(explanation.proof.length, 2 * LINKS + 2);
  t.regex(explanation.text(), /^(.*\n){21} {2}… 23,962 more steps.*\n(.*\n){22}$/);
  t.like(await model.verify(explanation.proof), { verdict: 'accepted' });
});

test('a chain of equalities is used once, and not by way of its root', async (t) => {
  const chain = Array.from({ length: 30 }, (_, at) => `ex:n${at} owl:sameAs ex:n${at + 1} .`).join(
    ' ',
  );
  const { proof } = await explained(
    await modelOf(`${chain} ex:n20 ex:p ex:v .`, { regime: 'owl2rl', datatypes: [] }),
    'ex:n22 ex:p ex:v .',
  );
  t.deepEqual(proof.map(({ rule }) => rule).sort(), [
    'eq-rep-s',
    'eq-trans',
    'goal',
    'input',
    'input',
    'input',
  ]);
});

test('a goal that fails is cut down to a minimal part, with the nearest facts', async (t) => {
  const model = await modelOf(FAMILY);
  t.deepEqual(
    (
      await explained(
        model,
        'ex:ann a ex:Person . _:x ex:parent _:y . ex:ann ex:mother _:z . _:y a ex:Person .',
      )
    )
      .text()
      .split('\n'),
    [
      'These parts of the goal are not entailed together, though any fewer are:',
      '  _:x ex:parent _:y',
      '  _:y rdf:type ex:Person',
      'One match of the others leaves this unmet:',
      '  ex:eve rdf:type ex:Person',
      'Nearest facts:',
      '  ex:ann rdf:type ex:Person',
      '',
    ],
  );
  t.regex(
    (await explained(model, 'ex:ann a ex:Persn .')).text(),
    /mentions:\n {2}ex:Persn\nNearest facts:\n {2}ex:ann rdf:type ex:Person\n/,
  );
  t.regex(
    (await explained(model, 'ex:eve ex:parent ex:ann .')).text(),
    /Nearest facts:\n {2}ex:ann ex:parent ex:eve\n/,
  );
  const ages = await load('', {
    regime: 'simple',
    rules: 'age(ann, 34) . ok(ann) . ?- ok(?x), age(?x, ?a), ?a > 40 .',
  });
  t.regex(
    (await explained(ages)).text(),
    /:\n {2}age\(\?x, \?a\)\n {2}\?a > 40\n.*unmet:\n {2}34 > 40\n$/,
  );
});

test('a drawing keeps text as text', async (t) => {
  const literal = String.raw`"a\" ]; \\N &amp; \u001B"`;
  const explanation = await explained(
    await modelOf(`ex:a ex:p ${literal} .`),
    `ex:a ex:p ${literal} .`,
  );
  t.true(
    explanation
      .dot()
      .includes(String.raw`s1 [label="ex:a ex:p \"a\\\" ]; \\\\N &amp;amp; \\u001B\"\n(data.ttl)"`),
  );
});

test('a comparison names the rule that the other regime lacks, whatever the rules they share are called', async (t) => {
  const data = `${PREFIXES}${FAMILY} ex:ann owl:sameAs ex:anna .`;
  const { contrasts, results } = await compare(data, {
    regimes: ['simple', 'rdfs', 'owl2rl'],
    goal: `${PREFIXES}ex:anna ex:parent ex:eve .`,
    datatypes: [],
    explain: true,
  });
  t.deepEqual(
    contrasts[0].lacking.map(({ regime, rule }) => `${regime} ${rule}`),
    ['simple prp-spo1', 'rdfs eq-rep-s'],
  );
  t.deepEqual(
    results.map(({ explanation }) => explanation.proof !== null),
    [false, false, true],
  );
  t.true(contrasts.some(({ triple }) => triple !== undefined));
});

test('the command writes a proof and a drawing, and verify exits 0 only if the proof holds', async (t) => {
  const cwd = folderWith(t, {
    'data.ttl': PREFIXES + FAMILY,
    'goal.ttl': `${PREFIXES}[] a ex:Person .`,
    'cut.json': '{\n"proof": [',
  });
  const { status, stdout } = await psilog(
    'entails data.ttl --goal goal.ttl --dot proof.dot --json',
    { cwd },
  );
  t.is(status, 0);
  t.regex(readFileSync(join(cwd, 'proof.dot'), 'utf8'), /^digraph/);
  writeFileSync(join(cwd, 'wrong.json'), stdout.replace('rdfs7', 'rdfs9'));
  t.like(await psilog('verify data.ttl --goal goal.ttl --proof -', { cwd, input: stdout }), {
    status: 0,
    stdout: 'accepted\nUnder rdfs, the data entails the goal.\n',
  });
  t.like(await psilog('verify data.ttl --proof wrong.json', { cwd }), {
    status: 1,
    stdout: 'rejected\nStep 4: it does not follow from its premises by the rule rdfs9.\n',
  });
  t.regex(
    (await psilog('verify data.ttl --proof cut.json', { cwd })).stderr,
    /^cut.json:2: error: the proof is not JSON/,
  );
});
