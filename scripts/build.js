// Builds dist/: the command, the library, their type declarations and the bundled libraries' licences.
// With --quick, only the code; files of earlier builds then stay, so a command that is running still finds its chunks.
import { build } from 'esbuild';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import './embed-axioms.js';
import './embed-runtime.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const { dependencies, peerDependencies } = readManifest('.');

const SHARED = {
  absWorkingDir: process.cwd(),
  bundle: true,
  splitting: true,
  format: 'esm',
  outdir: 'dist',
  sourcemap: true,
  metafile: true,
  write: false,
  logLevel: 'warning',
};

// Every chunk lies beside load-worker.js, which is found relative to `import.meta.url`.
const COMMAND = {
  entryPoints: { psilog: 'src/cli/main.ts', 'load-worker': 'src/node/load-worker.ts' },
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  chunkNames: 'psilog-[name]-[hash]',
  external: Object.keys(peerDependencies),
  // The bundled CommonJS libraries require Node's own modules.
  banner: { js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);" },
};

// The user's runtime or bundler picks each dependency's variant. Chevrotain has none, and loads hundreds of modules if left out.
const LIBRARY = {
  entryPoints: { index: 'src/index.ts' },
  platform: 'neutral',
  target: 'es2022',
  mainFields: ['module', 'main'],
  chunkNames: 'index-[name]-[hash]',
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== 'chevrotain'),
};

/** The declarations of src/index.ts, and of the files that they mention. */
async function declarations() {
  const { default: ts } = await import('typescript');
  const sources = new Set(['src/index.ts']);
  const files = [];
  for (const fileName of sources) {
    const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), { fileName, reportDiagnostics: true });
    if (diagnostics.length > 0) throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
    files.push({ path: join('dist/types', relative('src', fileName)).replace(/\.ts$/, '.d.ts'), contents: outputText });
    for (const { fileName: imported } of ts.preProcessFile(outputText).importedFiles) {
      if (imported.startsWith('.')) sources.add(join(dirname(fileName), imported).replace(/\.js$/, '.ts'));
    }
  }
  return files;
}

function licences(bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = readManifest(folder);
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    return [`${name} ${version} (${license ?? 'see below'})`, ...files.map((file) => readFileSync(join(folder, file), 'utf8').trim())].join('\n\n');
  });
  return { path: 'dist/THIRD-PARTY-LICENSES.txt', contents: `${notices.join(`\n\n${'='.repeat(80)}\n\n`)}\n` };
}

function replaceFile({ path, contents }) {
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode: path.endsWith('psilog.js') ? 0o755 : 0o644 });
  renameSync(draft, path);
}

const bundles = await Promise.all([COMMAND, LIBRARY].map((options) => build({ ...SHARED, ...options }))).catch((error) => {
  // esbuild has printed its own errors.
  if (error.errors === undefined) throw error;
  process.exit(1);
});
// A chunk's name holds its hash. They go first, so that no entry point names a chunk that is not there yet.
const isEntry = ({ path }) => Number(!/-[A-Z0-9]{8}\.js/.test(path));
const files = bundles.flatMap(({ outputFiles }) => outputFiles).sort((left, right) => isEntry(left) - isEntry(right));
if (!process.argv.includes('--quick')) {
  files.push(licences(bundles), ...(await declarations()));
  rmSync('dist', { recursive: true, force: true });
}
files.forEach(replaceFile);
