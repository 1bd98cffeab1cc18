// A gzip file is a series of members, which zeros may pad. zlib stops at the first padding.
import { inputError, type InputError } from '../logic/errors.js';
import type { ByteStream } from './byte-stream.js';

/** Inflates one member or more, and leaves what follows them in the stream. */
export type Gunzip = (compressed: ByteStream) => AsyncGenerator<Uint8Array>;

/** zlib's `windowBits` for gzip. */
const GZIP = 31;
const OUTPUT_LENGTH = 1 << 16;

export function gzipError(cause: string): InputError {
  return inputError(
    /unexpected end/i.test(cause)
      ? 'the gzip data is cut off'
      : `the gzip data is damaged: ${cause}`,
  );
}

/** For any platform. The web's DecompressionStream does not say where it stopped, so it could lose data. */
async function* portableGunzip(compressed: ByteStream): AsyncGenerator<Uint8Array> {
  const zlib = await import('pako');
  const state = new zlib.ZStream();
  zlib.zlibInflateInit2(state, GZIP);
  state.output = new Uint8Array(OUTPUT_LENGTH);
  for await (const input of compressed.chunks()) {
    Object.assign(state, { input, next_in: 0, avail_in: input.length });
    do {
      Object.assign(state, { next_out: 0, avail_out: OUTPUT_LENGTH });
      const status = zlib.zlibInflate(state, zlib.Z_NO_FLUSH);
      if (![zlib.Z_OK, zlib.Z_BUF_ERROR, zlib.Z_STREAM_END].some((fine) => fine === status))
        throw gzipError(state.msg);
      yield state.output.subarray(0, state.next_out);
      if (status === zlib.Z_STREAM_END) return compressed.unread(input.subarray(state.next_in));
    } while (state.avail_in > 0 || state.avail_out === 0);
  }
  throw gzipError('unexpected end');
}

/** Whether anything but zeros is left. */
async function skipPadding(compressed: ByteStream): Promise<boolean> {
  for await (const chunk of compressed.chunks()) {
    const start = chunk.findIndex((byte) => byte !== 0);
    if (start < 0) continue;
    compressed.unread(chunk.subarray(start));
    return true;
  }
  return false;
}

/** Every member. A chunk may be overwritten by the next. */
export async function* inflated(
  compressed: ByteStream,
  gunzip: Gunzip = portableGunzip,
): AsyncGenerator<Uint8Array> {
  while (await skipPadding(compressed)) yield* gunzip(compressed);
}
