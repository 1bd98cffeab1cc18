// What the operators of one query share, and what each tells the pattern below it.
import type { Budget } from '../../engine/budget.js';
import type { Table } from '../../engine/storage/table.js';
import type { Term } from '../../logic/term.js';
import { distinctRows } from '../../reasoner/listing/rows.js';
import type { Pattern } from '../algebra.js';
import type { Dataset } from '../dataset.js';
import type { QueryTerms } from './query-terms.js';
import { boundCount, type Solutions } from './tables.js';

export interface Execution {
  readonly dataset: Dataset;
  readonly terms: QueryTerms;
  readonly budget: Budget;
  /** By variable: its column in every table of solutions. */
  readonly columns: ReadonlyMap<string, number>;
  readonly width: number;
  readonly base?: string;
  /** The instant that NOW() gives. */
  readonly now: Date;
  newBlank(): string;
  solve(pattern: Pattern, context: Context): Solutions;
}

/** Rows that bind all of `variables`. */
export interface Seeds {
  readonly table: Table;
  readonly variables: readonly string[];
}

export interface Context {
  readonly execution: Execution;
  /** The name of the active graph, unless that is the default graph. */
  readonly graph?: Term;
  /** Inside EXISTS: the rows under test. Every group starts from them, so its formulas see them. */
  readonly outer?: Table;
  /** Whether a missing solution could make a wrong one further up, as under MINUS or COUNT. */
  readonly needsAll?: boolean;
  /** Whether the rows that are not legal RDF are no loss to the user. */
  readonly quiet?: boolean;

  // The rest spare work. A pattern may ignore them.

  /** Only solutions that agree with one of these rows are of use. */
  readonly seeds?: Seeds;
  /** No other variable is read, and repeated solutions do not matter. */
  readonly only?: ReadonlySet<string>;
  /** The reader may stop after about so many solutions. */
  readonly enough?: number;
}

/** For a pattern that is solved in full, for the sake of the one in this context. */
export function apart({ execution, graph, outer, needsAll, quiet }: Context): Context {
  return { execution, graph, outer, needsAll, quiet };
}

export function columnsOf({ columns }: Execution, variables: Iterable<string>): number[] {
  return Array.from(variables, (name) => columns.get(name)!);
}

/** The seeds that a table gives for those of the variables that all its rows bind. */
export function seedsFrom(
  { columns }: Execution,
  table: Table,
  variables: Iterable<string>,
): Seeds | undefined {
  const bound = [...new Set(variables)].filter(
    (name) => boundCount(table, columns.get(name)!) === table.size,
  );
  return bound.length === 0 ? undefined : { table, variables: bound };
}

export function narrowed(seeds: Seeds | undefined, names: readonly string[]): Seeds | undefined {
  const variables = seeds?.variables.filter((name) => names.includes(name)) ?? [];
  return seeds && variables.length > 0 ? { table: seeds.table, variables } : undefined;
}

/** The seeds' own columns. */
export function seedColumns(execution: Execution, { table, variables }: Seeds): Table {
  const { size, arity } = table;
  const rows = new Int32Array(size * variables.length);
  columnsOf(execution, variables).forEach((column, at) => {
    for (let row = 0; row < size; row++)
      rows[row * variables.length + at] = table.rows[row * arity + column];
  });
  return { arity: variables.length, size, rows };
}

/** The same, with each row once. */
export function distinctSeeds(execution: Execution, seeds: Seeds): Table {
  return distinctRows(seedColumns(execution, seeds));
}
