// `node --import ./scripts/register.js FILE.ts` runs a source file. Only `tsc` checks its types.
import { register } from 'node:module';

register('./typescript-hooks.js', import.meta.url);
