// Node cannot lock a file, and a lock file would outlive a crash. So the lock is something that the
// system takes back when the process ends: a socket's name, or on macOS and the BSDs a flag of `open`.
import { once } from 'node:events';
import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { createServer } from 'node:net';
import { inputError } from '../../library/internal.js';
import { errorCode, fileError } from '../../node/file-errors.js';

const O_EXLOCK = 0x20;
const HAS_FLAG = ['darwin', 'freebsd', 'openbsd', 'netbsd'].includes(process.platform);
/** Versions of Node pad a shorter name in different ways. */
const SOCKET_NAME_LENGTH = 108;

export interface LockedFile {
  readonly file: FileHandle;
  close(): Promise<void>;
}

/** It names the file itself, by whichever path that is reached. */
function lockName({ dev, ino }: { dev: bigint; ino: bigint }): string {
  const name = `psilog-journal-${dev}-${ino}`;
  return process.platform === 'win32'
    ? `\\\\.\\pipe\\${name}`
    : `\0${name}`.padEnd(SOCKET_NAME_LENGTH, '-');
}

/** Opens a file to read and write, and makes it if it is missing. */
export async function openLocked(path: string): Promise<LockedFile> {
  const flags =
    constants.O_RDWR | constants.O_CREAT | (HAS_FLAG ? O_EXLOCK | constants.O_NONBLOCK : 0);
  const lock = createServer((socket) => socket.destroy()).unref();
  let file: FileHandle | undefined;
  const close = async (): Promise<void> => {
    // The name is free before its inode can be given to another file.
    if (lock.listening) await once(lock.close(), 'close');
    await file?.close();
  };
  try {
    file = await open(path, flags);
    const status = await file.stat({ bigint: true });
    if (!status.isFile()) throw inputError('a journal must be a regular file', { file: path });
    if (!HAS_FLAG) await once(lock.listen(lockName(status)), 'listening');
    return { file, close };
  } catch (error) {
    await close();
    if (!['EADDRINUSE', 'EAGAIN'].includes(errorCode(error) ?? ''))
      throw fileError(error, 'written', path);
    throw inputError('the journal is locked: another server is using it', {
      file: path,
      hint: 'Stop that server, or name another journal.',
    });
  }
}
