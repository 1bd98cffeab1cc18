import { isSlot, type Operand, type Pattern } from './clause.js';
import type { Feed } from './feed.js';
import type { View } from './view.js';

/** Semi-naive evaluation reads `old` rows left of the delta atom and `all` right of it, so each join is made once. */
export type Range = 'old' | 'delta' | 'all';

/** A body atom, and which of its rows one join reads. */
export interface Source extends Pattern {
  readonly feed: Feed;
  readonly view: View;
  readonly range: Range;
}

/** A nesting of a join's loops, outermost first, as positions in its sources. The cost is about that many loop iterations. */
export interface JoinOrder {
  readonly order: readonly number[];
  readonly cost: number;
}

/**
 * How a loop finds its rows: a `scan` of the view, a `chain` of an index on the key columns,
 * or a `probe` of the relation's own hash table where the whole row is known.
 */
export interface Access {
  readonly kind: 'scan' | 'chain' | 'probe';
  readonly keys: readonly number[];
}

export function accessOf({ args, view }: Source, bound: { has(slot: Operand): boolean }): Access {
  const open = args.flatMap((operand, column) => (isSlot(operand) ? [column] : []));
  const keys = open.filter((column) => bound.has(args[column]));
  if (keys.length === 0) return { kind: 'scan', keys };
  // One key is a plain array read, which beats a probe unless the index would be long to build.
  const probe =
    keys.length === open.length && (keys.length > 1 || (args.length > 1 && view.size > 1 << 12));
  return { kind: probe ? 'probe' : 'chain', keys };
}

export function rangeSize({ view, range }: Source): number {
  return range === 'old' ? view.stable : range === 'delta' ? view.size - view.stable : view.size;
}
