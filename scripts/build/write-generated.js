import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** Leaves a file that is up to date alone, since tests may be reading it during another build. */
export function writeGenerated(url, text) {
  if (!existsSync(url) || readFileSync(url, 'utf8') !== text) writeFileSync(url, text);
}
