import test from 'ava';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { CASES, HAS_SUITES, loadCase } from '../support/suites.js';

if (!HAS_SUITES) test.skip('the conformance suites', (t) => t.fail());

// Finite domains are in domain.test.ts. The RL rules derive only some of owl2-rl-positive: see test/axioms.
for (const entry of CASES.filter(
  ({ suite, domain, goalDomain }) => suite !== 'owl2-rl-positive' && !domain && !goalDomain,
)) {
  test.serial(`${entry.suite}: ${entry.name}`, async (t) => {
    const { problem, goal } = await loadCase(entry);
    const reasoner = new Reasoner(problem);
    const { verdict, reason } = await (goal ? reasoner.entails(goal) : reasoner.check());
    t.is(verdict, entry.unknownAllowed && verdict === 'unknown' ? verdict : entry.expect, reason);
  });
}
