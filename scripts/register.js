// `node --import ./scripts/register.js FILE.ts` runs a source file through ts-node.
import { register } from 'node:module';

register('ts-node/esm/transpile-only', import.meta.url);
register('./transpile-cache.js', import.meta.url);
