// The command. People call it in loops, and most of a small run is V8 compiling, so it is one script with a cache of its compiled code.
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { bundle } from './bundle.js';

const NODE = { platform: 'node', target: 'node20' };

/** Every run imports these, by named imports alone, and few call them. See src/cli/launch.ts. */
const LAZY = ['parse5', 're2js'];
/** Large libraries that most runs never need. Each gets a file of its own. */
const RARE = [
  ...LAZY,
  '@traqula/parser-sparql-1-2',
  'logic-solver/minisat.js',
  'pako',
  'readable-stream',
  'vscode-languageserver/node',
];
const fileOf = (library) =>
  `psilog-${LAZY.includes(library) ? 'lazy-' : ''}${library.replace(/\W+/g, ' ').trim().replaceAll(' ', '-')}`;

const rareLibrariesApart = {
  name: 'rare libraries apart',
  setup: (build) =>
    build.onResolve({ filter: /^[^.]/ }, ({ path }) =>
      RARE.includes(path)
        ? { path: `./${fileOf(path)}.cjs`, external: true, sideEffects: false }
        : undefined,
    ),
};

/** What the cache covers. Any other function is compiled when it is first called. */
const WARM_UP = [
  'entails',
  'examples/family.ttl',
  '--goal',
  'examples/has-parent.ttl',
  '--rules',
  'examples/family.dl',
  '-r',
  'rdfs-1.1',
];

/** The script's name holds its hash, so a cache can never be taken for that of another build. The launcher is the last bundle. */
export async function bundleCommand() {
  const commonJs = { ...NODE, format: 'cjs', outExtension: { '.js': '.cjs' } };
  const [script, ...others] = await Promise.all([
    bundle({
      ...commonJs,
      entryPoints: { psilog: 'src/cli/main.ts' },
      entryNames: '[name]-[hash]',

      plugins: [rareLibrariesApart],
      // V8 keeps the whole text, with two bytes for each character unless all are ASCII.
      minifyWhitespace: true,
      legalComments: 'none',
      // See src/cli/launch.ts. Such a script has no `import`.
      banner: { js: '(function (require, launcherUrl) {"use strict";' },
      footer: { js: '})' },
      define: { 'import.meta.url': 'launcherUrl' },
      supported: { 'dynamic-import': false },
    }),
    bundle({
      ...commonJs,
      entryPoints: Object.fromEntries(RARE.map((library) => [fileOf(library), library])),
      sourcemap: false,
    }),
    bundle({
      ...NODE,
      format: 'esm',
      entryPoints: {
        'load-worker': 'src/node/load-worker.ts',
        'join-worker': 'src/node/join-worker.ts',
      },
    }),
  ]);
  const name = basename(script.outputFiles.find(({ path }) => path.endsWith('.cjs')).path);
  const launcher = await bundle({
    ...NODE,
    format: 'esm',
    entryPoints: { psilog: 'src/cli/launch.ts' },
    define: { SCRIPT: JSON.stringify(name) },
  });
  return { path: `dist/${name}`, bundles: [script, ...others, launcher] };
}

/** The compiled code of the script after one small run. Undefined if that fails: the command needs no cache. */
export function codeCache(path) {
  const { status, output } = spawnSync(process.execPath, ['scripts/build/warm-up.js', ...WARM_UP], {
    env: { ...process.env, PSILOG_SCRIPT: path },
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    maxBuffer: Infinity,
  });
  return status === 0 ? output[3] : undefined;
}
