// dist/index.js, its chunks and its type declarations.
import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { bundle, readManifest } from './bundle.js';

/** The user's runtime or bundler picks each dependency's variant. Chevrotain has none, and loads hundreds of modules if left out. */
export function bundleLibrary() {
  const { dependencies } = readManifest('.');
  return bundle({
    entryPoints: { index: 'src/index.ts' },
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    splitting: true,
    chunkNames: 'index-[name]-[hash]',
    external: Object.keys(dependencies).filter((name) => name !== 'chevrotain'),
  });
}

/** The declarations of src/index.ts, and of the files that they mention. */
export async function declarations() {
  const { default: ts } = await import('typescript');
  const sources = new Set(['src/index.ts']);
  const files = [];
  for (const fileName of sources) {
    const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), {
      fileName,
      reportDiagnostics: true,
    });
    if (diagnostics.length > 0)
      throw new Error(
        `${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`,
      );
    files.push({
      path: join('dist/types', relative('src', fileName)).replace(/\.ts$/, '.d.ts'),
      contents: outputText,
    });
    for (const { fileName: imported } of ts.preProcessFile(outputText).importedFiles) {
      if (imported.startsWith('.'))
        sources.add(join(dirname(fileName), imported).replace(/\.js$/, '.ts'));
    }
  }
  return files;
}
