import test from 'ava';
import { CASES, HAS_SUITES, loadCase } from '../support/suites.js';
import { checked, proofOf, spoiled } from './support.js';

const provable = CASES.filter(({ expect, domain }) => ['entailed', 'inconsistent'].includes(expect) && domain === undefined);

if (!HAS_SUITES) test.skip('the suites are missing', () => {});

for (const suite of new Set(provable.map((example) => example.suite))) {
  test.serial(`${suite}: the checker accepts each proof, and rejects it with one step changed`, async (t) => {
    let proofs = 0;
    for (const example of provable.filter((other) => other.suite === suite)) {
      const { problem, goal } = await loadCase(example);
      const { result, steps } = await proofOf(problem, goal);
      if (result.verdict !== example.expect) continue;
      proofs++;
      for (const given of [goal, undefined]) {
        const { verdict, step, reason } = await checked(problem, steps, given);
        t.is(verdict, 'accepted', `${example.name}, step ${step}: ${reason}`);
      }
      const wrong = [...spoiled(steps ?? [])];
      // A sample: the seeded programs try every change.
      for (let at = proofs % 7; at < wrong.length; at += Math.ceil(wrong.length / 6)) t.is((await checked(problem, wrong[at], goal)).verdict, 'rejected', example.name);
    }
    t.true(proofs > 0);
    t.log(`${proofs} proofs`);
  });
}
