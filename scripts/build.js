// Builds dist/: the command, the library, their type declarations and the bundled libraries' licences.
// With --quick, only the code; files of recent builds then stay, so a command that is running still finds its parts.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleCommand, codeCache } from './build/command.js';
import { bundleLibrary, declarations } from './build/library.js';
import { licences } from './build/licences.js';
import { replaceFile } from './build/replace-file.js';
import './embed-axioms.js';
import './embed-runtime.js';

const HASHED = /-[A-Z0-9]{8}\.c?js/;
const STALE_MILLISECONDS = 10 * 60_000;

function removeStaleFiles() {
  for (const path of readdirSync('dist')
    .filter((name) => HASHED.test(name))
    .map((name) => join('dist', name))) {
    if (Date.now() - statSync(path, { throwIfNoEntry: false })?.mtimeMs > STALE_MILLISECONDS)
      rmSync(path, { force: true });
  }
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const [command, library] = await Promise.all([bundleCommand(), bundleLibrary()]).catch((error) => {
  // esbuild has printed its own errors.
  if (error.errors === undefined) throw error;
  process.exit(1);
});
const bundles = [...command.bundles, library];
// The files with a hash in their name go first, so that no entry point names one that is not there yet.
const isEntry = ({ path }) => Number(!HASHED.test(path));
const files = bundles
  .flatMap(({ outputFiles }) => outputFiles)
  .sort((left, right) => isEntry(left) - isEntry(right));
if (!process.argv.includes('--quick')) {
  files.push(
    { path: 'dist/THIRD-PARTY-LICENSES.txt', contents: licences(bundles) },
    ...(await declarations()),
  );
  rmSync('dist', { recursive: true, force: true });
}
files.forEach(replaceFile);
removeStaleFiles();
const cache = existsSync(`${command.path}.cache`) ? undefined : codeCache(command.path);
if (cache !== undefined) replaceFile({ path: `${command.path}.cache`, contents: cache });
