// What spark/runtime/plan.py reads. An atom is a relation's name and then its terms: `?name`, or N-Triples text.
import type { XmlTreatment } from './refusals.js';

export type PlannedAtom = readonly string[];

export interface PlannedRule {
  readonly name: string;
  readonly head: PlannedAtom;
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

/** A relation that is empty unless something is wrong. */
export interface Alarm {
  /** Its terms are the variables that the message speaks of. */
  readonly atom: PlannedAtom;
  readonly message: string;
}

export interface SparkPlan {
  /** From name to arity. */
  readonly relations: Readonly<Record<string, number>>;
  readonly xml: XmlTreatment;
  /** The terms that `$region` gives to strings and to well-typed XML literals. */
  readonly regions: { readonly plain?: string; readonly xml?: string };
  /** The rules without negation. */
  readonly positive: Stratum;
  readonly levels: readonly Stratum[];
  /** The built-in facts about terms that only the goal has. The closure must not see them. */
  readonly goalFacts: readonly PlannedAtom[];
  /** Run after the closure is written. None without a goal. */
  readonly goal: readonly Stratum[];
  readonly clashes: readonly Alarm[];
  readonly refusals: readonly Alarm[];
  /** The triples that were exported with the program. They join the input. */
  readonly data: readonly (readonly string[])[];
}
