import type { Budget } from '../engine/budget.js';
import type { Database } from '../engine/storage/database.js';
import { isAtom, isNegation, variablesOf } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { componentsOf, type Component } from './components.js';
import {
  constraintsByVariable,
  Facts,
  isAtomConstraint,
  type Constraint,
  type Network,
} from './constraint.js';
import { decompose } from './decomposition.js';
import { searchNetwork } from './search.js';
import { finishWithin, limited, SLICE, type Work } from '../engine/work.js';

export interface Match {
  /** The id of each variable of the positive atoms, if the goal holds. */
  readonly witness: Map<string, number> | undefined;
  /** Of the tree decomposition that was found, over the components that had to be searched. */
  readonly width: number;
}

interface Found {
  readonly witness: Map<string, number>;
  width: number;
}

export interface PartialMatch extends Readonly<Found> {
  /** What the witness does not cover. */
  readonly rest: Goal;
  /** Whether the rest is known to fail on the present facts. */
  readonly refuted: boolean;
}

/** A component is easy if its search takes no more than so many slices, so many steps for each atom, and a pass over the facts. */
const EASY_SLICES = 64;
const EASY_STEPS_PER_ATOM = 256;

/** Decides a safe goal. The database must not change meanwhile; the goal's constants are added to its dictionary. */
export function matchGoal(database: Database, goal: Goal, budget: Budget): Promise<Match> {
  return finishWithin(match(new Facts(database), goal), budget, database.factCount);
}

/**
 * Matches those components of a goal that the present facts satisfy with little search, and hands back the others.
 * One with a negation is always handed back, since more facts could undo its match.
 */
export function matchEasyParts(
  database: Database,
  goal: Goal,
  budget: Budget,
): Promise<PartialMatch> {
  return finishWithin(
    matchParts(new Facts(database), goal, database.factCount),
    budget,
    database.factCount,
  );
}

function componentsOfGoal(goal: Goal): Work<Component[]> {
  const bound = variablesOf(goal.filter(isAtom));
  return componentsOf(goal, (name) => bound.has(name));
}

function* match(facts: Facts, goal: Goal): Work<Match> {
  const found: Found = { witness: new Map(), width: 0 };
  for (const component of yield* componentsOfGoal(goal)) {
    if (!(yield* matchComponent(facts, component, found)))
      return { witness: undefined, width: found.width };
    yield;
  }
  return found;
}

function* matchParts(facts: Facts, goal: Goal, factCount: number): Work<PartialMatch> {
  const found: Found = { witness: new Map(), width: 0 };
  const rest: Component[] = [];
  let refuted = false;
  for (const component of yield* componentsOfGoal(goal)) {
    const { conditions } = component;
    const slices = EASY_SLICES + (EASY_STEPS_PER_ATOM * conditions.length + factCount) / SLICE;
    const holds = conditions.some(isNegation)
      ? undefined
      : yield* matchComponent(facts, component, found, slices);
    if (holds !== true) rest.push(component);
    refuted ||= holds === false;
    yield;
  }
  return { ...found, rest: rest.flatMap(({ conditions }) => conditions), refuted };
}

/** Adds the component's variables to the witness, if it holds. Undefined if the search takes more than `slices`. */
function* matchComponent(
  facts: Facts,
  component: Component,
  found: Found,
  slices = Infinity,
): Work<boolean | undefined> {
  const network = yield* networkOf(facts, component);
  if (network.size === 0) return network.constraints[0].holds(new Int32Array(0));
  const decomposition = yield* decompose(component, yield* mostSelective(network));
  found.width = Math.max(found.width, decomposition.width);
  const searched = yield* limited(searchNetwork(network, decomposition), slices);
  const assignment = searched?.value;
  if (assignment !== undefined)
    component.variables.forEach((name, variable) => found.witness.set(name, assignment[variable]));
  return searched && assignment !== undefined;
}

function* networkOf(facts: Facts, { variables, conditions, columns }: Component): Work<Network> {
  const constraints: Constraint[] = [];
  for (const [at, condition] of conditions.entries())
    if (constraints.push(facts.constrain(condition, columns[at])) % SLICE === 0) yield;
  return {
    facts,
    size: variables.length,
    constraints,
    byVariable: constraintsByVariable(constraints, variables.length),
  };
}

/** A variable of the atom with the fewest rows. */
function* mostSelective({ facts, size, constraints }: Network): Work<number> {
  if (size === 1) return 0;
  let best = 0;
  let fewest = Infinity;
  for (const pattern of constraints.filter(isAtomConstraint)) {
    const count = facts.count(pattern);
    if (count < fewest)
      [best, fewest] = [pattern.variables.find((variable) => variable >= 0) ?? 0, count];
    if (fewest <= 1) break;
    yield;
  }
  return best;
}
