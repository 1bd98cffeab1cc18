// Folds the matches of an aggregate into its results. All its state is in relations, so a rollback
// takes it back.
import type { Aggregation } from '../compiler/plan.js';
import { AGGREGATES } from '../datatypes/functions/aggregates.js';
import { isNumber } from '../datatypes/functions/operand.js';
import { hasValueSpaces } from '../datatypes/recognized.js';
import type { Budget } from '../engine/budget.js';
import { integers } from '../engine/storage/arrays.js';
import { isAtom, termsOf, type Aggregate, type Atom } from '../logic/atom.js';
import { inputError } from '../logic/errors.js';
import { ruleName } from '../logic/rule.js';
import { isConstant, sameTerm } from '../logic/term.js';
import type { Scope, Stored } from './scope.js';

const ROWS_BETWEEN_PAUSES = 1 << 14;

/** How many groups and matches have been folded. */
type Progress = readonly [groups: number, matches: number];

/** Takes a group, and its result or undefined. `failing` is then a match, if there is any. */
type Take = (group: Int32Array, result: number | undefined, failing?: Int32Array) => void;

const relationOf = (scope: Scope, { predicate, args }: Atom): Stored =>
  scope.stored(predicate, args.length);

/** The progress after each fold. */
const foldsOf = (scope: Scope, { groups }: Aggregation): Stored =>
  scope.stored(`${groups.predicate}.folds`, 2);

/** Has its one row once a match has come after its group was folded. */
const lateOf = (scope: Scope, { groups }: Aggregation): Stored =>
  scope.stored(`${groups.predicate}.late`, 0);

/** The columns of the local variables that an atom binds. A computed value may equal a datatype's witness, but is none. */
function matchedColumns({ aggregate, groups, matches }: Aggregation): number[] {
  const matched = aggregate.body.filter(isAtom).flatMap(termsOf);
  return [...matches.args.keys()].filter(
    (column) =>
      column >= groups.args.length && matched.some((term) => sameTerm(term, matches.args[column])),
  );
}

/** Folds the groups from `progress` on. Says whether a match from there on is of an earlier one. */
async function fold(
  scope: Scope,
  aggregation: Aggregation,
  [firstGroup, firstMatch]: Progress,
  take: Take,
  budget: Budget,
): Promise<boolean> {
  const { dictionary, calculator } = scope;
  const { name, distinct, value } = aggregation.aggregate;
  const groups = relationOf(scope, aggregation.groups);
  const { rows, arity, size } = relationOf(scope, aggregation.matches);
  const width = groups.arity;
  const suspects = hasValueSpaces(scope.program) ? matchedColumns(aggregation) : [];
  const hasWitness = (match: number): boolean =>
    suspects.some((column) => scope.vocabulary.isHidden(rows[match * arity + column]));

  // A chain of matches for each group. Both arrays count from 1, and 0 ends a chain.
  const [first, next] = [integers(groups.size - firstGroup), integers(size - firstMatch)];
  let isLate = false;
  for (let match = firstMatch; match < size; match++) {
    if (match % ROWS_BETWEEN_PAUSES === 0 && budget.due)
      await budget.pause('evaluating', scope.factCount);
    if (suspects.length > 0 && hasWitness(match)) continue;
    const group = groups.find(rows, match * arity) - firstGroup;
    isLate ||= group < 0;
    if (group < 0) continue;
    next[match - firstMatch] = first[group];
    first[group] = match - firstMatch + 1;
  }

  const valueAt = calculator.evaluation<number>(value, (term) => {
    const id = isConstant(term) ? dictionary.intern(term.text) : -1;
    const column = aggregation.matches.args.findIndex((other) => sameTerm(other, term));
    return (start) => (id < 0 ? rows[start + column] : id);
  });
  const row = new Int32Array(width);
  for (let group = 0, work = 0; group < first.length; group++) {
    const total = AGGREGATES[name]();
    const seen = distinct ? new Set<number>() : undefined;
    let failing = -1;
    for (let link = first[group]; link > 0; link = next[link - 1]) {
      if (++work % ROWS_BETWEEN_PAUSES === 0 && budget.due)
        await budget.pause('evaluating', scope.factCount);
      const start = (firstMatch + link - 1) * arity;
      const term = valueAt(start);
      if (failing < 0 && (term === undefined || (addsUp(name) && !isNumber(term)))) failing = start;
      if (term && seen && seen.size === seen.add(calculator.constantOf(term)).size) continue;
      total.add(term);
    }
    const result = total.result();
    for (let column = 0; column < width; column++)
      row[column] = groups.rows[(firstGroup + group) * width + column];
    take(
      row,
      result && calculator.constantOf(result),
      failing < 0 ? undefined : rows.subarray(failing, failing + arity),
    );
  }
  return isLate;
}

const addsUp = (name: Aggregate['name']): boolean => name === 'sum' || name === 'avg';

/** Folds the groups that have not been folded yet, and says whether there were any. */
export async function foldNewGroups(
  scope: Scope,
  aggregation: Aggregation,
  onFailure: (match: Int32Array) => void,
  budget: Budget,
): Promise<boolean> {
  const { rows, size, name } = foldsOf(scope, aggregation);
  const before: Progress = size === 0 ? [0, 0] : [rows[2 * size - 2], rows[2 * size - 1]];
  const now = [aggregation.groups, aggregation.matches].map((part) => relationOf(scope, part).size);
  if (now[0] === before[0] && now[1] === before[1]) return false;

  const { predicate, args } = aggregation.results;
  const row = new Int32Array(args.length);
  const take: Take = (group, result, failing) => {
    if (failing !== undefined) onFailure(failing);
    if (result === undefined) return;
    for (let column = 0; column < group.length; column++) row[column] = group[column];
    row[group.length] = result;
    scope.assume(predicate, row);
  };
  if (await fold(scope, aggregation, before, take, budget))
    scope.assume(lateOf(scope, aggregation).name, []);
  scope.assume(name, now);
  return now[0] > before[0];
}

/** The aggregates of rules that have been worked out for some group. */
export const foldedAggregations = (scope: Scope): Aggregation[] =>
  scope.plan.aggregations.filter(({ groups }) => relationOf(scope, groups).size > 0);

/** Whether what was derived after a fold would give another result. */
export async function isOutdated(
  scope: Scope,
  aggregation: Aggregation,
  budget: Budget,
): Promise<boolean> {
  if (lateOf(scope, aggregation).size === 0) return false;
  const stored = relationOf(scope, aggregation.results);
  let [found, missing] = [0, 0];
  const take: Take = (group, result) => {
    if (result === undefined) return;
    if (stored.find([...group, result]) < 0) missing++;
    else found++;
  };
  await fold(scope, aggregation, [0, 0], take, budget);
  return missing > 0 || found < stored.size;
}

/** Refuses the program if the aggregate is outdated. */
export async function recheckAggregate(
  scope: Scope,
  aggregation: Aggregation,
  budget: Budget,
): Promise<void> {
  if (!(await isOutdated(scope, aggregation, budget))) return;
  const { rule, aggregate } = aggregation;
  throw inputError(
    `rule ${ruleName(rule)} worked out a $${aggregate.name} that is changed by what was derived afterwards`,
    { ...rule.location, hint: 'a schema triple may make the aggregate depend on its own rule' },
  );
}
