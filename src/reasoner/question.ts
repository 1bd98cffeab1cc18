// Every command asks which rows of a pattern are entailed, and whether that list is complete.
import { Budget } from '../engine/budget.js';
import type { Table } from '../engine/storage/table.js';
import { atom, isNonMonotonic, type Atom } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { variable } from '../logic/term.js';
import type { Evidence } from './results.js';

/** Terms as N-Triples texts. Without `domain` the data is unrestricted. */
export interface Domains {
  readonly domain?: readonly string[];
  /** Defaults to `domain`. */
  readonly goalDomain?: readonly string[];
}

/** Bindings that a question's rows must agree with. They are one more atom of its body, so they narrow its demand. */
export interface Seed {
  readonly variables: readonly string[];
  readonly table: Table;
}

export const SEED = '#seed';

export const seedAtom = ({ variables }: Seed): Atom => atom(SEED, ...variables.map(variable));

export interface Question {
  /** Left out, it is `false`, which only inconsistent data entails. */
  readonly body?: Goal;
  /** The columns of the rows. */
  readonly variables: readonly string[];
  /** So many rows will do. There may be more in the finding. */
  readonly enough: number;
  /** Set where the body is any row of this predicate. The input's rows then come first. */
  readonly predicate?: string;
  /** Rows that would give a triple a literal subject may be left out. */
  readonly legal?: boolean;
  /** Asks for the rows that the rules derive even where they derive a clash. */
  readonly despiteClashes?: boolean;
  readonly domains?: Domains;
  readonly budget: Budget;
}

export interface Finding extends Evidence {
  /** All are entailed. They may hold hidden terms, and last only until the scope changes. */
  readonly rows: Table;
  readonly consistent: boolean | null;
  /** Why rows may be missing. */
  readonly incomplete?: string;
}

/** The rows of a question without variables whose body holds, and of one whose body fails. */
export const [YES, NO]: Table[] = [1, 0].map((size) => ({
  arity: 0,
  size,
  rows: new Int32Array(0),
}));

/** Whether a goal is entailed, or with none, whether the data is inconsistent. */
export function whether(body: Goal | undefined, budget: Budget): Question {
  return { body, variables: [], enough: 1, budget };
}

export function everyRow(body: Goal, variables: readonly string[], budget: Budget): Question {
  return { body, variables, enough: Infinity, budget };
}

export const isYesOrNo = ({ enough, variables }: Question): boolean =>
  enough === 1 && variables.length === 0;

/** Whether more facts could take a row away. */
export const negates = ({ body }: Question): boolean => body?.some(isNonMonotonic) ?? false;

export const noRows = ({ variables }: Question): Table => ({ ...NO, arity: variables.length });

/** Inconsistent data entails everything. */
export const holds = ({ rows, consistent }: Finding): boolean =>
  rows.size > 0 || consistent === false;

export const fails = (finding: Finding): boolean =>
  !holds(finding) && finding.incomplete === undefined;

/** The finding of a method that can vouch for no row. */
export function unsettled(
  question: Question,
  incomplete: string,
  consistent: boolean | null = null,
): Finding {
  return { rows: noRows(question), consistent, incomplete };
}
