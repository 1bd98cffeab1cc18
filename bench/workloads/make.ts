// npm run workload -- KIND SIZE DIR [SEED]
import { KINDS, writeWorkload } from './kinds.js';

const [kind, size, folder, seed = '1'] = process.argv.slice(2);
if (Object.hasOwn(KINDS, kind) && folder && [size, seed].every((text) => /^\d{1,9}$/.test(text))) {
  writeWorkload(kind, Number(size), folder, Number(seed));
} else {
  console.error(`usage: npm run workload -- ${Object.keys(KINDS).join('|')} SIZE DIR [SEED]`);
  process.exitCode = 2;
}
