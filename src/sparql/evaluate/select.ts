// A query's solution modifiers.
import { sortOrder } from '../../datatypes/functions/comparison.js';
import { Relation } from '../../engine/storage/relation.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { isVolatile, mentionedIn, type Select, type SortKey, type Stage } from '../algebra.js';
import { columnsOf, narrowed, type Context, type Execution } from './context.js';
import { seedsAhead } from './foresight.js';
import { grouped } from './grouping.js';
import { through } from './stages.js';
import {
  keepRows,
  ROWS_AT_ONCE,
  rowsBetween,
  streamOf,
  UNBOUND,
  type Solutions,
} from './tables.js';

const COMPARISONS_BETWEEN_CHECKS = 1 << 16;

/** The first `wanted` solutions in order. No more than about twice as many are held. The sort is stable. */
async function* sorted(
  input: Solutions,
  keys: readonly SortKey[],
  wanted: number,
  { terms, budget, columns, width }: Execution,
): Solutions {
  const sortColumns = keys.map(({ variable }) => columns.get(variable)!);
  let comparisons = 0;
  const compare = (left: Int32Array, from: number, right: Int32Array, to: number): number => {
    if (++comparisons % COMPARISONS_BETWEEN_CHECKS === 0) budget.check();
    for (let at = 0; at < keys.length; at++) {
      const one = left[from + sortColumns[at]];
      const other = right[to + sortColumns[at]];
      const sign = one === other ? 0 : sortOrder(terms.operand(one), terms.operand(other));
      if (sign !== 0) return keys[at].descending ? -sign : sign;
    }
    return 0;
  };
  const best = ({ rows, size }: Table): TableBuilder => {
    const starts = Array.from({ length: size }, (_, row) => row * width);
    starts.sort((one, other) => compare(rows, one, rows, other));
    const kept = new TableBuilder(width);
    for (const start of starts.slice(0, wanted)) kept.push(rows, start);
    return kept;
  };

  let held = new TableBuilder(width);
  let isCut = false;
  for await (const { rows, size } of input) {
    for (let start = 0; start < size * width; start += width) {
      if (isCut && compare(rows, start, held.rows, (wanted - 1) * width) >= 0) continue;
      held.push(rows, start);
      if (held.size < 2 * wanted + ROWS_AT_ONCE / 16) continue;
      held = best(held);
      isCut = true;
    }
    budget.checkFacts(held.size);
  }
  yield* streamOf(best(held));
}

/** Unbinds all other variables. */
async function* projected(input: Solutions, select: Select, execution: Execution): Solutions {
  const kept = columnsOf(execution, select.variables);
  const dropped = [...execution.columns.values()].filter((column) => !kept.includes(column));
  const seen = new Relation('', kept.length);
  const tuple = new Int32Array(kept.length);
  for await (const table of input) {
    const { rows, size, arity } = table;
    for (const column of dropped)
      for (let at = column; at < size * arity; at += arity) rows[at] = UNBOUND;
    const isNew = (start: number): boolean => {
      for (let at = 0; at < kept.length; at++) tuple[at] = rows[start + kept[at]];
      return seen.add(tuple);
    };
    yield select.distinct ? keepRows(table, isNew) : table;
    execution.budget.checkFacts(seen.size);
  }
}

async function* sliced(input: Solutions, offset: number, limit: number): Solutions {
  if (limit === 0) return;
  let seen = 0;
  for await (const table of input) {
    yield rowsBetween(table, Math.max(0, offset - seen), offset + limit - seen);
    if ((seen += table.size) >= offset + limit) return;
  }
}

/** Whether a stage or a pattern may give two equal solutions different values, so that repeats matter. */
function hasVolatile(part: Stage | Select['where']): boolean {
  if ('formula' in part) return isVolatile(part.formula);
  if ('stages' in part && part.stages.some(hasVolatile)) return true;
  if ('branches' in part) return part.branches.some(hasVolatile);
  if ('condition' in part && part.condition.some(hasVolatile)) return true;
  return 'where' in part ? hasVolatile(part.where) : 'pattern' in part && hasVolatile(part.pattern);
}

export function solveSelect(select: Select, context: Context): Solutions {
  const { where, grouping, stages, order, variables, distinct, offset, limit } = select;
  const { execution, graph, quiet } = context;
  const isSliced = offset > 0 || limit < Infinity;
  const ignoresRepeats = distinct || (context.only !== undefined && !isSliced);
  const read = [
    ...variables,
    ...order.map(({ variable }) => variable),
    ...stages.flatMap(mentionedIn),
  ];
  const enough = isSliced ? offset + limit : context.enough;
  const after: Context = {
    execution,
    graph,
    quiet,
    needsAll: context.needsAll || (isSliced && order.length > 0),
    enough: order.length > 0 ? undefined : enough,
  };
  const given = isSliced ? undefined : narrowed(context.seeds, variables);
  const seeds = given ?? seedsAhead(stages, execution);
  const inner: Context = grouping
    ? { execution, graph, quiet, needsAll: true, seeds: narrowed(seeds, grouping.keys) }
    : { ...after, seeds, only: ignoresRepeats && !hasVolatile(select) ? new Set(read) : undefined };

  let solutions = execution.solve(where, inner);
  if (grouping) solutions = grouped(solutions, grouping, execution);
  solutions = through(solutions, stages, after);
  if (order.length > 0)
    solutions = sorted(solutions, order, distinct ? Infinity : offset + limit, execution);
  return sliced(projected(solutions, select, execution), offset, limit);
}
