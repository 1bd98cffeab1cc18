import { readFileSync } from 'node:fs';
import anyTest, { type ExecutionContext } from 'ava';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { chromiumPath as executablePath } from '../../scripts/chromium-path.js';

export const PAGE = new URL('../../playground/dist/index.html', import.meta.url).href;

let browser: Promise<Browser> | undefined;
anyTest.after.always(async () => (await browser)?.close());

/** It is skipped where there is no Chromium. */
export function browserTest(
  title: string,
  body: (t: ExecutionContext, browser: Browser) => Promise<void>,
) {
  (executablePath ? anyTest.serial : anyTest.serial.skip)(title, async (t) =>
    body(t, await (browser ??= chromium.launch({ executablePath }))),
  );
}

type Open = (url?: string, options?: BrowserContextOptions) => Promise<Page>;

/** Each test also fails if one of its pages makes a request, throws, or logs an error, as it does when its policy blocks something. */
export function pageTest(
  title: string,
  body: (t: ExecutionContext, page: Page, open: Open) => Promise<void>,
) {
  browserTest(title, async (t, launched) => {
    const faults: string[] = [];
    const open: Open = async (url = PAGE, options = {}) => {
      const context = await launched.newContext({ offline: true, ...options });
      t.teardown(() => context.close());
      context.setDefaultTimeout(90_000);
      context.on(
        'request',
        (request) =>
          /^(blob|data):/.test(request.url()) ||
          request.url().startsWith(new URL('..', PAGE).href) ||
          faults.push(`request: ${request.url()}`),
      );
      const page = await context.newPage();
      page.on('pageerror', (error) => faults.push(`thrown: ${error.message}`));
      page.on(
        'console',
        (message) => message.type() === 'error' && faults.push(`logged: ${message.text()}`),
      );
      await page.goto(url);
      await settled(page);
      return page;
    };
    await body(t, await open(), open);
    t.deepEqual(faults, []);
  });
}

export const settled = (page: Page) =>
  page.waitForSelector(
    'body:not([aria-busy="true"]):has(.card):not(:has([aria-busy="true"])):has(#stop[aria-disabled="true"])',
  );

export const editor = (page: Page, name: string) =>
  page.getByRole('textbox', { name, exact: true });

export const textOf = async (page: Page, name: string) =>
  (await editor(page, name).locator('.cm-line:not(:has(.cm-placeholder))').allTextContents()).join(
    '\n',
  );

export async function type(page: Page, name: string, text: string) {
  await editor(page, name).focus();
  await page.keyboard.press('ControlOrMeta+a');
  await (text === '' ? page.keyboard.press('Delete') : page.keyboard.insertText(text));
}

/** As they read on the cards. */
export async function verdicts(page: Page) {
  const [names, words] = await Promise.all(
    ['.name', '.verdict'].map((part) => page.locator(`.card ${part}`).allTextContents()),
  );
  return Object.fromEntries(names.map((name, nth) => [name, words[nth].replace(' ', '-')]));
}

/** The table that is shown, with its heading. */
export const rowsOf = (page: Page) =>
  page
    .locator('.rows tr:not(.proof)')
    .evaluateAll((rows) =>
      rows.map((row) =>
        [...row.querySelectorAll('th, td > code')].map((cell) => cell.textContent).join(' '),
      ),
    );

export async function downloaded(page: Page, label: string) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: label }).press('Enter'),
  ]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
}

/** Clicks the row that holds this text. */
export async function proofOfRow(page: Page, text: string | RegExp) {
  await page.locator('.rows tbody tr:not(.proof)', { hasText: text }).first().click();
  return page.locator('.proof [aria-busy="false"]').innerText();
}

export async function drop(page: Page, selector: string, files: Record<string, string | Buffer>) {
  const dataTransfer = await page.evaluateHandle(
    (entries) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of entries)
        transfer.items.add(
          new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name),
        );
      return transfer;
    },
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]),
  );
  for (const event of ['dragover', 'drop'])
    await page.locator(selector).dispatchEvent(event, { dataTransfer });
  await settled(page);
}

export async function openTab(page: Page, name: string) {
  await page.locator(`#tab-${name}`).click();
  await settled(page);
  return page.getByRole('tabpanel').innerText();
}
