// The stages of a group. Each turns the solutions so far into the next ones.
import { truthOf } from '../../datatypes/functions/comparison.js';
import { FALSE, TRUE } from '../../datatypes/functions/operand.js';
import { Relation } from '../../engine/storage/relation.js';
import type { Table } from '../../engine/storage/table.js';
import {
  boundBy,
  isHiddenVariable,
  joinOf,
  mentionedIn,
  type ExistsStage,
  type OptionalStage,
  type Pattern,
  type Stage,
} from '../algebra.js';
import { apart, columnsOf, seedsFrom, type Context } from './context.js';
import { seedsAhead } from './foresight.js';
import { compileFormula, type RowPlace } from './formulas.js';
import { HashJoin } from './hash-join.js';
import {
  boundCount,
  collect,
  copyOf,
  inBlocks,
  keepRows,
  streamOf,
  UNBOUND,
  unboundRows,
  type Solutions,
} from './tables.js';

type RowStage = Extract<Stage, { kind: 'filter' | 'bind' }>;

/** A row's number as the value of a tag, which is no id and not UNBOUND. It is its own inverse. */
const tagOf = (row: number): number => -2 - row;

/** Filters and bindings, one solution at a time. */
async function* computed(input: Solutions, stages: RowStage[], { execution }: Context): Solutions {
  const { terms, budget, columns } = execution;
  const tests = stages.map((stage): ((place: RowPlace) => boolean) => {
    const compute = compileFormula(stage.formula, execution);
    if (stage.kind === 'filter') return (place) => truthOf(compute(place)) === true;
    const column = columns.get(stage.variable)!;
    const idOf = terms.idsFor(stage.variable);
    return (place) => {
      const id = idOf(compute(place));
      const before = place.rows[place.start + column];
      // Only inside EXISTS can the variable be bound already.
      if (before !== UNBOUND) return id === UNBOUND || terms.key(id) === terms.key(before);
      place.rows[place.start + column] = id;
      return true;
    };
  });
  let count = 0;
  for await (const table of input) {
    const place: RowPlace = { rows: table.rows, start: 0, blanks: undefined };
    yield keepRows(table, (start) => {
      // One call may take long, as a regular expression does on a long text.
      if (++count % 64 === 0) budget.check();
      place.start = start;
      place.blanks = undefined;
      for (const test of tests) if (!test(place)) return false;
      return true;
    });
    if (budget.due) await budget.pause('matching', count);
  }
}

/**
 * Each block of the input, with the pattern's solutions that may agree with it. Where few rows may
 * be wanted, the first block's partners come in parts, so that a vast number are never derived.
 */
async function* withPartners(
  input: Solutions,
  pattern: Pattern,
  context: Context,
): AsyncIterable<[block: Table, partners: Solutions | Table[]]> {
  const { execution, only } = context;
  let { enough } = context;
  let unseeded: Table | undefined;
  for await (const block of inBlocks(input, enough !== undefined)) {
    const seeds = seedsFrom(execution, block, boundBy(pattern));
    const inner = { ...apart(context), only, enough, seeds: seeds ?? context.seeds };
    const all = (): Promise<Table> =>
      collect(execution.solve(pattern, inner), execution.width, execution.budget);
    if (enough !== undefined) yield [block, inBlocks(execution.solve(pattern, inner), true)];
    else yield [block, [seeds ? await all() : (unseeded ??= await all())]];
    enough = undefined;
  }
}

async function* joined(input: Solutions, pattern: Pattern, context: Context): Solutions {
  for await (const [block, partners] of withPartners(input, pattern, context))
    for await (const part of partners) yield* new HashJoin(context.execution, block, part).merged();
}

/** The context of a pattern whose absence counts. Seeds from further up would hide its solutions. */
const negatively = (context: Context): Context => ({
  ...context,
  seeds: undefined,
  needsAll: true,
});

async function* leftJoined(input: Solutions, stage: OptionalStage, context: Context): Solutions {
  const { execution } = context;
  const tag = execution.columns.get(stage.tag)!;
  for await (const [block, partners] of withPartners(input, stage.pattern, negatively(context))) {
    const { rows, arity, size } = block;
    for (let row = 0; row < size; row++) rows[row * arity + tag] = tagOf(row);
    const matched = new Uint8Array(size);
    for await (const part of partners) {
      const merged = new HashJoin(execution, block, part).merged();
      for await (const table of through(merged, stage.condition, apart(context))) {
        for (let row = 0; row < table.size; row++)
          matched[tagOf(table.rows[row * arity + tag])] = 1;
        yield table;
      }
    }
    yield* streamOf(keepRows(block, (start) => matched[start / arity] === 0));
  }
}

