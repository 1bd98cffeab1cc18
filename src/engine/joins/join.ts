import { mix } from '../storage/arrays.js';
import type { Clause } from './clause.js';
import type { Compare } from '../storage/database.js';
import { generate } from '../generate.js';
import {
  FUEL,
  GO_ON,
  joinSource,
  PAUSE,
  STOP,
  type JoinSource,
  type Surroundings,
} from './join-source.js';
import { rangeSize, type Planner, type Source } from './source.js';
import type { Relation } from '../storage/relation.js';
import { rowFunctions } from '../storage/row-functions.js';

type Loops = (
  cursor: number,
  attempt: Attempt,
  compare: Compare,
  target: Relation,
  ...inputs: unknown[]
) => number;

export interface JoinContext extends Surroundings {
  readonly compare: Compare;
  /** Whether the event loop needs a turn. It throws at a limit. */
  readonly isDue: () => boolean;
}

/** One order of a join's loops. */
interface Routine {
  readonly sources: readonly Source[];
  /** In loop iterations: the planner's estimate, or more once a trial has shown that to be too low. */
  cost: number;
  code?: Omit<JoinSource, 'text'> & { readonly loops: Loops };
}

/** A routine under way. */
class Attempt {
  cursor = 0;
  spent = 0;
  allowance = Infinity;
  context?: JoinContext;

  constructor(readonly routine: Routine) {}

  /** A method, since V8 drops the loops' optimized code when they are handed another closure. */
  poll(): number {
    if ((this.spent += FUEL) > this.allowance) return STOP;
    return this.spent % LEAST_WORK === 0 && this.context!.isDue() ? PAUSE : GO_ON;
  }
}

/**
 * Estimates miss skew, such as one node with most of the edges. So a routine that has cost `PATIENCE` times what a rival
 * should gives that rival a trial, of `TRIAL` times its cost. Each failed trial adds at most a quarter to the work.
 */
const PATIENCE = 16;
const TRIAL = 4;
/** In loop iterations: no routine is thought to cost less, and the clock is read no more often. */
const LEAST_WORK = 16 * FUEL;

const MOST_CACHED_FUNCTIONS = 4096;
const loopsByText = new Map<string, Loops>();

function compileLoops(text: string, { head, body, negated }: Clause): Loops {
  let loops = loopsByText.get(text);
  if (loops === undefined) {
    const finders = [...body, ...negated].map(({ args }) => [
      `find${args.length}`,
      rowFunctions(args.length).find,
    ]);
    const { batch, addBatch } = rowFunctions(head.args.length);
    loops = generate<Loops>(text, { mix, batch, addBatch, ...Object.fromEntries(finders) });
    if (loopsByText.size >= MOST_CACHED_FUNCTIONS) loopsByText.clear();
    loopsByText.set(text, loops);
  }
  return loops;
}

/** Sizes within a factor of eight of each other are planned alike. */
function magnitude(size: number): number {
  return ((32 - Math.clz32(size)) / 3) | 0;
}

/** One rule at one delta position. It is planned, and its code generated, only when it first has work, and again as sizes change. */
export class Join {
  /** By the magnitudes of the sources. The first of each is the one in use. */
  private readonly routinesBySizes = new Map<number, Routine[]>();
  private routines: Routine[] = [];
  private main?: Attempt;
  private trial?: Attempt;

  constructor(
    readonly name: string,
    readonly clause: Clause,
    private readonly sources: readonly Source[],
  ) {}

  get hasWork(): boolean {
    for (const source of this.sources) if (rangeSize(source) === 0) return false;
    return true;
  }

  /** Starts the work of one round. */
  begin(planner: Planner): void {
    const { clause, sources } = this;
    let signature = 0;
    if (sources.length > 1)
      for (const source of sources)
        signature = (signature * 11 + magnitude(rangeSize(source))) % 0x3fffffff;
    let routines = this.routinesBySizes.get(signature);
    if (routines === undefined) {
      const orders =
        sources.length > 1 ? planner(clause, sources) : [{ order: [...sources.keys()], cost: 0 }];
      routines = orders.map(({ order, cost }) => ({
        sources: order.map((position) => sources[position]),
        cost: Math.max(cost, LEAST_WORK),
      }));
      this.routinesBySizes.set(signature, routines);
    }
    this.routines = routines;
    this.main = new Attempt(routines[0]);
    this.trial = undefined;
  }

  /** Goes on with that work, and says whether it is done. */
  advance(context: JoinContext): boolean {
    const { routines, trial } = this;
    const attempt = trial ?? this.main!;
    const { routine } = attempt;
    let rival: Routine | undefined;
    for (let at = 1; at < routines.length; at++)
      if (rival === undefined || routines[at].cost < rival.cost) rival = routines[at];
    attempt.allowance = trial ? TRIAL * routine.cost : PATIENCE * (rival?.cost ?? Infinity);
    attempt.context = context;
    if (routine.code === undefined) {
      const { text, ...rest } = joinSource(this.clause, routine.sources, context);
      routine.code = { loops: compileLoops(text, this.clause), ...rest };
    }
    const { loops, preparations, inputs } = routine.code;
    for (const prepare of preparations) prepare();
    const outermost = routine.sources.at(0);
    const cursor = Math.max(
      attempt.cursor,
      outermost?.range === 'delta' ? outermost.view.stable : 0,
    );
    const target = this.clause.head.relation;
    try {
      attempt.cursor = loops(
        cursor,
        attempt,
        context.compare,
        target,
        ...inputs.map((read) => read()),
      );
    } catch (error) {
      target.seen.forget();
      throw error;
    }
    if (attempt.cursor < 0) {
      if (trial) {
        routines[0].cost = this.main!.spent;
        routines.unshift(...routines.splice(routines.indexOf(routine), 1));
      }
      return true;
    }
    if (attempt.spent > attempt.allowance) {
      if (trial) routine.cost *= TRIAL;
      this.trial = trial ? undefined : new Attempt(rival!);
    }
    return false;
  }
}
