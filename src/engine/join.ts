import { mix } from './arrays.js';
import type { Clause, Pattern } from './clause.js';
import type { Compare } from './database.js';
import type { Feed } from './feed.js';
import { generate } from './generate.js';
import { joinSource, RECENT_VALUES } from './join-source.js';
import { rangeSize, type Planner, type Source } from './plan.js';
import { rowFunctions } from './row-functions.js';

type Loops = (objects: readonly unknown[], cursor: number, poll: () => boolean, compare: Compare) => number;

export interface Routine {
  readonly loops: Loops;
  readonly objects: readonly unknown[];
}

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
  private readonly routines = new Map<number, Routine>();

  constructor(
    readonly name: string,
    readonly clause: Clause,
    private readonly sources: readonly Source[],
  ) {}

  get hasWork(): boolean {
    for (const source of this.sources) if (rangeSize(source) === 0) return false;
    return true;
  }

  routine(planner: Planner, feedOf: (pattern: Pattern) => Feed): Routine {
    let signature = 0;
    if (this.sources.length > 1) for (const source of this.sources) signature = (signature * 11 + magnitude(rangeSize(source))) % 0x3fffffff;
    let routine = this.routines.get(signature);
    if (routine === undefined) {
      const ordered = this.sources.length > 1 ? planner(this.clause, this.sources).map((position) => this.sources[position]) : this.sources;
      const { text, objects } = joinSource(this.clause, ordered, feedOf);
      this.routines.set(signature, (routine = { loops: compileLoops(text, this.clause), objects }));
    }
    return routine;
  }
}
