import test from 'ava';
import { buildSync } from 'esbuild';
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import { writeFolder, writeOutput } from '../../src/node/output.js';
import {
  readFactsFile,
  readGraphFile,
  readRuleFile,
  readTextFile,
  resolveImport,
} from '../../src/node/read-files.js';
import { ScanThreads } from '../../src/node/scan-threads.js';
import { ByteStream } from '../../src/rdf/byte-stream.js';
import { Graph } from '../../src/rdf/graph.js';
import { Block } from '../../src/rdf/lines/block.js';
import { readLines } from '../../src/rdf/lines/read-lines.js';
import { Source } from '../../src/rdf/source.js';
import { folderWith, ROOT, shell } from '../cli/support.js';
import { failureOf, read, triplesOf } from '../rdf/support.js';

const LINES = Array.from(
  { length: 6000 },
  (_, n) =>
    `_:s${n >> 2} <http://e/p${n % 3}> "${n % 97 === 0 ? '\\u00e9' : ''}${(n * n) % 1009}" .\n`,
).join('');

async function triplesIn(path) {
  const graph = new Graph();
  await readGraphFile(graph, path);
  return triplesOf(graph);
}

test('a file is read whatever its path, with its URL as the base', async (t) => {
  const folder = folderWith(t, { 'a b#é.TTL': '<> <a:p> <o> .', 'data.gz': gzipSync(LINES) });
  const url = (name) => `<${pathToFileURL(join(folder, name))}>`;
  t.deepEqual(await triplesIn(join(folder, 'a b#é.TTL')), [
    `${url('a b#é.TTL')} <a:p> ${url('o')}`,
  ]);
  t.deepEqual(await triplesIn(join(folder, 'data.gz')), (await read('a.nt', LINES)).triples);
});

test('every kind of file names the reason that it cannot be read', async (t) => {
  const folder = folderWith(t, {
    cut: gzipSync('#\n'.repeat(9000)).subarray(0, -9),
    latin: Buffer.from('#\n#caf\xe9\n', 'latin1'),
  });
  for (const reader of [
    triplesIn,
    (path) => readFactsFile(new Dictionary(), path),
    async (path) => readTextFile(path),
  ]) {
    t.regex(
      await failureOf(reader(join(folder, 'none'))),
      /none:.*cannot be read: there is no such file/,
    );
    t.regex(await failureOf(reader(folder)), /cannot be read: it is a folder/);
    t.regex(await failureOf(reader(join(folder, 'cut'))), /cut:.*the gzip data is cut off/);
    t.regex(
      await failureOf(reader(join(folder, 'latin'))),
      /latin:2: the byte 0xE9 is not valid UTF-8/,
    );
  }
});

test('rules, queries and facts are decoded as data is', async (t) => {
  const text = 'é\t😀\r\n';
  const folder = folderWith(t, {
    marked: `\ufeff${text}`,
    wide: Buffer.from(`\ufeff${text}`, 'utf16le'),
    packed: gzipSync(text),
  });
  for (const name of readdirSync(folder)) {
    const dictionary = new Dictionary();
    const { size } = await readFactsFile(dictionary, join(folder, name));
    t.deepEqual(
      [await readTextFile(join(folder, name)), size, dictionary.text(0), dictionary.text(1)],
      [text, 1, '"é"', '"😀"'],
    );
  }
});

test('an import is found beside its importer', async (t) => {
  const folder = folderWith(t, { 'rules/a.dl': 'a', 'b.dl': 'b' });
  t.deepEqual(
    resolveImport('../b.dl', join(folder, 'rules/a.dl')),
    await readRuleFile(join(folder, 'b.dl')),
  );
  t.is(resolveImport('b.dl', join(folder, 'rules/a.dl')), undefined);
});

/** Loads in small blocks, once a thread has started, and counts the blocks that threads took. */
async function loadWithThreads(script, text, mayBeTurtle = false) {
  const threads = new ScanThreads({ startAfter: 0, count: 2, script });
  const probe = Block.create(16, true);
  while (!threads.offer(probe)) await sleep(10);
  let taken = 0;
  const scanners = {
    offer: (block) => threads.offer(block) && ++taken > 0,
    holds: (block) => threads.holds(block),
    finish: (block) => threads.finish(block),
  };
  const source = new Source(new Graph(), 'a', {});
  const stream = ByteStream.of([Buffer.from(text)].values());
  try {
    const line = await readLines(source, stream, {
      allowsGraphs: false,
      mayBeTurtle,
      scanners,
      blockSize: 1000,
    });
    return {
      graph: source.graph,
      taken,
      line,
      rest: Buffer.from(await stream.peek(text.length)).toString(),
    };
  } finally {
    threads.stop();
  }
}

