import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { folderWith, psilog, RULES, TURTLE } from '../cli/support.js';

const FILES = {
  'data.ttl': `${TURTLE} ex:p rdfs:domain ex:C . ex:a ex:p 1 .`,
  'basic.rq': 'SELECT ?x { ?x a ex:C }',
  'cells.rq': 'SELECT * { VALUES (?a ?b) { ("=1+1" -2) ("x,\\"<y>"@en UNDEF) } }',
  'all.rq': 'CONSTRUCT WHERE { ?x a ex:C }',
  'graphs.trig': `${TURTLE} ex:s { ex:p rdfs:domain ex:C } ex:g { ex:a ex:p 1 } ex:h { ex:b ex:p 2 }`,
  'clash.dl': `${RULES} false :- ?x : ex:C .`,
  'goal.dl': `${RULES} ?- ?x : ex:C .`,
};
const ANSWER = '?x\n<http://example.org/a>\n';

test('-o and --to choose the format of the results', async (t) => {
  const cwd = folderWith(t, FILES);
  const written = async (query, file) => {
    t.like(await psilog(`query data.ttl --sparql ${query} -o ${file}`, { cwd }), {
      status: 0,
      stdout: '',
    });
    return readFileSync(join(cwd, file), 'utf8');
  };
  t.is(await written('cells.rq', 'r.csv'), `a,b\r\n'=1+1,-2\r\n"x,""<y>",\r\n`);
  t.regex(await written('cells.rq', 'r.srx'), /<literal xml:lang="en">x,&#34;&#60;y&#62;</);
  t.regex(await written('all.rq', 'r.ttl'), /ex:a a ex:C/);
  t.regex(
    (await psilog('query data.ttl --sparql all.rq --to turtle', { cwd })).stdout,
    /ex:a a ex:C/,
  );
  t.like(await psilog('query data.ttl --sparql basic.rq --to turtle', { cwd }), { status: 2 });
  const { stdout } = await psilog('query data.ttl --sparql basic.rq --to json', { cwd });
  t.deepEqual(JSON.parse(stdout).head.vars, ['x']);
});

test('--graph picks the premises, and --into-graph keeps what is derived apart', async (t) => {
  const cwd = folderWith(t, FILES);
  const picked = 'graphs.trig --graph ex:s --graph http://example.org/g';
  t.like(await psilog(`query ${picked} --sparql basic.rq`, { cwd }), {
    stdout: ANSWER,
    stderr: '',
  });
  await psilog(`closure ${picked} --trim --into-graph ex:new -o out.trig`, { cwd });
  const derived = await psilog(
    'query out.trig -r simple --graph http://example.org/new --prefix ex=http://example.org/ --sparql basic.rq',
    { cwd },
  );
  t.is(derived.stdout, ANSWER);
  t.like(await psilog(`closure ${picked} --into-graph ex:new -o out.ttl`, { cwd }), { status: 2 });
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
