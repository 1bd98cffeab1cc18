import test from 'ava';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { KINDS, writeWorkload } from '../../bench/workloads/kinds.js';
import { folderWith } from '../cli/support.js';
import { SHARED } from '../support/suites.js';

const MAKE = `${SHARED}workloads/make`;

const filesIn = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]),
  );

for (const kind of Object.keys(KINDS)) {
  (existsSync(MAKE) ? test : test.skip)(`${kind} is the published workload, byte for byte`, (t) => {
    const [size, seed] = [kind === 'lubm' ? 2 : 2003, kind.length];
    const [ours, published] = [folderWith(t), folderWith(t)];
    writeWorkload(kind, size, ours, seed);
    execFileSync('python3', [MAKE, kind, `${size}`, published, `${seed}`]);
    const [made, wanted] = [filesIn(ours), filesIn(published)];
    t.deepEqual(Object.keys(made), Object.keys(wanted));
    for (const name of Object.keys(wanted)) t.true(made[name] === wanted[name], name);
  });
}
