import test from 'ava';
import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { loadProgram } from '../../src/embedding/regimes.js';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import { TableBuilder } from '../../src/engine/storage/table.js';
import { load } from '../../src/index.js';
import { XSD } from '../../src/logic/names.js';
import { declaredColumns } from '../../src/logic/table-declaration.js';
import { literalText } from '../../src/logic/term-text.js';
import { mentionedArity } from '../../src/parser/mentioned-arity.js';
import { ByteStream } from '../../src/rdf/byte-stream.js';
import { readTable } from '../../src/tables/read.js';
import { writeTable } from '../../src/tables/write.js';
import { failureOf } from '../rdf/support.js';

async function facts(text, name = 'a.tsv', options = {}) {
  const dictionary = new Dictionary();
  const said = [];
  const table = await readTable(dictionary, name, ByteStream.of([Buffer.from(text)].values()), {
    report: (diagnostic) => said.push(diagnostic),
    ...options,
  });
  const cells = Array.from(table.rows.subarray(0, table.size * table.arity), (id) =>
    dictionary.text(id),
  );
  const short = cells.map((cell) => cell.replace(/^"(.*)"\^\^<.*#\w+>$/, '$1'));
  const rows = Array.from({ length: table.size }, (_, row) =>
    short.slice(row * table.arity, (row + 1) * table.arity).join(' '),
  );
  return {
    table,
    dictionary,
    said,
    cells,
    rows,
    told: said.map(({ severity, line }) => `${severity} ${line}`),
  };
}

async function bytesOf(chunks) {
  const parts = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}

const programOf = (text) => loadProgram([{ name: 'r.dl', text }]);
const declared = (columns) => ({
  columns: declaredColumns(programOf(`@table t(${columns}) .`), 't'),
});

test('a cell is a number or an N-Triples term, else a string, and is written so that it reads back', async (t) => {
  const typed = (lexical, type) => `"${lexical}"^^<${XSD}${type}>`;
  const cells = Object.entries({
    '-7': typed(-7, 'integer'),
    '1.50': typed('1.50', 'decimal'),
    '2E3': typed('2E3', 'double'),
    '<a:\\u0062>': '<a:b>',
    '"a\\tb"@EN': '"a\\tb"@en',
    '"12"': '"12"',
    '"<a:b>"': '"<a:b>"',
    [typed('x', 'string')]: '"x"',
    [typed(5, 'int')]: typed(5, 'int'),
    'Oslo S': '"Oslo S"',
    '<b>': '"<b>"',
    'a "b" \\': '"a \\"b\\" \\\\"',
    '': '""',
  });
  const first = await facts(`\r\n${cells.map(([cell]) => `k\t${cell}`).join('\r\n')}\r\n\t\r\n`);
  t.deepEqual(
    first.cells,
    cells.flatMap(([, text]) => ['"k"', text]),
  );
  t.deepEqual(first.said, []);
  const output = await bytesOf(writeTable(first.table, first.dictionary));
  t.true(`${output}`.startsWith('k\t-7\nk\t1.50\n'));
  t.deepEqual((await facts(output)).cells, first.cells);
});

test('rows of facts must agree, and doubtful cells draw a warning', async (t) => {
  t.regex(await failureOf(facts('\na\tb\nc\n')), /:3: this row has 1 cell, but line 2 has 2/);
  for (const text of ['a,b', '<http://e/a b>', 'a \tb', 'a\t'])
    t.like((await facts(text)).said, [{ severity: 'warning', file: 'a.tsv', line: 1 }], text);
  t.deepEqual((await facts('a\t\nb\t\n')).cells, ['"a"', '"b"']);
  t.deepEqual((await facts('a\t\nb\tc\n')).cells, ['"a"', '""', '"b"', '"c"']);
});

test('one table reads the same however it is saved', async (t) => {
  const saved = [
    ['a.csv', 'to,km\n"Voss, V",7\nOslo,12\n', ['note 1']],
    ['a.csv', '"to","km"\r\n"Voss, V","7"\r\n"",""\r\n"Oslo","12"', ['note 1']],
    ['a.csv', 'to;km;\rVoss, V;7;\r;;\rOslo;12;\r', ['note 1']],
    ['a.csv', 'Routes\n\nto;km\nVoss, V;7\nOslo;12;\n', ['note 3', 'note 1']],
    ['a.csv', 'Made,2024\n\nto,km\n"Voss, V",7\nOslo,12\n', ['note 3', 'note 1']],
    ['a.csv', '"Voss, V",7,\nOslo,12,\n', []],
    ['a.txt', 'sep=|\nVoss, V|7\nOslo|12\n', []],
    ['a.csv', 'Voss, V\t7\nOslo\t12\n', []],
    ['a.txt', 'Voss, V;7\nOslo;12\n', [], { arity: 2 }],
    ['a.tsv', 'Routes\t\nto\tkm\nVoss, V\t7\nOslo\t12\n', ['note 1'], { header: true }],
    [
      'a.csv',
      'Routes\nKM;x;To\n7;;Voss, V\n12;;Oslo\n',
      ['note 1'],
      declared('to: xsd:string, km: xsd:integer'),
    ],
    [
      'a.csv',
      'Voss, V;7;x\nOslo;12;y\n',
      [],
      { ...declared('a:xsd:string, "b":xsd:integer'), header: false },
    ],
  ] as const;
  for (const [name, text, told, options] of saved)
    t.like(await facts(text, name, options), { rows: ['"Voss, V" 7', '"Oslo" 12'], told }, text);
});

test('a file without tabs is one column, unless something says otherwise', async (t) => {
  t.deepEqual((await facts('a,b\nc,d\n')).rows, ['"a,b"', '"c,d"']);
  t.deepEqual((await facts('a,b\nc,d\n', 'a.csv', { arity: 1 })).rows, ['"a,b"', '"c,d"']);
  t.deepEqual((await facts('a\nb\n', 'a.csv')).rows, ['"a"', '"b"']);
  t.deepEqual((await facts('a\n"b"\n', 'a.csv', { arity: 1, header: true })).rows, ['"b"']);
  t.is(mentionedArity('p(?x), t(?x, "a,)", ex:b), q(?x, ?y)', 't'), 3);
});

test("between tabs, a spreadsheet's quotes count where nothing else explains them", async (t) => {
  t.deepEqual((await facts('a\t"b ""c"""\nd\t"e\nf"\n"g\th"\ti\nj\t"C:\\d"\n')).rows, [
    '"a" "b \\"c\\""',
    '"d" "e\\nf"',
    '"g\\th" "i"',
    '"j" "C:\\\\d"',
  ]);
  t.deepEqual((await facts('"a\tb\nc\td"\n')).rows, ['"\\"a" "b"', '"c" "d\\""']);
});

test('a header between tabs, and a column of mixed numbers, draw a warning', async (t) => {
  t.like(await facts('name\tage\nAnn\t30\n'), { told: ['warning 1'], table: { size: 2 } });
  t.deepEqual((await facts('"k"\t"n"\n"a"\t"1"\n', 'a.tsv', { header: true })).told, ['warning 2']);
  for (const cell of ['1,300', '007', '12 %'])
    t.deepEqual((await facts(`a\t1\nb\t${cell}\n`)).told, ['warning 2']);
  t.deepEqual((await facts('a\t1\nb\t-2.5\nc\t0\n')).told, []);
});

test('a row of units or of totals draws a warning, and is kept', async (t) => {
  const { told, table } = await facts('to,far\n,km\na,1\nb,2\nTotal,3\n', 'a.csv');
  t.deepEqual([told, table.size], [['note 1', 'warning 2', 'warning undefined'], 4]);
});

test('a cell is read as its type, as people write it', async (t) => {
  const spellings = {
    'xsd:integer': {
      1300000: ['1.300.000', '1,300,000', '13,00,000', '1 300 000', '+01300000', '1300000.0'],
      '-7': ['−7', ' -7 '],
    },
    'xsd:decimal': {
      1200.5: ['1200,5', '1.200,5', '1,200.5', '1200.5', '1.2005E3'],
      7: ['7', '7,00', '7.0'],
      0.125: ['0,125', '.125', '125e-3'],
    },
    'xsd:double': { '1.5E3': ['1,5e3', '1500'], INF: ['INF'] },
    'xsd:date': {
      '2024-03-25': [
        '2024/03/25',
        '25 Mar 2024',
        'March 25, 2024',
        '25.3.2024',
        '3/25/2024',
        '25/03/2024',
        '2024-03-25 00:00:00',
      ],
    },
    'xsd:dateTime': { '2024-03-25T14:05:00': ['2024-03-25 14:05', '3/25/2024 2:05:00 PM'] },
    'xsd:boolean': { true: ['TRUE', 'Yes', '1'] },
    'xsd:string': { '"007"': ['007'], '""': [''], '"=1"': ["'=1"] },
    iri: { '<http://e/a>': ['<http://e/a>', 'http://e/a', 'e:a'] },
  };
  for (const [type, values] of Object.entries(spellings))
    for (const [value, cells] of Object.entries(values))
      for (const cell of cells) {
        const options = { ...declared(`v: ${type}`), prefixes: new Map([['e', 'http://e/']]) };
        t.deepEqual((await facts(`k;v\nk;${cell}\n`, 'a.csv', options)).rows, [value], cell);
      }
  const prices = declared('v: xsd:decimal');
  t.deepEqual((await facts('k;v\na;1,300\nb;2,5\n', 'a.csv', prices)).rows, ['1.3', '2.5']);
  const { rows, said } = await facts('k,v\na,\nb,1.300\nc, \n', 'a.csv', prices);
  t.deepEqual([rows, said[0].line], [['1.3'], 2]);
  t.regex(said[0].message, /^2 rows are left out/);
});

test('between tabs, a title, a total and quoted numbers draw a warning without a header too', async (t) => {
  const rows = 'a\tx\t1\nb\ty\t2\n';
  for (const [text, message] of [
    [`Report\t\t\n${rows}`, /like a title/],
    [`${rows}Total\t\t3\n`, /like a total/],
    [rows.replace(/\w+/g, '"$&"'), /number in quotes/],
  ] as const)
    t.regex((await facts(text, 'a.tsv')).said[0].message, message);
  t.deepEqual((await facts(rows, 'a.tsv')).said, []);
});

test('what cannot be read is named by file, line and column', async (t) => {
  const cases = [
    [
      'k,v\n"a\n""b",03/04/2024\n',
      'v: xsd:date',
      /^a.csv:3:6: "03\/04\/2024" in the column "v" is ambiguous/,
    ],
    ['k,v\na,"1,300"\n', 'v: xsd:decimal', /^a.csv:2:3: .* may be 1300 or 1.300/],
    ['k;v\na;1.000\n', 'v: xsd:integer', /^a.csv:2:3: .* ambiguous/],
    ['k,v\na,2023-02-29\n', 'v: xsd:date', /^a.csv:2:3: .* not a valid xsd:date/],
    ['k,v\na,1.2E+11\n', 'v: xsd:integer', /not a valid xsd:integer/],
    ['k,v\na,300\n', 'v: xsd:byte', /not a valid xsd:byte/],
    ['k,v\na,Ann\n', 'v: iri', /not an IRI/],
    ['k,w\na,b\n', 'k: iri, v: iri', /^a.csv:1: no header has the column "v"/],
    ['v,V\na,b\n', 'v: iri', /the column "v" twice/],
    ['k,v\na,b\nc,"d\ne,f\n', '', /^a.csv:3:3: this quote is never closed/],
    ['k,v\na,b\nc,"d"e\n', '', /^a.csv:3:3: text follows the closing quote/],
    ['k,v\na,b\nc,d,e\n', '', /^a.csv:3:5: this row has 3 cells/],
    [
      Buffer.from(`k,v\n${'a,b\n'.repeat(200)}\xe9,b\n`, 'latin1'),
      'v: xsd:string',
      /^a.csv:202: .*0xE9/,
    ],
  ] as const;
  for (const [text, columns, message] of cases)
    await t.throwsAsync(facts(text, 'a.csv', columns ? declared(columns) : {}), { message });
});

test('rows run on across blocks', async (t) => {
  const rows = Array.from({ length: 30_000 }, (_, n) => `${n},"é\r\n${n}"\r\n`).join('');
  const read = await facts(`${rows}0,"${'x\r\n'.repeat(200_000)}"`, 'a.csv');
  t.true(read.rows.slice(0, -1).every((row, n) => row === `${n} "é\\n${n}"`));
  t.deepEqual([read.table.size, read.cells.at(-1).length], [30_001, 600_002]);
});

test('what is written is read back, and no string starts as a formula', async (t) => {
  const unit = fc.constantFrom(...'a=+-@\'",;\t\n\r é\\');
  const cell = fc.oneof(
    fc.string({ unit, maxLength: 5 }).map((text) => literalText(text)),
    fc.integer().map((number) => literalText(`${number}`, `${XSD}integer`)),
    fc.constant('<http://e/a,b>'),
  );
  const rows = fc.array(fc.tuple(fc.constant('"k"'), cell, cell), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom('csv', 'tsv'), async (rows, format) => {
      const dictionary = new Dictionary();
      const table = new TableBuilder(3);
      for (const row of rows) table.push(row.map((text) => dictionary.intern(text)));
      const text = await bytesOf(writeTable(table, dictionary, { format }));
      t.deepEqual(
        (await facts(text, `a.${format}`, { header: false, arity: 3 })).cells,
        rows.flat(),
      );
      if (format === 'csv') t.notRegex(`${text}`, /^k,"?([=+@\t]|-\D)/m);
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('the library takes a table as text, bytes or a stream, and exports its declaration', async (t) => {
  const text = 'Hired on,ID\n25 Mar 2024,007\n';
  const rules = '@table t(id: xsd:string, "Hired on": xsd:date) .';
  async function* stream() {
    yield gzipSync(text);
  }
  const valuesOf = async (model) =>
    [...(await model.relation('t'))].flat().map(({ value }) => value);
  for (const given of [text, Buffer.from(text), { text: stream(), name: 'staff.csv.gz' }])
    t.deepEqual(await valuesOf(await load([], { regime: 'simple', rules, facts: { t: given } })), [
      '007',
      '2024-03-25',
    ]);
  const [file] = await (await load([], { regime: 'simple', rules })).export('dl');
  let exported = '';
  for await (const chunk of file.chunks) exported += chunk;
  t.true(exported.includes(rules));
  t.deepEqual(await valuesOf(await load([], { regime: { text: exported }, facts: { t: text } })), [
    '007',
    '2024-03-25',
  ]);
  await t.throwsAsync(load([], { facts: { t: 'staff.csv' } }), { message: /look like a path/ });
  await t.throwsAsync(load([], { rules: 'p(?x) :- t(?x) .', facts: { t: 'a\tb' } }), {
    message: /^rules.dl:1:10: 't' has 1 argument here, but 2/,
  });
});

test('a faulty @table is refused', (t) => {
  const faults = {
    '@table t(a: string) .': /not the type of a column/,
    '@table t(a: iri, "A": iri) .': /is there twice/,
    '@table t(a: iri) . @table t(b: iri) .': /declared twice/,
    '@table t(a: iri) . t(1, 2) .': /has 2 arguments here, but 1/,
    '@table _t(a: iri) .': /starts with a letter/,
    '@table t(a) .': /expected ':'/,
  };
  for (const [text, message] of Object.entries(faults))
    t.throws(() => programOf(text), { message });
});
