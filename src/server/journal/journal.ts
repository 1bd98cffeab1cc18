import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { inputError, InputError } from '../../library/internal.js';
import type { Graph } from '../../library/patching.js';
import { errorCode, fileError } from '../../node/file-errors.js';
import { BEGIN, checkLine, COMMIT, headerOf } from './format.js';
import { openLocked, type LockedFile } from './lock.js';
import { replay, type ReplayOptions, type Sound } from './replay.js';

const CHUNK_LENGTH = 1 << 20;

/** An entry could not be written, and the journal is as it was. */
export class JournalError extends Error {
  readonly isFull: boolean;

  constructor(path: string, cause: unknown) {
    const described = fileError(cause, 'written', path);
    super(
      `the journal ${described instanceof InputError ? described.diagnostics[0].message : `failed: ${cause}`}`,
    );
    this.isFull = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(cause) ?? '');
  }
}

/** So that a new file's name lasts too. Not every system can do it. */
async function syncFolderOf(path: string): Promise<void> {
  const folder = await open(dirname(path), 'r').catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/** The journal of one server: first `replay`, then `append`, one call at a time. */
export class Journal {
  private sound!: Sound;
  /** Whether bytes may lie beyond the sound part. */
  private hasRemains = false;

  private constructor(
    readonly path: string,
    private readonly locked: LockedFile,
  ) {}

  static async open(path: string): Promise<Journal> {
    return new Journal(path, await openLocked(path));
  }

  /** Changes the graph, cuts off a torn entry, and gives a new journal its header. */
  async replay(graph: Graph, options: ReplayOptions): Promise<void> {
    const { file } = this.locked;
    this.sound = await replay(file, this.path, graph, options);
    try {
      if ((await file.stat()).size > this.sound.length) await this.cutRemains();
      if (this.sound.length > 0) return;
      const length = await this.write(Buffer.from(headerOf(this.sound.dataHash)), 0);
      await file.sync();
      await syncFolderOf(this.path);
      this.sound = { ...this.sound, length };
    } catch (error) {
      throw fileError(error, 'written', this.path);
    }
  }

  /** Resolves once the entry is on the disk. */
  async append(rows: Iterable<string>): Promise<void> {
    const hash = this.sound.hash.copy();
    let { length } = this.sound;
    const write = async (text: string): Promise<void> => {
      const bytes = Buffer.from(text);
      hash.update(bytes);
      length = await this.write(bytes, length);
    };
    try {
      if (this.hasRemains) await this.cutRemains();
      await this.checkUntouched();
      this.hasRemains = true;
      let chunk = BEGIN;
      for (const row of rows) {
        if ((chunk += row).length < CHUNK_LENGTH) continue;
        await write(chunk);
        chunk = '';
      }
      await write(chunk + checkLine(hash.copy().update(chunk)) + COMMIT);
      await this.locked.file.datasync();
    } catch (error) {
      // If this fails too, the next entry tries again.
      if (this.hasRemains) await this.cutRemains().catch(() => {});
      throw new JournalError(this.path, error);
    }
    this.sound = { ...this.sound, length, hash };
    this.hasRemains = false;
  }

  close(): Promise<void> {
    return this.locked.close();
  }

  /** The lock does not stop an editor, or a server in another container. */
  private async checkUntouched(): Promise<void> {
    const { size, nlink } = await this.locked.file.stat();
    if (size !== this.sound.length || nlink === 0)
      throw inputError(
        'was changed or removed by another program, so the server must be restarted',
      );
  }

  private async cutRemains(): Promise<void> {
    await this.locked.file.truncate(this.sound.length);
    await this.locked.file.sync();
    this.hasRemains = false;
  }

  /** Gives the position after the bytes. */
  private async write(bytes: Buffer, position: number): Promise<number> {
    for (let at = 0; at < bytes.length;)
      at += (await this.locked.file.write(bytes, at, bytes.length - at, position + at))
        .bytesWritten;
    return position + bytes.length;
  }
}
