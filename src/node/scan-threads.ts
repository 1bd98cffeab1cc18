// Threads that scan blocks beside the main one. They only save time: whatever they cannot do, the main thread does.

import { Worker } from 'node:worker_threads';
import type { Block } from '../rdf/lines/block.js';
import type { Scanners } from '../rdf/lines/read-lines.js';
import { scanBlock } from '../rdf/lines/scan.js';

/** Reading and merging stay on the main thread, which cannot feed more. */
const MOST_THREADS = 3;
const BLOCKS_PER_THREAD = 4;
/** The main thread is through so many blocks before a thread has paid for its start. */
const FEWEST_BLOCKS = 48;

class Thread {
  sent = 0;
  hasEnded = false;
  private readonly counter = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  private readonly worker: Worker;
  private wake = (): void => {};

  constructor(script: URL) {
    this.worker = new Worker(script, {
      workerData: this.counter,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    this.worker.on('message', () => this.wake());
    // The exit follows.
    this.worker.on('error', () => {});
    this.worker.on('exit', () => {
      this.hasEnded = true;
      this.wake();
    });
  }

  get done(): number {
    return Atomics.load(this.counter, 0);
  }

  get hasRoom(): boolean {
    return !this.hasEnded && this.done >= 0 && this.sent - this.done < BLOCKS_PER_THREAD;
  }

  send({ buffer, capacity }: Block): number {
    this.worker.postMessage({ buffer, capacity });
    return ++this.sent;
  }

  progress(): Promise<void> {
    return new Promise((resume) => (this.wake = resume));
  }

  stop(): void {
    void this.worker.terminate();
  }
}

export interface ThreadOptions {
  /** How many blocks go by before the threads start. Left out, the expected number of bytes decides. */
  readonly startAfter?: number;
  readonly size?: number;
  /** How many threads there may be, beside the main one. */
  readonly count: number;
  readonly script?: URL;
}

export class ScanThreads implements Scanners {
  private threads: Thread[] = [];
  /** Each block that is out, with its place in its thread's order. */
  private readonly jobs = new Map<Block, { thread: Thread; place: number }>();
  private offered = 0;

  constructor(private readonly options: ThreadOptions) {}

  offer(block: Block): boolean {
    const { size = 0, startAfter = size > FEWEST_BLOCKS * block.capacity ? 0 : FEWEST_BLOCKS } =
      this.options;
    if (this.offered++ === startAfter) this.start();
    const thread = this.threads.find(({ hasRoom }) => hasRoom);
    if (thread) this.jobs.set(block, { thread, place: thread.send(block) });
    return thread !== undefined;
  }

  holds(block: Block): boolean {
    const job = this.jobs.get(block);
    return job !== undefined && job.thread.done < job.place;
  }

  async finish(block: Block): Promise<void> {
    const thread = this.jobs.get(block)?.thread;
    while (thread && !thread.hasEnded && this.holds(block)) await thread.progress();
    if (this.holds(block)) scanBlock(block);
    this.jobs.delete(block);
  }

  stop(): void {
    for (const thread of this.threads.splice(0)) thread.stop();
  }

  private start(): void {
    const { count, script = new URL('./load-worker.js', import.meta.url) } = this.options;
    try {
      while (this.threads.length < Math.min(count, MOST_THREADS))
        this.threads.push(new Thread(script));
    } catch {
      // The system allows no more threads.
    }
  }
}
