import type { ProofStep } from './proof.js';

/** What a proof rests on beside rules and input. */
export function restsOn(steps: readonly ProofStep[]): string[] {
  const remarks = [
    steps.some(({ kind }) => kind === 'absence') &&
      'facts that cannot be derived, so more data may undo it',
    steps.some(({ kind }) => kind === 'aggregate') &&
      'aggregates of all the facts, so more data may undo it',
    steps.some(({ witnesses }) => witnesses !== undefined) &&
      'new blank nodes, for the terms that "exists" rules promise',
    steps.some(({ kind }) => kind === 'generalization') &&
      'fresh constants: what holds of them holds of anything',
    steps.some(({ kind }) => kind === 'cases') &&
      'cases, for what the members of datatypes may denote',
  ];
  return remarks.filter((remark) => remark !== false);
}
