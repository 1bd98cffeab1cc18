// MiniSat, as logic-solver ships it. That package offers no way to interrupt a search, and logs to the console when its heap is full.
// So its code is given a `Math` and a `console` of its own: MiniSat computes a power of two before each restart, when it has
// no decision pending, and a search that is left there can start again with all that it has learnt.
import type { Budget } from '../engine/budget.js';
import { LimitError } from '../logic/errors.js';

/** A variable's number, from 1, or its negative. */
export type Literal = number;

interface MiniSat {
  readonly HEAP8: Int8Array;
  readonly HEAP32: Int32Array;
  readonly Runtime: { stackSave(): number; stackRestore(top: number): void };
  _createTheSolver(): void;
  _ensureVar(variable: number): void;
  _addClause(zeroTerminated: number): number;
  _solve(): number;
  _getSolution(): number;
  _malloc(bytes: number): number;
  _free(address: number): void;
}

type Instantiate = (math: object, console: object) => MiniSat;

const RESTART_BASE = 2;
const INTERRUPTED = Symbol('interrupted');

/** Starting again shrinks the store of learnt clauses, so the slices of a long search grow, up to this length. */
const LONGEST_SLICE_MILLISECONDS = 500;

let loaded: Promise<Instantiate> | undefined;

async function load(): Promise<Instantiate> {
  const { default: instantiate } = await import('logic-solver/minisat.js');
  // An asm.js module would refuse any `Math` but the real one.
  return new Function(
    'Math',
    'console',
    `return (${String(instantiate).replace(/["']use asm["'];?/, '')})();`,
  ) as Instantiate;
}

/** An incremental SAT solver that keeps to a budget. It is of no further use once it has thrown. */
export class Sat {
  private readonly solver: MiniSat;
  private variables = 0;
  private restarts = 0;
  private sliceEnd = 0;

  static async create(budget: Budget): Promise<Sat> {
    return new Sat(await (loaded ??= load()), budget);
  }

  private constructor(
    instantiate: Instantiate,
    private readonly budget: Budget,
  ) {
    const pow = (base: number, exponent: number): number => {
      if (
        base === RESTART_BASE &&
        this.restarts++ > 0 &&
        budget.due &&
        performance.now() >= this.sliceEnd
      )
        throw INTERRUPTED;
      return base ** exponent;
    };
    this.solver = instantiate(Object.create(Math, { pow: { value: pow } }), {
      log: () => undefined,
    });
    this.solver._createTheSolver();
  }

  variable(): Literal {
    this.withinHeap(() => this.solver._ensureVar(++this.variables));
    return this.variables;
  }

  /** At least one of the literals must hold. */
  add(clause: readonly Literal[]): void {
    const { solver } = this;
    this.withinHeap(() => {
      const address = solver._malloc(4 * (clause.length + 1));
      solver.HEAP32.set([...clause, 0], address / 4);
      solver._addClause(address);
      solver._free(address);
    });
  }

  /** Whether the clauses have a solution. */
  async solve(): Promise<boolean> {
    const { solver, budget } = this;
    const top = solver.Runtime.stackSave();
    for (const start = performance.now(); ;) {
      if (budget.due) await budget.pause('matching', 0);
      const now = performance.now();
      this.sliceEnd = now + Math.min((now - start) / 4, LONGEST_SLICE_MILLISECONDS);
      this.restarts = 0;
      try {
        return this.withinHeap(() => solver._solve()) !== 0;
      } catch (error) {
        if (error !== INTERRUPTED) throw error;
        solver.Runtime.stackRestore(top);
      }
    }
  }

  /** A variable's value in the last solution. */
  holds(variable: Literal): boolean {
    return this.solver.HEAP8[this.solver._getSolution() + variable - 1] === 0;
  }

  /** The compiled code throws a string when it can allocate no more. */
  private withinHeap<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (typeof error !== 'string') throw error;
      throw new LimitError(
        `the SAT solver's limit of ${this.solver.HEAP8.length / 2 ** 20} MB was reached in the search for a countermodel`,
      );
    }
  }
}
