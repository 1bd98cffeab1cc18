// The guess of Pichler et al., Lemma 3, made by a SAT solver: a mapping of terms to resources under which the goal fails.
import type { Budget } from '../../engine/budget.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import type { Table } from '../../engine/storage/table.js';
import type { Atom } from '../../logic/atom.js';
import { CountermodelSearch, type Assumption, type Case } from '../../match/countermodel.js';
import { reasonsForGoal, type Merger } from './quotient.js';

/** By a term's id, the number of its resource. */
export type Mapping = (term: number) => number;

export interface DomainProblem {
  readonly triples: Table;
  readonly dictionary: Dictionary;
  /** The subjects and objects of both graphs, each with its serial number. Other terms are no resources, and stay apart. */
  readonly terms: ReadonlyMap<number, number>;
  readonly size: number;
}

/** Finding one costs a pass over the reasons. */
const MOST_PIVOTS = 32;

/** Terms that are likely to need resources of their own: each has the most ties to those before it, and then the most in all. */
function pivotsOf(reasons: readonly Merger[][], count: number): number[] {
  const ties = reasons.flat();
  const scores = new Map<number, number>();
  for (const term of ties.flat()) scores.set(term, (scores.get(term) ?? 0) + 1);
  const pivots: number[] = [];
  while (pivots.length < count && scores.size > 0) {
    const [pivot] = [...scores].reduce((one, other) => (other[1] > one[1] ? other : one));
    pivots.push(pivot);
    scores.delete(pivot);
    for (const [one, other] of ties) {
      const neighbour = one === pivot ? other : other === pivot ? one : -1;
      if (scores.has(neighbour)) scores.set(neighbour, scores.get(neighbour)! + ties.length);
    }
  }
  return pivots;
}

function reasonsUnder(
  { triples, dictionary, terms }: DomainProblem,
  goal: readonly Atom[],
  mapping: Mapping,
  budget: Budget,
): Promise<Merger[][]> {
  const images = new Int32Array(dictionary.size).map((_zero, term) => term);
  const representatives: number[] = [];
  for (const term of terms.keys()) images[term] = representatives[mapping(term)] ??= term;
  return reasonsForGoal(triples, dictionary, goal, (term) => images[term], budget);
}

/**
 * A term becomes a choice only when a clause names it; until then the terms are dealt out in turn. Clauses speak only of which
 * terms are merged, so the resources are interchangeable, and the nth choice needs no more than the first n of them.
 */
export async function findMapping(
  problem: DomainProblem,
  goal: readonly Atom[],
  budget: Budget,
): Promise<Mapping | undefined> {
  const { terms, size } = problem;
  const dealt: Mapping = (term) => terms.get(term)! % size;
  const first = await reasonsUnder(problem, goal, dealt, budget);
  if (first.length === 0) return dealt;
  if (size === 1) return undefined;

  const search = await CountermodelSearch.create(budget);
  const choices = new Map<number, number>();
  const choiceOf = (term: number): number => {
    if (!choices.has(term)) choices.set(term, search.choice(Math.min(choices.size + 1, size)));
    return choices.get(term)!;
  };
  const assumptionsOf = async (reasons: readonly Merger[][]): Promise<Assumption[][]> => {
    const all: Assumption[][] = [];
    for (const mergers of reasons) {
      all.push(mergers.map(([one, other]) => search.same(choiceOf(one), choiceOf(other))));
      if (budget.due) await budget.pause('matching', problem.triples.size);
    }
    return all;
  };
  const mappingOf =
    (candidate: Case): Mapping =>
    (term) =>
      choices.has(term) ? candidate[choices.get(term)!] : dealt(term);

  // With every term merged, the reasons show which terms the goal ties together. They hold under any mapping.
  const collapsed = await reasonsUnder(problem, goal, () => 0, budget);
  pivotsOf(collapsed, Math.min(size, MOST_PIVOTS)).forEach(choiceOf);
  for (const reason of await assumptionsOf(first)) search.forbid(reason);
  const found = await search.find(async (candidate) =>
    assumptionsOf(await reasonsUnder(problem, goal, mappingOf(candidate), budget)),
  );
  return found && mappingOf(found);
}
