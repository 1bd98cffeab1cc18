// Queries, tables, files and clashes.
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import {
  downloaded,
  drop,
  editor,
  openTab,
  pageTest,
  proofOfRow,
  rowsOf,
  settled,
  textOf,
  type,
  verdicts,
} from './browser.js';

const EX = '@prefix ex: <http://example.org/> .\n';
const panel = (page: Page) => page.getByRole('tabpanel').innerText();

async function choose(page: Page, example: string) {
  await page.getByRole('combobox').selectOption(example);
  await settled(page);
}

async function ask(page: Page, query: string) {
  await type(page, 'query', query);
  await settled(page);
  return rowsOf(page);
}

async function showTable(page: Page, name: string) {
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
  return rowsOf(page);
}

pageTest('the query box takes a rule body or SPARQL, and marks its errors', async (t, page) => {
  await openTab(page, 'query');
  t.deepEqual(await rowsOf(page), ['?who', 'ex:beth']);
  t.regex(await proofOfRow(page, 'ex:beth'), /rdfs9[^]*rdfs3[^]*accepts every step/);
  t.deepEqual(await ask(page, ''), ['_:someone', 'ex:beth']);
  t.deepEqual(await ask(page, '?x[ex:parent -> ?p], ?n = $count{ ?q | ?x[?q -> ?p] }'), [
    '?x ?p ?n',
    'ex:ann ex:beth 2',
  ]);
  t.regex(await proofOfRow(page, 'ex:ann'), /rdfs7/);

  const sparql = '# Who?\nselect ?x ?age { ?x ex:parent [] OPTIONAL { ?x ex:age ?age } }';
  t.deepEqual(await ask(page, sparql), ['?x ?age', 'ex:ann ']);
  t.deepEqual(await downloaded(page, 'Download CSV'), {
    name: 'answers.csv',
    text: 'x,age\r\nhttp://example.org/ann,\r\n',
  });
  t.deepEqual(await ask(page, 'SELECT (COUNT(*) / 2 AS ?n) { ?x ex:parent ?y }'), ['?n', '0.5']);
  await ask(page, 'ASK { ex:beth a ex:Person }');
  t.is((await panel(page)).trim(), 'Yes.');

  await ask(page, 'select(?x)');
  t.regex(await panel(page), /no fact or rule defines 'select'/);
  await ask(page, '?x : nope:A');
  t.is(await page.locator('#query .cm-lintRange-error').innerText(), 'nope:');
  t.like(await verdicts(page), { rdfs: 'entailed' });
});

pageTest('each predicate has a table, with CSV and a proof for each row', async (t, page) => {
  await choose(page, 'Rules over a table');
  t.deepEqual(await page.locator('#panel .chips button').allTextContents(), [
    'under',
    'payroll',
    'staff',
    'inferred triples',
  ]);
  t.is((await rowsOf(page)).length, 9);
  t.regex(await proofOfRow(page, /Eve.*Ann/), /chain[^]*direct[^]*accepts every step/);
  await page.getByRole('button', { expanded: true }).press('Enter');
  t.is(await page.locator('.proof').count(), 0);

  t.deepEqual((await showTable(page, 'payroll')).sort(), [
    '"Ann" 16500',
    '"Beth" 11300',
    '"Dan" 3300',
    'boss total',
  ]);
  t.regex(await proofOfRow(page, '11300'), /sum/);
  await showTable(page, 'staff');
  t.regex((await downloaded(page, 'Download CSV')).text, /^name,boss,salary\nBeth,Ann,5200\n/);

  await type(page, 'rules', 'n(0) .\nn(?x + 1) :- n(?x), ?x < 1499 .');
  await settled(page);
  t.is((await showTable(page, 'n')).length, 1001);
  t.regex(await panel(page), /1,500 rows\. The first 1,000 are shown/);
  t.is((await downloaded(page, 'Download CSV')).text.trim().split('\n').length, 1500);
});

