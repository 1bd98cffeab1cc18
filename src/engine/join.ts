import { mix } from './arrays.js';
import type { Clause, Pattern } from './clause.js';
import type { Compare } from './database.js';
import type { Feed } from './feed.js';
import { generate } from './generate.js';
import { FUEL, GO_ON, joinSource, PAUSE, RECENT_VALUES, STOP } from './join-source.js';
import { rangeSize, type Planner, type Source } from './plan.js';
import { rowFunctions } from './row-functions.js';

type Loops = (objects: readonly unknown[], cursor: number, poll: () => number, compare: Compare) => number;

export interface JoinContext {
  readonly feedOf: (pattern: Pattern) => Feed;
  readonly compare: Compare;
  /** Whether the event loop needs a turn. It throws at a limit. */
  readonly isDue: () => boolean;
}

/** One order of a join's loops. */
interface Routine {
  readonly sources: readonly Source[];
  /** In loop iterations: the planner's estimate, or more once a trial has shown that to be too low. */
  cost: number;
  code?: { readonly loops: Loops; readonly objects: readonly unknown[] };
}

/** A routine under way. */
interface Attempt {
  readonly routine: Routine;
  cursor: number;
  spent: number;
}

/**
 * Estimates miss skew, such as one node with most of the edges. So a routine that has cost `PATIENCE` times what a rival
 * should gives that rival a trial, of `TRIAL` times its cost. Each failed trial adds at most a quarter to the work.
 */
const PATIENCE = 16;
const TRIAL = 4;

const MOST_CACHED_FUNCTIONS = 4096;
const loopsByText = new Map<string, Loops>();
const recent = new Int32Array(RECENT_VALUES);

function compileLoops(text: string, { head, body, negated }: Clause): Loops {
  let loops = loopsByText.get(text);
  if (loops === undefined) {
    const finders = [...body, ...negated].map(({ args }) => [`find${args.length}`, rowFunctions(args.length).find]);
    const { batch, addBatch } = rowFunctions(head.args.length);
    loops = generate<Loops>(text, { mix, batch, addBatch, recent, ...Object.fromEntries(finders) });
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
      for (const source of sources) signature = (signature * 11 + magnitude(rangeSize(source))) % 0x3fffffff;
    let routines = this.routinesBySizes.get(signature);
    if (routines === undefined) {
      const orders = sources.length > 1 ? planner(clause, sources) : [{ order: [...sources.keys()], cost: 0 }];
      routines = orders.map(({ order, cost }) => ({
        sources: order.map((position) => sources[position]),
        cost: Math.max(cost, FUEL),
      }));
      this.routinesBySizes.set(signature, routines);
    }
    this.routines = routines;
    this.main = { routine: routines[0], cursor: 0, spent: 0 };
    this.trial = undefined;
  }

  /** Goes on with that work, and says whether it is done. */
  advance(context: JoinContext): boolean {
    const { routines, trial } = this;
    const attempt = trial ?? this.main!;
    const { routine } = attempt;
    let rival: Routine | undefined;
    for (let at = 1; at < routines.length; at++) if (rival === undefined || routines[at].cost < rival.cost) rival = routines[at];
    const allowance = trial ? TRIAL * routine.cost : PATIENCE * (rival?.cost ?? Infinity);
    const poll = (): number => ((attempt.spent += FUEL) > allowance ? STOP : context.isDue() ? PAUSE : GO_ON);
    if (routine.code === undefined) {
      const { text, objects } = joinSource(this.clause, routine.sources, context.feedOf);
      routine.code = { loops: compileLoops(text, this.clause), objects };
    }
    attempt.cursor = routine.code.loops(routine.code.objects, attempt.cursor, poll, context.compare);
    if (attempt.cursor < 0) {
      if (trial) {
        routines[0].cost = this.main!.spent;
        routines.unshift(...routines.splice(routines.indexOf(routine), 1));
      }
      return true;
    }
    if (attempt.spent > allowance) {
      if (trial) routine.cost *= TRIAL;
      this.trial = trial ? undefined : { routine: rival!, cursor: 0, spent: 0 };
    }
    return false;
  }
}
