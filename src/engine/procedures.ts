// What Datalog cannot say, or says only quadratically. A procedure keeps its whole state in
// relations, so truncating them takes back what it did.
import { atom, type Atom } from '../logic/atom.js';
import type { Rule } from '../logic/rule.js';
import { variable } from '../logic/term.js';
import type { Feed } from './joins/feed.js';
import type { Database } from './storage/database.js';
import type { Relation } from './storage/relation.js';
import type { Table } from './storage/table.js';

export interface ProcedureSpec {
  readonly kind: keyof typeof PROCEDURES;
  readonly input: { readonly predicate: string; readonly arity: number };
  readonly output: { readonly predicate: string; readonly arity: number };
}

/** A procedure's relations. `notes` has two columns, and holds what its justifications need. */
interface Operands {
  readonly input: Relation;
  readonly output: Relation;
  readonly notes: Relation;
}

interface Procedure {
  /** An `eager` one takes each delta. The others take the whole input, if it grew, once the rules have nothing left to do. */
  readonly eager: boolean;
  run(operands: Operands, from: number, to: number): void;
  /** Rules that never run, but say what each of its rows rests on. */
  justify(operands: Operands): Rule[];
  /** The rows of the input to take again, since this row of the output is gone. */
  affected(operands: Operands, lost: Int32Array): Iterable<number>;
}

const over = ({ name }: Relation, ...names: string[]): Atom => atom(name, ...names.map(variable));
const rule = (head: Atom, ...body: Atom[]): Rule => ({ head: [head], body });
const keyOf = (length: number): string[] => Array.from({ length }, (_, column) => `k${column}`);

/** The rows that agree with a tuple in some columns. */
function* rowsLike(
  relation: Relation,
  columns: number[],
  tuple: ArrayLike<number>,
): Iterable<number> {
  const index = relation.index(columns);
  for (let row = index.first(tuple); row >= 0; row = index.next(row, tuple)) yield row;
}

/** Union by size: from rows (a, b), rows (child, parent, size of the parent's tree). No path is longer than log n. */
function spanningForest(
  { input: links, output: forest, notes }: Operands,
  from: number,
  to: number,
): void {
  const [byChild, byParent] = [forest.index([0]), forest.index([1])];
  const key = new Int32Array(3);
  const rootOf = (node: number, isNoted = false): number => {
    for (key[0] = node; ;) {
      if (isNoted) notes.add([node, key[0]]);
      const row = byChild.first(key);
      if (row < 0) return key[0];
      key[0] = forest.rows[3 * row + 1];
    }
  };
  const sizeOf = (root: number): number => {
    key[1] = root;
    const latest = byParent.first(key);
    return latest < 0 ? 1 : forest.rows[3 * latest + 2];
  };
  for (let row = from; row < to; row++) {
    const [left, right] = [rootOf(links.rows[2 * row]), rootOf(links.rows[2 * row + 1])];
    if (left === right) continue;
    for (const column of [0, 1]) rootOf(links.rows[2 * row + column], true);
    const [leftSize, rightSize] = [sizeOf(left), sizeOf(right)];
    forest.add(
      leftSize < rightSize
        ? [left, right, leftSize + rightSize]
        : [right, left, leftSize + rightSize],
    );
    byChild.extend(forest.size);
    byParent.extend(forest.size);
  }
}

/** Two trees were joined for a link between them. The notes hold the way up from each of its ends. */
function justifyForest({ input: link, output: forest, notes: up }: Operands): Rule[] {
  const joined = [over(link, 'a', 'b'), over(up, 'a', 'x'), over(up, 'b', 'y')];
  return [
    rule(over(up, 'a', 'a'), over(link, 'a', 'b')),
    rule(over(up, 'b', 'b'), over(link, 'a', 'b')),
    rule(over(up, 'a', 'y'), over(up, 'a', 'x'), over(forest, 'x', 'y', 'size')),
    rule(over(forest, 'x', 'y', 'size'), ...joined),
    rule(over(forest, 'y', 'x', 'size'), ...joined),
  ];
}

/** The links of the tree that has come loose. */
function* linksBelow({ input, output }: Operands, [child]: Int32Array): Iterable<number> {
  const tree = [child];
  for (const node of tree) {
    for (const row of rowsLike(output, [1], [0, node])) tree.push(output.rows[3 * row]);
    for (const column of [0, 1]) yield* rowsLike(input, [column], [node, node]);
  }
}

/** From rows (key..., value), a row (key..., first value of that key, value) for each. */
function pairWithFirst(
  { input: members, output: pairs }: Operands,
  from: number,
  to: number,
): void {
  const keyLength = members.arity - 1;
  const byKey = pairs.index(Array.from({ length: keyLength }, (_, column) => column));
  const pair = new Int32Array(pairs.arity);
  for (let row = from; row < to; row++) {
    for (let column = 0; column <= keyLength; column++)
      pair[column] = members.rows[row * members.arity + column];
    pair[keyLength + 1] = pair[keyLength];
    const earlier = byKey.first(pair);
    if (earlier >= 0) pair[keyLength] = pairs.rows[earlier * pairs.arity + keyLength];
    pairs.add(pair);
    byKey.extend(pairs.size);
  }
}