pageTest('rows with blank nodes have proofs, also beside a clash', async (t, page) => {
  await type(page, 'data', `${EX}[] a ex:Child . ex:ann a ex:Child .`);
  const rules = [
    '[born] exists ?m: mother(?x, ?m) :- ?x : ex:Child .',
    '[young] ?x : ex:Young :- ?x : ex:Child .',
    'false :- ex:ann : ex:Young .',
  ];
  await type(page, 'rules', rules.join('\n'));
  t.regex(await openTab(page, 'tables'), /2 rows[^]*inconsistent/);
  t.regex(await proofOfRow(page, /^_:/), /mother\(_:[^]*born/);
  await showTable(page, 'inferred triples');
  t.regex(await proofOfRow(page, /^_:.*ex:Young/), /young[^]*accepts every step/);
  t.regex((await downloaded(page, 'Download CSV')).text, /^subject,predicate,object\r\n[^]*Young/);
});

pageTest('dropped files go where their names say, and into the link', async (t, page, open) => {
  const xml = `<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:ex="http://example.org/"><rdf:Description rdf:about="http://example.org/zoe" ex:name="Zoë"/></rdf:RDF>`;
  await drop(page, '#rules .cm-content', {
    'people.owl': Buffer.from(xml, 'latin1'),
    'more.ttl.gz': gzipSync(`${EX}ex:max ex:name "Max" .`),
    'parts.dl': 'age(?n, ?a) :- their_ages(?n, ?a) .',
    'main.dl': '@import "parts.dl" .\nold(?x, ?a) :- ?x[ex:name -> ?n], age(?n, ?a) .',
    'their ages.csv': Buffer.from('\ufeffname;age\nZoë;41\nMax;7\n', 'utf16le'),
  });
  t.is(await textOf(page, 'data'), xml.replace('\r', ''));
  t.is(await textOf(page, 'goal'), '');
  const rows = ['ex:max 7', 'ex:zoe 41', 'x a'];
  t.deepEqual((await showTable(page, 'old')).sort(), rows);
  t.deepEqual((await rowsOf(await open(page.url()))).sort(), rows);

  await drop(page, '#goal .cm-content', { 'goal.ttl': 'ex:max ex:name "Max" .' });
  t.like(await verdicts(page), { simple: 'entailed' });
  await page.getByRole('button', { name: 'Remove more.ttl.gz' }).click();
  await settled(page);
  t.like(await verdicts(page), { simple: 'not-entailed' });

  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open files' }).click(),
  ]);
  const buffer = Buffer.from('SELECT ?n { ?x ex:name ?n }');
  await chooser.setFiles({ name: 'names.rq', mimeType: 'text/plain', buffer });
  await page.getByText('1 answer.').waitFor();
  t.deepEqual(await rowsOf(page), ['?n', '"Zoë"']);
});

pageTest('a file that is no text is named, and a large one is attached', async (t, page) => {
  const before = await textOf(page, 'data');
  await drop(page, 'h1', { 'bad.ttl': Buffer.from([0x0a, 0xe9, 0x20]) });
  t.regex(await page.locator('#notice').innerText(), /bad\.ttl, line 2: the byte 0xE9/);
  t.is(await textOf(page, 'data'), before);

  await drop(page, 'h1', { 'large.nt': `${'# …\n'.repeat(300_000)}<urn:a> <urn:p> <urn:b> .\n` });
  t.is(await textOf(page, 'data'), '');
  await openTab(page, 'query');
  t.deepEqual(await ask(page, '<urn:a>[<urn:p> -> ?o]'), ['?o', '<urn:b>']);
  await page.getByRole('button', { name: 'Copy link' }).click();
  await page.getByText('too long for a link').waitFor();
});

pageTest('every clash is listed, and each cause leads to its line', async (t, page) => {
  await choose(page, 'Two mistakes in an ontology');
  t.regex(await panel(page), /^Under owl2rl, the data has 2 clashes/);
  await page
    .locator('.causes li', { hasText: 'ex:employs rdfs:domain' })
    .getByRole('button', { name: 'data, line 7' })
    .click();
  t.true(await editor(page, 'data').evaluate((field) => field === document.activeElement));
  await page.keyboard.insertText('# ');
  await settled(page);
  t.regex(await panel(page), /has 1 clash\.[^]*"forty"/);

  const data = await textOf(page, 'data');
  await type(
    page,
    'data',
    `${data.replace('"forty"', '40')}\nex:Firm rdfs:subClassOf ex:Person, ex:Company .`,
  );
  await settled(page);
  t.regex(await panel(page), /has no clash[^]*ex:Firm can have no member[^]*owl:disjointWith/);
});
