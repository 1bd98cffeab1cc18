// The shared cases of cases.toml, run on the built command by the suite's own runner.
import test from 'ava';
import { HAS_SUITES, SUITES } from '../support/suites.js';
import { start } from './support.js';

/** Each of these groups must pass whole. */
const GROUPS: string[] = [
  // One group a line.
  'agree',
  'debug',
  'compute',
  'read',
  'sparql',
  'tables',
  'update',
];

for (const group of GROUPS) {
  (HAS_SUITES ? test.serial : test.skip)(`the cases of ${group} pass`, async (t) => {
    const args = [`${SUITES}run-cases`, `${SUITES}cases.toml`, `^${group}/`];
    const { status, stdout, stderr } = await start('python3', args).ended;
    t.is(status, 0, stdout + stderr);
  });
}
