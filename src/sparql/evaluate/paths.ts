// Paths with `*`, `+` and `?`: a search over the steps, which are asked for as the search reaches them.
import { TableBuilder } from '../../engine/storage/table.js';
import { isVariable, type Term } from '../../logic/term.js';
import type { Pattern, RepeatedPath } from '../algebra.js';
import { apart, distinctSeeds, narrowed, type Context } from './context.js';
import { ROWS_AT_ONCE, unboundRows, type Solutions } from './tables.js';

/**
 * A question costs as much as reading about so many triples. A search asks for all the steps at
 * once when its questions have cost as much as reading the input, and are more than a few.
 */
const TRIPLES_PER_QUESTION = 1 << 12;
const FEW_ROUNDS = 16;

/** The solutions of a pattern in which a variable has one of the given values, or any. */
function solveFor(
  pattern: Pattern,
  name: string,
  ids: readonly number[] | undefined,
  context: Context,
): Solutions {
  const { execution } = context;
  const table = unboundRows(execution.width, ids?.length ?? 0);
  const column = execution.columns.get(name)!;
  ids?.forEach((id, row) => (table.rows[row * table.arity + column] = id));
  const seeds = ids && { table, variables: [name] };
  return execution.solve(pattern, { ...context, outer: undefined, seeds });
}

/** The steps from one node. */
interface Steps {
  readonly node: number;
  readonly targets: number[];
}

/** The starts, and the nodes that they probably lead to, each value once. Where that is all, a search takes one round. */
async function withLikelyNodes(
  starts: readonly number[],
  { step, allowsMany, from, to }: RepeatedPath,
  { execution: { dataset, terms }, graph }: Context,
): Promise<readonly number[]> {
  if (!allowsMany || graph !== undefined || step.kind !== 'triples') return starts;
  const { rows, size } = await dataset.guessReach(
    { atoms: step.atoms, from, to },
    { arity: 1, size: starts.length, rows: Int32Array.from(starts) },
  );
  const keys = new Set(starts.map((id) => terms.key(id)));
  return [...starts, ...rows.subarray(0, size).filter((id) => !keys.has(terms.key(id)))];
}

/** By the key of a node: its steps. It has at least those of all nodes that the starts lead to. */
async function stepsFrom(
  starts: readonly number[] | undefined,
  path: RepeatedPath,
  context: Context,
): Promise<Map<number, Steps>> {
  const { step, allowsMany, from, to } = path;
  const { terms, columns, budget } = context.execution;
  const [source, target] = [columns.get(from)!, columns.get(to)!];
  const inner = { ...apart(context), only: new Set([from, to]) };
  const steps = new Map<number, Steps>();
  let frontier = starts && (await withLikelyNodes(starts, path, context));
  const reached = new Set(frontier?.map((id) => terms.key(id)));
  const mostRounds = FEW_ROUNDS + context.execution.dataset.size / TRIPLES_PER_QUESTION;
  let count = 0;
  for (let round = 1; frontier?.length !== 0; round++) {
    if (round > mostRounds) frontier = undefined;
    if (frontier === undefined) steps.clear();
    const next: number[] = [];
    for await (const { rows, size, arity } of solveFor(step, from, frontier, inner)) {
      budget.checkFacts((count += size));
      for (let start = 0; start < size * arity; start += arity) {
        const [node, end] = [rows[start + source], rows[start + target]];
        const key = terms.key(node);
        if (!steps.has(key)) steps.set(key, { node, targets: [] });
        steps.get(key)!.targets.push(end);
        if (frontier && reached.size < reached.add(terms.key(end)).size) next.push(end);
      }
    }
    frontier = frontier && allowsMany ? next : [];
  }
  return steps;
}

