// What later stages say of a variable's values, so that the patterns before them derive no others.
import { isIriText } from '../../logic/term-text.js';
import { boundBy, type Formula, type Stage, type ValuesPattern } from '../algebra.js';
import type { Execution, Seeds } from './context.js';
import { unboundRows } from './tables.js';

/** The IRIs that a variable must be among for the formula to be true. */
function valuesIn(formula: Formula): ValuesPattern | undefined {
  if (formula.kind !== 'call') return undefined;
  const { name, args } = formula;
  if (name === '&&') return args.map(valuesIn).find(Boolean);
  if (name === '||') {
    const [left, right] = args.map(valuesIn);
    const isAlike = left && right && left.variables[0] === right.variables[0];
    return isAlike ? { ...left, rows: [...left.rows, ...right.rows] } : undefined;
  }
  if (!['=', 'sameterm', 'in'].includes(name)) return undefined;
  const [tested, ...members] =
    name !== 'in' && args[0].kind === 'constant' ? args.toReversed() : args;
  const rows = members.flatMap((member) =>
    member.kind === 'constant' && isIriText(member.text) ? [[member.text]] : [],
  );
  return tested.kind === 'variable' && rows.length === members.length
    ? { kind: 'values', variables: [tested.name], rows }
    : undefined;
}

function valuesOf(stage: Stage): ValuesPattern | undefined {
  if (stage.kind === 'filter') return valuesIn(stage.formula);
  return stage.kind === 'join' && stage.pattern.kind === 'values' ? stage.pattern : undefined;
}

/** Every solution that gets through the stages agrees with one of these rows. */
export function seedsAhead(stages: readonly Stage[], execution: Execution): Seeds | undefined {
  const [values] = stages
    .flatMap((stage) => valuesOf(stage) ?? [])
    .filter((pattern) => boundBy(pattern, true).length > 0)
    .sort((left, right) => left.rows.length - right.rows.length);
  if (values === undefined) return undefined;
  const { columns, terms, width } = execution;
  const table = unboundRows(width, values.rows.length);
  values.rows.forEach((row, at) =>
    row.forEach((text, column) => {
      if (text === undefined) return;
      table.rows[at * width + columns.get(values.variables[column])!] =
        terms.dictionary.intern(text);
    }),
  );
  return { table, variables: boundBy(values, true) };
}
