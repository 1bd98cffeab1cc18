import anyTest from 'ava';
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  constants,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Budget } from '../../src/engine/budget.js';
import { LimitError } from '../../src/logic/errors.js';
import { writeOutput } from '../../src/node/output.js';
import { readGraphFile, readTextFile } from '../../src/node/read-files.js';
import { Graph } from '../../src/rdf/graph.js';

const test = process.platform === 'win32' ? anyTest.skip : anyTest;
const soon = () => new Budget({ timeout: 0.05 });

async function* chunks(...texts) {
  yield* texts;
}

function pathIn(t, isFifo = false) {
  const folder = mkdtempSync(join(tmpdir(), 'psilog-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  if (isFifo) execFileSync('mkfifo', [join(folder, 'file')]);
  return join(folder, 'file');
}

test('a FIFO is read and written, and no wait for one outlasts the time limit', async (t) => {
  const path = pathIn(t, true);
  const limit = { instanceOf: LimitError };
  const long = 'x'.repeat(1 << 20);
  await t.throwsAsync(readGraphFile(new Graph(), path, { budget: soon() }), limit);
  await t.throwsAsync(readTextFile(path, soon()), limit);
  await t.throwsAsync(writeOutput(path, chunks('a'), soon()), limit);
  const [, text] = await Promise.all([writeOutput(path, chunks(long, 'é')), readTextFile(path)]);
  t.true(text === `${long}é`);
  const idleReader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  await t.throwsAsync(writeOutput(path, chunks(long), soon()), limit);
  closeSync(idleReader);
});

test('a path that names a descriptor is written in place, also through a link', async (t) => {
  const path = pathIn(t);
  writeFileSync(path, 'a');
  const descriptor = openSync(path, 'a');
  symlinkSync(`/dev/fd/${descriptor}`, `${path}.link`);
  await writeOutput(`/dev/fd/${descriptor}`, chunks('b'));
  await writeOutput(`${path}.link`, chunks('c'));
  closeSync(descriptor);
  t.is(readFileSync(path, 'utf8'), 'abc');
});

test('gzip members are read past any padding, and what else follows is an error', async (t) => {
  const path = pathIn(t);
  const first = gzipSync('a');
  for (const padding of [0, 1, (1 << 16) - first.length, 200_000]) {
    const zeros = Buffer.alloc(padding);
    writeFileSync(path, Buffer.concat([first, zeros, gzipSync('b'), zeros]));
    t.is(await readTextFile(path), 'ab');
    writeFileSync(path, Buffer.concat([first, zeros, Buffer.from('junk')]));
    await t.throwsAsync(readTextFile(path), { message: /gzip data is damaged/ });
  }
});
