// GROUP BY and the aggregates.
import { AGGREGATES, type Accumulator } from '../../datatypes/functions/aggregates.js';
import { checkCharacters } from '../../datatypes/functions/limits.js';
import { integerOperand } from '../../datatypes/functions/numbers.js';
import { stringOperand, TRUE, type Outcome } from '../../datatypes/functions/operand.js';
import type { AggregateName } from '../../datatypes/functions/signatures.js';
import { TERM_FUNCTIONS } from '../../datatypes/functions/term-functions.js';
import { Relation } from '../../engine/storage/relation.js';
import type { Table } from '../../engine/storage/table.js';
import { isHiddenVariable, type Grouping, type SetFunction } from '../algebra.js';
import { columnsOf, type Execution } from './context.js';
import { compileFormula, type RowPlace } from './formulas.js';
import { streamOf, UNBOUND, unboundRows, type Solutions } from './tables.js';

function sample(): Accumulator {
  let first: Outcome;
  return { add: (value) => void (first ??= value), result: () => first };
}

function concatenation(separator: string): Accumulator {
  let text: string | undefined;
  let failed = false;
  return {
    add(value): void {
      const part = value && TERM_FUNCTIONS.str(value);
      if (part?.kind !== 'string') failed = true;
      else text = text === undefined ? part.value : text + separator + part.value;
      checkCharacters(text?.length ?? 0);
    },
    result: () => (failed ? undefined : stringOperand(text ?? '')),
  };
}

function accumulatorOf({ name, separator = ' ' }: SetFunction): Accumulator {
  if (name === 'sample') return sample();
  return name === 'group_concat' ? concatenation(separator) : AGGREGATES[name as AggregateName]();
}

/** One aggregate, for all groups. */
interface Tally {
  add(group: number, place: RowPlace): void;
  result(group: number): Outcome;
}

function tallyOf(aggregate: SetFunction, execution: Execution): Tally {
  const { name, argument, distinct } = aggregate;
  const { terms, columns, budget } = execution;
  const valueAt = argument ? compileFormula(argument, execution) : (): Outcome => TRUE;
  // The columns that are the value, where no formula has to be worked out.
  const direct =
    argument === undefined
      ? columnsOf(
          execution,
          [...columns.keys()].filter((other) => !isHiddenVariable(other)),
        )
      : argument.kind === 'variable'
        ? [columns.get(argument.name)!]
        : undefined;
  const tuple = new Int32Array(1 + (direct?.length ?? 1));
  const idOf = terms.idsFor();
  const seen = new Relation('', tuple.length);
  const isRepeated = (group: number, { rows, start }: RowPlace, value: Outcome): boolean => {
    tuple[0] = group;
    if (direct === undefined) tuple[1] = idOf(value);
    else for (let at = 0; at < direct.length; at++) tuple[at + 1] = rows[start + direct[at]];
    budget.checkFacts(seen.size);
    return !seen.add(tuple);
  };
  // COUNT skips errors, and has no need to parse a variable's term.
  const counted = (place: RowPlace): Outcome => {
    if (argument?.kind !== 'variable') return valueAt(place);
    return place.rows[place.start + direct![0]] === UNBOUND ? undefined : TRUE;
  };
  const isCount = name === 'count';
  const accumulators: Accumulator[] = [];
  return {
    add(group, place): void {
      if (group === accumulators.length) accumulators.push(accumulatorOf(aggregate));
      const value = isCount ? counted(place) : valueAt(place);
      if ((isCount && value === undefined) || (distinct && isRepeated(group, place, value))) return;
      accumulators[group].add(value);
    },
    result(group): Outcome {
      if (group < accumulators.length) return accumulators[group].result();
      return name === 'avg' ? integerOperand(0) : accumulatorOf(aggregate).result();
    },
  };
}

/** One solution for each group. Without keys there is one group, even of no solutions. */
export async function* grouped(
  input: Solutions,
  { keys, aggregates }: Grouping,
  execution: Execution,
): Solutions {
  const { budget, terms, width } = execution;
  const keyColumns = columnsOf(execution, keys);
  const tallies = aggregates.map((aggregate) => tallyOf(aggregate, execution));
  const groups = new Relation('', keys.length);
  const key = new Int32Array(keys.length);
  const tallyRows = ({ rows, size }: Table): void => {
    const place: RowPlace = { rows, start: 0, blanks: undefined };
    for (let row = 0; row < size; row++, place.start += width, place.blanks = undefined) {
      let group = 0;
      if (key.length > 0) {
        for (let at = 0; at < key.length; at++) key[at] = rows[place.start + keyColumns[at]];
        group = groups.find(key);
        if (group < 0 && groups.add(key)) group = groups.size - 1;
      }
      for (let at = 0; at < tallies.length; at++) tallies[at].add(group, place);
    }
  };
  for await (const table of input) {
    tallyRows(table);
    budget.checkFacts(groups.size);
    if (budget.due) await budget.pause('matching', groups.size);
  }

  const results = aggregates.map(({ variable }) => execution.columns.get(variable)!);
  const idsOf = aggregates.map(({ variable }) => terms.idsFor(variable));
  const output = unboundRows(width, keys.length === 0 ? 1 : groups.size);
  for (let group = 0, start = 0; group < output.size; group++, start += width) {
    keyColumns.forEach(
      (column, at) => (output.rows[start + column] = groups.rows[group * keys.length + at]),
    );
    results.forEach(
      (column, at) => (output.rows[start + column] = idsOf[at](tallies[at].result(group))),
    );
    if (group % 1024 === 0 && budget.due) await budget.pause('matching', group);
  }
  yield* streamOf(output);
}
