import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ava from 'ava';
import { HAS_SUITES, SHARED } from '../support/suites.js';
import { folderWith, linesOf, psilog, ROOT, RULES, TURTLE } from './support.js';

const test = ava.serial;
const ex = (name) => `<http://example.org/${name}>`;
const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const FAMILY = 'examples/family.ttl';
const HAS_PARENT = `${FAMILY} --goal examples/has-parent.ttl`;

test('entails gives the verdict as its exit status and in JSON', async (t) => {
  const yes = await psilog(`entails ${HAS_PARENT} --json`);
  t.like(yes, { status: 0, stderr: '' });
  t.deepEqual(JSON.parse(yes.stdout), {
    verdict: 'entailed',
    regime: 'rdfs',
    consistent: true,
    witness: { '_:someone': ex('beth') },
  });
  const no = await psilog(`entails ${HAS_PARENT} -r simple --json`);
  t.is(no.status, 1);
  t.deepEqual(JSON.parse(no.stdout), {
    verdict: 'not-entailed',
    regime: 'simple',
    consistent: true,
    witness: null,
  });
});

test('inconsistent data entails every goal, and the output says so and names the types', async (t) => {
  const { status, stdout } = await psilog(
    'entails examples/ages.ttl --goal examples/has-parent.ttl -r rdfs-1.1',
  );
  t.is(status, 0);
  t.regex(stdout, /^entailed\nThe data is inconsistent/);
  t.regex(stdout, /"sixty-four", of type xsd:string, is not a value of xsd:integer/);
});

test('--datatypes picks the recognized datatypes', async (t) => {
  t.like(await psilog('check examples/ages.ttl -r rdfs-1.1 --datatypes xsd:boolean,rdf:HTML'), {
    status: 0,
    stdout: 'consistent\n',
  });
  t.is(
    (await psilog('check examples/ages.ttl -r rdfs-1.1 --datatypes xsd:boolean,xsd:integer'))
      .status,
    1,
  );
  const refused = await psilog('check examples/ages.ttl -r rdfs --datatypes xsd:integer');
  t.like(refused, { status: 2, stdout: '' });
  t.regex(refused.stderr, /rdfs-1\.1/);
});

test('a finite domain comes from a file, and not-entailed shows the countermodel', async (t) => {
  const cwd = folderWith(t, {
    'path.ttl': `${TURTLE}ex:a ex:p ex:b . ex:b ex:p ex:c .`,
    'loop.ttl': `${TURTLE}_:x ex:p _:x .`,
    'one.txt': '"red"\n',
    'two.txt': '\uFEFF"red"\r\n"blue"\r\n',
  });
  const ask = (flags) => psilog(`entails path.ttl --goal loop.ttl -r simple ${flags}`, { cwd });
  t.is((await ask('--domain one.txt --goal-domain two.txt')).status, 0);
  const { status, stdout } = await ask('--domain two.txt');
  t.is(status, 1);
  t.regex(
    stdout,
    /^not-entailed\nCountermodel:\n {2}ex:a += +("\w+")\n {2}ex:b += +(?!\1)"\w+"\n {2}ex:c += +\1\n$/,
  );
});

test('a saved regime behaves like its name, and without its subclass rule it does not', async (t) => {
  const { stdout: axioms } = await psilog('regimes rdfs');
  const cwd = folderWith(t, {
    'mine.dl': axioms,
    'cut.dl': axioms.replace(/^\[rdfs9\].*\n/m, ''),
    'data.ttl': `${TURTLE}ex:tom a ex:Cat . ex:Cat rdfs:subClassOf ex:Animal .`,
    'goal.ttl': `${TURTLE}ex:tom a ex:Animal .`,
  });
  const { results, differences } = JSON.parse(
    (await psilog('compare data.ttl --goal goal.ttl -r rdfs -r mine.dl -r cut.dl --json', { cwd }))
      .stdout,
  );
  t.deepEqual(
    results.map(({ verdict }) => verdict),
    ['entailed', 'entailed', 'not-entailed'],
  );
  t.deepEqual(
    differences.find(({ triple }) => triple[0] === ex('tom')),
    { triple: [ex('tom'), TYPE, ex('Animal')], regimes: ['rdfs', 'mine.dl'] },
  );
  t.true(differences.every(({ regimes }) => regimes.join() === 'rdfs,mine.dl'));
  t.like(await psilog('entails data.ttl --goal goal.ttl -r mine.dl', { cwd }), {
    status: 0,
    stdout: 'entailed\n',
  });
});

