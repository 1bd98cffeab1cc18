// A module hook that keeps what ts-node emits. Each test file is a process of its own, and would transpile all the sources again.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { replaceFile } from './build/replace-file.js';

const FOLDER = new URL('../node_modules/.cache/ts-node/', import.meta.url);
const SETTINGS = ['tsconfig.json', 'package-lock.json']
  .reduce(
    (hash, name) => hash.update(readFileSync(new URL(`../${name}`, import.meta.url))),
    createHash('sha256'),
  )
  .digest('hex');

export async function load(url, context, nextLoad) {
  if (!url.startsWith('file:') || !url.endsWith('.ts')) return nextLoad(url, context);
  const key = createHash('sha256')
    .update(SETTINGS + url)
    .update(readFileSync(new URL(url)));
  const entry = new URL(key.digest('hex'), FOLDER);
  if (existsSync(entry))
    return { format: 'module', source: readFileSync(entry, 'utf8'), shortCircuit: true };
  const loaded = await nextLoad(url, context);
  if (loaded.format === 'module')
    replaceFile({ path: fileURLToPath(entry), contents: loaded.source });
  return loaded;
}
