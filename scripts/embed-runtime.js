// Joins spark/runtime/*.py into one text in a module, so that a Spark job is one file and the core needs no file system.
import { readFileSync } from 'node:fs';
import { writeGenerated } from './build/write-generated.js';

const IMPORT = /^(?:from (\S+) )?import .*\n/gm;
const imports = new Set();
const modules = new Map();

/** Adds a module after those that it imports. Other imports move to the top. */
function include(name) {
  if (modules.has(name)) return;
  const text = readFileSync(new URL(`../spark/runtime/${name}.py`, import.meta.url), 'utf8');
  for (const [line, from] of text.matchAll(IMPORT)) {
    if (from?.startsWith('.')) include(from.slice(1));
    else imports.add(line);
  }
  modules.set(name, `# ---- ${name}.py\n${text.replace(IMPORT, '').replace(/\n{4,}/g, '\n\n\n')}`);
}

include('job');
const runtime = [[...imports].join(''), ...modules.values()].join('\n\n');
const names = Array.from(
  runtime.matchAll(/^(?:def |class )(\w+)|^(\w+) = /gm),
  ([, defined, assigned]) => defined ?? assigned,
);
const repeated = names.find((name, at) => names.indexOf(name) < at);
if (repeated !== undefined) throw new Error(`two modules of spark/runtime define ${repeated}`);
writeGenerated(
  new URL('../src/export/targets/spark/runtime.generated.ts', import.meta.url),
  `// Generated from spark/runtime/ by scripts/embed-runtime.js.\nexport const RUNTIME: string = ${JSON.stringify(runtime)};\n`,
);