const contentOf = (graph) => [
  triplesOf(graph),
  graph.triples.rows.slice(0, 3 * graph.triples.size),
];

test('threads change no id, no order and no line number', async (t) => {
  const outfile = join(folderWith(t), 'worker.mjs');
  buildSync({
    entryPoints: [join(ROOT, 'src/node/load-worker.ts')],
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile,
  });
  const script = pathToFileURL(outfile);
  const { graph, taken } = await loadWithThreads(script, LINES);
  t.true(taken > 0);
  t.deepEqual(contentOf(graph), contentOf((await read('a.nt', LINES)).graph));
  t.regex(
    await failureOf(loadWithThreads(script, `${LINES}bad\n${LINES}worse\n`)),
    /:6001: expected a subject, but found "bad"/,
  );
  t.like(await loadWithThreads(script, `${LINES}[] a [] .\n${LINES}`, true), {
    line: 6001,
    rest: `[] a [] .\n${LINES}`,
  });
});

test('the blocks of a thread that dies are not lost', async (t) => {
  const folder = folderWith(t, {
    'dies.cjs':
      'Atomics.store(require("worker_threads").workerData, 0, 0); setTimeout(() => { throw new Error(); }, 1000);',
  });
  const { graph, taken } = await loadWithThreads(pathToFileURL(join(folder, 'dies.cjs')), LINES);
  t.true(taken > 0);
  t.deepEqual(contentOf(graph), contentOf((await read('a.nt', LINES)).graph));
});

async function* chunks(...parts) {
  for (const part of parts) {
    if (part instanceof Error) throw part;
    yield part;
  }
}

test('a file is replaced only by a whole result, and no draft stays', async (t) => {
  const folder = folderWith(t, { a: 'old', 'a.gz': 'old' });
  for (const name of ['a', 'a.gz', 'new'])
    await t.throwsAsync(writeOutput(join(folder, name), chunks('half', new Error('stop'))), {
      message: 'stop',
    });
  const files = [
    { name: 'a', chunks: chunks('whole') },
    { name: 'b', chunks: chunks(new Error('stop')) },
  ];
  await t.throwsAsync(writeFolder(folder, files), { message: 'stop' });
  t.deepEqual(
    readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8')),
    ['old', 'old'],
  );
  await writeOutput(join(folder, 'a.gz'), chunks('é', Buffer.from('b')));
  t.is(`${gunzipSync(readFileSync(join(folder, 'a.gz')))}`, 'éb');
  t.regex(
    await failureOf(writeOutput(join(folder, 'no/a'), chunks('a'))),
    /cannot be written: its folder does not exist/,
  );
  t.regex(await failureOf(writeOutput(folder, chunks('a'))), /cannot be written: it is a folder/);
});

const onLinux = existsSync('/dev/full') ? test : test.skip;

onLinux('a replaced file keeps its mode and the link to it', async (t) => {
  const folder = folderWith(t, { a: 'old' });
  chmodSync(join(folder, 'a'), 0o660);
  symlinkSync('a', join(folder, 'link'));
  await writeOutput(join(folder, 'link'), chunks('new'));
  t.deepEqual(
    [
      readFileSync(join(folder, 'a'), 'utf8'),
      statSync(join(folder, 'a')).mode & 0o777,
      lstatSync(join(folder, 'link')).isSymbolicLink(),
    ],
    ['new', 0o660, true],
  );
});

onLinux('a full disk is an error, and a closed pipe is none', async (t) => {
  const cwd = folderWith(t, { 'a.nt': LINES, 'out.nt': 'old' });
  t.regex(
    await failureOf(writeOutput('/dev/full', chunks('a'))),
    /cannot be written: the disk is full/,
  );
  t.like(await shell('psilog closure -r simple a.nt > /dev/full', { cwd }), {
    status: 2,
    stderr:
      'standard output: error: cannot be written: the disk is full (no space left on device)\n',
  });
  t.like(await shell('ulimit -f 8; psilog closure -r simple a.nt -o out.nt', { cwd }), {
    status: 2,
    stderr: 'out.nt: error: cannot be written: file too large\n',
  });
  t.deepEqual(
    [readdirSync(cwd), readFileSync(join(cwd, 'out.nt'), 'utf8')],
    [['a.nt', 'out.nt'], 'old'],
  );
  t.like(
    await shell('gzip < a.nt | (psilog closure -r simple -; echo $? >&2) | head -c 2', { cwd }),
    {
      stdout: '_:',
      stderr: '0\n',
    },
  );
});
