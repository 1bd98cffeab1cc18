// Copies the text of axioms/*.dl into a module, so that the core needs no file system.
import { readdirSync, readFileSync } from 'node:fs';
import { writeGenerated } from './build/write-generated.js';

const folder = new URL('../axioms/', import.meta.url);
const files = readdirSync(folder)
  .filter((file) => file.endsWith('.dl'))
  .sort();
const texts = Object.fromEntries(
  files.map((file) => [file, readFileSync(new URL(file, folder), 'utf8')]),
);
writeGenerated(
  new URL('../src/embedding/axioms.generated.ts', import.meta.url),
  `// Generated from axioms/ by scripts/embed-axioms.js.\nexport const AXIOM_FILES: Readonly<Record<string, string>> = ${JSON.stringify(texts, null, 2)};\n`,
);