test('plain Datalog runs on rows from files', async (t) => {
  const cwd = folderWith(t, {
    'one.tsv': '1\t2\n1\t3\n',
    'two.tsv': '2\t4\n3\t5\n',
    'rules.dl': `
      path(?x, ?y) :- edge(?x, ?y) .
      path(?x, ?z) :- path(?x, ?y), edge(?y, ?z) .
      same(?x, ?y) :- edge(?p, ?x), edge(?p, ?y), ?x < ?y .
      same(?x, ?y) :- same(?p, ?q), edge(?p, ?x), edge(?q, ?y) .
      leaf(?x) :- edge(?_, ?x), not edge(?x, ?_) .`,
  });
  const rows = async (relation) => {
    const { stdout } = await psilog(
      `closure -r simple --facts edge=one.tsv --facts edge=two.tsv --rules rules.dl --relation ${relation}`,
      { cwd },
    );
    return linesOf(stdout)
      .map((line) =>
        line
          .split('\t')
          .map((cell) => /\d+/.exec(cell)[0])
          .join('-'),
      )
      .sort();
  };
  t.deepEqual(await rows('path'), ['1-2', '1-3', '1-4', '1-5', '2-4', '3-5']);
  t.deepEqual(await rows('same'), ['2-3', '4-5']);
  t.deepEqual(await rows('leaf'), ['4', '5']);
});

test('a table that is given as data, and a closure without --relation, draw hints', async (t) => {
  const rules = 'closure --rules examples/teams.dl';
  const misplaced = await psilog(`${rules} examples/staff.csv`);
  t.is(misplaced.status, 2);
  t.regex(misplaced.stderr, /--facts staff=FILE[^]*this is a table, not RDF/);
  const unnamed = await psilog(`${rules} -r simple --facts staff=examples/staff.csv`);
  t.like(unnamed, { status: 0, stdout: '' });
  t.regex(unnamed.stderr, /--relation under/);
});

test('rules negate what RDFS derives, and what such a rule derives', async (t) => {
  const folder = folderWith(t, {
    'more.dl': `${RULES}?x : ex:Descendant :- ?x : ex:Person, not ?x : ex:Root .`,
  });
  const { stdout } = await psilog([
    'closure',
    FAMILY,
    '--rules',
    'examples/family.dl',
    '--rules',
    join(folder, 'more.dl'),
    '--json',
  ]);
  const members = (name) =>
    JSON.parse(stdout)
      .triples.filter(([, p, o]) => p === TYPE && o === ex(name))
      .map(([s]) => s)
      .sort();
  t.deepEqual([members('Root'), members('Descendant')], [[ex('clara')], [ex('ann'), ex('beth')]]);
});

test('closure --count is the number of rows that would be written', async (t) => {
  const input = `${TURTLE}ex:age rdfs:range ex:Age . ex:ann ex:age 9 .`;
  const counts = [];
  for (const flags of ['--generalized', '--inferred --trim']) {
    const written = linesOf((await psilog(`closure - ${flags}`, { input })).stdout);
    t.is((await psilog(`closure - ${flags} --count`, { input })).stdout, `${written.length}\n`);
    counts.push(written.filter((line) => line.startsWith('"9"')).length);
  }
  t.deepEqual(counts, [2, 0]);
});

