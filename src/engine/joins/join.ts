import { chainOf } from '../sets/chain.js';
import { SetJoin } from '../sets/set-join.js';
import { TUNING } from '../tuning.js';
import { isSlot, type Absence, type Clause } from './clause.js';
import type { JoinContext } from './context.js';
import { copies } from './copy.js';
import { isCyclic } from './cyclic.js';
import { Attempt, LEAST_WORK, Routine } from './nested-loops.js';
import { orderJoin } from './order-join.js';
import { rangeSize, type Source } from './source.js';
import type { Work } from '../work.js';

/** What one new row is taken to cost at most. Where it costs more, the loops find that out. */
const MOST_COST_OF_ROW = 64;

/** Sizes within a factor of eight of each other are planned alike. */
function magnitude(size: number): number {
  return ((32 - Math.clz32(size)) / 3) | 0;
}

/**
 * One rule at one delta position. It is planned only when it first has work, and again as sizes
 * change. It runs as nested loops until those have cost what a better method needs to start: a set
 * join for a chain, or a worst-case optimal join for a cyclic body.
 */
export class Join {
  /** By the magnitudes of the sources. The first of each is the one in use. */
  private readonly routinesBySizes = new Map<number, Routine[]>();
  /** Null where the clause is no chain. */
  private sets?: SetJoin | null;
  /** What the loops have cost since the last set join, or if negative, what set joins have wasted. */
  private balance = 0;

  constructor(
    readonly clause: Clause,
    private readonly sources: readonly Source[],
  ) {}

  get hasWork(): boolean {
    for (const source of this.sources) if (rangeSize(source) === 0) return false;
    return true;
  }

  /** The work of one round. The caller gives it up once the head's relation is larger than `ceiling`. */
  *run(context: JoinContext, ceiling: number): Work {
    const isKnown = ({ relation, args, isFrozen }: Absence): boolean =>
      !isFrozen && !args.some(isSlot) && relation.has(args);
    if (this.clause.negated.some(isKnown)) return;
    if (copies(this.clause, this.sources, context.dictionary.size)) return;
    const routines = this.plan();
    // An estimate may be mostly for an index, which is built once. A few rows cannot cost much more.
    const fewest = Math.min(
      ...this.sources.filter(({ range }) => range === 'delta').map(rangeSize),
    );
    const cost = Math.min(routines[0].cost, MOST_COST_OF_ROW * fewest);
    const setUp = TUNING.setUp * (1 + context.dictionary.size / 2 ** 16);
    if (this.sets === undefined && cost >= setUp) this.sets = this.setJoin(context);
    if (this.prefersSets(cost, setUp)) return yield* this.sets!.run(context);

    const attempt = (routine: Routine): Attempt =>
      new Attempt(routine, this.clause.head.relation, ceiling, context);
    const main = attempt(routines[0]);
    // Most joins are over before anything else need be worked out.
    if (TUNING.headStart > 0 && main.advance(TUNING.headStart)) return;
    if (this.sets === undefined) this.sets = this.setJoin(context);
    if (this.sets !== null) {
      if (!(yield* finishes(main, 2 * (setUp + TUNING.groupRow * this.sets.backlog))))
        yield* this.sets.run(context);
    } else if (isCyclic(this.sources) && !main.routine.intersects) {
      if (yield* finishes(main, TUNING.indexRow * this.rowCount)) return;
      routines[0] = new Routine(this.clause, main.routine.sources, main.spent, true);
      yield* withTrials(attempt(routines[0]), routines, attempt);
    } else yield* withTrials(main, routines, attempt);
  }

  private get rowCount(): number {
    return this.sources.reduce((sum, { view }) => sum + view.size, 0);
  }

  private setJoin({ readsAhead }: JoinContext): SetJoin | null {
    const chain = readsAhead ? chainOf(this.clause) : undefined;
    return chain === undefined ? null : new SetJoin(this.clause, chain, this.sources);
  }

  /** Either method is kept until it has lost what the other's indexes would cost. */
  private prefersSets(cost: number, setUp: number): boolean {
    const { sets } = this;
    if (!sets) return false;
    if (cost < setUp) {
      const goesOn = this.balance < 0 && -this.balance < TUNING.indexRow * this.rowCount;
      if (goesOn) this.balance -= setUp;
      return goesOn;
    }
    this.balance = Math.max(0, this.balance) + cost;
    if (this.balance < TUNING.groupRow * sets.backlog) return false;
    this.balance = -1;
    return true;
  }

  private plan(): Routine[] {
    const { clause, sources } = this;
    let signature = 0;
    for (const source of sources)
      signature = (signature * 11 + magnitude(rangeSize(source))) % 0x3fffffff;
    let routines = this.routinesBySizes.get(signature);
    if (routines === undefined) {
      const orders =
        sources.length > 1
          ? orderJoin(clause, sources)
          : [{ order: [...sources.keys()], cost: sources.length && rangeSize(sources[0]) }];
      routines = orders.map(
        ({ order, cost }) =>
          new Routine(
            clause,
            order.map((position) => sources[position]),
            cost,
          ),
      );
      this.routinesBySizes.set(signature, routines);
    }
    return routines;
  }
}

/** Whether the attempt ends before it has spent more than `allowance`. */
function* finishes(attempt: Attempt, allowance: number): Work<boolean> {
  while (attempt.spent < allowance) {
    yield;
    if (attempt.advance(allowance)) return true;
  }
  return false;
}

/** Finishes the join, by the first routine or by a rival, which then becomes the first. Each failed trial adds at most a quarter to the work. */
function* withTrials(
  main: Attempt,
  routines: Routine[],
  attempt: (routine: Routine) => Attempt,
): Work {
  for (;;) {
    const [rival] = routines.slice(1).sort((left, right) => left.cost - right.cost);
    const cost = rival === undefined ? Infinity : Math.max(rival.cost, LEAST_WORK);
    if (yield* finishes(main, TUNING.patience * cost)) return;
    if (yield* finishes(attempt(rival), TUNING.trial * cost)) {
      routines[0].cost = main.spent;
      routines.unshift(...routines.splice(routines.indexOf(rival), 1));
      return;
    }
    rival.cost = TUNING.trial * cost;
  }
}
