import type { Jobs, Message } from '../protocol.js';

/** The bundle of worker/main.ts, which the build puts in. */
declare const WORKER_SOURCE: string;

/** A page that is opened as a file can start a worker from a blob, but not from another file. */
const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));

/** Runs one job at a time. A new job ends the one before it, whose replies then never arrive. */
export class Runner {
  #worker: Worker | undefined;
  #busy = false;

  /** `onEnd` is called when a job ends by itself, with the cause if it failed. */
  constructor(private readonly onEnd: (failure?: string) => void) {}

  get busy(): boolean {
    return this.#busy;
  }

  run<Name extends keyof Jobs>(
    name: Name,
    request: Jobs[Name]['request'],
    onReply: (reply: Jobs[Name]['reply']) => void,
  ): void {
    this.stop();
    const worker = (this.#worker ??= new Worker(WORKER_URL));
    const receive = (message: Message): void => {
      if (worker !== this.#worker) return;
      if ('reply' in message) return onReply(message.reply);
      if ('failure' in message) this.stop();
      this.#busy = false;
      this.onEnd('failure' in message ? message.failure : undefined);
    };
    worker.onmessage = ({ data }: MessageEvent<Message>) => receive(data);
    worker.onerror = ({ message }) => receive({ failure: message || 'the worker could not start' });
    this.#busy = true;
    worker.postMessage({ name, request });
  }

  /** Ends even a loop that never yields, and frees its memory. An idle worker is kept. */
  stop(): void {
    if (!this.#busy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#busy = false;
  }
}
