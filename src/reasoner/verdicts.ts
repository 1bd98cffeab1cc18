// A finding, as each command shows it.
import type { Table } from '../engine/storage/table.js';
import { holds, type Finding } from './question.js';
import type { Consistency, Entailment, Listing } from './results.js';

export function unknown(reason: string): Entailment & Consistency {
  return { verdict: 'unknown', consistent: null, witness: null, reason };
}

export function asEntailment(finding: Finding): Entailment {
  const { rows, incomplete, witness = null, ...rest } = finding;
  if (holds({ ...rest, rows })) return { verdict: 'entailed', witness, ...rest };
  return incomplete === undefined
    ? { verdict: 'not-entailed', witness, ...rest }
    : { ...unknown(incomplete), consistent: finding.consistent };
}

/** Data is inconsistent exactly when it entails `false`. */
export function asConsistency({
  verdict,
  consistent,
  reason,
  clash,
  cases,
}: Entailment): Consistency {
  const verdicts = {
    entailed: 'inconsistent',
    'not-entailed': 'consistent',
    unknown: 'unknown',
  } as const;
  return { verdict: verdicts[verdict], consistent, reason, clash, cases };
}

/** `table` is the caller's copy of the rows. */
export function asListing(
  { consistent, clash, reason, incomplete }: Finding,
  table: Table,
): Listing {
  return consistent === false
    ? { table, consistent, clash, reason, incomplete }
    : { table, consistent, incomplete };
}
