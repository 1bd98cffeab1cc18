import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** In one step, so that another process reads the old file or the new one, whole. */
export function replaceFile({ path, contents }) {
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode: path.endsWith('psilog.js') ? 0o755 : 0o644 });
  renameSync(draft, path);
}
