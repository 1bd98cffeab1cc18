// `npm run screenshot`: takes the README's picture of the built playground. Needs Chromium.
import { chromium } from 'playwright-core';
import { chromiumPath } from './chromium-path.js';

const browser = await chromium.launch({ executablePath: chromiumPath });
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
await page.goto(new URL('../playground/dist/index.html', import.meta.url).href);
await page.waitForSelector('body:has(.tree):not(:has([aria-busy="true"]))', { timeout: 120_000 });
await page.screenshot({ path: 'docs/images/playground.png', animations: 'disabled' });
await browser.close();
