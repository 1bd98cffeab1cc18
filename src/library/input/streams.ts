// A caller's streams. They may fail before their turn, stall, or hold bytes in place of quads.
import type * as RDF from '@rdfjs/types';
import type { Budget } from '../../engine/budget.js';

/** Events, iteration, or both. */
type Stream = Partial<Pick<RDF.Stream, 'on' | 'removeListener'> & AsyncIterable<unknown>> & {
  destroy?(): void;
};

/** How a stream has ended, once it has. */
interface Ending {
  failure?: { readonly error: unknown };
  hasEnded?: boolean;
}

const endings = new WeakMap<Stream, Ending>();

export const isStream = (input: unknown): input is Stream =>
  Symbol.asyncIterator in Object(input) || typeof Object(input).on === 'function';

/** Notes how a stream ends. In Node, an error that nobody listens for ends the process. */
export function watch(stream: Stream): void {
  if (endings.has(stream)) return;
  const ending: Ending = {};
  endings.set(stream, ending);
  stream.on?.('error', (error) => (ending.failure ??= { error }));
  stream.on?.('end', () => (ending.hasEnded = true));
}

/** An RDF/JS stream need only emit events. */
async function* emitted(stream: Stream): AsyncGenerator<unknown> {
  const ending = endings.get(stream)!;
  let waiting: unknown[] = [];
  let resume = (): void => {};
  const wake = (): void => resume();
  const take = (item: unknown): void => {
    waiting.push(item);
    wake();
  };
  stream.on?.('end', wake);
  stream.on?.('error', wake);
  stream.on?.('data', take);
  try {
    while (waiting.length > 0 || !(ending.hasEnded || ending.failure)) {
      if (waiting.length === 0) await new Promise<void>((woken) => (resume = woken));
      const batch = waiting;
      waiting = [];
      yield* batch;
    }
    if (ending.failure) throw ending.failure.error;
  } finally {
    stream.removeListener?.('data', take);
  }
}

/** Gives `read` the first item, if any, and all the items. A stream that is left half read is closed. */
export async function readItems(
  stream: Stream,
  budget: Budget,
  read: (first: unknown, items: AsyncIterable<unknown>) => Promise<void>,
): Promise<void> {
  watch(stream);
  const { failure } = endings.get(stream)!;
  if (failure) throw failure.error;
  const iterator = stream[Symbol.asyncIterator]?.() ?? emitted(stream);
  const next = (): Promise<IteratorResult<unknown>> => budget.wait(iterator.next());
  try {
    const first = await next();
    const taken = [first];
    const items = { next: async (): Promise<IteratorResult<unknown>> => taken.pop() ?? next() };
    await read(first.value, { [Symbol.asyncIterator]: () => items });
  } catch (error) {
    // An iterator that is waiting does not return until its wait is over.
    Promise.resolve(iterator.return?.()).catch(() => {});
    stream.destroy?.();
    throw error;
  }
}
