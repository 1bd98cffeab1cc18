import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { ebnf, EBNF_FILE } from '../../scripts/grammar.js';
import { listRegimes, loadProgram, regimeText } from '../../src/embedding/regimes.js';
import { atom, conditionKey, not } from '../../src/logic/atom.js';
import { BUILTINS } from '../../src/logic/builtins.js';
import { DIRECTIVES } from '../../src/logic/directives.js';
import { data } from '../../src/logic/molecule.js';
import { RDF_TYPE, xsd, XSD } from '../../src/logic/names.js';
import { abbreviator, withStandardPrefixes } from '../../src/logic/prefixes.js';
import { iriText, literalText } from '../../src/logic/term-text.js';
import { anonymous, constant, variable } from '../../src/logic/term.js';
import { parseBody } from '../../src/parser/body.js';
import { printGoal, printRule } from '../../src/parser/print.js';

const PREFIXES = withStandardPrefixes([
  ['ex', 'e:'],
  ['', 'd:'],
]);
const abbreviate = abbreviator(PREFIXES);
const parse = (text, options = {}) =>
  loadProgram([{ name: 'a.dl', text }], { prefixes: PREFIXES, ...options });
const printed = (program) => program.rules.toArray().map((rule) => printRule(rule, abbreviate));
const keys = (body) => parseBody(body, 'query', PREFIXES).map(conditionKey);
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

function loadFiles(files, sources) {
  const source = (name) => (name in files ? { name, text: files[name] } : undefined);
  const resolve = (specifier, importer) => source(importer.replace(/[^/]*$/, '') + specifier);
  return loadProgram(
    sources.map((name) => source(name) ?? name),
    { resolve },
  );
}

test('terms are read into their canonical texts', (t) => {
  const typed = (lexical, type) => `"${lexical}"^^${xsd(type)}`;
  for (const [written, text] of [
    ['ex:a.b-c', '<e:a.b-c>'],
    ['ex:', '<e:>'],
    [':1', '<d:1>'],
    ['ex:a\\.%20\\-', '<e:a.%20->'],
    ['ex:a\\:b', '<e:a:b>'],
    ['ex:日本😀', '<e:日本😀>'],
    ['<e:\\u00e9%//>', '<e:é%//>'],
    ['_:b.c', '_:d1_b.c'],
    ['bare', '"bare"'],
    ['notable', '"notable"'],
    ['""', '""'],
    ['""""""', '""'],
    [`'a"\\'%'`, `"a\\"'%"`],
    ['"""a\n""b"""', '"a\\n\\"\\"b"'],
    ["'''\\U0001F600'''", '"😀"'],
    ['"a"@EN-gb', '"a"@en-gb'],
    ['"a"^^xsd:string', '"a"'],
    ['"a"^^<e:t>', '"a"^^<e:t>'],
    ['+01', typed('+01', 'integer')],
    ['-.5', typed('-.5', 'decimal')],
    ['1.E3', typed('1.E3', 'double')],
    ['false', typed('false', 'boolean')],
    ['true', typed('true', 'boolean')],
  ]) {
    t.is(parse(`p(${written}).`).rules.first().head[0].args[0].text, text, written);
  }
});

test('relative IRIs resolve against @base, the option, or the file', (t) => {
  const source = {
    name: 'a.dl',
    text: 'p(<é>, <#f>) . @base <../x/> . @prefix r: <y#> . q(r:z) .',
    base: 'file:///d/e/a.dl',
  };
  t.deepEqual(printed(loadProgram([source])), [
    'p(<file:///d/e/é>, <file:///d/e/a.dl#f>) .',
    'q(<file:///d/x/y#z>) .',
  ]);
  t.is(
    printed(loadProgram([source], { base: 'http://h/b' }))[0],
    'p(<http://h/é>, <http://h/b#f>) .',
  );
});

test('tokens need no spaces around them', (t) => {
  t.deepEqual(
    keys('?s[ex:p->?o,ex:->1],?o<-1,?o<?s,?s><e:a>,?o<=?s'),
    keys('?s[ex:p -> ?o], ?s[ex: -> 1], ?o < -1, ?o < ?s, ?s > ex:a, ?o <= ?s'),
  );
  t.deepEqual(printed(parse('p:-q. false:-p. :a: :B. ex:a : 1. false : ex:B.// c\nq().% c')), [
    'p :- q .',
    'false :- p .',
    ':a : :B .',
    'ex:a : 1 .',
    `"false"^^xsd:boolean : ex:B .`,
    'q .',
  ]);
});

