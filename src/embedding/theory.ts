import type { Dictionary } from '../engine/dictionary.js';
import type { Table } from '../engine/table.js';
import type { Goal, Program } from '../logic/program.js';
import type { Problem } from './problem.js';

/** sk(tr(S)) ∪ Ψ and tr(E), before any evaluation. Literals are normalized throughout. */
export interface Theory {
  readonly dictionary: Dictionary;
  /** The graph as `data`, the user's tables, and the built-in predicates in use. No row repeats. */
  readonly tables: ReadonlyMap<string, Table>;
  readonly program: Program;
  readonly goal?: Goal;
  /** What was embedded, in the user's spellings. */
  readonly source: { readonly problem: Problem; readonly goal?: Goal };
}