/** Those of the terms that are nodes of the graph, or all its nodes. */
async function nodesAmong(
  ids: readonly number[] | undefined,
  { nodes, from: name }: RepeatedPath,
  context: Context,
): Promise<number[]> {
  const { terms, columns } = context.execution;
  const column = columns.get(name)!;
  const inner = { ...apart(context), only: new Set([name]), quiet: true };
  const wanted = ids && new Set(ids.map((id) => terms.key(id)));
  const found = new Map<number, number>();
  for await (const { rows, size, arity } of solveFor(nodes, name, ids, inner)) {
    for (let at = column; at < size * arity; at += arity) {
      const key = terms.key(rows[at]);
      if (!found.has(key) && (wanted?.has(key) ?? true)) found.set(key, rows[at]);
    }
  }
  return [...found.values()];
}

/** The values that an end can have, where the query tells. */
function valuesOf(end: Term, { execution, seeds }: Context): number[] | undefined {
  const { terms } = execution;
  if (!isVariable(end)) return [terms.dictionary.intern(end.text)];
  const own = narrowed(seeds, [end.name]);
  if (own === undefined) return undefined;
  const { rows, size } = distinctSeeds(execution, own);
  return [...new Map(Array.from(rows.subarray(0, size), (id) => [terms.key(id), id])).values()];
}

/** Whether one step reaches all that many do. A search would then ask for every pair on the way. */
async function isTransitive({ step }: RepeatedPath, context: Context): Promise<boolean> {
  if (context.graph !== undefined || step.kind !== 'triples' || step.atoms.length > 1) return false;
  const [, property] = step.atoms[0].args;
  return !isVariable(property) && context.execution.dataset.isTransitive(property);
}

/** Each pair of ends once. The search starts at the end of which more is known. */
export async function* solvePath(written: RepeatedPath, context: Context): Solutions {
  const { terms, columns, width, budget } = context.execution;
  const ends = [written.subject, written.object];
  const values = ends.map((end) => valuesOf(end, context));
  const costs = ends.map((end, at) => (isVariable(end) ? (values[at]?.length ?? Infinity) : -1));
  const isBackwards = costs[1] < costs[0];
  const path = {
    ...written,
    ...(isBackwards && { from: written.to, to: written.from }),
    allowsMany: written.allowsMany && !(await isTransitive(written, context)),
  };
  const [first, last] = isBackwards ? ends.toReversed() : ends;
  let starts = values[Number(isBackwards)];
  const steps = await stepsFrom(starts, path, context);
  // A path of no steps joins a constant to itself, but a variable only to a node of the graph.
  if (path.allowsNone && isVariable(first)) {
    const hasSteps = (id: number): boolean => steps.has(terms.key(id));
    const others = starts?.filter((id) => !hasSteps(id));
    const nodes = others?.length === 0 ? [] : await nodesAmong(others, path, context);
    starts = nodes.concat(starts?.filter(hasSteps) ?? []);
  }

  const [firstColumn, lastColumn] = [first, last].map((end) =>
    isVariable(end) ? columns.get(end.name)! : -1,
  );
  const goal = isVariable(last) ? undefined : terms.key(terms.dictionary.intern(last.text));
  const row = unboundRows(width, 1).rows;
  let output = new TableBuilder(width);
  let work = 0;
  for (const start of starts ?? Array.from(steps.values(), ({ node }) => node)) {
    const wanted = goal ?? (firstColumn === lastColumn ? terms.key(start) : undefined);
    const reached = new Set<number>();
    const queue = [start];
    const reach = (node: number): void => {
      const key = terms.key(node);
      if (reached.size === reached.add(key).size) return;
      if (path.allowsMany && node !== start) queue.push(node);
      if (wanted !== undefined && key !== wanted) return;
      if (lastColumn >= 0) row[lastColumn] = node;
      if (firstColumn >= 0) row[firstColumn] = start;
      output.push(row);
    };
    if (path.allowsNone) reach(start);
    for (const node of queue) {
      steps.get(terms.key(node))?.targets.forEach(reach);
      if (++work % ROWS_AT_ONCE !== 0 && output.size < ROWS_AT_ONCE) continue;
      yield output;
      output = new TableBuilder(width);
      if (budget.due) await budget.pause('matching', work);
    }
  }
  yield output;
}