test('all spellings of is-a are one atom', (t) => {
  t.deepEqual(
    new Set(keys('?s : ?c, ?s[rdf:type -> ?c], isa(?s, ?c), data(?s, rdf:type, ?c)')),
    new Set([`data(?s ${RDF_TYPE} ?c)`]),
  );
});

test('each ?_ is new, but the subject of several pairs is one', (t) => {
  t.deepEqual(keys('?- ?_[:p -> ?_, :q -> ?x], not r(?_), $distinct(?x, a) .'), [
    'data(?_#1 <d:p> ?_#2)',
    'data(?_#1 <d:q> ?x)',
    'not r(?_#3)',
    'distinct(?x "a")',
  ]);
});

test('a program keeps labels, places, existentials, directives, prefixes and its goal', (t) => {
  const program = parse(
    '@prefix my: <m:> . @require my:a <m:b> . @ondemand 3-b .\n  [3-b] exists ?a, ?b: p(?a, ?b, ?x) :- q(?x) .\n?- q(1) .',
  );
  t.like(program.rules.first(), {
    label: '3-b',
    existentials: ['a', 'b'],
    location: { file: 'a.dl', line: 2, column: 3 },
  });
  t.deepEqual(
    program.directives.toArray().map(({ name, args }) => [name, ...args]),
    [
      ['require', '<m:a>', '<m:b>'],
      ['ondemand', '3-b'],
    ],
  );
  t.is(program.prefixes.get('my'), 'm:');
  t.is(printGoal(program.goal, abbreviate), '?- q(1) .');
  t.deepEqual(parse('?- .').goal, []);
  t.is(parse('').goal, undefined);
});

test('prefixes, blank nodes and _predicates are local to a file', (t) => {
  const { rules } = loadFiles(
    { 'a.dl': '_p(_:b) . @import "b.dl" . _p(_:b) .', 'b.dl': '_p(_:b, _:b) .' },
    ['a.dl'],
  );
  t.deepEqual(
    rules.toArray().map(({ head }) => conditionKey(head[0])),
    ['_p#1(_:d1_b)', '_p#2(_:d2_b _:d2_b)', '_p#1(_:d1_b)'],
  );
  t.throws(
    () =>
      loadFiles({ 'a.dl': '@import "b.dl" . p(my:a) .', 'b.dl': '@prefix my: <m:> .' }, ['a.dl']),
    {
      message: /undeclared prefix/,
    },
  );
});

test('an import is found beside the file first, and loaded once', (t) => {
  t.deepEqual(
    printed(
      loadFiles({ 'a.dl': '@import "rdf.dl" . a .', 'rdf.dl': '@import "a.dl" . b .' }, [
        'a.dl',
        'rdf.dl',
      ]),
    ),
    ['b .', 'a .'],
  );
  const copies = {
    'x/a.dl': '@import "b.dl" . a .',
    'y/a.dl': '@import "b.dl" . a .',
    'x/b.dl': 'x .',
    'y/b.dl': 'y .',
  };
  t.deepEqual(printed(loadFiles(copies, ['x/a.dl', 'y/a.dl'])), ['x .', 'a .', 'y .']);
  t.throws(() => loadFiles({ 'a.dl': '@import "a.dl" .' }, ['a.dl']), {
    message: 'a.dl:1:9: a file cannot import itself',
  });
});

test('a copy of a regime is the regime, under any name, and a built-in file imports only built-in ones', (t) => {
  const rdfs = printed(loadProgram(['rdfs']));
  t.deepEqual(printed(loadFiles({ 'rdf.dl': regimeText('rdfs') }, ['rdf.dl'])), rdfs);
  t.deepEqual(
    printed(loadFiles({ 'copy.dl': regimeText('rdfs') }, ['rdfs', 'copy.dl', 'rdf'])),
    rdfs,
  );
  t.deepEqual(printed(loadFiles({ 'rdf.dl': 'mine .' }, ['rdfs'])), rdfs);
  t.deepEqual(printed(loadFiles({ 'rdfs.dl': '@import "rdfs.dl" . mine .' }, ['rdfs.dl'])), [
    ...rdfs,
    'mine .',
  ]);
});

test('every regime has a summary and loads without a warning', (t) => {
  for (const { name, summary } of listRegimes()) {
    t.not(summary, '', name);
    loadProgram([name], { report: ({ message }) => t.fail(`${name}: ${message}`) });
  }
  t.regex(t.throws(() => regimeText('RDFS')).diagnostics[0].hint, /^did you mean 'rdfs'\?/);
});

