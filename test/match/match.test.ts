import test from 'ava';
import fc from 'fast-check';
import { Budget } from '../../src/engine/budget.js';
import { atom, isAtom, isComparison, variablesOf } from '../../src/logic/atom.js';
import { LimitError } from '../../src/logic/errors.js';
import { componentsOf } from '../../src/match/components.js';
import { constraintsByVariable, Facts } from '../../src/match/constraint.js';
import { matchGoal } from '../../src/match/match.js';
import { highEnough, outlineOf } from '../../src/match/outline.js';
import { PropagatingSearch } from '../../src/match/propagation.js';
import { splitGoal } from '../../src/export/lowering/split-goal.js';
import { finish } from '../../src/engine/work.js';
import {
  backtrack,
  databaseOf,
  goalOf,
  holds,
  randomFacts,
  randomGoal,
  randomNumbers,
} from './support.js';

const range = (length: number) => Array.from({ length }, (_, at) => at);
const ground = (atoms: string[][]) =>
  atoms.map((parts) => parts.map((part) => part.replace('?', 'node-')));
const match = (facts: string[][], atoms: string[][], budget = new Budget()) =>
  matchGoal(databaseOf(facts), goalOf(atoms), budget);
const ring = (length: number) =>
  range(length).map((at) => ['edge', `?v${at}`, `?v${(at + 1) % length}`]);
const clique = (size: number) =>
  range(size).flatMap((one) =>
    range(size).flatMap((other) => (one === other ? [] : [['edge', `?v${one}`, `?v${other}`]])),
  );
const list = (length: number, item: (at: number) => string) =>
  range(length).flatMap((at) => [
    ['first', `?c${at}`, item(at)],
    ['rest', `?c${at}`, `?c${at + 1}`],
  ]);

test('Polycheck agrees with plain backtracking, and its witness is a match', async (t) => {
  const verdicts = new Set();
  const property = fc.asyncProperty(randomFacts, randomGoal, async (facts, goal) => {
    const database = databaseOf(facts);
    const { witness } = await matchGoal(database, goal, new Budget());
    verdicts.add(witness !== undefined);
    if (witness === undefined) return !holds(facts, goal);
    return (
      witness.size === variablesOf(goal.filter(isAtom)).size &&
      holds(
        facts,
        goal,
        new Map([...witness].map(([name, id]) => [name, database.dictionary.text(id)])),
      )
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
  t.is(verdicts.size, 2);
});

test('the search with propagation, pruned by heights, agrees with plain backtracking', (t) => {
  const property = fc.property(randomFacts, randomGoal, (rows, goal) => {
    const bound = variablesOf(goal.filter(isAtom));
    return finish(componentsOf(goal, (name) => bound.has(name))).every(
      ({ variables, conditions, columns }) => {
        if (variables.length === 0) return true;
        const facts = new Facts(databaseOf(rows));
        const constraints = conditions.map((condition, at) =>
          facts.constrain(condition, columns[at]),
        );
        const network = {
          facts,
          size: variables.length,
          constraints,
          byVariable: constraintsByVariable(constraints, variables.length),
        };
        const found = finish(
          new PropagatingSearch(
            network,
            range(network.size),
            finish(highEnough(finish(outlineOf(network)))),
          ).run(),
        );
        return found === undefined
          ? !holds(rows, conditions)
          : constraints.every((constraint) => constraint.holds(found));
      },
    );
  });
  t.notThrows(() => fc.assert(property, { seed: 2, numRuns: 1500 }));
});

test('a long cycle maps into a bipartite graph exactly when it is even', async (t) => {
  const bipartite = range(8).flatMap((left) =>
    range(8).flatMap((right) => [
      ['edge', `l${left}`, `r${right}`],
      ['edge', `r${right}`, `l${left}`],
    ]),
  );
  t.is((await match(bipartite, ring(200))).witness?.size, 200);
  t.deepEqual(await match(bipartite, ring(201)), { witness: undefined, width: 2 });
});

test('a long list of equal items matches itself, and no shorter list', async (t) => {
  const cells = list(20_000, () => 'same');
  t.is((await match(ground(cells), cells.toReversed())).witness?.size, 20_001);
  t.deepEqual(await match(ground(cells.slice(2)), cells), { witness: undefined, width: 1 });
});

test('a random graph matches a shuffled copy of itself', async (t) => {
  const below = randomNumbers(3);
  const edges = range(3000)
    .map(() => ['edge', `?v${below(1000)}`, `?v${below(1000)}`])
    .filter(([, from, to]) => from !== to);
  const { witness, width } = await match(ground(edges).sort(), edges);
  t.truthy(witness);
  t.true(width > 24);
});

test('so does a symmetric graph that repeats some of its triples', async (t) => {
  const below = randomNumbers(4);
  const pairs = range(3000)
    .map(() => [`?v${below(1000)}`, `?v${below(1000)}`])
    .filter(([from, to]) => from !== to);
  const edges = [...pairs, ...pairs.slice(0, 20)].flatMap(([from, to]) => [
    ['edge', from, to],
    ['edge', to, from],
  ]);
  t.truthy((await match(ground(edges).sort(), edges)).witness);
});

test('dense goals are decided', async (t) => {
  t.truthy((await match(ground(clique(30)), clique(30))).witness);
  t.deepEqual(await match(ground(clique(5)), clique(30)), { witness: undefined, width: 29 });
});

test('a hopeless search ends at the time limit', async (t) => {
  await t.throwsAsync(match(ground(clique(29)), clique(30), new Budget({ timeout: 0.1 })), {
    instanceOf: LimitError,
  });
});

test('the rules of a split goal are small and safe, and derive the head exactly when the goal holds', (t) => {
  const property = fc.property(randomFacts, randomGoal, (facts, goal) => {
    const model = [...facts];
    for (const { head, body } of splitGoal(goal, atom('yes'))) {
      const bound = variablesOf(body.filter(isAtom));
      if (
        body.length > 12 ||
        ![...variablesOf([...head, ...body.filter(isComparison)])].every((name) => bound.has(name))
      )
        return false;
      const derived = [...backtrack(model, body)].map((binding) => [
        head[0].predicate,
        ...head[0].args.map((arg) => binding.get(arg.name)),
      ]);
      model.push(...new Map(derived.map((fact) => [fact.join(), fact])).values());
    }
    return model.some(([predicate]) => predicate === 'yes') === holds(facts, goal);
  });
  t.notThrows(() => fc.assert(property, { seed: 4, numRuns: 500 }));
});

test('splitting keeps a small goal whole, and the helpers of a large one narrow', (t) => {
  t.is(splitGoal(goalOf(ring(4)), atom('yes')).length, 1);
  for (const [atoms, arity] of [
    [ring(200), 2],
    [ground(ring(200)), 0],
    [list(5000, (at) => `item${at}`), 1],
    [clique(30), 30],
  ] as const) {
    const rules = splitGoal(goalOf(atoms), atom('yes'));
    t.true(rules.every(({ head, body }) => body.length <= 12 && head[0].args.length <= arity));
  }
});
