// Paths that name an open descriptor, such as /dev/stdout and /dev/fd/3.
import { lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { isatty } from 'node:tty';

const STANDARD = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];
const FOLDER = new RegExp(`^/(dev|proc/${process.pid}(/task/\\d+)?)/fd$`);
const MOST_LINKS = 40;

/** The descriptor of this process that a path names, also through symbolic links. */
export function descriptorOf(path: string): number | undefined {
  try {
    for (let at = resolve(path), links = 0; links < MOST_LINKS; links++) {
      if (STANDARD.includes(at)) return STANDARD.indexOf(at);
      const folder = realpathSync(dirname(at));
      if (FOLDER.test(folder) && /^\d+$/.test(basename(at))) return Number(basename(at));
      if (!lstatSync(at).isSymbolicLink()) break;
      at = resolve(folder, readlinkSync(at));
    }
  } catch {
    // Whoever opens the path reports what is wrong with it.
  }
  return undefined;
}

/** Of a path to write to, or of standard output. Any device that is named may be a terminal. */
export function mayBeTerminal(path: string | undefined): boolean {
  const descriptor = path === undefined ? 1 : descriptorOf(path);
  if (descriptor !== undefined) return isatty(descriptor);
  try {
    return path !== '/dev/null' && statSync(path!).isCharacterDevice();
  } catch {
    return false;
  }
}
