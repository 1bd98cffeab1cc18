// What spark/runtime/plan.py reads. An atom is a relation's name and then its terms: `?name`, or N-Triples text.
import type { XmlTreatment } from './refusals.js';

export type PlannedAtom = readonly string[];

export interface PlannedRule {
  readonly name: string;
  readonly head: readonly PlannedAtom[];
  /** In the order of joining. */
  readonly join: readonly PlannedAtom[];
  /** The places in `join` of the atoms that the driver matches and broadcasts, for as long as they have few facts. */
  readonly selective: readonly number[];
  /** Pairs of terms that must differ. */
  readonly distinct: readonly (readonly string[])[];
  /** Negated atoms. They read the facts as they were when the stratum began. */
  readonly absent: readonly PlannedAtom[];
}

/** Its rules without negation stay in force in the later strata. */
export interface Stratum {
  readonly name: string;
  readonly facts: readonly PlannedAtom[];
  readonly rules: readonly PlannedRule[];
}

/** A relation that is empty unless something is wrong. Its columns are these variables. */
export interface Alarm {
  readonly relation: string;
  readonly message: string;
  readonly variables: readonly string[];
}

export interface SparkPlan {
  /** From name to arity. */
  readonly relations: Readonly<Record<string, number>>;
  readonly xml: XmlTreatment;
  readonly closure: readonly Stratum[];
  /** Run after the closure is written. None without a goal. */
  readonly goal: readonly Stratum[];
  readonly clashes: readonly Alarm[];
  readonly refusals: readonly Alarm[];
  /** The triples that were exported with the program. They join the input. */
  readonly data: readonly (readonly string[])[];
}
