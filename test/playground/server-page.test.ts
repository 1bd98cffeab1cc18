// The page at the root of `psilog serve`. It is here because it needs the browser.
import { folderWith, TURTLE } from '../cli/support.js';
import { serve } from '../server/client.js';
import { browserTest } from './browser.js';

const MARKUP = '<img src=x onerror=alert(1)></td><script>alert(1)</script>';

browserTest("the server's page queries and updates, and data stays text", async (t, browser) => {
  const cwd = folderWith(t, { 'd.ttl': `${TURTLE}ex:a ex:says "${MARKUP}" .` });
  const { url } = await serve(t, 'd.ttl --journal j.rdfp', { cwd });
  const page = await browser.newPage();
  t.teardown(() => page.close());
  await page.goto(new URL('/', url).href);
  const send = async (text: string, name = 'Query') => {
    await page.getByRole('textbox').fill(text);
    await page.getByRole('button', { name }).click();
    const status = page.getByRole('status').filter({ hasNotText: 'Running' });
    return [await status.textContent(), ...(await page.locator('th, td').allTextContents())];
  };

  t.deepEqual(await send('SELECT ?what { ?x ex:says ?what }'), ['1 row', '?what', `"${MARKUP}"`]);
  t.is(await page.locator('td *').count(), 0);
  t.deepEqual(await send('INSERT DATA { ex:b ex:says "b c" }', 'Update'), ['1 added, 0 removed']);
  t.deepEqual(await send('ASK { ex:b ex:says ?what }'), ['true']);
  t.is((await send('CONSTRUCT WHERE { ex:b ex:says ?what }')).at(-1), '"b c"');
  t.is((await send('SELECT ?a { ?a ?b ?c . ?d ?e ?f }'))[0], 'The first 1000 rows');
  t.regex((await send(`ASK ${MARKUP}`))[0]!, /error: unexpected[^]*<img src=x/);
  t.is(await page.locator('img').count(), 0);
});
