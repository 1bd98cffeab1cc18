// Each job's closure and verdict against psilog's own. All but the last test share one Spark application.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import ava from 'ava';
import { HAS_SUITES, SHARED, SUITES } from '../support/suites.js';
import {
  closureIn,
  ENVIRONMENT,
  exportJob,
  fileOf,
  folderWith,
  onOneMachine,
  onSpark,
  stopSpark,
  type Setting,
} from './support.js';

const test = ava.serial;
const withSuites = HAS_SUITES ? test : test.skip;
const withWorkloads = existsSync(`${SHARED}workloads/make`) ? test : test.skip;
test.after.always(stopSpark);

const GENERALIZED = ['--generalized'];
const XML = '^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral>';

async function agree(t, files: string[], setting: Setting, { inputs = files, status = 0 } = {}) {
  const [job, own] = await Promise.all([onSpark(inputs, setting), onOneMachine(files, setting)]);
  t.is(job.status, status, job.stderr);
  const without = (lines: string[], others: Set<string>) =>
    lines.filter((line) => !others.has(line)).slice(0, 20);
  const [written, wanted] = [job.closure.lines, own.closure.lines];
  t.deepEqual(
    { missing: without(wanted, new Set(written)), extra: without(written, new Set(wanted)) },
    { missing: [], extra: [] },
  );
  t.deepEqual([written.length, job.closure.blanks], [wanted.length, own.closure.blanks]);
  t.is(job.stdout, own.verdict ? `${own.verdict}\n` : '');
  t.deepEqual(job.left, ['closure']);
  return {
    lines: written,
    verdict: own.verdict,
    stderr: job.stderr,
    rounds: job.stderr.match(/^round /gm)?.length,
  };
}

async function fail(t, inputs: string[], setting: Setting, message: RegExp, status = 2) {
  const job = await onSpark(inputs, setting);
  t.regex(job.stderr, message);
  t.notRegex(job.stderr, /internal error|\n\s+at /);
  t.deepEqual([job.status, job.left], [status, []]);
  return job;
}

function lubm() {
  const folder = folderWith();
  execFileSync('python3', [`${SHARED}workloads/make`, 'lubm', '1', folder]);
  return [join(folder, 'data.nt')];
}

withWorkloads('lubm 1 under rdfs, in two rounds', async (t) => {
  const { lines, rounds } = await agree(t, lubm(), { flags: GENERALIZED });
  t.deepEqual([lines.length, rounds], [163043, 2]);
});

withWorkloads('lubm 1 under pdstar', async (t) => {
  t.is((await agree(t, lubm(), { regime: 'pdstar', flags: GENERALIZED })).lines.length, 210693);
});

// Each line of the schema follows only from the one before.
const DERIVED_SCHEMA = `
  :narrower rdfs:subPropertyOf rdfs:subPropertyOf .
  :kindOf :narrower rdfs:subClassOf . :isA :narrower rdf:type . :about :narrower rdfs:domain .
  :Cat :kindOf :Animal . :Animal :kindOf :Being . :Slot :kindOf rdfs:ContainerMembershipProperty .
  :first :isA :Slot . :purrs :about :Cat . :owns rdfs:range [ :kindOf :Thing ] .
  :tom :purrs "loudly" . :box :first :tom ; rdf:_3 _:toy . _:toy :owns :tom, "a literal" .`;

test('a schema that the data derives, and a goal with names of its own', async (t) => {
  const goal =
    ':box rdfs:member [ a :Being ] . rdf:_7 rdfs:subPropertyOf rdfs:member . "new" a rdfs:Literal .';
  const { verdict, lines } = await agree(t, [await fileOf(DERIVED_SCHEMA)], { goal });
  t.is(verdict, 'entailed');
  t.false(lines.some((line) => line.includes('#_7>')));
});

test('the paths for large data: no schema on the driver, nothing small, and hashes that collide', async (t) => {
  const constants = { BROADCAST_ROWS: 30, LARGE_ROWS: 30, HASH_BITS: 5 };
  const setting = {
    regime: 'rhodf-plus',
    goal: ':Being rdfs:subClassOf :Cat .',
    flags: ['--small-rows', '0', '--inferred'],
    constants,
  };
  t.is((await agree(t, [await fileOf(DERIVED_SCHEMA)], setting)).verdict, 'not-entailed');
});

