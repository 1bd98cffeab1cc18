import test from 'ava';
import fc from 'fast-check';
import { colourableGraph, colouringReduction, uncolourableGraph } from '../../bench/colouring.js';
import { Budget } from '../../src/engine/budget.js';
import { InputError, LimitError } from '../../src/logic/errors.js';
import { CountermodelSearch } from '../../src/match/countermodel.js';
import { parseDomain } from '../../src/reasoner/domain/file.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { expand, goalOf, reasonerOf } from '../support/problems.js';
import { CASES, HAS_SUITES, loadCase } from '../support/suites.js';

const iri = (name) => `<${expand(name)}>`;
const domainOf = (size) => Array.from({ length: size }, (_, serial) => iri(`:d${serial}`));
const decide = async (data, goal, domains, budget?) =>
  (await reasonerOf(data, 'simple')).entails(await goalOf(goal), budget, domains);
const colour = (edges, colours) => {
  const { data, goal, domain } = colouringReduction(edges, colours);
  return decide(data, goal, { domain: parseDomain(domain, 'domain.txt') });
};
const clique = (size) =>
  Array.from({ length: size }, (_, one) =>
    Array.from({ length: one }, (_, other) => [other, one]),
  ).flat();

if (!HAS_SUITES) test.skip('the cases with a finite domain', () => {});
for (const entry of CASES.filter(({ domain, goalDomain }) => domain || goalDomain)) {
  test(`${entry.suite}: ${entry.name}`, async (t) => {
    const { problem, goal } = await loadCase(entry);
    const { verdict } = await new Reasoner(problem).entails(goal, undefined, {
      domain: entry.domain?.map(iri),
      goalDomain: entry.goalDomain?.map(iri),
    });
    t.is(verdict, entry.expect);
  });
}

const isBlank = (term) => term.startsWith('_:');

/** Whether the goal matches once `image` has replaced the names of both graphs and the data's blank nodes. */
function holdsUnder(data, goal, image) {
  const facts = data.map((triple) => triple.map(image));
  const extend = (at, bound) =>
    at === goal.length ||
    facts.some((fact) => {
      const next = { ...bound };
      return (
        goal[at].every(
          (term, column) =>
            (isBlank(term) ? (next[term] ??= fact[column]) : image(term)) === fact[column],
        ) && extend(at + 1, next)
      );
    });
  return extend(0, {});
}

test('verdicts agree with an enumeration of the mappings, and each countermodel is one', async (t) => {
  const triple = (nodes, properties) =>
    fc.tuple(fc.constantFrom(...nodes), fc.constantFrom(...properties), fc.constantFrom(...nodes));
  const datas = fc.array(
    triple([':a', ':b', ':c', '_:n', ':q'], [':p', ':p', ':p', ':p', ':q']).filter(
      ([subject, , object]) => subject !== object,
    ),
    { minLength: 6, maxLength: 14 },
  );
  const part = fc.oneof(
    triple(['_:x', '_:y', '_:z', ':a', ':e'], [':p', ':p', ':q', '_:y']),
    triple(['_:x', '_:y'], [':p']),
    triple(['_:x'], [':p']),
  );
  const goals = fc.array(part, { minLength: 1, maxLength: 3 });
  const text = (triples) => triples.map((triple) => `${triple.join(' ')} .`).join('\n');
  const seen = { onlyInDomain: 0, refuted: 0 };
  const property = fc.asyncProperty(
    datas,
    goals,
    fc.constantFrom(1, 2, 2, 2, 3, 3),
    async (data, goal, size) => {
      const ends = (triples) => triples.flatMap(([subject, , object]) => [subject, object]);
      const terms = [...new Set([...ends(data), ...ends(goal).filter((term) => !isBlank(term))])];
      const imageAt = (serial) => (term) =>
        terms.includes(term) ? Math.floor(serial / size ** terms.indexOf(term)) % size : term;
      const expected = Array.from({ length: size ** terms.length }).every((_, serial) =>
        holdsUnder(data, goal, imageAt(serial)),
      );

      const { verdict, countermodel, witness } = await decide(text(data), text(goal), {
        domain: domainOf(size),
      });
      t.is(verdict, expected ? 'entailed' : 'not-entailed');
      if (verdict === 'entailed' && witness === null && size > 1) seen.onlyInDomain++;
      if (verdict === 'not-entailed') {
        seen.refuted++;
        t.is(countermodel.size, terms.length);
        t.true([...countermodel.values()].every((resource) => domainOf(size).includes(resource)));
        t.false(
          holdsUnder(
            data,
            goal,
            (term) =>
              countermodel.get(isBlank(term) ? term.replace('_:', '_:f0_') : iri(term)) ?? term,
          ),
        );
      }
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 150 });
  t.true(seen.onlyInDomain >= 5 && seen.refuted >= 30, JSON.stringify(seen));
});

