import test from 'ava';
import { LimitError, load } from '../../src/index.js';

const ENDLESS = `n(0) .
  [once] start(?y) :- n(0), ?y = 1 + 1 .
  [next] n(?y) :- n(?x), start(?_), ?y = ?x + 1 .`;

test('a limit names the rule that keeps making terms', async (t) => {
  for (const limits of [{ maxFacts: 5000 }, { timeout: 1 }]) {
    const model = await load([], { regime: 'simple', rules: ENDLESS });
    await t.throwsAsync(model.relation('n', limits), {
      instanceOf: LimitError,
      message: /was reached \(--[a-z-]+\), while rule next kept making new terms$/,
    });
  }
});

test('a rule that makes a few terms is not blamed for the facts of another', async (t) => {
  const rules = `[once] start(?y) :- n(0), ?y = 1 + 1 .
    pair(?x, ?y) :- start(?_), n(?x), n(?y) .`;
  const facts = { n: Array.from({ length: 200 }, (_, at) => [at]) };
  const model = await load([], { regime: 'simple', rules, facts });
  await t.throwsAsync(model.relation('pair', { maxFacts: 5000 }), { message: /\(--max-facts\)$/ });
});
