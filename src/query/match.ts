import type { Budget } from '../engine/budget.js';
import type { Database } from '../engine/database.js';
import { isAtom, variablesOf } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { componentsOf, type Component } from './components.js';
import { constraintsByVariable, Facts, isPattern, type Constraint, type Network } from './constraint.js';
import { decompose } from './decomposition.js';
import { searchNetwork } from './search.js';
import { finishWithin, SLICE, type Work } from './work.js';

export interface Match {
  /** The id of each variable of the positive atoms, if the goal holds. */
  readonly witness: Map<string, number> | undefined;
  /** Of the tree decomposition that was found, over the components that had to be searched. */
  readonly width: number;
}

/** Decides a safe goal. The database must not change meanwhile; the goal's constants are added to its dictionary. */
export function matchGoal(database: Database, goal: Goal, budget: Budget): Promise<Match> {
  return finishWithin(match(new Facts(database), goal), budget, database.factCount);
}

function* match(facts: Facts, goal: Goal): Work<Match> {
  const bound = variablesOf(goal.filter(isAtom));
  const witness = new Map<string, number>();
  let width = 0;
  for (const component of yield* componentsOf(goal, (name) => bound.has(name))) {
    const network = yield* networkOf(facts, component);
    if (network.size === 0) {
      if (!network.constraints[0].holds(new Int32Array(0))) return { witness: undefined, width };
    } else {
      const decomposition = yield* decompose(component, yield* mostSelective(network));
      width = Math.max(width, decomposition.width);
      const assignment = yield* searchNetwork(network, decomposition);
      if (assignment === undefined) return { witness: undefined, width };
      component.variables.forEach((name, variable) => witness.set(name, assignment[variable]));
    }
    yield;
  }
  return { witness, width };
}

function* networkOf(facts: Facts, { variables, conditions, columns }: Component): Work<Network> {
  const constraints: Constraint[] = [];
  for (const [at, condition] of conditions.entries()) if (constraints.push(facts.constrain(condition, columns[at])) % SLICE === 0) yield;
  return { facts, size: variables.length, constraints, byVariable: constraintsByVariable(constraints, variables.length) };
}

/** A variable of the atom with the fewest rows. */
function* mostSelective({ facts, size, constraints }: Network): Work<number> {
  if (size === 1) return 0;
  let best = 0;
  let fewest = Infinity;
  for (const pattern of constraints.filter(isPattern)) {
    const count = facts.count(pattern);
    if (count < fewest) [best, fewest] = [pattern.variables.find((variable) => variable >= 0) ?? 0, count];
    if (fewest <= 1) break;
    yield;
  }
  return best;
}