function justifyPairs({ input, output }: Operands): Rule[] {
  const key = keyOf(input.arity - 1);
  return [rule(over(output, ...key, 'a', 'b'), over(input, ...key, 'a'), over(input, ...key, 'b'))];
}

/** The pair's second member, if that is still there. */
function secondOf({ input }: Operands, pair: Int32Array): number[] {
  const row = input.find([...pair.subarray(0, input.arity - 1), pair[input.arity]]);
  return row < 0 ? [] : [row];
}

/** From edges (key..., a, b), the rows (key..., a) where a lies on a cycle of that key's edges. Tarjan's algorithm, with edges as the nodes. */
function nodesOnCycles(
  { input: edges, output: onCycle }: Operands,
  _from: number,
  size: number,
): void {
  const { arity, rows } = edges;
  const bySource = edges.index(Array.from({ length: arity - 1 }, (_, column) => column));
  const key = new Int32Array(arity);
  // A node goes by the newest edge that leaves it. One that no edge leaves is on no cycle.
  const nodeAt = (edge: number, column: number): number => {
    for (let at = 0; at < arity - 2; at++) key[at] = rows[edge * arity + at];
    key[arity - 2] = rows[edge * arity + column];
    return bySource.first(key);
  };
  const FINISHED = 0x7fffffff;
  const [order, low, nextEdge] = [
    new Int32Array(edges.size),
    new Int32Array(edges.size),
    new Int32Array(edges.size),
  ];
  const path: number[] = [];
  const open: number[] = [];
  let visited = 0;
  const enter = (node: number): void => {
    order[node] = low[node] = ++visited;
    nextEdge[node] = node;
    path.push(node);
    open.push(node);
  };
  for (let edge = 0; edge < size; edge++) {
    const start = nodeAt(edge, arity - 2);
    if (order[start] === 0) enter(start);
    while (path.length > 0) {
      const node = path[path.length - 1];
      const leaving = nextEdge[node];
      if (leaving >= 0) {
        nodeAt(leaving, arity - 2);
        nextEdge[node] = bySource.next(leaving, key);
        const target = nodeAt(leaving, arity - 1);
        if (target >= 0 && order[target] === 0) enter(target);
        else if (target >= 0) low[node] = Math.min(low[node], order[target]);
        continue;
      }
      path.pop();
      if (low[node] < order[node]) {
        const parent = path[path.length - 1];
        low[parent] = Math.min(low[parent], low[node]);
        continue;
      }
      const component = open.splice(open.lastIndexOf(node));
      for (const member of component) {
        order[member] = FINISHED;
        if (component.length > 1) onCycle.add(rows, member * arity);
      }
    }
  }
}

/** These rows only ask for paths, so one whose cycle is broken may stay. */
function justifyCycles({ input, output }: Operands): Rule[] {
  const key = keyOf(input.arity - 2);
  return [rule(over(output, ...key, 'a'), over(input, ...key, 'a', 'b'))];
}

const PROCEDURES = {
  spanningForest: {
    eager: true,
    run: spanningForest,
    justify: justifyForest,
    affected: linksBelow,
  },
  pairWithFirst: { eager: true, run: pairWithFirst, justify: justifyPairs, affected: secondOf },
  nodesOnCycles: {
    eager: false,
    run: nodesOnCycles,
    justify: justifyCycles,
    affected: (): [] => [],
  },
} satisfies Record<string, Procedure>;

/** A procedure at work on one input. */
export class RunningProcedure implements Operands {
  /** How much of the input it has taken. */
  taken = 0;
  readonly input: Relation;
  readonly output: Relation;
  readonly notes: Relation;
  readonly justifications: readonly Rule[];
  private readonly procedure: Procedure;

  constructor(
    { kind, output }: ProcedureSpec,
    private readonly feed: Feed,
    database: Database,
  ) {
    this.procedure = PROCEDURES[kind];
    this.input = feed.relation;
    this.output = database.relation(output.predicate, output.arity);
    this.notes = database.relation(`${output.predicate}.notes`, 2);
    this.justifications = this.procedure.justify(this);
  }

  /** Takes the new input, if it is of that kind. Says whether there was any. */
  advance(eager: boolean): boolean {
    const { procedure, taken, feed } = this;
    if (procedure.eager !== eager || taken === feed.visible) return false;
    procedure.run(this, taken, feed.visible);
    this.taken = feed.visible;
    return true;
  }

  /** Does again what these rows of the output had done. */
  makeUpFor({ rows, size, arity }: Table): void {
    const again = new Set<number>();
    for (let start = 0; start < size * arity; start += arity)
      for (const row of this.procedure.affected(this, rows.subarray(start, start + arity)))
        again.add(row);
    for (const row of again) this.procedure.run(this, row, row + 1);
  }
}
