import ava from 'ava';
import { load } from '../../src/index.js';
import { checkHost, checkToken } from '../../src/server/guards.js';
import { MOST_BODY_BYTES, MOST_TOKENS } from '../../src/server/protocol.js';
import { ENDLESS } from './client.js';
import { serverOver } from './support.js';

const test = ava.serial;
const PETS = 'ex:Dog rdfs:subClassOf ex:Pet . ex:rex a ex:Dog ; ex:name "Réx" .';
const NAMES = 'SELECT ?name { ?x a ex:Pet ; ex:name ?name }';
const INSERT = 'INSERT DATA { ex:tom a ex:Pet }';
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const encoded = (parameters: Record<string, string> | string[][]) =>
  `${new URLSearchParams(parameters)}`;

test('a query comes by GET, as a form, or as the body', async (t) => {
  const server = await serverOver(t, PETS);
  const form = encoded({ query: NAMES });
  for (const { status, headers, body } of [
    await server.send({ method: 'GET', path: `?${form}` }),
    await server.send({ method: 'GET', path: `/?${form}` }),
    await server.send({ headers: FORM, body: form }),
    await server.query(NAMES, { 'content-type': 'Application/SPARQL-Query; charset="UTF-8"' }),
  ]) {
    t.is(status, 200);
    t.is(headers['content-type'], 'application/sparql-results+json; charset=utf-8');
    t.deepEqual(JSON.parse(body).results.bindings, [{ name: { type: 'literal', value: 'Réx' } }]);
  }
  t.like(await server.send({ method: 'HEAD', path: `?${form}` }), { status: 200, body: '' });
  t.like(await server.send({ headers: FORM, body: encoded({ update: INSERT }) }), {
    status: 200,
    body: '{"added":1,"removed":0}\n',
  });
});

test('the result has the type that the client likes best', async (t) => {
  const server = await serverOver(t, PETS);
  for (const [accept, type, text] of [
    ['text/csv', 'text/csv', 'name\r\nRéx\r\n'],
    [
      'text/csv;q=0.5, text/tab-separated-values;charset=utf-8',
      'text/tab-separated-values',
      '?name\n"Réx"\n',
    ],
    [
      'text/html, application/sparql-results+xml;q=0.1',
      'application/sparql-results+xml',
      '<literal>Réx</literal>',
    ],
    ['application/sparql-results+json;q=0, */*', 'application/sparql-results+xml', '<sparql'],
  ]) {
    const { headers, body } = await server.query(NAMES, { accept });
    t.is(headers['content-type'], `${type}; charset=utf-8`);
    t.true(body.includes(text), body);
  }
  const construct = 'CONSTRUCT { ?x ex:called ?name } { ?x ex:name ?name }';
  for (const accept of [
    '*/*',
    'application/n-triples',
    'application/rdf+xml',
    'application/ld+json',
    'application/trig',
  ]) {
    const { headers, body } = await server.query(construct, { accept });
    const model = await load({ text: body, format: headers['content-type'] }, { regime: 'simple' });
    t.deepEqual(
      [...(await model.closure())].map(({ object }) => object.value),
      ['Réx'],
      accept,
    );
  }
  t.like(await server.query(construct, { accept: 'text/csv' }), { status: 406 });
  t.like(await server.query(NAMES, { accept: 'text/turtle' }), { status: 406 });
});

test("the request's graphs replace the query's", async (t) => {
  const server = await serverOver(
    t,
    'ex:g { ex:a ex:p 1 } ex:h { ex:b ex:p 2 } ex:i { ex:c ex:p 3 }',
  );
  const query =
    'SELECT ?s FROM ex:i { { ?s ex:p ?o } UNION { GRAPH ?g { ?s ex:p ?o } } } ORDER BY ?o';
  const path = `?${encoded({ 'default-graph-uri': 'http://example.org/g', 'named-graph-uri': 'http://example.org/h' })}`;
  const { body } = await server.query(query, { accept: 'text/csv' }, { path });
  t.is(body, 's\r\nhttp://example.org/a\r\nhttp://example.org/b\r\n');

  const using = { path: `?${encoded({ 'using-graph-uri': 'http://example.org/h' })}` };
  await server.update('INSERT { ?s ex:q ?o } WHERE { ?s ex:p ?o }', {}, using);
  t.deepEqual(await server.rows('SELECT * { ?s ex:q ?o }'), ['b 2']);
  t.like(await server.update('WITH ex:g DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }', {}, using), {
    status: 400,
  });
});