test('closure writes inconsistent data only despite clashes, and exits 1 either way', async (t) => {
  const cwd = folderWith(t);
  const args = ['closure', join(ROOT, 'examples/ages.ttl'), '-r', 'rdfs-1.1', '-o', 'out.ttl'];
  const withheld = await psilog(args, { cwd });
  t.like(withheld, { status: 1, stdout: '' });
  t.regex(withheld.stderr, /sixty-four/);
  t.false(existsSync(join(cwd, 'out.ttl')));
  t.is((await psilog([...args, '--despite-clashes'], { cwd })).status, 1);
  t.regex(readFileSync(join(cwd, 'out.ttl'), 'utf8'), /ex:age "sixty-four"/);
});

test('compare counts the legal closures, and passes --datatypes to the regimes that have them', async (t) => {
  const { status, stdout } = await psilog(
    'compare examples/ages.ttl -r simple -r rdfs -r rdfs-1.1 --datatypes xsd:integer --json',
  );
  t.is(status, 0);
  const { results, differences } = JSON.parse(stdout);
  t.like(results, [
    { regime: 'simple', verdict: 'consistent', consistent: true, triples: 2 },
    { consistent: true },
    { verdict: 'inconsistent', consistent: false },
  ]);
  t.is(`${results[1].triples}\n`, (await psilog('closure examples/ages.ttl --count')).stdout);
  t.is(
    differences.filter(({ regimes }) => regimes.includes('rdfs')).length,
    results[1].triples - 2,
  );
});

test('compare knows a blank node of a rule file under every regime', async (t) => {
  const cwd = folderWith(t, {
    'data.ttl': `${TURTLE} ex:ann ex:owns ex:tom .`,
    'rules.dl': `?x[${ex('likes')} -> _:b] :- ?x[${ex('owns')} -> ?_] .`,
    'mine.dl': `@import "simple.dl" . ${ex('ann')}[${ex('likes')} -> _:b] .`,
  });
  const { differences } = JSON.parse(
    (await psilog('compare data.ttl -r simple -r rdfs -r mine.dl --rules rules.dl --json', { cwd }))
      .stdout,
  );
  t.deepEqual(
    differences.filter(({ triple }) => triple[1] === ex('likes')).map(({ regimes }) => regimes),
    [['mine.dl']],
  );
});

test('compare keeps many differences to a screen', async (t) => {
  const triples = Array.from(
    { length: 3000 },
    (_, n) => `ex:p${n % 100} rdfs:subPropertyOf ex:q${n % 100} . ex:s${n} ex:p${n % 100} ex:o .`,
  );
  const { stdout } = await psilog('compare - -r simple -r rdf -r rdfs', {
    input: TURTLE + triples.join('\n'),
  });
  t.true(stdout.split('\n').length < 45);
  t.regex(stdout, /30 +ex:q\d+ +ex:s\d+ ex:q\d+ ex:o/);
});

