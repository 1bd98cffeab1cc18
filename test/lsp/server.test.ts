import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ava from 'ava';
import { ARITIES } from '../../src/datatypes/functions/signatures.js';
import { isFunctionName } from '../../src/parser/expressions.js';
import { folderWith, psilog, ROOT, RULES } from '../cli/support.js';
import { startServer, uriIn } from './client.js';

const test = ava.serial;
const server = await startServer(`--clientProcessId=${process.pid}`);
const DRAFT = 'untitled:draft';

const spanOf = ({ start, end }) => `${start.line}:${start.character}-${end.character}`;
const brief = (diagnostics) =>
  diagnostics.map(({ severity, range, message }) => `${severity} ${spanOf(range)} ${message}`);
const definitions = async (text: string, uri = DRAFT) =>
  (await server.ask('definition', uri, text)).map(
    (place) => `${basename(place.uri)} ${spanOf(place.range)}`,
  );
const hover = async (text: string) => (await server.ask('hover', DRAFT, text))?.contents.value;
const labels = async (text: string, uri = DRAFT) =>
  (await server.ask('completion', uri, text)).map(({ label }) => label);

test('diagnostics follow the typing, and go when the document is closed', async (t) => {
  const uri = 'untitled:typing';
  const text = 'edge("🦉", b) .\r\nfar("🦉", ?x) :- egde(?y, ?_) .';
  const edit = (start: number, end: number, text: string) =>
    server.change(uri, {
      text,
      range: { start: { line: 1, character: start }, end: { line: 1, character: end } },
    });
  t.regex(brief(await server.change(uri, { text })).join(), /^1 1:10-12 .*\?x/);
  t.deepEqual(brief(await edit(23, 24, 'x')), [
    "2 1:17-21 no fact or rule defines 'egde'\ndid you mean 'edge'?",
  ]);
  t.deepEqual(await edit(17, 21, 'edge'), []);
  t.regex(brief(await edit(30, 31, '')).join(), /^1 1:29-30 expected '\.'/);
  t.deepEqual(await server.close(uri), []);
});

test('a declared table has rows, and the built-in axioms are without fault', async (t) => {
  const text = '@table edge(from: iri, to: iri) .\nfrom(?x) :- edge(?x, ?_) .';
  t.deepEqual(await server.change(DRAFT, { text }), []);
  const folder = join(ROOT, 'axioms');
  const uris = readdirSync(folder).map((name) => uriIn(folder, name));
  const found = uris.map((uri) => server.change(uri, { text: readFileSync(new URL(uri), 'utf8') }));
  t.deepEqual((await Promise.all(found)).flat(), []);
  await Promise.all(uris.map(server.close));
});

test('an import’s error shows at the import, and an unsaved text wins over the disk', async (t) => {
  const folder = folderWith(t, {
    'lib/a.dl': '@import "b.dl" . @import "../main.dl" .',
    'lib/b.dl': '\nedge(a, b',
    'folder.dl/x': '',
  });
  const [main, inner] = ['main.dl', 'lib/b.dl'].map((name) => uriIn(folder, name));
  const [error, ...rest] = await server.change(main, {
    text: 'from(?x) :- edge(?x, ?_) .\n@import "lib/a.dl" .',
  });
  t.deepEqual([spanOf(error.range), rest], ['1:8-18', []]);
  t.regex(error.message as string, /b\.dl:2:/);
  t.is(error.relatedInformation![0].location.uri, inner);
  const again = server.diagnostics(main);
  await server.change(inner, { text: 'edge(a, b) .' });
  t.deepEqual(await again, []);
  for (const name of ['missing.dl', 'folder.dl'])
    t.like(await server.change(main, { text: `@import "${name}" .` }), [{ severity: 1 }], name);
});

test('definitions are heads, tables, prefixes and imported files', async (t) => {
  const paths =
    'path(?x, ?y) :- edge(?x, ?y) .\n[step] path(?x, ?z) :- path(?x, ?y), edge(?y, ?z) .';
  const folder = folderWith(t, { 'paths.dl': `${paths}\n_own(a) .` });
  const inFile = (text: string) => definitions(text, uriIn(folder, 'main.dl'));
  t.deepEqual(await inFile('@import "paths.dl" .\n?- pa‸th(?x, '), [
    'paths.dl 0:0-4',
    'paths.dl 1:7-11',
  ]);
  t.deepEqual(await inFile('@import "paths.dl" .\n?- _own‸(?x) .'), []);
  t.deepEqual(await inFile('@import "pa‸ths.dl" .'), ['paths.dl 0:0-0']);
  const [axioms] = await server.ask('definition', DRAFT, '@import "‸rdfs.dl" .');
  t.is(axioms.uri, uriIn(ROOT, 'axioms/rdfs.dl'));

  const cases = {
    'e(a) . e(b) .\n?- ‸e(?x) .': '0:0-1',
    '@table e(id: iri) .\n?- ‸e(?x) .': '0:7-8',
    'p(done) .\ndone :- p(?_) .\nq :- not do‸ne .': '1:0-4',
    [`${RULES}${RULES}?- ?x : e‸x:A .\n${RULES}`]: '1:8-11',
    [`${RULES}?- ?x : ex:A‸ .`]: '0:8-11',
    [`${RULES}?x : ex:A :- ?x : ex:B .\n?- ?x : ex:A‸ .`]: '1:8-9',
  };
  for (const [text, span] of Object.entries(cases))
    t.deepEqual(await definitions(text), [`${DRAFT} ${span}`], text);
  t.deepEqual(await definitions('done .\np(do‸ne) .'), []);
});

