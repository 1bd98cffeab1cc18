// Runs the command's script as src/cli/launch.ts does, and writes the code that V8 compiled meanwhile to descriptor 3.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

const url = pathToFileURL(process.env.PSILOG_SCRIPT);
const script = new Script(readFileSync(url, 'utf8'), { filename: process.env.PSILOG_SCRIPT });
process.on('exit', () => writeFileSync(3, script.createCachedData()));
script.runInThisContext()(createRequire(url), url.href);
