// The JSON form of a proof, which docs/proofs.md describes. Terms are N-Triples texts.

/** A term, or a call of an operator by its sign, of a function by its name, or of a cast by its datatype. */
export type Formula = string | { readonly call: string; readonly args: readonly Formula[] };

export interface AggregateFormula {
  readonly name: 'count' | 'sum' | 'min' | 'max' | 'avg';
  readonly distinct: boolean;
  /** The variables that are local to it. */
  readonly over: readonly string[];
  readonly value: Formula;
  readonly body: readonly Statement[];
}

/**
 * A triple, a predicate with its terms, or the `result` of an expression or an aggregate.
 * `false` and the comparison operators count as predicates.
 */
export interface Statement {
  readonly triple?: readonly [string, string, string];
  readonly predicate?: string;
  readonly terms?: readonly string[];
  /** It cannot be derived. The term `?_` then stands for any. */
  readonly not?: true;
  readonly result?: string;
  readonly expression?: Formula;
  readonly aggregate?: AggregateFormula;
}

export type StepKind =
  | 'input'
  | 'rule'
  | 'same-value'
  | 'built-in'
  | 'comparison'
  | 'computation'
  | 'aggregate'
  | 'absence'
  | 'assumption'
  | 'generalization'
  | 'cases'
  | 'goal';

/** Its statement is what it concludes. */
export interface ProofStep extends Statement {
  /** Counts from 1. */
  readonly step: number;
  readonly kind: StepKind;
  /** For the kind `rule`: the rule's label, or else its file and line. For the others: the kind again. */
  readonly rule: string;
  /** Earlier steps. Those of a rule or a goal are in the order of its conditions. */
  readonly premises: readonly number[];
  /** Of an input triple. */
  readonly file?: string;
  /** Of an `exists` rule: from each new variable to the blank node that stands for it. */
  readonly witnesses?: Readonly<Record<string, string>>;
  /** In place of a statement, for the kind `goal` and for `cases` that prove one. A variable is written `?x`, and a blank node `?_:b`. */
  readonly goal?: readonly Statement[];
}

export interface Verification {
  /** `unchecked`: no step is wrong, but one could not be checked. */
  readonly verdict: 'accepted' | 'rejected' | 'unchecked';
  /** The step at fault, where there is one. */
  readonly step?: number;
  /** Why the proof is not accepted. */
  readonly reason?: string;
  /** For an accepted proof: what it shows. */
  readonly proves?: 'entailed' | 'inconsistent';
  /** What the proof rests on beside rules and input. */
  readonly restsOn: readonly string[];
}
