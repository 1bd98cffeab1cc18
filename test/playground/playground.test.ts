import { EXAMPLES } from '../../playground/examples.js';
import { fragmentOf } from '../../playground/page/link.js';
import {
  downloaded,
  editor,
  openTab,
  PAGE,
  pageTest,
  settled,
  textOf,
  type,
  verdicts,
} from './browser.js';

const EX = '@prefix ex: <http://example.org/> .\n';
const [FIRST] = EXAMPLES;

pageTest('an edit changes the verdict, and the proof opens and closes', async (t, page) => {
  t.like(await verdicts(page), { simple: 'not-entailed', rdfs: 'entailed' });
  const step = page.locator('summary', { hasText: 'ex:beth rdf:type ex:Person' });
  const premise = page.locator('.statement', { hasText: 'ex:Woman rdfs:subClassOf ex:Person' });
  t.regex(await step.innerText(), /rdfs9/);
  await step.click();
  t.false(await premise.isVisible());
  await step.press('Enter');
  t.true(await premise.isVisible());
  t.regex(
    await page.getByRole('tabpanel').innerText(),
    /_:someone = ex:beth[^]*accepts every step/,
  );

  await type(page, 'data', FIRST.data.replace('ex:Person', 'ex:Adult'));
  await settled(page);
  t.like(await verdicts(page), { rdfs: 'not-entailed' });
  t.regex(
    await page.getByRole('tabpanel').innerText(),
    /does not entail[^]*_:someone rdf:type ex:Person/,
  );
  t.is(await page.locator('#about').innerText(), '');
});

pageTest('every example gives the verdicts that its note speaks of', async (t, page) => {
  for (const example of EXAMPLES.toReversed()) {
    await page.getByRole('combobox', { name: 'Examples' }).selectOption(example.title);
    await settled(page);
    t.deepEqual(await verdicts(page), example.verdicts, example.title);
    if (example.view === undefined)
      t.regex(
        await page.getByRole('tabpanel').innerText(),
        example.domain ? /mapped to 2 resources/ : /accepts every step/,
        example.title,
      );
    t.true(
      (await page.locator('#about').innerText()).includes(example.source?.title ?? example.note),
    );
  }
});

pageTest('a literal that holds markup stays text', async (t, page) => {
  const markup = '</script><script>window.ran=1</script><img src=x onerror=window.ran=1>';
  await type(page, 'data', `${EX}ex:a ex:says "${markup}" .`);
  await type(page, 'goal', `${EX}ex:a ex:says _:what .`);
  await openTab(page, 'query');
  await type(page, 'query', '');
  await settled(page);
  for (const tab of ['proof', 'query', 'molecules', 'dl']) {
    t.true((await openTab(page, tab)).includes(markup), tab);
    t.is(await page.locator('main script, main img[src]').count(), 0);
  }
  await type(page, 'rules', `@import "${markup}" .`);
  await settled(page);
  t.true((await page.locator('#rules-diagnostics').innerText()).includes('<script>'));
  t.is(await page.locator('main script, main img[src]').count(), 0);
  t.false(await page.evaluate(() => 'ran' in window));
});

pageTest('each editor shows its errors in place, until they are mended', async (t, page) => {
  await type(page, 'data', `${EX}ex:a ex:p nope:b .`);
  await type(page, 'goal', `${EX}\nex:a ex:p ex:b ex:c ex:d .`);
  await type(page, 'rules', 'p(?x) :- q(?y) .\nq(a) .');
  await settled(page);
  t.like(await verdicts(page), { rdfs: 'error' });
  t.is(await page.locator('#data .cm-lintRange-error').innerText(), 'nope:b');
  t.is(await page.locator('#rules .cm-lintRange-error').innerText(), '?x');
  await page.locator('#goal').getByRole('button', { name: 'line 3' }).click();
  t.true(await editor(page, 'goal').evaluate((field) => field === document.activeElement));

  await page.getByRole('combobox').selectOption(FIRST.title);
  await settled(page);
  t.is(await page.locator('.cm-lintRange-error, .diagnostic').count(), 0);
});

pageTest('Stop ends a long run, and the next one works', async (t, page) => {
  // Thirteen pigeons in twelve holes, by brute force.
  const pigeons = Array.from({ length: 13 }, (_, nth) => `?p${nth}`);
  const holes = pigeons.slice(1).map((_, nth) => `hole(${nth}) .`);
  const apart = pigeons.flatMap((pigeon, nth) => [
    `hole(${pigeon})`,
    ...pigeons.slice(0, nth).map((other) => `${pigeon} != ${other}`),
  ]);
  await type(page, 'rules', `${holes.join(' ')}\nfalse :- ${apart.join(', ')} .`);
  await page.waitForSelector('#stop[aria-disabled="false"]');
  await page.getByText('facts so far').first().waitFor();
  const closed = page
    .workers()
    .map((worker) => new Promise((resolve) => worker.once('close', resolve)));
  await page.getByRole('button', { name: 'Stop' }).click();
  t.true((await Promise.all(closed)).length > 0);
  t.like(await verdicts(page), { simple: 'stopped', rdfs: 'stopped' });

  await page.getByRole('button', { name: 'Run' }).click();
  await page.getByText('facts so far').first().waitFor();
  await type(page, 'rules', '');
  await settled(page);
  t.deepEqual(await verdicts(page), FIRST.verdicts);
});

