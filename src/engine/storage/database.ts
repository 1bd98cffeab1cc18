import type { Operator } from '../../logic/atom.js';
import type { Dictionary } from './dictionary.js';
import { Relation } from './relation.js';

/** Decides a comparison between two terms by their values. */
export type Compare = (
  operator: Exclude<Operator, 'distinct'>,
  left: number,
  right: number,
) => boolean;

/** The size of each relation at one moment, in order of creation. */
export type Sizes = readonly number[];

/** The facts of one model. Several databases may share a dictionary. */
export class Database {
  private readonly byName = new Map<string, Relation>();

  constructor(
    readonly dictionary: Dictionary,
    public compare: Compare,
  ) {}

  /** Creates the relation, empty, on first use. */
  relation(name: string, arity: number): Relation {
    let relation = this.byName.get(name);
    if (relation === undefined) this.byName.set(name, (relation = new Relation(name, arity)));
    if (relation.arity !== arity)
      throw new Error(`${name} has ${relation.arity} arguments, not ${arity}`);
    return relation;
  }

  find(name: string): Relation | undefined {
    return this.byName.get(name);
  }

  hasRows(name: string): boolean {
    return (this.byName.get(name)?.size ?? 0) > 0;
  }

  get relations(): IterableIterator<Relation> {
    return this.byName.values();
  }

  get factCount(): number {
    let count = 0;
    for (const relation of this.byName.values()) count += relation.size;
    return count;
  }

  sizes(): Sizes {
    return Array.from(this.byName.values(), (relation) => relation.size);
  }

  /** Takes back the facts, and the relations, that came after `sizes`. */
  truncate(sizes: Sizes): void {
    let serial = 0;
    for (const relation of this.byName.values()) {
      if (serial < sizes.length) relation.truncate(sizes[serial++]);
      else this.byName.delete(relation.name);
    }
  }
}
