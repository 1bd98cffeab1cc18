// Builds playground/dist/index.html, one file that holds the page, its styles and its worker, and the manual beside it.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundle } from './build/bundle.js';
import { licences } from './build/licences.js';
import { writeManual } from './build/manual.js';
import './embed-axioms.js';
import './embed-runtime.js';

const PAGE = 'playground/dist/index.html';

async function bundleForBrowser(entry, options) {
  const result = await bundle({
    entryPoints: [entry],
    platform: 'browser',
    mainFields: ['browser', 'module', 'main'],
    format: 'iife',
    target: 'es2022',
    minify: true,
    sourcemap: false,
    legalComments: 'none',
    ...options,
  });
  return { ...result, text: result.outputFiles[0].text };
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const worker = await bundleForBrowser('playground/worker/main.ts', {
  define: { global: 'globalThis' },
});
const page = await bundleForBrowser('playground/page/main.ts', {
  define: { WORKER_SOURCE: JSON.stringify(worker.text) },
});
const styles = await bundleForBrowser('playground/styles/main.css');

// esbuild escapes "</script". "<!--" also changes how HTML reads a script.
const script = page.text.replaceAll('<!--', '\\x3C!--');
const hash = createHash('sha256').update(script).digest('base64');
const parts = {
  // Nothing may be fetched, and no other script may run. The engine generates its joins, which needs 'unsafe-eval'.
  policy: `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}' 'unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; base-uri 'none'" />`,
  style: `<style>${styles.text}</style>`,
  script: `<script>${script}</script>`,
  licences: `<!-- The licences of the bundled libraries.\n\n${licences([worker, page]).replace(/--!?>/g, '->')}-->`,
};
mkdirSync('playground/dist', { recursive: true });
writeFileSync(
  PAGE,
  readFileSync('playground/index.html', 'utf8')
    .replace(/<!--\{\{unbuilt\}\}-->[^]*?<!--\{\{end\}\}-->/g, '')
    .replace(/<!--\{\{(\w+)\}\}-->/g, (_, name) => parts[name]),
);
writeManual(
  'playground/dist/manual',
  (await bundleForBrowser('playground/styles/manual.css')).text,
);
console.log(`Open ${PAGE} in a browser.`);
