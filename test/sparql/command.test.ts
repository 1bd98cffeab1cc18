import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { folderWith, psilog, ROOT, RULES, start, TURTLE } from '../cli/support.js';

const FILES = {
  'data.ttl': `${TURTLE} ex:p rdfs:domain ex:C . ex:a ex:p 1 .`,
  'basic.rq': 'SELECT ?x { ?x a ex:C }',
  'filter.rq': 'SELECT ?x { ?x a ex:C FILTER(isIRI(?x)) }',
  'clash.dl': `${RULES} false :- ?x : ex:C .`,
  'goal.dl': `${RULES} ?- ?x : ex:C .`,
};
const ANSWER = '?x\n<http://example.org/a>\n';

test('without Comunica a basic query runs, and another says how to install it', async (t) => {
  const cwd = folderWith(t, FILES);
  cpSync(join(ROOT, 'dist'), join(cwd, 'dist'), {
    recursive: true,
    filter: (path) => !/\.map$|\.\d+$/.test(path),
  });
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  const ask = (query) =>
    start(process.execPath, ['dist/psilog.js', 'query', 'data.ttl', '--sparql', query], {
      cwd,
      input: '',
    }).ended;
  t.like(await ask('basic.rq'), { status: 0, stdout: ANSWER });
  const { status, stderr } = await ask('filter.rq');
  t.is(status, 2);
  t.regex(stderr, /npm install @comunica\/query-sparql-rdfjs/);
});

test('the ?- line is the default query, and the exit status tells a clash, a limit and bad usage apart', async (t) => {
  const cwd = folderWith(t, FILES);
  t.like(await psilog('query data.ttl --rules goal.dl', { cwd }), { status: 0, stdout: ANSWER });
  t.like(await psilog('query data.ttl --rules clash.dl --sparql basic.rq', { cwd }), {
    status: 1,
    stdout: '',
  });
  t.like(await psilog('query data.ttl --sparql basic.rq --max-facts 5', { cwd }), {
    status: 3,
    stdout: '',
  });
  t.like(await psilog('query data.ttl', { cwd }), { status: 2, stdout: '' });
});
