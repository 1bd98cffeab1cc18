import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const readManifest = (folder) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Bundles in memory, for dist/. The current folder must be the package's. */
export function bundle(options) {
  const shared = {
    absWorkingDir: process.cwd(),
    bundle: true,
    mainFields: ['module', 'main'],
    outdir: 'dist',
    sourcemap: true,
    metafile: true,
    write: false,
    logLevel: 'warning',
  };
  return build({ ...shared, ...options });
}
