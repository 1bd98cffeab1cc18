import type { Atom } from '../logic/atom.js';
import type { Seed } from '../reasoner/question.js';

/** Which matches of a basic graph pattern are wanted. */
export interface Selection {
  readonly pattern: readonly Atom[];
  /** Variables of the pattern. */
  readonly projected: readonly string[];
  /** Each row once, rather than once for each match. */
  readonly distinct?: boolean;
  /** So many rows will do. A table of just this size may be only the first of them; any other has all. */
  readonly enough?: number;
  /** Only the matches that agree with one of these rows. */
  readonly seeds?: Seed;
}
