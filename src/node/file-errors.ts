import { getSystemErrorMap } from 'node:util';
import { inputError } from '../logic/errors.js';

const CAUSES: Readonly<Record<string, string>> = {
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  ENOSPC: 'the disk is full (no space left on device)',
  EDQUOT: 'the disk quota is used up',
};

export const errorCode = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** Turns a failed system call into a diagnostic. Other errors stay as they are. */
export function fileError(error: unknown, action: 'read' | 'written', file: string): unknown {
  const { errno, code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  if (errno === undefined || code === undefined || syscall === undefined) return error;
  const missing = action === 'read' ? 'there is no such file' : 'its folder does not exist';
  const cause =
    code === 'ENOENT' ? missing : (CAUSES[code] ?? getSystemErrorMap().get(errno)?.[1] ?? code);
  const isUrl = action === 'read' && /^(https?|ftp):\/\//i.test(file);
  return inputError(`cannot be ${action}: ${cause}`, {
    file,
    hint: isUrl ? 'Nothing is fetched. Download it, and name the copy.' : undefined,
  });
}