test('owl2rl: equality, lists, keys, and the differences between literals', async (t) => {
  const data = `
    :Person owl:hasKey (:id) . :ann a :Person ; :id "1" ; :parent :bob . :anne a :Person ; :id "1" . :bob :brother :carl ; :name "Bob"@en .
    :uncle owl:propertyChainAxiom (:parent :brother) . :Niece owl:intersectionOf (:Person [ owl:onProperty :uncle ; owl:someValuesFrom owl:Thing ]) .
    owl:differentFrom rdfs:domain :Distinguished .`;
  const setting = {
    regime: 'owl2rl',
    goal: ':anne a :Niece . "1" owl:differentFrom "Bob"@en ; a :Distinguished .',
    flags: GENERALIZED,
  };
  t.is((await agree(t, [await fileOf(data)], setting)).verdict, 'entailed');
});

test('negation, level by level, and again once the goal has added a name', async (t) => {
  const rules = `
    ?x : :Root :- ?x : :Person, not ?x[:parent -> ?_] .
    ?x : :Heir :- ?x : :Person, not ?x : :Root .
    later(?p) :- $membershipProperty(?p), $distinct(?p, rdf:_1) .
    :list : :Short :- not later(?_) .
    ?- :ann : :Heir, :bob : :Founder, rdf:_9 : rdf:Property, not :list : :Short .`;
  const data =
    ':ann :mother :bob . :mother rdfs:subPropertyOf :parent . :parent rdfs:domain :Person ; rdfs:range :Person .';
  const { verdict, lines } = await agree(t, [await fileOf(data)], {
    rules,
    exported: ':Root rdfs:subClassOf :Founder .',
  });
  t.is(verdict, 'entailed');
  t.true(lines.some((line) => line.endsWith('/Short>')));
});

test('a negation that does not hold in the end fails the job', async (t) => {
  const setting = { regime: 'rhodf', rules: '[odd] ?x : :B :- ?x : :A, not ?x : :C .' };
  await fail(
    t,
    [await fileOf(':a a :A . :B rdfs:subClassOf :C .')],
    setting,
    /rule odd took \?x : <http:\S+C> to be false.*\n {2}\?x = <http:\S+a>/,
  );
});

test('a clash is named, entails the goal, and leaves no closure', async (t) => {
  const data = await fileOf(':p rdfs:range rdfs:Literal . :a :p "<open>"^^rdf:XMLLiteral .');
  const { stdout } = await fail(
    t,
    [data],
    { goal: ':no :such :triple .' },
    /inconsistent, so it entails every goal: rule literal-clash.*\n {2}\?x = "<open>"/,
    1,
  );
  t.is(stdout, 'entailed\n');
});

test('--despite-clashes writes the closure', async (t) => {
  const setting = {
    regime: 'simple',
    rules: '?x : :Dog :- ?x[:barks -> ?_] . false :- ?x : :Cat, ?x : :Dog .',
    flags: ['--despite-clashes'],
  };
  t.is(
    (await agree(t, [await fileOf(':a a :Cat ; :barks :b .')], setting, { status: 1 })).lines
      .length,
    3,
  );
});

test('awkward literals and layouts, in a folder with gzip and the same blank label in two files', async (t) => {
  const objects =
    String.raw`"a" | "a"^^<http://www.w3.org/2001/XMLSchema#string> | "\u0061" | "a"@EN-gb | "a"@en-GB | "" | "a . # b" | "x@Y" | "x@Y"^^<urn:Z@Z>
    | "\"\\\'\t\b\f\n\r" | "\\u0041" | "\u0000\u001f\u007F" | "é" | "\u00E9" | "😀" | "\U0001F600" | "\uFEFF\uFFFE\U0010FFFF" | "\uFFFD" | "'''); --"
    | "\"^^<http://www.w3.org/2001/XMLSchema#string>" | "01"^^<http://www.w3.org/2001/XMLSchema#integer> | <urn:\u00E9> | <urn:é> | _:b.c
    | "<a b='1'/>"${XML} | "<a b='1'></a>"${XML} | "<x:a/>"${XML} | "a"${XML} | "${'long\\n'.repeat(20000)}"`.split(
      /\s+\| /,
    );
  const files = {
    'a.nt': `\uFEFF# A comment.\r\n\r\n${objects.map((object) => `_:b <urn:p> ${object} .\r\n`).join('')}`,
    'deeper/b c.nt.gz': gzipSync(
      '_:b<urn:p>"raw\ttab\u2028\uFFFD".\n \t<urn:s>\t<urn:p>  _:b.# comment\n<urn:p> <http://www.w3.org/2000/01/rdf-schema#range> <urn:C> .',
    ),
    'empty.nt': '',
  };
  const folder = folderWith(files);
  const setting = {
    regime: 'rdfs-dstar',
    rules: `?x : :Quoted :- ?x[<urn:p> -> "'''); --", <urn:p> -> "😀"] .`,
    flags: GENERALIZED,
  };
  const { lines } = await agree(
    t,
    Object.keys(files).map((name) => join(folder, name)),
    setting,
    { inputs: [folder] },
  );
  t.true(lines.some((line) => line.endsWith('/Quoted>')));
});

