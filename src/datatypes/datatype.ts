/** A datatype of one's own. Its values differ from those of every other datatype. */
export interface Datatype {
  /** Without angle brackets. */
  readonly iri: string;
  /** A text that is the same for two lexical forms exactly when their values are, or undefined for an ill-typed form. */
  canonical(lexical: string): string | undefined;
  /** A lexical form for each of 0, 1, 2, ... below `size`, no two with one value. D entailment reasons about values that no triple names. */
  example(index: number): string;
  /** How many values there are. Left out, infinitely many. */
  readonly size?: number;
}
