// The solutions of each kind of pattern. Triples are questions to the reasoner, whose joins do the work.
import type { Table } from '../../engine/storage/table.js';
import { variablesOf, type Atom } from '../../logic/atom.js';
import { constant, isVariable } from '../../logic/term.js';
import {
  components,
  joinOf,
  type GraphPattern,
  type Pattern,
  type ValuesPattern,
} from '../algebra.js';
import { continuing } from '../pages.js';
import {
  columnsOf,
  distinctSeeds,
  narrowed,
  seedColumns,
  type Context,
  type Execution,
} from './context.js';
import { solvePath } from './paths.js';
import { solveSelect } from './select.js';
import { solveGroup } from './stages.js';
import { keepRows, ROWS_AT_ONCE, UNBOUND, unboundRows, type Solutions } from './tables.js';

/** The least first page of a pattern that may be read only in part, and how its pages grow. */
const FIRST_PAGE = 16;
const PAGE_GROWTH = 32;

/** Each factor of a cross product costs a question. */
const MOST_FACTORS = 8;

/** The rows of a table over these variables, from one row on, as solutions. */
async function* widened(
  { rows, size, arity }: Table,
  first: number,
  variables: readonly string[],
  execution: Execution,
): Solutions {
  const { width, budget } = execution;
  const columns = columnsOf(execution, variables);
  for (let from = first; from < size; from += ROWS_AT_ONCE) {
    const wide = unboundRows(width, Math.min(ROWS_AT_ONCE, size - from));
    columns.forEach((column, at) => {
      for (let row = 0; row < wide.size; row++)
        wide.rows[row * width + column] = rows[(from + row) * arity + at];
    });
    yield wide;
    if (budget.due) await budget.pause('matching', from);
  }
}

async function* solveTriples(atoms: readonly Atom[], context: Context): Solutions {
  const { execution, graph, only } = context;
  const pattern = graph ? execution.dataset.inGraph(atoms, graph) : atoms;
  const variables = [...variablesOf(pattern)];
  const projected = variables.filter((name) => only?.has(name) ?? true);
  const own = narrowed(context.seeds, variables);
  // A cross product streams from its factors, where the reasoner would have to store it.
  const factors = own || graph || context.enough !== undefined ? [] : components(atoms);
  if (factors.length > 1 && factors.length <= MOST_FACTORS)
    return yield* solveGroup(factors.map(joinOf), { ...context, outer: undefined });
  const seeds = own && { variables: own.variables, table: seedColumns(execution, own) };
  let enough = context.enough === undefined ? undefined : Math.max(context.enough, FIRST_PAGE);
  for (let read: Table | undefined; ; enough *= PAGE_GROWTH) {
    const selection = { pattern, projected, distinct: only !== undefined, enough, seeds };
    const found = await execution.dataset.matches(selection, context);
    const table: Table = read ? continuing(read, found) : found;
    yield* widened(table, read?.size ?? 0, projected, execution);
    if (enough === undefined || table.size !== enough) return;
    read = table;
  }
}

function solveValues({ variables, rows }: ValuesPattern, execution: Execution): Solutions {
  const { dictionary } = execution.terms;
  const ids = Int32Array.from(rows.flat(), (text) => (text ? dictionary.intern(text) : UNBOUND));
  return widened(
    { arity: variables.length, size: rows.length, rows: ids },
    0,
    variables,
    execution,
  );
}

/** Triples alone are matched in all graphs at once. Any other pattern is solved graph by graph. */
async function* solveInGraphs({ name, pattern }: GraphPattern, context: Context): Solutions {
  const { execution, seeds } = context;
  const { dictionary } = execution.terms;
  const { names } = execution.dataset;
  if (pattern.kind === 'triples') return yield* solve(pattern, { ...context, graph: name });
  if (!isVariable(name)) {
    if (names.has(dictionary.find(name.text))) yield* solve(pattern, { ...context, graph: name });
    return;
  }
  const column = execution.columns.get(name.name)!;
  const own = narrowed(seeds, [name.name]);
  const wanted = own && distinctSeeds(execution, own);
  const only = context.only && new Set([...context.only, name.name]);
  for (const id of wanted?.rows.subarray(0, wanted.size) ?? names) {
    if (!names.has(id)) continue;
    const graph = constant(dictionary.text(id));
    for await (const table of solve(pattern, { ...context, graph, only })) {
      yield keepRows(table, (start) => {
        if (table.rows[start + column] === UNBOUND) table.rows[start + column] = id;
        return table.rows[start + column] === id;
      });
    }
  }
}

async function* solveUnion(branches: readonly Pattern[], context: Context): Solutions {
  for (const branch of branches) yield* solve(branch, context);
}

export function solve(pattern: Pattern, context: Context): Solutions {
  switch (pattern.kind) {
    case 'triples':
      return solveTriples(pattern.atoms, context);
    case 'path':
      return solvePath(pattern, context);
    case 'values':
      return solveValues(pattern, context.execution);
    case 'graph':
      return solveInGraphs(pattern, context);
    case 'select':
      return solveSelect(pattern, context);
    case 'union':
      return solveUnion(pattern.branches, context);
    case 'group':
      return solveGroup(pattern.stages, context);
  }
}
