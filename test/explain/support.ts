import { Budget } from '../../src/engine/budget.js';
import { ProofFinder } from '../../src/explain/prove.js';
import { verifyProof } from '../../src/library/verify.js';

/** The verdict, and its proof as it comes back from JSON. */
export async function proofOf(problem, goal?) {
  const finder = new ProofFinder(problem);
  const { reasoner } = finder;
  const result = await (goal === undefined ? reasoner.check() : reasoner.entails(goal));
  const proved = ['entailed', 'inconsistent'].includes(result.verdict)
    ? await finder.prove(goal, result, new Budget())
    : undefined;
  return { result, steps: proved && JSON.parse(JSON.stringify(proved.proof.steps)) };
}

export const checked = (problem, proof, goal?) => verifyProof(problem, proof, goal, new Budget());

const OTHER = '<http://example.org/unheard-of>';

/** Every way to spoil one step: a term, the rule, or the premises. */
export function* spoiled(steps) {
  for (const [place, step] of steps.entries()) {
    const changes = [
      { rule: 'no-such-rule' },
      { step: step.step + 1 },
      { premises: [...step.premises, step.step] },
    ];
    for (const key of ['triple', 'terms'])
      for (const column of step[key]?.keys() ?? [])
        changes.push({ [key]: step[key].with(column, OTHER) });
    if (step.premises.length > 0) changes.push({ premises: [] });
    if (step.kind !== 'input')
      changes.push({ kind: 'input', rule: 'input', premises: [], witnesses: undefined });
    for (const change of changes)
      yield steps.with(place, JSON.parse(JSON.stringify({ ...step, ...change })));
  }
}