test('a bad request gets a status of 4xx, and says what is wrong', async (t) => {
  const server = await serverOver(t, PETS);
  const get = (path: string) => server.send({ method: 'GET', path });
  const tooLarge = Buffer.alloc(MOST_BODY_BYTES + 1, ' ');
  const lasting = { connection: 'keep-alive' };
  for (const [send, status, message] of [
    [
      () => server.query('SELECT *\n{ ?s ?p }'),
      400,
      /^query:2:9: error: unexpected } in the query\n.*\n.*\^/,
    ],
    [
      () => server.update('INSERT DATA { ex:a'),
      400,
      /^update:1:\d+: error: the update ends too soon/,
    ],
    [() => server.query(INSERT), 400, /an update, not a query/],
    [() => server.update(NAMES), 400, /a query, not an update/],
    [() => get(''), 400, /there is no query/],
    [() => get('?query=ASK{}&query=ASK{}'), 400, /one query or one update/],
    [() => get('?query=ASK{?s?p"%E9"}'), 400, /not valid UTF-8/],
    [() => server.query('', {}, { body: Buffer.from([0xe9]) }), 400, /not valid UTF-8/],
    [() => get('/other'), 404, /go to \/sparql/],
    [() => get(`?${encoded({ update: INSERT })}`), 405, /with POST/],
    [() => server.send({ method: 'PUT' }), 405, /PUT/],
    [() => server.query('', lasting, { body: tooLarge }), 413, /8 MiB/],
    [
      () => server.query('', { ...lasting, 'transfer-encoding': 'chunked' }, { body: tooLarge }),
      413,
      /8 MiB/,
    ],
    [
      () => server.update(`INSERT DATA { ex:a ex:p 1${',1'.repeat(MOST_TOKENS / 2)} }`),
      413,
      /terms/,
    ],
    [() => server.send({ body: NAMES }), 415, /no Content-Type/],
    [() => server.query(NAMES, { 'content-type': 'text/plain' }), 415, /text\/plain/],
    [
      () => server.query(NAMES, { 'content-type': 'application/sparql-query; charset=utf-16' }),
      415,
      /UTF-8/,
    ],
    [() => get(`?query=${'a'.repeat(1 << 16)}`), 431, /^$/],
  ] as const) {
    const answer = await send();
    t.is(answer.status, status, `${send}`);
    t.regex(answer.body, message);
  }
  t.deepEqual(await server.rows('SELECT * { ?x a ex:Pet }'), ['rex']);
});

test('a limit gets 503, and a body that never comes 408', async (t) => {
  const server = await serverOver(t, PETS, { limits: { timeout: 0.3 } });
  const { status, body } = await server.query(ENDLESS);
  t.deepEqual([status, body], [503, 'error: the time limit of 0.3 s was reached (--timeout)\n']);
  const { sent, answer } = server.open({ headers: { ...FORM, 'content-length': 100 } });
  sent.write('query=');
  t.is((await answer).status, 408);

  const small = await serverOver(t, PETS, { limits: { maxFacts: 5 } });
  t.like(await small.query(NAMES), {
    status: 503,
    body: 'error: the limit of 5 facts was reached (--max-facts)\n',
  });
});

test('a result that fails after it has begun breaks the connection', async (t) => {
  const server = await serverOver(t, '');
  const values = `{ ${[...Array(100).keys()].join(' ')} }`;
  const many = `{ VALUES ?a ${values} VALUES ?b ${values} }`;
  const xml = { accept: 'application/sparql-results+xml' };
  t.regex((await server.query(`SELECT * ${many}`, xml)).body.slice(1 << 20), /<\/sparql>\n$/);
  await t.throwsAsync(server.query(`SELECT * { ${many} UNION { BIND("\\u0001" AS ?a) } }`, xml), {
    code: 'ECONNRESET',
  });
});

