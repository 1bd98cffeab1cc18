// Threads for joins, where the runtime has them. Node's modules are asked for and never imported,
// so that a page gets the same code, and runs it on one thread.

import { SharedTeam, type Helper } from '../engine/sets/shared-team.js';
import { SOLO, type Team } from '../engine/sets/team.js';
import { MOST_THREADS } from '../engine/storage/bit-sets.js';

type Runtime = Partial<Pick<NodeJS.Process, 'getBuiltinModule'>>;
const runtime = (globalThis as { process?: Runtime }).process;

const teams = new Map<number | undefined, Team>();

/** A thread that cannot reserve its heap ends the whole process, so none starts under `ulimit -v` or `-d`. */
function hasMemoryUlimit(): boolean {
  try {
    const limits = runtime!.getBuiltinModule!('node:fs').readFileSync(
      '/proc/self/limits',
      'latin1',
    );
    return /^Max (address space|data size) +\d/m.test(limits);
  } catch {
    return false;
  }
}

function recruit(board: Int32Array, thread: number): Helper {
  try {
    const { Worker } = runtime!.getBuiltinModule!('node:worker_threads');
    const script = new URL('./join-worker.js', import.meta.url);
    const resourceLimits = { maxYoungGenerationSizeMb: 2 };
    const worker = new Worker(script, {
      workerData: { board, thread },
      execArgv: [],
      resourceLimits,
    });
    const helper = {
      hasEnded: false,
      post: (posting: unknown): void => worker.postMessage(posting),
    };
    // One that failed is not started again. The others do its share.
    worker.on('error', () => undefined).on('exit', (status) => (helper.hasEnded = status === 0));
    worker.unref();
    return helper;
  } catch {
    return { hasEnded: false, post: () => undefined };
  }
}

/** A team of at most so many threads, or of one for each core. */
export function teamOf(threads?: number): Team {
  if (runtime?.getBuiltinModule === undefined || typeof SharedArrayBuffer !== 'function')
    return SOLO;
  if (!teams.has(threads)) {
    const cores = runtime.getBuiltinModule('node:os').availableParallelism();
    const size = Math.min(threads ?? cores, MOST_THREADS);
    teams.set(threads, size > 1 && !hasMemoryUlimit() ? new SharedTeam(size, recruit) : SOLO);
  }
  return teams.get(threads)!;
}
