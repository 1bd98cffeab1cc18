import type { Fact } from './history.js';

/** An equality fact, read from one of its ends to the other. */
export interface Link {
  readonly fact: Fact;
  readonly from: number;
  readonly to: number;
}

/**
 * The classes of equal terms, as a forest of those equality facts that first joined two classes.
 * The one path between two terms is then the earliest reason why they are equal.
 */
export class Classes {
  /** Union by size, never compressed, so each root still tells when it was joined. */
  private readonly joined = new Map<number, { parent: number; round: number }>();
  private readonly links = new Map<number, Link[]>();
  private readonly upwards = new Map<number, { link?: Link; depth: number }>();

  /** `equalities` are in the order derived. */
  constructor(equalities: Iterable<Link>) {
    const sizes = new Map<number, number>();
    const sizeOf = (root: number): number => sizes.get(root) ?? 1;
    for (const link of equalities) {
      const [left, right] = [this.rootOf(link.from, Infinity), this.rootOf(link.to, Infinity)];
      if (left === right) continue;
      const [child, parent] = sizeOf(left) < sizeOf(right) ? [left, right] : [right, left];
      sizes.set(parent, sizeOf(left) + sizeOf(right));
      this.joined.set(child, { parent, round: link.fact.round });
      for (const way of [link, reversed(link)])
        if (!this.links.get(way.from)?.push(way)) this.links.set(way.from, [way]);
    }
  }

  /** The earliest link that leaves a term, if it equals any other. */
  firstLink(term: number): Link | undefined {
    return this.links.get(term)?.[0];
  }

  equalBefore(left: number, right: number, round: number): boolean {
    return this.rootOf(left, round) === this.rootOf(right, round);
  }

  /** Between two terms of one class. */
  path(from: number, to: number): Link[] {
    if (!this.upwards.has(from)) this.hang(from);
    const rising: Link[] = [];
    const falling: Link[] = [];
    for (let [left, right] = [from, to]; left !== right;) {
      const [above, other] = [this.upwards.get(left)!, this.upwards.get(right)!];
      if (above.depth >= other.depth) left = rising[rising.push(above.link!) - 1].to;
      else right = falling[falling.push(reversed(other.link!)) - 1].from;
    }
    return rising.concat(falling.reverse());
  }

  private rootOf(term: number, before: number): number {
    let root = term;
    for (
      let edge = this.joined.get(root);
      edge !== undefined && edge.round < before;
      edge = this.joined.get(root)
    )
      root = edge.parent;
    return root;
  }

  private hang(top: number): void {
    this.upwards.set(top, { depth: 0 });
    const queue = [top];
    for (const term of queue) {
      const depth = this.upwards.get(term)!.depth + 1;
      for (const link of this.links.get(term) ?? []) {
        if (this.upwards.has(link.to)) continue;
        this.upwards.set(link.to, { link: reversed(link), depth });
        queue.push(link.to);
      }
    }
  }
}

export const reversed = ({ fact, from, to }: Link): Link => ({ fact, from: to, to: from });