test('answers that may be incomplete come only on request, and warnings are headers', async (t) => {
  const server = await serverOver(t, `${PETS} ex:p rdfs:subPropertyOf rdfs:subClassOf .`, {
    load: { regime: 'erdfs' },
  });
  const refused = await server.query(NAMES);
  t.is(refused.status, 503);
  t.regex(refused.body, /may be incomplete[^]*partial=true/);
  const { status, headers, body } = await server.query(
    NAMES,
    { accept: 'text/csv' },
    { path: '?partial=true' },
  );
  t.deepEqual([status, body], [200, 'name\r\nRéx\r\n']);
  t.regex(`${headers['psilog-warning']}`, /may be incomplete/);
  t.like(await server.update('DELETE WHERE { ?x ex:name ?name }'), { status: 503 });

  const mistyped = await (
    await serverOver(t, PETS)
  ).update('DELETE { ?y a ex:Dog } WHERE { ?x a ex:Dog }');
  t.regex(`${mistyped.headers['psilog-warning']}`, /binds \?y/);
  const warned = await server.query('SELECT (ex:é(1) AS ?x) {}');
  t.regex(`${warned.headers['psilog-warning']}`, /%C3%A9> is not known/);
});

test('a request that asks nothing gets the page, or the description', async (t) => {
  const server = await serverOver(t, PETS);
  const page = await server.send({ method: 'GET', path: '/' });
  t.regex(page.body, /<textarea/);
  t.regex(`${page.headers['content-security-policy']}`, /^default-src 'none'; script-src 'sha256-/);
  const { body } = await server.send({ method: 'GET', headers: { accept: 'text/turtle' } });
  const description = await load({ text: body, base: server.url }, { regime: 'simple' });
  t.like(
    await description.sparql(
      `ASK { ?s sd:endpoint <${server.url}> ; sd:supportedLanguage sd:SPARQL11Update }`,
    ),
    { value: true },
  );
});

test('without a journal the server is read-only', async (t) => {
  const { status, body } = await (await serverOver(t, PETS, { path: false })).update(INSERT);
  t.is(status, 403);
  t.regex(body, /read-only[^]*--journal/);
});

test("another origin's update, and another host's name, are refused", async (t) => {
  const server = await serverOver(t, PETS, { names: ['Pets.example'] });
  const { origin, port } = new URL(server.url);
  for (const headers of [
    { origin: 'http://other.example' },
    { origin: 'null' },
    { origin: `http://127.0.0.1:${Number(port) + 1}` },
    { 'sec-fetch-site': 'cross-site' },
    { host: `other.example:${port}`, origin: `http://other.example:${port}` },
  ])
    t.is((await server.update(INSERT, headers)).status, 403, JSON.stringify(headers));
  for (const host of [
    'other.example',
    'localhost.other.example',
    '127.0.0.1.other.example',
    '192.0.2.1',
  ])
    t.is((await server.query(NAMES, { host })).status, 403, host);
  for (const host of [`localhost:${port}`, `[::1]:${port}`, 'pets.example'])
    t.is((await server.query(NAMES, { host })).status, 200, host);
  t.false(
    'access-control-allow-origin' in
      (await server.query(NAMES, { origin: 'http://other.example' })).headers,
  );
  t.deepEqual(await server.rows('ASK { ex:tom a ex:Pet }'), ['false']);
  t.is((await server.update(INSERT, { origin })).status, 200);
});

test('with a token, updates need it and queries do not', async (t) => {
  const server = await serverOver(t, PETS, { token: 'open sesame' });
  t.like(await server.update(INSERT), {
    status: 401,
    headers: { 'www-authenticate': 'Bearer realm="psilog"' },
  });
  t.like(await server.update(INSERT, { authorization: 'Bearer open' }), { status: 401 });
  t.deepEqual(await server.rows('ASK { ex:tom a ex:Pet }'), ['false']);
  t.like(await server.update(INSERT, { authorization: 'Bearer open sesame' }), { status: 200 });
});

test('beyond this machine, the guards ask for a token and take any address as the host', (t) => {
  const access = { address: '0.0.0.0', names: [] };
  t.like(
    t.throws(() => checkToken({ authorization: 'Bearer ' }, access)),
    { status: 403 },
  );
  t.notThrows(() => checkToken({ authorization: 'Bearer x' }, { ...access, token: 'x' }));
  t.notThrows(() => checkHost({ host: '192.0.2.1:3030' }, access));
  t.like(
    t.throws(() => checkHost({ host: 'other.example:3030' }, access)),
    { status: 403 },
  );
});