test('a colourable graph of 30 nodes gives a colouring as its countermodel', async (t) => {
  const edges = colourableGraph(30);
  const { verdict, countermodel } = await colour(edges, 3);
  t.is(verdict, 'not-entailed');
  t.is(countermodel.size, 30);
  t.is(new Set(countermodel.values()).size, 3);
  t.deepEqual(
    edges.filter(
      ([one, other]) => countermodel.get(iri(`:v${one}`)) === countermodel.get(iri(`:v${other}`)),
    ),
    [],
  );
});

test('an uncolourable graph of 30 nodes entails a loop, until there is a fourth colour', async (t) => {
  const edges = uncolourableGraph(30);
  t.is(new Set(edges.flat()).size, 30);
  t.like(await colour(edges, 3), { verdict: 'entailed', witness: null });
  t.is((await colour(edges, 4)).verdict, 'not-entailed');
});

test('symmetry is broken: 25 terms that must differ do not fit 24 resources, among other terms too', async (t) => {
  const others = colourableGraph(60).map(([one, other]) => [one + 20, other + 20]);
  t.is((await colour([...others, ...clique(25)], 24)).verdict, 'entailed');
  t.is((await colour([...others, ...clique(25)], 25)).verdict, 'not-entailed');
});

test('the shortcuts keep the witness, and let a term of a large domain denote itself', async (t) => {
  t.deepEqual(
    (await decide(':a :p :b .', '_:x :p :b .', { domain: domainOf(1) })).witness,
    new Map([['_:x', iri(':a')]]),
  );
  const { countermodel } = await decide(':a :p :b .', ':b :p :a .', {
    domain: [iri(':z'), iri(':a')],
  });
  t.deepEqual(Object.fromEntries(countermodel), { [iri(':a')]: iri(':a'), [iri(':b')]: iri(':z') });
});

test('a term listed twice is one resource, and unrestricted data fits no goal domain', async (t) => {
  t.is(
    (await decide(':a :p :b .', '_:x :p _:x .', { domain: [iri(':d'), iri(':d')] })).verdict,
    'entailed',
  );
  t.is(
    (await decide(':a :p :b .', ':a :p :b .', { goalDomain: domainOf(2) })).verdict,
    'not-entailed',
  );
});

test('other regimes and bad domains are refused', async (t) => {
  await t.throwsAsync(
    (await reasonerOf(':a :p :b .')).entails([], undefined, { domain: domainOf(2) }),
    {
      instanceOf: InputError,
      message: /simple entailment only/,
    },
  );
  await t.throwsAsync(decide('', ':a :p :b .', { domain: [] }), { message: /empty/ });
  await t.throwsAsync(decide('', ':a :p :b .', { domain: ['_:b'] }), { message: /blank/ });
});

test('a domain file holds one term a line', (t) => {
  t.deepEqual(parseDomain('\ufeff# staff\r\n <a:x> # one\n\n"A # b"@EN\n<a:\\u0078>\n', 'd.txt'), [
    '<a:x>',
    '"A # b"@en',
  ]);
  const { diagnostics } = t.throws(
    () => parseDomain('<a:x>\nex:y\n_:b\n<a:x> <a:y>\n<a:x> . <a:s> <a:p> <a:o>\n', 'd.txt'),
    {
      instanceOf: InputError,
    },
  );
  t.deepEqual(
    diagnostics.map(({ file, line }) => `${file}:${line}`),
    ['d.txt:2', 'd.txt:3', 'd.txt:4', 'd.txt:5'],
  );
  t.throws(() => parseDomain('# nobody\n', 'd.txt'), { message: 'd.txt: the domain is empty' });
});

async function pigeonhole(holes, budget) {
  const search = await CountermodelSearch.create(budget);
  const pigeons = Array.from({ length: holes + 1 }, () => search.choice(holes));
  for (const [one, other] of clique(pigeons.length)) search.forbid([search.same(one, other)]);
  return () => search.find(async () => []);
}

test('a search that would not end is interrupted by a signal and by the time limit', async (t) => {
  const controller = new AbortController();
  let pauses = 0;
  const onProgress = () => ++pauses === 3 && controller.abort(new Error('stop'));
  await t.throwsAsync(await pigeonhole(20, new Budget({ signal: controller.signal, onProgress })), {
    message: 'stop',
  });
  await t.throwsAsync(await pigeonhole(20, new Budget({ timeout: 0.3 })), {
    instanceOf: LimitError,
    message: /time limit/,
  });
});

test("the end of the solver's memory is a limit", async (t) => {
  const search = await CountermodelSearch.create(new Budget());
  t.throws(() => search.choice(2_000_000), { instanceOf: LimitError, message: /64 MB/ });
});
