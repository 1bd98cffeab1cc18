// Variables that are used where they have no value. The parser finds only some of these mistakes.
import { inputError } from '../../logic/errors.js';
import {
  boundBy,
  isHiddenVariable,
  matchedIn,
  mentionedIn,
  type Select,
  type Stage,
} from '../algebra.js';
import type { Names } from './names.js';
import { GROUPING_HINT } from './tree.js';

/** Refuses a BIND or an AS whose variable is in scope. `given` are in scope before the stages. */
export function checkAssignments(
  stages: readonly Stage[],
  given: Iterable<string>,
  { source }: Names,
): void {
  const inScope = new Set(given);
  for (const stage of stages) {
    if (stage.kind === 'bind' && inScope.has(stage.variable))
      throw inputError(`AS cannot bind ?${stage.variable}, which is bound already`, {
        file: source.name,
        hint: 'Give the result another name.',
      });
    for (const name of boundBy(stage)) inScope.add(name);
  }
}

/** Such a variable is mostly a typing mistake. */
export function warnOfUnbound(select: Select, assigned: Iterable<string>, names: Names): void {
  const bound = new Set([...matchedIn(select), ...assigned]);
  for (const name of names.variables)
    if (!bound.has(name) && !isHiddenVariable(name))
      names.warn(`nothing in the query binds ?${name}`);
}

/** After grouping, only the keys have a value. To select another is an error, and to test or sort by one draws a warning. */
export function checkModifiers(select: Select, names: Names): void {
  const { where, grouping, stages, order, variables } = select;
  checkAssignments(stages, grouping?.keys ?? boundBy(where), names);
  if (grouping === undefined) return;
  const kept = new Set([...grouping.keys, ...stages.flatMap((stage) => boundBy(stage))]);
  const lost = new Set(boundBy(where).filter((name) => !kept.has(name) && !isHiddenVariable(name)));
  const assignments = stages.filter(
    (stage) => stage.kind === 'bind' && !isHiddenVariable(stage.variable),
  );
  const selected = [...variables, ...assignments.flatMap(mentionedIn)].find((name) =>
    lost.has(name),
  );
  if (selected !== undefined)
    throw inputError(`?${selected} is selected, but has no value once the rows are grouped`, {
      file: names.source.name,
      hint: GROUPING_HINT,
    });
  const formulas = stages.filter((stage) => 'formula' in stage);
  for (const name of [...formulas.flatMap(mentionedIn), ...order.map(({ variable }) => variable)])
    if (lost.has(name)) names.warn(`?${name} has no value once the rows are grouped`);
}
