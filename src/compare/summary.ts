import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import { STANDARD_PREFIXES } from '../logic/names.js';
import type { Differences } from './closures.js';

export interface PredicateSummary {
  readonly predicate: string;
  readonly count: number;
  /** Rows of the differences. */
  readonly examples: readonly number[];
}

/** The triples that exactly these regimes derive. */
export interface GroupSummary {
  readonly regimes: readonly number[];
  readonly count: number;
  readonly predicates: readonly PredicateSummary[];
}

interface Tally {
  count: number;
  /** The few rows of each rank that are first in reading order. */
  readonly byRank: number[][];
}

const NAMESPACES = Object.values(STANDARD_PREFIXES);
const RANKS = 4;

function standardNames(dictionary: Dictionary): (id: number) => boolean {
  const [UNSEEN, STANDARD, OTHER] = [0, 1, 2];
  const kinds = new Uint8Array(dictionary.size);
  return (id) => {
    if (kinds[id] === UNSEEN) {
      const text = dictionary.text(id);
      kinds[id] = NAMESPACES.some((namespace) => text.startsWith(namespace, 1)) ? STANDARD : OTHER;
    }
    return kinds[id] === STANDARD;
  };
}

/** Orders rows as their terms were first read, which does not depend on how they were derived. */
export function readingOrder({ rows }: Table): (left: number, right: number) => number {
  return (left, right) =>
    rows[3 * left] - rows[3 * right] ||
    rows[3 * left + 1] - rows[3 * right + 1] ||
    rows[3 * left + 2] - rows[3 * right + 2];
}

/** Counts by set of regimes and by predicate. Throughout, what relates the user's own terms comes before what is about RDF's. */
export function summarizeDifferences(
  { table, groupOf, groups }: Differences,
  dictionary: Dictionary,
  examples = 3,
): GroupSummary[] {
  const isStandard = standardNames(dictionary);
  const tallies = groups.map(() => new Map<number, Tally>());
  const { rows, size } = table;
  const order = readingOrder(table);
  for (let row = 0; row < size; row++) {
    const [subject, predicate, object] = [rows[3 * row], rows[3 * row + 1], rows[3 * row + 2]];
    const byPredicate = tallies[groupOf[row]];
    let tally = byPredicate.get(predicate);
    if (tally === undefined)
      byPredicate.set(
        predicate,
        (tally = { count: 0, byRank: Array.from({ length: RANKS }, () => []) }),
      );
    tally.count++;
    const peers =
      tally.byRank[isStandard(subject) ? 3 : subject === object ? 2 : isStandard(object) ? 1 : 0];
    if (peers.length === examples && order(row, peers[examples - 1]) > 0) continue;
    peers.push(row);
    peers.sort(order).splice(examples);
  }

  const telling = (
    left: { rank: number; count: number },
    right: { rank: number; count: number },
  ): number => left.rank - right.rank || right.count - left.count;
  const summaries = tallies.map((byPredicate, group) => {
    const predicates = [...byPredicate]
      .sort(([left], [right]) => left - right)
      .map(([id, { count, byRank }]) => {
        const rank = byRank.findIndex((peers) => peers.length > 0);
        return { predicate: dictionary.text(id), count, rank, examples: byRank[rank] };
      })
      .sort(telling);
    return {
      regimes: groups[group],
      count: predicates.reduce((sum, { count }) => sum + count, 0),
      rank: predicates[0].rank,
      predicates,
    };
  });
  return summaries.sort(telling);
}
