// Folds the matches of an aggregate into its results. All its state is in relations, so a rollback takes it back.
import type { Aggregation } from '../compiler/plan.js';
import { AGGREGATES, type Accumulator } from '../datatypes/functions/aggregates.js';
import type { Outcome } from '../datatypes/functions/operand.js';
import { callOf } from '../datatypes/functions/table.js';
import { canonicalOf, operandOf, textOf } from '../datatypes/functions/text.js';
import type { Atom } from '../logic/atom.js';
import { inputError, LimitError } from '../logic/errors.js';
import type { Expression } from '../logic/expression.js';
import { ruleName } from '../logic/rule.js';
import { isVariable } from '../logic/term.js';
import type { Scope } from './scope.js';

type Row = Int32Array;

function* rowsIn(scope: Scope, { predicate, args }: Atom): Iterable<Row> {
  const { rows, size, arity } = scope.stored(predicate, args.length);
  for (let row = 0; row < size; row++) yield rows.subarray(row * arity, (row + 1) * arity);
}

/** The aggregate's value as a function of a match. */
function valueOn(
  { dictionary }: Scope,
  { aggregate, matches }: Aggregation,
): (match: Row) => Outcome {
  const build = (expression: Expression): ((match: Row) => Outcome) => {
    if (expression.kind === 'call') return callOf(expression.name, expression.args.map(build));
    if (expression.kind === 'constant') return () => operandOf(expression.text);
    const column = matches.args.findIndex(
      (term) => isVariable(term) && term.name === expression.name,
    );
    return (match) => operandOf(dictionary.text(match[column]));
  };
  return build(aggregate.value);
}

/** For each group, its row of results, or undefined where the aggregate fails. */
function fold(
  scope: Scope,
  aggregation: Aggregation,
  groups: readonly Row[],
): (number[] | undefined)[] {
  const { dictionary, vocabulary } = scope;
  const { name, distinct, group } = aggregation.aggregate;
  const valueOf = valueOn(scope, aggregation);
  const states = new Map<string, { total: Accumulator; seen?: Set<string> }>(
    groups.map((row) => [
      row.join(),
      { total: AGGREGATES[name](), seen: distinct ? new Set() : undefined },
    ]),
  );
  for (const match of rowsIn(scope, aggregation.matches)) {
    const state = states.get(match.subarray(0, group.length).join());
    if (state === undefined || match.subarray(group.length).some((id) => vocabulary.isHidden(id)))
      continue;
    const value = valueOf(match);
    const { total, seen } = state;
    if (value === undefined || seen === undefined || seen.size < seen.add(textOf(value)).size)
      total.add(value);
  }
  return groups.map((row) => {
    const result = states.get(row.join())!.total.result();
    if (result === undefined) return undefined;
    // The least and the greatest are terms of the matches, so they keep their spelling, and join with them.
    const id = dictionary.intern(
      textOf(name === 'min' || name === 'max' ? result : canonicalOf(result)),
    );
    const shared = vocabulary.constantOf(id);
    // A listing would drop the row in silence.
    if (vocabulary.isHidden(shared))
      throw new LimitError(
        `an aggregate of rule ${ruleName(aggregation.rule)} gives ${textOf(result)}, which is also a datatype's hidden witness`,
      );
    return [...row, shared < 0 ? id : shared];
  });
}

/** Folds the groups that have not been folded yet, and says whether there were any. */
export function foldNewGroups(scope: Scope, aggregation: Aggregation): boolean {
  const { groups, results } = aggregation;
  const fresh = [...rowsIn(scope, groups)].filter((row) =>
    scope.assume(`${groups.predicate}.folded`, row),
  );
  if (fresh.length === 0) return false;
  for (const row of fold(scope, aggregation, fresh)) if (row) scope.assume(results.predicate, row);
  return true;
}

/** Refuses the program if what was derived after a fold would give another result. */
export function recheckAggregate(scope: Scope, aggregation: Aggregation): void {
  const { rule, aggregate, groups, results } = aggregation;
  // By value, since a result may have got a shared constant since it was folded.
  const keyOf = (row: ArrayLike<number>): string =>
    Array.from(row, (id) =>
      scope.vocabulary.constantOf(id) < 0 ? id : scope.vocabulary.constantOf(id),
    ).join();
  const stored = new Set(Array.from(rowsIn(scope, results), keyOf));
  const now = fold(scope, aggregation, [...rowsIn(scope, groups)]).filter(
    (row) => row !== undefined,
  );
  if (now.length === stored.size && now.every((row) => stored.has(keyOf(row)))) return;
  throw inputError(
    `rule ${ruleName(rule)} worked out a $${aggregate.name} that is changed by what was derived afterwards`,
    {
      ...rule.location,
      hint: 'a schema triple may make the aggregate depend on its own rule',
    },
  );
}
