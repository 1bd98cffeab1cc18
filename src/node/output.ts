// Writing results. A file is replaced only by a whole result, and a closed pipe ends the writing quietly.
import {
  accessSync,
  constants,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  write,
  type Stats,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { Socket } from 'node:net';
import { basename, dirname, join, resolve } from 'node:path';
import { pipeline, type Writable } from 'node:stream';
import { promisify } from 'node:util';
import { createGzip } from 'node:zlib';
import type { Budget } from '../engine/budget.js';
import { descriptorOf } from './descriptors.js';
import { errorCode, fileError } from './file-errors.js';

export type Chunks = AsyncIterable<Uint8Array | string>;

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const RETRY_MILLISECONDS = 10;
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

/** The streams whose reader was given up on. */
const stalled = new Set<Writable>();

function writeStream(stream: Writable, chunks: Chunks, budget: Budget | undefined): Promise<void> {
  // The callback of the write gets the error.
  if (stream.listenerCount('error') === 0) stream.on('error', () => {});
  return pump(chunks, async (chunk) => {
    const sending = new Promise<void>((sent, fail) =>
      stream.write(chunk, (error) => (error ? fail(error) : sent())),
    );
    stalled.add(stream);
    await (budget?.wait(sending) ?? sending);
    stalled.delete(stream);
  });
}

/** Resolves once standard output and error are written, unless a limit ended the wait for them. */
export async function flushed(): Promise<void> {
  for (const stream of [process.stdout, process.stderr])
    if (stream.writableLength > 0 && !stalled.has(stream))
      await new Promise((done) => stream.write('', done));
}

/** At its own position, so that `>>` appends. `process.stdout` would not notice when a file takes only part of a chunk. */
function writeDescriptor(fd: number, chunks: Chunks, budget: Budget | undefined): Promise<void> {
  const status = fstatSync(fd);
  if (!status.isFile() && (fd === STANDARD_OUTPUT || fd === STANDARD_ERROR))
    return writeStream(fd === STANDARD_OUTPUT ? process.stdout : process.stderr, chunks, budget);
  return status.isFIFO() || status.isSocket()
    ? writeStream(new Socket({ fd, readable: false }), chunks, budget)
    : pump(chunks, (chunk) => writeWhole(fd, chunk));
}

/** Waits for a reader without holding a thread, which would keep the process from ending. */
async function writeFifo(path: string, chunks: Chunks, budget: Budget | undefined): Promise<void> {
  let fd: number | undefined;
  while (fd === undefined) {
    try {
      fd = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
    } catch (error) {
      if (errorCode(error) !== 'ENXIO') throw error;
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
      budget?.check();
    }
  }
  const pipe = new Socket({ fd, readable: false });
  await writeStream(pipe, chunks, budget).finally(() => pipe.destroy());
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

  async write(chunks: Chunks, budget: Budget | undefined): Promise<void> {
    if (this.existing?.isFIFO()) return writeFifo(this.path, chunks, budget);
    const mode = this.existing && this.existing.mode & 0o777;
    const file = await (this.place ? open(this.place.draft, 'wx', mode) : open(this.path, 'w'));
    try {
      // Some file systems have no modes.
      if (this.place && mode !== undefined) await file.chmod(mode).catch(() => {});
      await pump(chunks, (chunk) => writeWhole(file.fd, chunk));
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

const compressedFor = (path: string, chunks: Chunks): Chunks =>
  /\.gz$/i.test(path) ? pipeline(chunks, createGzip(), () => {}) : chunks;

async function reporting(name: string, step: () => Promise<unknown> | unknown): Promise<void> {
  try {
    await step();
  } catch (error) {
    if (!CLOSED_PIPE.includes(errorCode(error) ?? '')) throw fileError(error, 'written', name);
  }
}

/** No file is replaced until all are written. */
async function writeFiles(
  files: Iterable<{ path: string; chunks: Chunks }>,
  budget?: Budget,
): Promise<void> {
  const drafts = new Map<string, Draft>();
  const discard = (): void => drafts.forEach((draft) => draft.discard());
  process.on('exit', discard);
  try {
    for (const { path, chunks } of files) {
      await reporting(path, () => {
        const draft = new Draft(path);
        drafts.set(path, draft);
        return draft.write(compressedFor(path, chunks), budget);
      });
    }
    for (const [path, draft] of drafts) await reporting(path, () => draft.commit());
  } finally {
    process.off('exit', discard);
    discard();
  }
}

/** To standard output where there is no path. A path that ends in `.gz` is gzipped. */
export function writeOutput(
  path: string | undefined,
  chunks: Chunks,
  budget?: Budget,
): Promise<void> {
  if (path === undefined)
    return reporting('standard output', () => writeDescriptor(STANDARD_OUTPUT, chunks, budget));
  const descriptor = descriptorOf(path);
  return descriptor === undefined
    ? writeFiles([{ path, chunks }], budget)
    : reporting(path, () => writeDescriptor(descriptor, compressedFor(path, chunks), budget));
}

export async function writeFolder(
  folder: string,
  files: Iterable<{ name: string; chunks: Chunks }>,
): Promise<void> {
  await reporting(folder, () => mkdirSync(folder, { recursive: true }));
  await writeFiles(Array.from(files, ({ name, chunks }) => ({ path: join(folder, name), chunks })));
}
