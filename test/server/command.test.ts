// `psilog serve` as a process: signals, crashes and a full disk.
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import ava from 'ava';
import { folderWith, psilog, TURTLE } from '../cli/support.js';
import { ENDLESS, serve } from './client.js';

const test = ava.serial;
const FILES = { 'd.ttl': `${TURTLE}ex:Dog rdfs:subClassOf ex:Pet . ex:fido a ex:Dog .` };
const JOURNALLED = 'd.ttl --journal j.rdfp';
const PETS = 'SELECT * { ?x a ex:Pet }';

test('other commands read the journal, while a second server is kept from it', async (t) => {
  const cwd = folderWith(t, { ...FILES, 'other.ttl': `${TURTLE}ex:a ex:p 1 .` });
  const server = await serve(t, JOURNALLED, { cwd, env: { PSILOG_TOKEN: 'word' } });
  t.regex(server.url, /^http:\/\/127\.0\.0\.1:\d+\/sparql$/);
  const update = 'DELETE DATA { ex:fido a ex:Dog }; INSERT DATA { GRAPH ex:g { ex:rex a ex:Dog } }';
  t.like(await server.update(update), { status: 401 });
  t.like(await server.update(update, { authorization: 'Bearer word' }), { status: 200 });

  const run = (line: string) => psilog(line, { cwd, input: '' });
  t.like(await run(`query ${JOURNALLED} --where ?x[rdf:type->ex:Pet]`), {
    stdout: '?x\n<http://example.org/rex>\n',
  });
  t.like(await run(`closure ${JOURNALLED} -r simple --graph ex:g --count`), { stdout: '1\n' });
  symlinkSync('j.rdfp', join(cwd, 'link'));
  for (const [line, message] of [
    ['serve d.ttl --port 0 --journal link', /^link: error: the journal is locked/],
    [`serve d.ttl --port ${new URL(server.url).port}`, /the port is in use/],
    ['check other.ttl --journal j.rdfp', /other data\n.*hint/],
    ['check d.ttl --journal none', /^none: error: cannot be read: there is no such file/],
  ] as const) {
    const { status, stdout, stderr } = await run(line);
    t.deepEqual([status, stdout], [2, ''], line);
    t.regex(stderr, message);
  }
});

/** Clients that each send updates of 20 triples until the server is gone. Gives those that were acknowledged. */
async function stream(server, round: number, onAcknowledged: () => void): Promise<string[]> {
  const acknowledged: string[] = [];
  const send = async (client: number) => {
    for (let serial = 0; ; serial++) {
      const name = `u${round}-${client}-${serial}`;
      const objects = [...Array(19).keys()].join(', ');
      const update = `INSERT DATA { ex:${name} ex:p ${objects} }; INSERT DATA { ex:${name} ex:p 19 }`;
      if ((await server.update(update).catch(() => undefined))?.status !== 200) return;
      acknowledged.push(`${name} 20`);
      onAcknowledged();
    }
  };
  await Promise.all([0, 1, 2].map(send));
  return acknowledged;
}

const SIZES = 'SELECT ?u (COUNT(*) AS ?n) { ?u ex:p ?o } GROUP BY ?u';

test('a server that is killed at random moments loses no acknowledged update, and has no half of one', async (t) => {
  const cwd = folderWith(t, FILES);
  let seed = Number(process.env.SEED ?? 1);
  let acknowledged: string[] = [];
  for (let round = 0; ; round++) {
    const server = await serve(t, JOURNALLED, { cwd });
    const stored = await server.rows(SIZES);
    t.deepEqual(
      acknowledged.filter((row) => !stored.includes(row)),
      [],
    );
    t.deepEqual(
      stored.filter((row) => !row.endsWith(' 20')),
      [],
    );
    if (round === Number(process.env.RUNS ?? 5)) break;
    const wait = (seed = (seed * 48271) % 0x7fffffff) % 100;
    let killed: Promise<unknown> | undefined;
    const kill = () => void (killed ??= delay(wait).then(() => server.stop('SIGKILL')));
    acknowledged = [...stored, ...(await stream(server, round, kill))];
    t.like(await killed, { signal: 'SIGKILL' });
  }
});

test('SIGTERM finishes the updates in progress, and ends a long query', async (t) => {
  const cwd = folderWith(t, FILES);
  const server = await serve(t, JOURNALLED, { cwd });
  const long = server.query(ENDLESS);
  let ended;
  const acknowledged = await stream(server, 0, () => (ended ??= server.stop('SIGTERM')));
  t.like(await long, { status: 503, body: 'error: the server is stopping\n' });
  t.like(await ended, { status: 0, stderr: '' });
  t.deepEqual(await (await serve(t, JOURNALLED, { cwd })).rows(SIZES), acknowledged.sort());
});

test('a full disk fails the update and changes nothing', async (t) => {
  const cwd = folderWith(t, FILES);
  const journal = () => readFileSync(join(cwd, 'j.rdfp'), 'utf8');
  // A limit on the size of files fails a write halfway, as a full disk does.
  const server = await serve(t, JOURNALLED, { cwd, before: 'ulimit -f 8' });
  await server.change('INSERT DATA { ex:rex a ex:Dog }');
  const before = journal();
  const { status, body } = await server.update(
    `DELETE WHERE { ?x a ex:Dog }; INSERT DATA { ex:big a ex:Dog ; ex:name "${'x'.repeat(20_000)}" }`,
  );
  t.is(status, 507);
  t.regex(body, /nothing was changed, since the journal cannot be written/);
  t.is(journal(), before);
  t.deepEqual(await server.rows(PETS), ['fido', 'rex']);
  await server.change('INSERT DATA { ex:tom a ex:Pet }');
  t.regex((await server.stop('SIGKILL')).stderr, /^j.rdfp: error: the journal cannot be written/);
  t.deepEqual(await (await serve(t, JOURNALLED, { cwd })).rows(PETS), ['fido', 'rex', 'tom']);
});

test('--timeout holds for each request, not for the server', async (t) => {
  const server = await serve(t, 'd.ttl --timeout 0.001', { cwd: folderWith(t, FILES) });
  t.regex((await server.query(ENDLESS)).body, /time limit of 0.001 s/);
  t.like(await server.stop('SIGINT'), { status: 0 });
});