async function* without(input: Solutions, pattern: Pattern, context: Context): Solutions {
  const { execution } = context;
  const named = boundBy(pattern).filter((name) => !isHiddenVariable(name));
  const columns = columnsOf(execution, named);
  for await (const [block, partners] of withPartners(input, pattern, negatively(context))) {
    const matched = new Uint8Array(block.size);
    for await (const part of partners)
      await new HashJoin(execution, block, part).markMatches(columns, matched);
    yield* streamOf(keepRows(block, (start) => matched[start / block.arity] === 0));
  }
}

/** The distinct bindings of some columns, each with its number as its tag, and that number by row. */
function casesOf(
  { rows, arity, size }: Table,
  columns: readonly number[],
  tag: number,
): { outer: Table; caseOf: Int32Array } {
  const cases = new Relation('', columns.length);
  const caseOf = new Int32Array(size);
  const tuple = new Int32Array(columns.length);
  cases.reserve(size);
  for (let row = 0; row < size; row++) {
    for (let at = 0; at < columns.length; at++) tuple[at] = rows[row * arity + columns[at]];
    caseOf[row] = cases.add(tuple) ? cases.size - 1 : cases.find(tuple);
  }
  const outer = unboundRows(arity, cases.size);
  for (let row = 0; row < cases.size; row++) {
    for (let at = 0; at < columns.length; at++)
      outer.rows[row * arity + columns[at]] = cases.rows[row * columns.length + at];
    outer.rows[row * arity + tag] = tagOf(row);
  }
  return { outer, caseOf };
}

/** Solves the pattern once for each block, starting from the distinct bindings that it can see. */
async function* tested(input: Solutions, stage: ExistsStage, context: Context): Solutions {
  const { execution } = context;
  const { pattern } = stage;
  const [tag, result] = columnsOf(execution, [stage.tag, stage.variable]);
  const seen = [...new Set(mentionedIn(pattern))].filter((name) => !isHiddenVariable(name));
  const columns = columnsOf(execution, seen);
  const truths = [FALSE, TRUE].map(execution.terms.idsFor(stage.variable));
  for await (const block of inBlocks(input, context.enough !== undefined)) {
    const { rows, arity, size } = block;
    const { outer, caseOf } = casesOf(block, columns, tag);
    const only = new Set(seen.filter((_, at) => boundCount(outer, columns[at]) > 0));
    const inner = { ...apart(context), outer, needsAll: true, only };
    const holds = new Uint8Array(outer.size);
    let open = outer.size;
    const stages = pattern.kind === 'group' ? pattern.stages : [joinOf(pattern)];
    for await (const table of solveGroup(stages, inner)) {
      for (let row = 0; row < table.size; row++) {
        const found = tagOf(table.rows[row * arity + tag]);
        open -= 1 - holds[found];
        holds[found] = 1;
      }
      if (open === 0) break;
    }
    for (let row = 0; row < size; row++) rows[row * arity + result] = truths[holds[caseOf[row]]];
    yield* streamOf(block);
  }
}

/** The context of one stage, which must also give the variables that the others read. */
function contextAt(stages: readonly Stage[], at: number, context: Context): Context {
  if (context.only === undefined) return context;
  const stage = stages[at];
  const readers = [
    ...stages.toSpliced(at, 1),
    ...(stage.kind === 'optional' ? stage.condition : []),
  ];
  return { ...context, only: new Set([...context.only, ...readers.flatMap(mentionedIn)]) };
}

/** Applies the stages from `first` on. */
export function through(
  input: Solutions,
  stages: readonly Stage[],
  context: Context,
  first = 0,
): Solutions {
  let solutions = input;
  let run: RowStage[] = [];
  for (let at = first; at < stages.length; at++) {
    const stage = stages[at];
    if (stage.kind === 'filter' || stage.kind === 'bind') {
      run.push(stage);
      continue;
    }
    if (run.length > 0) solutions = computed(solutions, run, context);
    run = [];
    const own = contextAt(stages, at, context);
    if (stage.kind === 'optional') solutions = leftJoined(solutions, stage, own);
    else if (stage.kind === 'exists') solutions = tested(solutions, stage, own);
    else solutions = (stage.kind === 'join' ? joined : without)(solutions, stage.pattern, own);
  }
  return run.length > 0 ? computed(solutions, run, context) : solutions;
}

export function solveGroup(stages: readonly Stage[], given: Context): Solutions {
  const { execution, outer } = given;
  const context = { ...given, seeds: given.seeds ?? seedsAhead(stages.slice(1), execution) };
  const [first] = stages;
  if (outer === undefined && first?.kind === 'join')
    return through(
      execution.solve(first.pattern, contextAt(stages, 0, context)),
      stages,
      context,
      1,
    );
  return through(
    streamOf(outer ? copyOf(outer) : unboundRows(execution.width, 1)),
    stages,
    context,
  );
}
