// Polycheck (Pichler et al., section 4), run from the root down. The paper fills every bag and then semi-joins upwards;
// here a bag is filled only for the separator values that its parent reaches, and only until one tuple survives.
// Each bag is solved once for each value of its separator, which keeps the paper's polynomial bound.
import { Relation } from '../engine/storage/relation.js';
import { Candidates } from './candidates.js';
import { FREE, type Admits, type Assignment, type Network } from './constraint.js';
import { deepest, type Decomposition } from './decomposition.js';
import { SLICE, type Work } from '../engine/work.js';

/** Beyond so many ids in its keys, a memo starts afresh: time is traded for memory. */
const MAX_MEMO = 1 << 25;

const UNSOLVED = -2;

interface Bag {
  readonly variable: number;
  readonly separator: readonly number[];
  readonly children: Bag[];
  readonly candidates: Candidates;
  /** Whether the same separator values can come up again. They cannot where the separator is the parent's whole bag. */
  readonly revisited: boolean;
  /** How many children hold under the variable's present value, or -1 while it has none. */
  solved: number;
  /** The values under which a child failed, on this visit. */
  refuted?: Set<number>;
}

/** From a bag and its separator's values to its variable's value, or FREE if there is none. */
class Memo {
  private readonly bySize: { keys: Relation; values: number[] }[] = [];
  private readonly key: number[] = [];

  constructor(private readonly assignment: Assignment) {}

  get(bag: Bag): number {
    const table = this.bySize[bag.separator.length];
    const row = table === undefined ? -1 : table.keys.find(this.keyOf(bag));
    return row < 0 ? UNSOLVED : table.values[row];
  }

  set(bag: Bag, value: number): void {
    const { length } = bag.separator;
    let table = this.bySize[length];
    if (table === undefined || table.keys.size * (length + 1) > MAX_MEMO)
      table = this.bySize[length] = { keys: new Relation('memo', length + 1), values: [] };
    if (table.keys.add(this.keyOf(bag))) table.values.push(value);
  }

  private keyOf({ variable, separator }: Bag): number[] {
    const { key, assignment } = this;
    key[0] = variable;
    for (let at = 0; at < separator.length; at++) key[at + 1] = assignment[separator[at]];
    return key;
  }
}

export class TreeSearch {
  /** Whether every variable but the root shares an atom with one above it. If not, some bags hold a cross product. */
  tied = true;
  private readonly assignment: Assignment;
  private readonly memo: Memo;
  private readonly bags: Bag[] = [];
  private steps = 0;

  constructor(
    private readonly network: Network,
    private readonly decomposition: Decomposition,
    private readonly admits: Admits,
  ) {
    this.assignment = new Int32Array(network.size);
    this.memo = new Memo(this.assignment);
  }

  *run(): Work<Assignment | undefined> {
    yield* this.plant();
    // The root's turn decides. The later turns read the witness back from the memo.
    for (const bag of this.bags) {
      const known = this.memo.get(bag);
      if (known !== UNSOLVED) this.assignment[bag.variable] = known;
      else if (!(yield* this.solve(bag))) return undefined;
    }
    return this.assignment;
  }

  private *plant(): Work<void> {
    const { order, ranks, separators } = this.decomposition;
    for (const variable of order) {
      const separator = separators[variable];
      const parent =
        separator.length === 0
          ? undefined
          : this.bags[ranks[deepest(separator, this.decomposition)]];
      const candidates = new Candidates(
        this.network,
        variable,
        (other) => ranks[other] < ranks[variable],
      );
      const revisited = parent !== undefined && separator.length <= parent.separator.length;
      const bag: Bag = {
        variable,
        separator,
        children: [],
        candidates,
        revisited,
        solved: -1,
        refuted: undefined,
      };
      parent?.children.push(bag);
      this.tied &&= parent === undefined || candidates.tied;
      if (this.bags.push(bag) % SLICE === 0) yield;
    }
  }

  private *solve(top: Bag): Work<boolean> {
    const path = [enter(top)];
    while (!this.advance(path)) yield;
    return top.solved >= 0;
  }

  /** Searches for one slice, and tells whether the top of the path is solved or refuted. */
  private advance(path: Bag[]): boolean {
    const { assignment, memo } = this;
    while (++this.steps % SLICE !== 0) {
      const bag = path[path.length - 1];
      if (bag.solved < 0) {
        const value = (assignment[bag.variable] = bag.candidates.next(assignment));
        if (value !== FREE) {
          if (
            !bag.refuted?.has(value) &&
            this.admits(bag.variable, value) &&
            bag.candidates.accepts(assignment)
          )
            bag.solved = 0;
          continue;
        }
      } else if (bag.solved < bag.children.length) {
        const child = bag.children[bag.solved];
        const known = memo.get(child);
        if (known === UNSOLVED) path.push(enter(child));
        else if (known === FREE) bag.solved = -1;
        else bag.solved++;
        continue;
      }
      path.pop();
      if (path.length === 0) return true;
      const parent = path[path.length - 1];
      if (bag.solved >= 0 || bag.revisited) memo.set(bag, assignment[bag.variable]);
      if (bag.solved >= 0) parent.solved++;
      else refute(parent, assignment[parent.variable]);
      bag.refuted = undefined;
    }
    return false;
  }
}

function enter(bag: Bag): Bag {
  bag.candidates.restart();
  bag.solved = -1;
  bag.refuted = undefined;
  return bag;
}

function refute(bag: Bag, value: number): void {
  // The child that failed goes first from now on.
  const { children, solved } = bag;
  [children[0], children[solved]] = [children[solved], children[0]];
  (bag.refuted ??= new Set()).add(value);
  bag.solved = -1;
}