test('a head defines its class however that is written, and never its subject', async (t) => {
  const below = (rule: string, use: string) =>
    definitions(`@prefix ex: <urn:> .\n${rule} :- q(?x) .\n?- ${use} .`);
  t.deepEqual(await below('?x[rdf:type -> ex:C]', '?y : ex:C‸'), [`${DRAFT} 1:18-19`]);
  t.deepEqual(await below('exists ?a: ?a : ex:C', '?y : ex:C‸'), [`${DRAFT} 1:19-20`]);
  t.deepEqual(await below('exists ?a: ex:C[ex:p -> ?a]', '?y : ex:C‸'), [`${DRAFT} 0:8-11`]);
  t.deepEqual(await below('exists ?a: done, p(?a)', 'done‸'), [`${DRAFT} 1:11-15`]);
});

test('hover explains predicates, names, built-ins and directives', async (t) => {
  t.regex(
    await hover('% Direct flights.\nhop(?a, ?b) :- flight(?a, ?b, "```") .\n?- h‸op(?x, ?y) .'),
    /2 arguments[^]*\n````psilog\n% Direct flights\.\nhop\(\?a, \?b\) :- flight.*\n````$/,
  );
  t.regex(await hover('?- ed‸ge(?x) .'), /Nothing here defines it/);
  t.regex(await hover(`${RULES}?- ?x : ex:Per‸son .`), /<http:\/\/example.org\/Person>/);
  t.regex(await hover('?- ?x : o‸wl:Thing .'), /@prefix owl: <http:\/\/www.w3.org\/2002/);
  t.regex(await hover('?- ?n = $STR‸LEN("a") .'), /\$strlen\(text\)[^]*number of characters/);
  t.regex(await hover('?- $te‸rm(?x) .'), /Every term/);
  t.regex(await hover('?- ?n = $co‸unt{ ?x | p(?x) } .'), /number of matches/);
  t.regex(await hover('@data‸types values .'), /values \| spaces/);
  t.is(await hover('p(a) . % ‸p(b)'), undefined);
});

test('completion offers what fits the word, in a statement that is half typed', async (t) => {
  const rules = `${RULES}edge(a, b) .\nex:ann[ex:knows -> ex:bob] .\n`;
  const plain = await labels(`${rules}far(?x) :- ed‸`);
  for (const label of ['edge', 'far', 'ex:', 'rdfs:', 'not']) t.true(plain.includes(label), label);
  t.false(plain.includes('ed'));
  t.deepEqual(await labels(`${rules}?- ?x[ex:k‸`), ['ex:ann', 'ex:knows', 'ex:bob']);
  t.deepEqual(await labels('@prefix v: <urn:> . p(v:1.2.3) . ?- p(v:1.2‸'), ['v:1.2.3']);
  t.true((await labels('?- ?x[rdfs:‸')).includes('rdfs:subClassOf'));
  t.true((await labels('@table t(a: xsd:‸')).includes('xsd:date'));
  t.deepEqual(await labels('p(?a) :- q(?a) .\nr(?x) :- q(?x, ?y), q(?‸'), ['?x', '?y']);
  t.true((await labels('@‸')).includes('@prefix'));
  t.true((await labels('@import "rd‸" .')).includes('rdfs.dl'));
  for (const text of ['% ed‸', 'p(a) . // ed‸', 'p("ed‸") .', 'p("ed‸', 'p(<urn:e‸d>) .', 'no:‸'])
    t.deepEqual(await labels(rules + text), [], text);

  const items = await server.ask('completion', DRAFT, '?- ?n = $str‸');
  const offered = items.map(({ label }) => label.toLowerCase());
  for (const name of [...[...ARITIES.keys()].filter(isFunctionName), 'term', 'sum', 'distinct'])
    t.true(offered.includes(`$${name}`), name);
  t.is(spanOf(items[0].textEdit.range), '0:8-12');
});

test('every request is answered wherever the typing has got to', async (t) => {
  const text = `@prefix : <urn:a> .\n@table t("a b": iri) .\n[l] exists ?m: :a[:p -> <<( ?m :q 1 )>>] :- ?n = $sum{ ?x | t(?x), not u } . % c`;
  for (let end = 0; end <= text.length; end++)
    for (const method of ['definition', 'hover', 'completion'] as const)
      await t.notThrowsAsync(server.ask(method, DRAFT, text.slice(0, end)), text.slice(0, end));
});

test('the server ends in silence when the editor says so, and needs --stdio', async (t) => {
  t.deepEqual(await server.stop(), { status: 0, stderr: '' });
  const { status, stderr } = await psilog('lsp');
  t.is(status, 2);
  t.regex(stderr, /needs --stdio/);
});
