import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import anyTest, { type ExecutionContext } from 'ava';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';

export const PAGE = new URL('../../playground/dist/index.html', import.meta.url).href;

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find(existsSync);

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
          request.url().split('#')[0] === PAGE ||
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
    'body:has(.card):not(:has([aria-busy="true"])):has(#stop[aria-disabled="true"])',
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

export async function openTab(page: Page, name: string) {
  await page.locator(`#tab-${name}`).click();
  await settled(page);
  return page.getByRole('tabpanel').innerText();
}
