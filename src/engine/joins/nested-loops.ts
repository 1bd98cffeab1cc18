import { generate } from '../generate.js';
import { mix } from '../storage/arrays.js';
import type { Compare } from '../storage/database.js';
import type { Relation } from '../storage/relation.js';
import { rowFunctions } from '../storage/row-functions.js';
import type { Clause } from './clause.js';
import type { JoinContext } from './context.js';
import { FUEL, GO_ON, joinSource, PAUSE, STOP, type JoinSource } from './join-source.js';
import type { Source } from './source.js';

type Loops = (
  cursor: number,
  attempt: Attempt,
  compare: Compare,
  target: Relation,
  ...inputs: unknown[]
) => number;

/** In loop iterations: no routine is thought to cost less, and the limits are checked no more often. */
export const LEAST_WORK = 16 * FUEL;
/** Pauses go by work and not by the clock, so that rows are derived in the same order in every run. */
const WORK_BETWEEN_PAUSES = 8 * LEAST_WORK;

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

/** One order of a join's loops. Its code is generated when it first runs. */
export class Routine {
  private code?: Omit<JoinSource, 'text'> & { readonly loops: Loops };

  /** The `cost` is in loop iterations: the planner's estimate, or more once a trial has shown that to be too low. */
  constructor(
    private readonly clause: Clause,
    readonly sources: readonly Source[],
    public cost: number,
    readonly intersects = false,
  ) {}

  /** Gives the row of the outermost loop from which to go on, or -1 at the end. */
  resume(cursor: number, attempt: Attempt, context: JoinContext): number {
    const { clause } = this;
    if (this.code === undefined) {
      const { text, ...rest } = joinSource(clause, this.sources, this.intersects, context);
      this.code = { loops: compileLoops(text, clause), ...rest };
    }
    const { loops, preparations, inputs } = this.code;
    for (const prepare of preparations) prepare(context.check);
    const target = clause.head.relation;
    try {
      return loops(cursor, attempt, context.compare, target, ...inputs.map((read) => read()));
    } catch (error) {
      target.seen.forget();
      throw error;
    }
  }
}

/** A routine under way. It stops once the head's relation is larger than `ceiling`. */
export class Attempt {
  spent = 0;
  private cursor: number;
  private allowance = Infinity;
  private pauseAt = 0;

  constructor(
    readonly routine: Routine,
    private readonly target: Relation,
    private readonly ceiling: number,
    readonly context: JoinContext,
  ) {
    const outermost = routine.sources.at(0);
    this.cursor = outermost?.range === 'delta' ? outermost.view.stable : 0;
  }

  /** Works until the next pause, or until it has spent more than `allowance` in all. Says whether it is done. */
  advance(allowance: number): boolean {
    this.allowance = allowance;
    this.pauseAt = this.spent + WORK_BETWEEN_PAUSES;
    return (this.cursor = this.routine.resume(this.cursor, this, this.context)) < 0;
  }

  /** The loops call it. It is a method, since V8 drops their optimized code when they are handed another closure. */
  poll(): number {
    if ((this.spent += FUEL) > this.allowance || this.target.size > this.ceiling) return STOP;
    if (this.spent % LEAST_WORK === 0) this.context.check();
    return this.spent >= this.pauseAt ? PAUSE : GO_ON;
  }
}