test('tables and a program define predicates and fix their arity', (t) => {
  const warnings = [];
  const options = { tables: new Map([['edge', 2]]), report: ({ hint }) => warnings.push(hint) };
  const program = parse('path(?x, ?y) :- edge(?x, ?y) .', options);
  parseBody('edge(?x, ?y), pth(?x, ?y)', 'query', PREFIXES, { ...options, program });
  t.deepEqual(warnings, ["did you mean 'path'?"]);
  t.throws(() => parse('p :- edge(?x) .', options), { message: /has 1 argument here, but 2/ });
  t.throws(() => parseBody('path(?x)', 'query', PREFIXES, { program }), {
    message: /^query:1:1: 'path' has 1 argument here/,
  });
  t.throws(() => parseBody('', 'query', PREFIXES), { message: /the text ends here/ });
});

test('variables without a spelling are printed under unused names', (t) => {
  const [blank, plain] = [variable('_:b'), variable('b')];
  const goal = [
    data(blank, plain, anonymous(1)),
    atom('p', anonymous(1), blank),
    not(atom('q', anonymous(2))),
  ];
  t.is(printGoal(goal, abbreviate), '?- ?b_1[?b -> ?v1], p(?v1, ?b_1), not q(?_) .');
});

test('any constant survives printing', (t) => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
  const term = fc
    .oneof(
      text.map((local) => iriText(`e:${local}`)),
      text.map((local) => iriText(`d:${local}`)),
      fc
        .tuple(text, fc.constantFrom(undefined, 'e:t', `${XSD}integer`))
        .map(([lexical, type]) => literalText(lexical, type)),
      text.map((lexical) => literalText(lexical, undefined, 'en')),
    )
    .map(constant);
  const property = fc.property(term, term, term, (s, p, o) => {
    const head = [data(s, p, o), data(s, constant(RDF_TYPE), o)];
    t.deepEqual(parse(printRule({ head, body: [] }, abbreviate)).rules.first().head, head);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test('size is no obstacle: many facts, a long rule, a long string, a long chain of imports', (t) => {
  const many = (count, item) => Array.from({ length: count }, (_, index) => item(index));
  t.is(
    parse(many(50_000, (n) => `e(${n}, ex:n${n}) .`).join('\n')).rules.last().location.line,
    50_000,
  );
  t.is(
    parse(`p(?x0) :- ${many(100_000, (n) => `e(?x${n})`).join(', ')} .`).rules.first().body.length,
    100_000,
  );
  t.is(
    parse(`p("${'a'.repeat(10_000_000)}") .`).rules.first().head[0].args[0].text.length,
    10_000_002,
  );
  const chain = Object.fromEntries(
    many(10_000, (n) => [`${n}.dl`, n === 0 ? 'end .' : `@import "${n - 1}.dl" .`]),
  );
  t.deepEqual(printed(loadFiles(chain, ['9999.dl'])), ['end .']);
});

test('grammar/dl.ebnf is current: run `npm run grammar`', (t) =>
  t.is(readFileSync(EBNF_FILE, 'utf8'), ebnf()));

test('the TextMate grammar tells the tokens apart', (t) => {
  const patterns = JSON.parse(read('grammar/dl.tmLanguage.json')).patterns.filter(
    ({ match }) => match,
  );
  const expression = new RegExp(patterns.map(({ match }) => `(${match})`).join('|'), 'gu');
  const tokens = [...'[r-1] ?x : ex:A%20 :- not p(<e://#>), $term(1.5) . % c'.matchAll(expression)];
  const scopes = tokens
    .map((token) => patterns[token.slice(1).findIndex(Boolean)].name)
    .filter((name) => !name.startsWith('punctuation'));
  t.is(
    scopes.map((name) => name.split('.')[0]).join(' '),
    'entity variable keyword entity keyword keyword entity markup support constant comment',
  );
});

test('docs/language.md names every directive and built-in, and its examples parse', (t) => {
  const page = read('docs/language.md');
  for (const name of [
    ...Object.keys(DIRECTIVES).map((directive) => `@${directive}`),
    ...Object.keys(BUILTINS),
  ])
    t.true(page.includes(`\`${name}`), name);
  for (const [, example] of page.matchAll(/```prolog\n([^]*?)```/g))
    t.notThrows(() => parse(example));
});
