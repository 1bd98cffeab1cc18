import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ava from 'ava';
import { InputError, type Diagnostic } from '../../src/index.js';
import { Graph } from '../../src/rdf/graph.js';
import { Journal } from '../../src/server/journal/journal.js';
import { replayFile } from '../../src/server/journal/replay.js';
import { folderWith } from '../cli/support.js';

const test = ava.serial;

/** Format 1, which later versions must go on reading. */
const WRITTEN = `H format "psilog-journal 1" .
H data "sha256:499c07e39f76d05325fe04c4515c118e1faea0d31eb3294f452c04ccb1e2d5b4" .
TX .
A <urn:a> <urn:p> "1" .
# check f740644b1155c5ad
TC .
TX .
D <urn:a> <urn:p> "0" .
A <urn:a> <urn:p> "2" <urn:g> .
# check a7ab9fd7b2c4d7e7
TC .
`;

function data(object = '"0"'): Graph {
  const graph = new Graph();
  graph.add('<urn:a>', '<urn:p>', object);
  return graph;
}

function objectsOf({ triples, dictionary }: Graph): string {
  const texts = Array.from({ length: triples.size }, (_, row) =>
    dictionary.text(triples.rows[3 * row + 2]),
  );
  return texts.sort().join('').replaceAll('"', '');
}

async function replayed(path: string, text: string | Uint8Array, graph = data()) {
  writeFileSync(path, text);
  const notes: Diagnostic[] = [];
  await replayFile(path, graph, { report: (note) => notes.push(note) });
  return { objects: objectsOf(graph), notes: notes.length };
}

const newPath = (t) => join(folderWith(t), 'j.rdfp');

async function opened(t, path: string) {
  const journal = await Journal.open(path);
  t.teardown(() => journal.close());
  await journal.replay(data(), {});
  return journal;
}

test('a journal is RDF Patch, with a hash of the data and a check of each entry', async (t) => {
  const path = newPath(t);
  const journal = await opened(t, path);
  await journal.append(['A <urn:a> <urn:p> "1" .\n']);
  await journal.append(['D <urn:a> <urn:p> "0" .\n', 'A <urn:a> <urn:p> "2" <urn:g> .\n']);
  t.is(readFileSync(path, 'utf8'), WRITTEN);
});

test('cut at any byte, it gives its whole entries, with a note, and can go on', async (t) => {
  const path = newPath(t);
  for (let length = 0; length <= WRITTEN.length; length++) {
    const cut = WRITTEN.slice(0, length);
    const objects = ['0', '01', '12'][cut.split('TC .\n').length - 1];
    const isTorn = !/^$|(TC|H data.*) \.\n$/.test(cut);
    t.deepEqual(await replayed(path, cut), { objects, notes: Number(isTorn) }, cut);
    t.deepEqual(await replayed(path, `${cut}\0\0\0`), { objects, notes: 1 }, cut);
    if (length % 16 !== 0) continue;
    const journal = await opened(t, path);
    await journal.append(['A <urn:a> <urn:p> "3" .\n']);
    await journal.close();
    t.deepEqual(await replayed(path, readFileSync(path)), { objects: `${objects}3`, notes: 0 });
  }
});

test('no damaged byte changes what it says: it is an error, or harmless', async (t) => {
  const path = newPath(t);
  for (let at = 0; at < WRITTEN.length; at++)
    for (const byte of [0x0a, 0x23, 0x41, 0xff]) {
      const damaged = Buffer.from(WRITTEN).fill(byte, at, at + 1);
      const outcome = await replayed(path, damaged).catch((error) => error);
      t.true(outcome instanceof InputError || outcome.objects === '12', `${damaged}`);
    }
});

test('damage, other data and other files are errors that say how to go on, and nothing is cut', async (t) => {
  const path = newPath(t);
  for (const [text, graph, message, hint] of [
    [
      WRITTEN.replace('"1"', '"7"'),
      data(),
      /:5: the journal is damaged/,
      /first 2 lines are sound/,
    ],
    [WRITTEN.replace(/TX[^]*?TC \.\n/, ''), data(), /damaged/, /first 2 lines/],
    [WRITTEN.replace('D <', 'what <'), data(), /:8: the journal is damaged/, /first 6 lines/],
    [WRITTEN, data('"5"'), /other data/, /new journal.*sha256:\w{64}/],
    [WRITTEN.replace('journal 1', 'journal 2'), data(), /format 2/, /^$/],
    ['<urn:a> <urn:p> 1 .', data(), /not a journal/, /does not exist yet/],
  ] as const) {
    writeFileSync(path, text);
    const journal = await Journal.open(path);
    const error = await t.throwsAsync(journal.replay(graph, {}), {
      instanceOf: InputError,
      message,
    });
    await journal.close();
    t.regex(error.diagnostics[0].hint ?? '', hint);
    t.is(readFileSync(path, 'utf8'), text);
  }
});

test('it takes the entries of other programs, and the hash that an error offers', async (t) => {
  const path = newPath(t);
  const more =
    'TX .\nPA "ex" "urn:" .\nA  "s" _:p "\\u0033" . # note\r\nTC .\n\nTX .\nD <urn:a> <urn:p> "1" .\nTA .\n';
  t.deepEqual(await replayed(path, WRITTEN + more), { objects: '123', notes: 0 });
  const { diagnostics } = await t.throwsAsync<InputError>(replayed(path, WRITTEN, data('"5"')));
  const adopted = WRITTEN.replace(/sha256:\w+/, /sha256:\w+/.exec(diagnostics[0].hint!)![0]);
  t.deepEqual(await replayed(path, adopted, data('"5"')), { objects: '125', notes: 0 });
});

test('an entry may be longer than a read', async (t) => {
  const path = newPath(t);
  const long = 'é'.repeat(3 << 19);
  await (
    await opened(t, path)
  ).append([`A <urn:a> <urn:p> "${long}" .\n`, 'D <urn:a> <urn:p> "0" .\n']);
  t.true((await replayed(path, readFileSync(path))).objects === long);
});

test('it has one writer, which does not write over what another program added', async (t) => {
  const path = newPath(t);
  const journal = await opened(t, path);
  await t.throwsAsync(Journal.open(path), { message: /locked/ });
  appendFileSync(path, '# mine\n');
  await t.throwsAsync(journal.append([]), { message: /another program/ });
  t.regex(readFileSync(path, 'utf8'), /# mine\n$/);
});
