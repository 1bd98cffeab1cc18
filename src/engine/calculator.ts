import type { Expression } from '../logic/expression.js';

/** Works out expressions for the joins, which know terms only as ids. */
export interface Calculator {
  /** How many expressions and comparisons have been errors so far. */
  readonly errors: number;
  /** From the ids of the expression's leaves to the id of its value, or -1 for an error. */
  valueOf(expression: Expression): (...leaves: number[]) => number;
  /** The same for an expression that must be true. */
  truthOf(expression: Expression): (...leaves: number[]) => boolean;
  /** Takes note that the terms in these cells now stand in facts. It may add facts about new ones. */
  admit(cells: Int32Array, from: number, to: number): void;
}