withSuites('the W3C N-Triples suite', async (t) => {
  const files = readdirSync(`${SUITES}n-triples`)
    .filter((name) => name.endsWith('.nt'))
    .map((name) => `${SUITES}n-triples/${name}`);
  const bad = files.filter((file) => file.includes('-bad-'));
  await agree(
    t,
    files.filter((file) => !bad.includes(file)),
    { regime: 'simple' },
  );
  const lines = bad.flatMap((file) =>
    readFileSync(file, 'utf8')
      .split('\n')
      .filter((line) => /^[^#]/.test(line)),
  );
  await fail(t, bad, { regime: 'simple' }, new RegExp(`one of ${lines.length} bad lines`));
});

test('bad input fails the job, which says where, and leaves nothing', async (t) => {
  const good = '<urn:a> <urn:b> <urn:c> .\n';
  await fail(
    t,
    [folderWith({ 'a.nt': good, 'b c.nt': `${good}<urn:a> <urn:b> oops .\n` })],
    {},
    /b c\.nt: not an N-Triples line in UTF-8: <urn:a> <urn:b> oops \.$/,
  );
  const objects = [
    '"\\uD83D"',
    '"\\U00110000"',
    '<urn:\\u0020>',
    '"a"@en--ltr',
    '"a"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>',
    '<urn:c> <urn:graph>',
  ];
  await fail(
    t,
    [folderWith({ 'a.nt': objects.map((object) => `<urn:a> <urn:b> ${object} .\n`).join('') })],
    {},
    /one of 6 bad lines/,
  );
  await fail(
    t,
    [folderWith({ 'latin.nt': Buffer.from('<urn:a> <urn:b> "é" .\n', 'latin1') })],
    {},
    /latin\.nt: not an N-Triples line in UTF-8/,
  );
  await fail(
    t,
    [folderWith({ 'cut.nt.gz': gzipSync(good.repeat(1000)).subarray(0, -20) })],
    {},
    /Unexpected end of input stream/,
  );
  await fail(t, [join(folderWith(), 'missing.nt')], {}, /missing\.nt/);
  await fail(t, [folderWith({ '_hidden.nt': good })], {}, /no file to read/);
});

test('an output that exists is kept', async (t) => {
  const output = folderWith({ 'part-0': '<urn:a> <urn:b> <urn:c> .\n' });
  const { status, stderr, closure } = await onSpark([await fileOf(':a :b :c .')], {}, output);
  t.deepEqual([status, closure.lines], [2, ['<urn:a> <urn:b> <urn:c>']]);
  t.regex(stderr, /exists already/);
});

test('under spark-submit, the verdict is all of standard output', async (t) => {
  const input = await fileOf(':a :b "<p/>"^^rdf:XMLLiteral .');
  const setting = { regime: 'rdf', goal: ':a :b [ a rdf:XMLLiteral ] .' };
  const output = join(folderWith(), 'closure');
  const spark = [
    '--master',
    'local[1]',
    '--conf',
    'spark.ui.enabled=false',
    '--conf',
    'spark.driver.host=127.0.0.1',
    '--driver-java-options',
    '-XX:TieredStopAtLevel=1',
  ];
  const command = [...spark, await exportJob(setting), '--input', input, '--output', output];
  const { status, stdout, stderr } = spawnSync('spark-submit', command, {
    env: ENVIRONMENT,
    encoding: 'utf8',
  });
  t.deepEqual([status, stdout], [0, 'entailed\n'], stderr);
  t.regex(stderr, /^psilog: round 1/m);
  t.deepEqual(closureIn(output), (await onOneMachine([input], setting)).closure);
});
