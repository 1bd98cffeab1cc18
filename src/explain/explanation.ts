// An explanation as data. These types are public, and are those of the JSON document.
import type { ProofStep, Statement } from '../verify/proof.js';

/** Why a goal is not entailed. A variable is written `?x`, and a blank node of the goal `?_:b`. */
export interface Failure {
  /** A part of the goal that is not entailed by itself. */
  readonly part: readonly Statement[];
  /** False where the search for a smaller part was cut short. */
  readonly minimal: boolean;
  /** One condition of the part, which fails with the values of a match of all the others. */
  readonly missing?: Statement;
  /** Facts that hold, and differ from the missing one in one place or in direction. */
  readonly nearest: readonly Statement[];
  /** The IRIs of the part that occur neither in the data nor in the rules. */
  readonly strangers: readonly string[];
}

export interface ExplanationData {
  /** For `entailed` and `inconsistent`. The last step is the root of the tree. */
  readonly proof: readonly ProofStep[] | null;
  /** For `not-entailed`. */
  readonly failure?: Failure;
  /** Where there is neither: why. */
  readonly remark?: string;
  /** Where they are too many to prove: in each, the `value` of some terms, or just the `datatypes` that they lie in. */
  readonly cases?: readonly (readonly (
    | { readonly term: string; readonly value: string }
    | { readonly term: string; readonly datatypes: readonly string[] }
  )[])[];
}

/** Why one regime derives something that others do not. */
export interface Contrast {
  /** The triple of the closures that is in question. Left out, it is the verdict. */
  readonly triple?: readonly [string, string, string];
  readonly regime: string;
  readonly proof: readonly ProofStep[];
  /** For each regime that lacks it: the first step of the proof that is beyond that regime, and the step's rule. */
  readonly lacking: readonly {
    readonly regime: string;
    readonly step: number;
    readonly rule: string;
  }[];
}