(HAS_SUITES ? test : test.skip)(
  'on the LUBM ontology, only rhodf-plus derives the wider domains and ranges',
  async (t) => {
    const ontology = join(SHARED, 'workloads/lubm/univ-bench.nt');
    const { differences } = JSON.parse(
      (await psilog(['compare', ontology, '-r', 'rhodf', '-r', 'rhodf-plus', '--json'])).stdout,
    );
    const triples = differences.map(({ triple }) =>
      triple.map((term) => term.replace(/.*#|>/g, '')).join(' '),
    );
    t.true(triples.includes('teacherOf domain Employee'));
    t.true(triples.includes('advisor range Faculty'));
    t.true(differences.every(({ regimes }) => regimes.join() === 'rhodf-plus'));
    t.regex(
      (await psilog(['compare', ontology, '-r', 'rhodf', '-r', 'rhodf-plus'])).stdout,
      /Only in rhodf-plus[^]*rdfs:(domain[^]*rdfs:range|range[^]*rdfs:domain)/,
    );
  },
);

test('export writes one file, or a folder', async (t) => {
  const folder = folderWith(t);
  await psilog(['export', ...HAS_PARENT.split(' '), '--to', 'dl', '-o', join(folder, 'all.dl')]);
  t.regex((await psilog('entails -r all.dl', { cwd: folder })).stdout, /^entailed\n/);
  await psilog(['export', FAMILY, '--to', 'souffle', '-o', join(folder, 'program')]);
  t.true(existsSync(join(folder, 'program/program.dl')));
});

test('--from is for the pipe, where there is one', async (t) => {
  const input = `${ex('ann')} ${ex('mother')} ${ex('eve')} .`;
  t.like(await psilog(`entails - ${HAS_PARENT} --from ntriples`, { input }), {
    status: 0,
    stderr: '',
  });
});

test('the libraries that load on demand are found', async (t) => {
  const cwd = folderWith(t, {
    'one.jsonld': JSON.stringify({
      '@id': 'http://example.org/tom',
      '@type': 'http://example.org/Cat',
    }),
    'two.rdf':
      '<ex:Cat xmlns:ex="http://example.org/" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" rdf:about="http://example.org/kit"/>',
    'count.rq': `SELECT (COUNT(*) AS ?n) { ?x a ${ex('Cat')} }`,
  });
  t.regex(
    (await psilog('query one.jsonld two.rdf --sparql count.rq', { cwd })).stdout,
    /^\?n\n"?2\b/,
  );
});

test('--stats goes to standard error', async (t) => {
  const { stdout, stderr } = await psilog(`entails ${HAS_PARENT} --stats --json`);
  t.is(JSON.parse(stdout).verdict, 'entailed');
  for (const figure of [
    'loading',
    'compiling',
    'evaluating',
    'matching',
    'peak memory',
    'width of the goal',
    'rdfs7',
  ])
    t.regex(stderr, new RegExp(`${figure} +\\d`));
});

for (const [args, message] of [
  ['entials', /Did you mean entails/],
  [`entails ${FAMILY} --gaol x`, /Did you mean --goal/],
  [`check ${FAMILY} -r rfds`, /did you mean 'rdfs'/],
  [`check ${FAMILY} -r rdf -r rdfs`, /given twice/],
  [`entails ${FAMILY}`, /there is no goal/],
  ['entails - --goal -', /only once/],
  ['check examples/family.dl', /--rules/],
  ['check missing.ttl', /^missing\.ttl: error:/],
  [`check ${FAMILY} --timeout soon`, /number of seconds/],
] as const) {
  test(`bad usage exits 2: ${args}`, async (t) => {
    const { status, stdout, stderr } = await psilog(args);
    t.deepEqual([status, stdout], [2, '']);
    t.regex(stderr, message);
    t.notRegex(stderr, /internal error|^\s+at /m);
  });
}

test('--show prints the program in place of the work, and lists the passes for a wrong name', async (t) => {
  const { status, stdout } = await psilog(`entails ${HAS_PARENT} --show plan`);
  t.is(status, 0);
  t.regex(stdout, /^% rdfs\n[^]*\[rdfs3\][^]*\n\?- /);
  const compared = await psilog('compare -r rdf -r rhodf --show split-heads');
  t.regex(compared.stdout, /^% rdf\n[^]*\n% rhodf\n/);
  const wrong = await psilog('check --show lower');
  t.is(wrong.status, 2);
  t.regex(wrong.stderr, /The passes are assign-levels, lower-/);
});

test('check --classes does not vouch for the classes of inconsistent data', async (t) => {
  const restriction = (age: number) => `[ owl:onProperty ex:age ; owl:hasValue ${age} ]`;
  const schema = `${TURTLE} @prefix owl: <http://www.w3.org/2002/07/owl#> .
    ex:age a owl:FunctionalProperty .
    ex:Twin <http://www.w3.org/2000/01/rdf-schema#subClassOf> ${restriction(1)}, ${restriction(2)} .`;
  const folder = folderWith(t, { 'schema.ttl': schema, 'data.ttl': `${schema} ex:a a ex:Twin .` });
  const said = async (file: string) =>
    (await psilog(`check ${file} -r owl2rl --classes`, { cwd: folder })).stdout;
  t.regex(await said('data.ttl'), /Check again once the data is consistent/);
  t.regex(await said('schema.ttl'), /ex:Twin can have no member/);
});