pageTest('the link restores the state, and a damaged one says so', async (t, page, open) => {
  const data = `${EX}ex:a ex:name "Zoë 🦉" .`;
  await type(page, 'data', data);
  await type(page, 'goal', '');
  await type(page, 'rules', 'false :- ?x[?p -> "Zoë 🦉"] .');
  await page.getByRole('button', { name: 'Regimes' }).click();
  await page.getByRole('checkbox', { name: /^pdstar pD/ }).check();
  await page.getByRole('checkbox', { name: /^owl2rl/ }).uncheck();
  await page.keyboard.press('Escape');
  await page.locator('[data-regime="pdstar"]').click();
  await openTab(page, 'molecules');
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.getByRole('button', { name: 'Copy link' }).click();
  await page.getByText('The link is copied.').waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());

  const restored = await open(link);
  t.deepEqual([await textOf(restored, 'data'), await textOf(restored, 'goal')], [data, '']);
  t.deepEqual(
    Object.entries(await verdicts(restored)),
    ['simple', 'rdf', 'rdfs', 'erdfs', 'pdstar'].map((regime) => [regime, 'inconsistent']),
  );
  t.true(await restored.getByRole('radio', { name: /^pdstar/ }).isChecked());
  t.is(await restored.getByRole('tab', { selected: true }).innerText(), 'Molecules');

  await restored.goto(link.slice(0, -20));
  await restored.getByText('This link is damaged').waitFor();
  t.is(await textOf(restored, 'data'), data);

  const foreign = await open(
    PAGE +
      (await fragmentOf({
        data: '',
        goal: '',
        rules: '',
        regimes: ['gone', 'rdf'],
        regime: 'gone',
        view: 'constructor',
      })),
  );
  t.deepEqual(await verdicts(foreign), { rdf: 'consistent' });
});

pageTest('the keyboard reaches every tab, and each shows its text', async (t, page) => {
  await page.getByRole('radio', { checked: true }).press('ArrowLeft');
  await settled(page);
  t.regex(await page.getByRole('tabpanel').innerText(), /Under rdf,/);
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Tab');
  for (const expected of [/1 answer/, /new triples/, /has no clash/]) {
    await page.keyboard.press('ArrowRight');
    await settled(page);
    t.regex(await page.getByRole('tabpanel').innerText(), expected);
  }
  const files = [
    /ex:parent ex:beth/,
    /ex:ann\[ex:mother -> ex:beth\]/,
    /\[rdfs9\]/,
    /\[.*->.*\]/,
    /\.decl/,
    /:-/,
    /fof\(/,
    undefined,
    /@prefix ex:/,
    /pyspark/,
  ];
  t.is(await page.getByRole('tab').count(), files.length + 4);
  for (const expected of files) {
    await page.keyboard.press('ArrowRight');
    await settled(page);
    if (expected === undefined) {
      t.regex(await page.getByRole('tabpanel').innerText(), /Error[^]*erdfs/);
      continue;
    }
    t.regex((await downloaded(page, 'Download')).text, expected);
    await page.getByRole('tab', { selected: true }).focus();
  }
  await page.locator('[data-regime="erdfs"]').click();
  t.regex(await openTab(page, 'owl'), /goal is left out[^]*Ontology\(/);
});

pageTest('the other formats are read, and a remote context is not fetched', async (t, page) => {
  await type(page, 'goal', `${EX}ex:a ex:p "b" .`);
  const xml =
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:ex="http://example.org/"><rdf:Description rdf:about="http://example.org/a" ex:p="b"/></rdf:RDF>';
  for (const [data, verdict] of [
    [xml, 'entailed'],
    ['{"@context": "https://context.invalid/c", "p": "b"}', 'error'],
    ['{"@id": "http://example.org/a", "http://example.org/p": "b"}', 'entailed'],
  ]) {
    await type(page, 'data', data);
    await settled(page);
    t.like(await verdicts(page), { simple: verdict }, data);
    t.is(await page.locator('#data .diagnostic.error').count(), Number(verdict === 'error'));
  }
});

pageTest('on a phone the page fits, and the verdicts stay in sight', async (t, _, open) => {
  const phone = await open(PAGE, {
    viewport: { width: 360, height: 640 },
    isMobile: true,
    colorScheme: 'dark',
  });
  t.is(await phone.evaluate(() => document.documentElement.scrollWidth), 360);
  const { y, height } = (await phone.locator('[data-regime="rdfs"]').boundingBox())!;
  t.true(y + height <= 640);
});

pageTest(
  'the page says that it is starting, and its template that it is not built',
  async (t, page) => {
    t.is(await page.getByText('Starting the reasoner').count(), 0);
    t.is(await page.locator('#unbuilt').count(), 0);
    await page.addInitScript(() => (Worker.prototype.postMessage = () => {}));
    await page.reload();
    t.true(await page.getByText('Starting the reasoner').isVisible());

    await page.goto(new URL('../index.html', PAGE).href);
    t.regex(await page.locator('body').innerText(), /^The playground is not built yet\s+[^{\n]+$/);
    await page.getByRole('link').click();
    t.is(page.url(), PAGE);
  },
);

pageTest('the manual opens beside the page, and its links lead on', async (t, page) => {
  const [manual] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByRole('link', { name: 'Manual' }).click(),
  ]);
  await manual.getByRole('link', { name: 'The playground' }).last().click();
  await manual.waitForURL(/docs\/playground\.html$/);
  t.is(await manual.title(), 'The playground');
  t.true(await manual.getByRole('img').evaluate((image) => image.naturalWidth > 0));
});
