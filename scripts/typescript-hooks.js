// Module hooks that load TypeScript through esbuild. What it emits is kept, since each test file is
// a process of its own.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { replaceFile } from './build/replace-file.js';

const CACHE = new URL('../node_modules/.cache/typescript/', import.meta.url);
const TSCONFIG = readFileSync(new URL('../tsconfig.json', import.meta.url), 'utf8');
const SETTINGS = createHash('sha256')
  .update(TSCONFIG)
  .update(readFileSync(new URL(import.meta.url)))
  .update(readFileSync(new URL('../package-lock.json', import.meta.url)))
  .digest('hex');

/** Chevrotain's own bundle. Its usual entry loads hundreds of modules. */
const CHEVROTAIN = new URL('../node_modules/chevrotain/lib/chevrotain.mjs', import.meta.url).href;

export function resolve(specifier, context, nextResolve) {
  if (specifier === 'chevrotain' && context.parentURL?.endsWith('.ts'))
    return { url: CHEVROTAIN, shortCircuit: true };
  // A source imports another by the name that it would have as JavaScript.
  if (/^\.\.?\/.*\.js$/.test(specifier) && context.parentURL?.endsWith('.ts')) {
    const url = new URL(specifier.replace(/js$/, 'ts'), context.parentURL);
    if (existsSync(url)) return { url: url.href, shortCircuit: true };
  }
  return nextResolve(specifier, context);
}

export async function load(url, context, nextLoad) {
  if (!url.startsWith('file:') || !url.endsWith('.ts')) return nextLoad(url, context);
  const text = readFileSync(new URL(url), 'utf8');
  const entry = new URL(
    createHash('sha256')
      .update(SETTINGS + url + text)
      .digest('hex'),
    CACHE,
  );
  if (!existsSync(entry)) {
    const { transform } = await import('esbuild');
    const { code } = await transform(text, {
      loader: 'ts',
      target: 'node20',
      sourcefile: url,
      sourcemap: 'inline',
      sourcesContent: false,
      supported: { 'import-attributes': true },
      tsconfigRaw: TSCONFIG,
    });
    replaceFile({ path: fileURLToPath(entry), contents: code });
  }
  return { format: 'module', source: readFileSync(entry, 'utf8'), shortCircuit: true };
}
