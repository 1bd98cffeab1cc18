import { isAtomConstraint, type Admits, type Assignment, type Network } from './constraint.js';
import type { Decomposition } from './decomposition.js';
import { highEnough, lookAlike, outlineOf } from './outline.js';
import { PropagatingSearch } from './propagation.js';
import { TreeSearch } from './tree-search.js';
import { SLICE, type Work } from '../engine/work.js';

/** Up to this width, propagation seldom beats the search along the tree. */
const NARROW = 2;

/** A search that takes no more steps than this for each atom is left alone. */
const STEPS_PER_ATOM = 16;

type Search = Work<Assignment | undefined>;

/**
 * Finds an assignment of a connected goal. One search starts: along the tree, or with propagation if the goal is dense.
 * If it proves slow, heights prune its values and other searches take turns with it, which costs at most a constant factor.
 */
export function* searchNetwork(network: Network, decomposition: Decomposition): Search {
  const { order, core, width } = decomposition;
  let filter: Admits | undefined = undefined;
  const admits: Admits = (variable, value) => filter === undefined || filter(variable, value);
  const propagating = (among: Admits): Search => new PropagatingSearch(network, order, among).run();
  const tree = core === 1 ? new TreeSearch(network, decomposition, admits) : undefined;
  const searches = [tree?.run() ?? propagating(admits)];

  // The outline costs a pass over the rows that the atoms match, so the search first gets about as long.
  const allowed = STEPS_PER_ATOM * network.constraints.length + rowsInReach(network);
  for (let steps = -SLICE; steps < allowed; steps += SLICE) {
    const step = searches[0].next();
    if (step.done) return step.value;
    yield;
  }

  const outline = yield* outlineOf(network);
  filter = yield* highEnough(outline);
  if (tree !== undefined && (width > NARROW || !tree.tied)) searches.push(propagating(admits));
  const alike = yield* lookAlike(outline);
  const guess =
    alike && propagating((variable, value) => alike(variable, value) && admits(variable, value));
  if (guess !== undefined) searches.push(guess);
  for (let turn = 0; ; turn++) {
    const search = searches[turn % searches.length];
    const step = search.next();
    if (step.done && (step.value !== undefined || search !== guess)) return step.value;
    if (step.done) searches.pop();
    yield;
  }
}

function rowsInReach({ constraints }: Network): number {
  let rows = 0;
  for (const relation of new Set(
    constraints.filter(isAtomConstraint).map((pattern) => pattern.relation),
  ))
    rows += relation.size;
  return rows;
}
