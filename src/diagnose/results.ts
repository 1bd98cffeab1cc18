// What a diagnosis finds. Terms are N-Triples texts.
import type { Location } from '../logic/errors.js';
import type { Clash } from '../reasoner/results.js';

/** A fact of the input, as it is spelled there. Each has one object in a diagnosis. */
export interface Cause {
  readonly predicate: string;
  readonly terms: readonly string[];
  /** For a triple of the graph: the name of its origin. */
  readonly origin?: string;
  /** For a fact of a rule file. With neither, it is a row of a table. */
  readonly location?: Location;
}

export interface Causes {
  readonly causes: readonly Cause[];
  /** False where they were too many to try each one's absence. */
  readonly minimal: boolean;
}

export interface CausedClash extends Clash, Causes {
  /** The datatypes whose values or spellings the clash rests on. */
  readonly datatypes: readonly string[];
}

export interface ClashList {
  readonly clashes: readonly CausedClash[];
  /** Why some may be missing. */
  readonly incomplete?: string;
}

export interface EmptyClass extends Causes {
  readonly name: string;
}

export interface ClassList {
  readonly classes: readonly EmptyClass[];
  /** Why some may be missing. */
  readonly incomplete?: string;
}
