// Many requests at once. Nothing is timed: the long requests here never end by themselves.
import { once } from 'node:events';
import ava from 'ava';
import { MOST_BODY_BYTES } from '../../src/server/protocol.js';
import { MOST_REQUESTS } from '../../src/server/server.js';
import { ENDLESS, type Client } from './client.js';
import { serverOver } from './support.js';

const test = ava.serial;
const range = (length: number) => [...Array(length).keys()];

test('50 clients at once get right answers, and never see half an update', async (t) => {
  const accounts = range(50).map((n) => `ex:a${n} a ex:Account ; ex:has 10 .`);
  const server = await serverOver(t, `ex:has rdfs:subPropertyOf ex:holds . ${accounts.join(' ')}`, {
    patience: 20,
  });
  await Promise.all(
    range(50).map(async (n) => {
      await server.change(`
        DELETE { ex:a${n} ex:has ?x } INSERT { ex:a${n} ex:has ?y ; ex:paid true } WHERE { ex:a${n} ex:holds ?x BIND(?x - 1 AS ?y) };
        DELETE { ex:a0 ex:has ?x } INSERT { ex:a0 ex:has ?y } WHERE { ex:a0 ex:holds ?x BIND(?x + 1 AS ?y) }`);
      t.deepEqual(
        await server.rows(
          'SELECT (SUM(?x) AS ?all) { ?a a ex:Account OPTIONAL { ?a ex:holds ?x } }',
        ),
        ['500'],
      );
      t.deepEqual(await server.rows(`ASK { ex:a${n} ex:paid true }`), ['true']);
    }),
  );
  t.deepEqual(await server.rows('SELECT ?x { ex:a0 ex:holds ?x }'), ['59']);
});

/** A server that tells when some request has been at work for a while, and when none is. */
async function watchedServer(t, data: string, rules?: string) {
  let pauses = 0;
  const limits = { onProgress: () => void pauses++ };
  const server = await serverOver(t, data, {
    patience: 20,
    limits,
    load: { regime: 'simple', rules },
  });
  const isWorking = async () => {
    const before = pauses;
    await new Promise((resume) => setTimeout(resume, 150));
    return pauses > before;
  };
  const until = async (working: boolean) => {
    while ((await isWorking()) !== working);
  };
  return { server, until };
}

/** Starts a request, and gives a function that hangs up. */
function hold(t, server: Client, kind: 'query' | 'update', text: string) {
  const client = new AbortController();
  const answer = server[kind](text, {}, { signal: client.signal });
  const aborted = t.throwsAsync(answer, { name: 'AbortError' });
  return () => (client.abort(), aborted);
}

// Counting up never ends, and only a question about ex:n wakes the rule.
const COUNTING = '@prefix ex: <http://example.org/> . ex:c[ex:n -> ?n + 1] :- ex:c[ex:n -> ?n] .';

for (const [where, query] of [
  ['in its operators', ENDLESS],
  ['in the reasoner', 'SELECT ?n { ex:c ex:n ?n }'],
])
  test(`a query that is long ${where} holds up nobody, and ends when its client hangs up`, async (t) => {
    const { server, until } = await watchedServer(t, 'ex:a ex:p 1 . ex:c ex:n 0 .', COUNTING);
    const hangUp = hold(t, server, 'query', query);
    await until(true);
    await server.change('INSERT DATA { ex:a ex:p 2 }');
    t.deepEqual(await server.rows('SELECT ?o { ex:a ex:p ?o }'), ['1', '2']);
    await until(true);
    await hangUp();
    await until(false);
  });

test('queries go on beside a long update, which is taken back when its client hangs up', async (t) => {
  const { server, until } = await watchedServer(t, 'ex:a ex:p 1 .');
  const hangUp = hold(
    t,
    server,
    'update',
    `DELETE WHERE { ?s ?p ?o }; INSERT { ex:a ex:p ?n } WHERE { ${ENDLESS} }`,
  );
  await until(true);
  t.deepEqual(await server.rows('SELECT ?o { ex:a ex:p ?o }'), ['1']);
  await hangUp();
  await server.change('INSERT DATA { ex:a ex:p 2 }');
  t.deepEqual(await server.rows('SELECT ?o { ex:a ex:p ?o }'), ['1', '2']);
});

test('large requests beyond the room for them are told to come back', async (t) => {
  const server = await serverOver(t, '');
  const clients = new AbortController();
  const large = ENDLESS.padEnd(MOST_BODY_BYTES);
  const answers = range(9).map(() => server.query(large, {}, { signal: clients.signal }));
  t.like(await Promise.race(answers), { status: 503, headers: { 'retry-after': '1' } });
  clients.abort();
  await Promise.allSettled(answers);
  while ((await server.query('ASK {}')).status !== 200);
});

test('requests beyond the limit are told to come back', async (t) => {
  const server = await serverOver(t, '');
  const headers = { 'content-type': 'application/sparql-query', expect: '100-continue' };
  const waiting = range(MOST_REQUESTS).map(() => server.open({ headers }));
  await Promise.all(waiting.map(({ sent }) => once(sent, 'continue')));
  t.like(await server.query('ASK {}'), { status: 503, headers: { 'retry-after': '1' } });
  for (const { sent } of waiting) sent.end('ASK {}');
  for (const { answer } of waiting) t.is((await answer).status, 200);
  t.is((await server.query('ASK {}')).status, 200);
});
