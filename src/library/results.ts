// The reasoner's results under the keys that users see. Terms are N-Triples texts, so each is its
// own JSON; rdfjs-results.ts gives the same keys with RDF/JS terms.
import type { Unapplied } from '../diagnose/unapplied.js';
import { LimitError } from '../logic/errors.js';
import type { Abbreviate } from '../logic/prefixes.js';
import { ruleName } from '../logic/rule.js';
import { clashConditions, clashTriples, namedBindings } from './findings.js';
import type * as Core from '../reasoner/results.js';
import type * as Public from './types.js';

export interface TextCause extends Omit<Public.Cause, 'triple' | 'terms'> {
  readonly triple?: readonly string[];
  readonly terms?: readonly string[];
}

export interface TextCauses {
  readonly causes: readonly TextCause[];
  readonly minimal?: false;
}

export interface TextClash extends Omit<Public.Clash, 'triples' | 'causes'>, Partial<TextCauses> {
  readonly triples: readonly string[][];
  /** `conditions`, with the terms shortened. */
  conditionsIn(show: Abbreviate): string[];
}

export interface TextStatus extends Omit<Public.Status, 'clash' | 'ignored'> {
  readonly clash?: TextClash;
  readonly clashes?: readonly TextClash[];
  readonly unsatisfiable?: readonly (TextCauses & { readonly class: string })[];
  readonly ignored?: readonly Unapplied[];
  /** Why rows may be missing. */
  readonly incomplete?: string;
}

/** The outcome of `entails`, which has a `witness`, or of `check`. */
export interface Decision extends TextStatus {
  readonly verdict: (Public.Entailment | Public.Consistency)['verdict'];
  readonly witness?: Readonly<Record<string, string>> | null;
  readonly countermodel?: Readonly<Record<string, string>>;
  readonly explanation?: Public.Explanation;
}

export function clashOf(clash: Core.Clash): TextClash {
  return {
    rule: ruleName(clash.rule),
    triples: clashTriples(clash),
    conditions: clashConditions(clash),
    conditionsIn: (show) => clashConditions(clash, show),
  };
}

export function textStatus(status: Omit<Core.Listing, 'table'>): TextStatus {
  const { consistent, reason, clash, incomplete } = status;
  return {
    consistent,
    ...(reason !== undefined && { reason }),
    ...(clash && { clash: clashOf(clash) }),
    ...(incomplete !== undefined && { incomplete }),
  };
}

export function decisionOf(result: Core.Entailment | Core.Consistency): Decision {
  const decision = { verdict: result.verdict, ...textStatus(result) };
  if (!('witness' in result)) return decision;
  const { witness, countermodel } = result;
  return {
    ...decision,
    witness: witness && Object.fromEntries(namedBindings(witness)),
    ...(countermodel && { countermodel: Object.fromEntries(countermodel) }),
  };
}

/** A limit that is reached while reading is the verdict `unknown` too. Other errors pass on. */
export function unknownAtLimit(error: unknown): Decision {
  if (!(error instanceof LimitError)) throw error;
  return { verdict: 'unknown', consistent: null, reason: error.message };
}
