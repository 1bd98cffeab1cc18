import { inputError, type InputError } from '../logic/errors.js';
import type { ByteStream } from './byte-stream.js';

export type Gunzip = (compressed: ByteStream) => AsyncGenerator<Uint8Array>;

export function gzipError(cause: string): InputError {
  return inputError(
    /unexpected end|truncated/i.test(cause)
      ? 'the gzip data is cut off'
      : `the gzip data is damaged: ${cause}`,
  );
}

/** With the web's streams, which every platform has. */
export async function* gunzip(compressed: ByteStream): AsyncGenerator<Uint8Array> {
  const chunks = compressed.chunks();
  let readFailure: unknown;
  const input = new ReadableStream<BufferSource>({
    async pull(controller): Promise<void> {
      const next = await chunks.next().catch((error) => Promise.reject((readFailure = error)));
      if (next.done) controller.close();
      else controller.enqueue(next.value.slice());
    },
  });
  const reader = input.pipeThrough(new DecompressionStream('gzip')).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (error) {
    const { message, cause } = error as Error;
    throw readFailure ?? gzipError(cause instanceof Error ? cause.message : message);
  } finally {
    reader.cancel().catch(() => {});
  }
}
