// Threads that share the parts of a task by claiming them. The caller's thread claims too, so a
// helper that is late, or never starts, only costs the time that it would have saved.

import { MOST_THREADS, POOL_FULL } from '../storage/bit-sets.js';
import { partsOf, perform, type Task } from './tasks.js';
import { PARTS_PER_THREAD, SOLO, type Team } from './team.js';

/** The entries of the shared board, a cache line apart. From `CLAIMS` on, by part: the last task in which it was claimed. */
const [POSTED, DONE, TROUBLE, CLAIMS] = [0, 16, 32, 48];
const [NO_TROUBLE, FULL, FAILED] = [0, 1, 2];
/** Waking from sleep takes longer than most waits, so a thread first looks so many times. */
const SPINS = 1 << 17;
/** An idle helper ends, and so lets go of the memory that it has seen. */
const IDLE_MILLISECONDS = 2000;

export interface Posting {
  readonly task: Task;
  /** Tasks count from 1. */
  readonly serial: number;
  readonly threads: number;
}

export interface Helper {
  readonly hasEnded: boolean;
  post(posting: Posting): void;
}

/** Starts a thread that calls `assist`. */
export type Recruit = (board: Int32Array, thread: number) => Helper;

/** Each thread starts at its own share of the keys, so it mostly finds their sets in its own cache. */
function takeParts({ task, serial, threads }: Posting, board: Int32Array, thread: number): void {
  const parts = partsOf(task);
  for (let step = 0; step < parts; step++) {
    const part = (Math.floor((thread * parts) / threads) + step) % parts;
    const last = Atomics.load(board, CLAIMS + part);
    if (last >= serial || Atomics.compareExchange(board, CLAIMS + part, last, serial) !== last)
      continue;
    try {
      perform(task, part, thread);
    } catch (error) {
      Atomics.or(board, TROUBLE, error === POOL_FULL ? FULL : FAILED);
    }
    Atomics.add(board, DONE, 1);
    Atomics.notify(board, DONE);
  }
}

/** False if the entry keeps that value for so long. */
function changes(board: Int32Array, entry: number, value: number, milliseconds: number): boolean {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(board, entry) !== value) return true;
  return Atomics.wait(board, entry, value, milliseconds) !== 'timed-out';
}

/** The life of a helper. `receive` gives the next posting, if there is one. */
export function assist(
  board: Int32Array,
  thread: number,
  receive: () => Posting | undefined,
): void {
  let posted: number;
  do {
    posted = Atomics.load(board, POSTED);
    for (let posting = receive(); posting !== undefined; posting = receive())
      takeParts(posting, board, thread);
  } while (changes(board, POSTED, posted, IDLE_MILLISECONDS));
}

/** Its helpers start with the first task that has several parts. */
export class SharedTeam implements Team {
  private readonly board = new Int32Array(
    new SharedArrayBuffer(4 * (CLAIMS + PARTS_PER_THREAD * MOST_THREADS)),
  );
  private readonly helpers: Helper[] = [];

  constructor(
    readonly size: number,
    private readonly recruit: Recruit,
  ) {}

  run(task: Task): void {
    const { board, helpers } = this;
    if (partsOf(task) === 1) return SOLO.run(task);
    const posting = { task, serial: board[POSTED] + 1, threads: this.size };
    Atomics.store(board, DONE, 0);
    for (let thread = 1; thread < this.size; thread++) {
      if (helpers[thread]?.hasEnded ?? true) helpers[thread] = this.recruit(board, thread);
      helpers[thread].post(posting);
    }
    Atomics.add(board, POSTED, 1);
    Atomics.notify(board, POSTED);
    takeParts(posting, board, 0);
    for (let done; (done = Atomics.load(board, DONE)) < partsOf(task);)
      changes(board, DONE, done, Infinity);
    const trouble = Atomics.exchange(board, TROUBLE, NO_TROUBLE);
    // Doing the task again alone either succeeds, or throws the error itself.
    if (trouble & FAILED) SOLO.run(task);
    else if (trouble === FULL) throw POOL_FULL;
  }
}
