// A match of the goal in a folded model proves nothing, but it shows which few branches of a wide chase are worth following.
import type { Scope } from '../scope.js';

/** A folded model, as it stands in the database. */
export interface Folding {
  /** For each witness that the fold made, the frontier of the first rule instance that it served. */
  readonly origins: ReadonlyMap<number, readonly number[]>;
  /** Whether the chase or the fold made the term. */
  readonly isMade: (term: number) => boolean;
}

interface Firing {
  readonly serial: number;
  readonly frontier: number[];
  readonly witnesses: number[];
}

/** The rule instances that have fired, and have a wanted witness. */
function firingsOf(scope: Scope, isWanted: (term: number) => boolean): Firing[] {
  const firings: Firing[] = [];
  for (const [serial, { trigger, witness }] of scope.plan.obligations.entries()) {
    const { rows, arity, size } = scope.stored(witness.predicate, witness.args.length);
    for (let start = 0; start < size * arity; start += arity) {
      const witnesses = rows.subarray(start + trigger.args.length, start + arity);
      if (witnesses.some(isWanted))
        firings.push({
          serial,
          frontier: [...rows.subarray(start, start + trigger.args.length)],
          witnesses: [...witnesses],
        });
    }
  }
  return firings;
}

/** The rule instances of a folded model that lead to some of its terms. A real instance is followed if it maps onto one of them. */
export class Guide {
  /** From a rule and a frontier to the witnesses. The fold's terms are complemented, since their ids will serve again. */
  private readonly firings = new Map<string, number[]>();
  /** From a real term that was made under this guide to the fold's. */
  private readonly images = new Map<number, number>();

  constructor(scope: Scope, { origins, isMade }: Folding, matched: Iterable<number>) {
    const needed = new Set(matched);
    const leading = (): Firing[] =>
      firingsOf(scope, (term) => origins.has(term) && needed.has(term)).filter(({ frontier }) =>
        frontier.every((term) => !isMade(term) || needed.has(term)),
      );
    // A term that no matched term leads to is reached the way the fold reached it.
    const reached = new Set(leading().flatMap(({ witnesses }) => witnesses));
    for (const term of needed)
      if (!reached.has(term)) for (const parent of origins.get(term) ?? []) needed.add(parent);
    for (const { serial, frontier, witnesses } of leading()) {
      this.firings.set(
        `${serial} ${frontier.map((term) => (origins.has(term) ? ~term : term)).join()}`,
        witnesses.map((term) => ~term),
      );
    }
  }

  get size(): number {
    return this.firings.size;
  }

  /** New witnesses for a real instance, or undefined if it is not to be followed. */
  witnessesFor(
    serial: number,
    frontier: readonly number[],
    newTerm: () => number,
  ): number[] | undefined {
    return this.firings
      .get(`${serial} ${frontier.map((term) => this.images.get(term) ?? term).join()}`)
      ?.map((image) => {
        const term = newTerm();
        this.images.set(term, image);
        return term;
      });
  }
}
