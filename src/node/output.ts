// Writing results. A file is replaced only by a whole result, and a closed pipe ends the writing quietly.
import {
  accessSync,
  constants,
  fstatSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  write,
  type Stats,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { createGzip } from 'node:zlib';
import { errorCode, fileError } from './file-errors.js';

export type Chunks = AsyncIterable<Uint8Array | string>;

const STANDARD_OUTPUT = 1;
const CLOSED_PIPE = ['EPIPE', 'ECONNRESET', 'EOF', 'ERR_STREAM_DESTROYED'];

const writeSome = promisify(write);

async function writeWhole(descriptor: number, chunk: Uint8Array | string): Promise<void> {
  const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
  for (let at = 0; at < bytes.length;)
    at += (await writeSome(descriptor, bytes, at, bytes.length - at, null)).bytesWritten;
}

/** One chunk is written while the next is made. */
async function pump(
  chunks: Chunks,
  send: (chunk: Uint8Array | string) => Promise<void>,
): Promise<void> {
  let sending: Promise<void> | undefined;
  try {
    for await (const chunk of chunks) {
      await sending;
      sending = send(chunk);
      sending.catch(() => {});
    }
  } finally {
    await sending;
  }
}

/** `process.stdout` does not notice when a file takes only part of a chunk. */
function writeStandardOutput(chunks: Chunks): Promise<void> {
  if (fstatSync(STANDARD_OUTPUT).isFile())
    return pump(chunks, (chunk) => writeWhole(STANDARD_OUTPUT, chunk));
  return pump(
    chunks,
    (chunk) =>
      new Promise((sent, fail) =>
        process.stdout.write(chunk, (error) => (error ? fail(error) : sent())),
      ),
  );
}

/** Where a symbolic link leads, even if nothing is there yet. */
function targetOf(path: string): string {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
    ? targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)))
    : path;
}

/** A file that is written beside its target, and takes the target's name when it is whole. */
class Draft {
  private readonly existing: Stats | undefined;
  /** Left out for a device or a pipe, which is written directly. */
  private readonly place?: { readonly draft: string; readonly target: string };

  constructor(private readonly path: string) {
    this.existing = statSync(path, { throwIfNoEntry: false });
    if (this.existing?.isFile() === false) return;
    if (this.existing) accessSync(path, constants.W_OK);
    const target = targetOf(path);
    this.place = {
      target,
      draft: join(
        dirname(target),
        `.${basename(target).slice(0, 50)}.${process.pid}-${Math.random().toString(36).slice(2, 8)}.part`,
      ),
    };
  }

  async write(chunks: Chunks): Promise<void> {
    const mode = this.existing && this.existing.mode & 0o777;
    const file = await (this.place ? open(this.place.draft, 'wx', mode) : open(this.path, 'w'));
    try {
      // Some file systems have no modes.
      if (this.place && mode !== undefined) await file.chmod(mode).catch(() => {});
      await pump(
        /\.gz$/i.test(this.path) ? pipeline(chunks, createGzip(), () => {}) : chunks,
        (chunk) => writeWhole(file.fd, chunk),
      );
    } finally {
      await file.close();
    }
  }

  commit(): void {
    if (this.place) renameSync(this.place.draft, this.place.target);
  }

  discard(): void {
    if (this.place) rmSync(this.place.draft, { force: true });
  }
}

async function reporting(name: string, step: () => Promise<unknown> | unknown): Promise<void> {
  try {
    await step();
  } catch (error) {
    if (!CLOSED_PIPE.includes(errorCode(error) ?? '')) throw fileError(error, 'written', name);
  }
}

/** No file is replaced until all are written. */
async function writeFiles(files: Iterable<{ path: string; chunks: Chunks }>): Promise<void> {
  const drafts = new Map<string, Draft>();
  const discard = (): void => drafts.forEach((draft) => draft.discard());
  process.on('exit', discard);
  try {
    for (const { path, chunks } of files) {
      await reporting(path, () => {
        const draft = new Draft(path);
        drafts.set(path, draft);
        return draft.write(chunks);
      });
    }
    for (const [path, draft] of drafts) await reporting(path, () => draft.commit());
  } finally {
    process.off('exit', discard);
    discard();
  }
}

/** To standard output where there is no path. A path that ends in `.gz` is gzipped. */
export function writeOutput(path: string | undefined, chunks: Chunks): Promise<void> {
  return path === undefined || path === '/dev/stdout'
    ? reporting('standard output', () => writeStandardOutput(chunks))
    : writeFiles([{ path, chunks }]);
}

export async function writeFolder(
  folder: string,
  files: Iterable<{ name: string; chunks: Chunks }>,
): Promise<void> {
  await reporting(folder, () => mkdirSync(folder, { recursive: true }));
  await writeFiles(Array.from(files, ({ name, chunks }) => ({ path: join(folder, name), chunks })));
}
