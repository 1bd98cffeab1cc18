import type { RuleSource } from '../parser/source-file.js';
import type { Theory } from '../embedding/theory.js';
import type { Budget } from '../engine/budget.js';

export interface ExportOptions {
  /** The files go into a folder, so there may be several. */
  readonly folder?: boolean;
  readonly budget?: Budget;
  /** The user's own first-order axioms, in TPTP. */
  readonly axioms?: RuleSource;
}

/** A file's lines, without their line ends, made as they are read. */
export interface Printout {
  readonly name: string;
  readonly lines: Iterable<string>;
}

/** Throws whatever it refuses before it returns, so that a refused export writes nothing. */
export type Printer = (
  theory: Theory,
  options: ExportOptions & { readonly budget: Budget },
) => Promise<Printout[]>;
