// What Datalog cannot say, or says only quadratically. A procedure keeps its whole state in its output relation,
// so truncating that relation takes back what it did.
import type { Relation } from './storage/relation.js';

export interface ProcedureSpec {
  readonly kind: keyof typeof PROCEDURES;
  readonly input: { readonly predicate: string; readonly arity: number };
  readonly output: { readonly predicate: string; readonly arity: number };
}

interface Procedure {
  /** An `eager` one takes each delta. The others take the whole input, if it grew, once the rules have nothing left to do. */
  readonly eager: boolean;
  run(input: Relation, from: number, to: number, output: Relation): void;
}

/** Union by size: from rows (a, b), rows (child, parent, size of the parent's tree). No path is longer than log n. */
function spanningForest(links: Relation, from: number, to: number, forest: Relation): void {
  const [byChild, byParent] = [forest.index([0]), forest.index([1])];
  const key = new Int32Array(3);
  const rootOf = (node: number): number => {
    key[0] = node;
    for (let row = byChild.first(key); row >= 0; row = byChild.first(key))
      key[0] = forest.rows[3 * row + 1];
    return key[0];
  };
  const sizeOf = (root: number): number => {
    key[1] = root;
    const latest = byParent.first(key);
    return latest < 0 ? 1 : forest.rows[3 * latest + 2];
  };
  for (let row = from; row < to; row++) {
    const [left, right] = [rootOf(links.rows[2 * row]), rootOf(links.rows[2 * row + 1])];
    if (left === right) continue;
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

/** From rows (key..., value), a row (key..., first value of that key, value) for each. */
function pairWithFirst(members: Relation, from: number, to: number, pairs: Relation): void {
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

/** From edges (key..., a, b), the rows (key..., a) where a lies on a cycle of that key's edges. Tarjan's algorithm, with edges as the nodes. */
function nodesOnCycles(edges: Relation, _from: number, size: number, onCycle: Relation): void {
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

export const PROCEDURES = {
  spanningForest: { eager: true, run: spanningForest },
  pairWithFirst: { eager: true, run: pairWithFirst },
  nodesOnCycles: { eager: false, run: nodesOnCycles },
} satisfies Record<string, Procedure>;
