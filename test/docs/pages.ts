import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { manualPages } from '../../scripts/build/manual.js';
import { ROOT } from '../cli/support.js';

export const textOf = (page: string) => readFileSync(join(ROOT, page), 'utf8');

export function blocksOf(page: string) {
  return Array.from(
    textOf(page).matchAll(/^```(\w*) ?(.*)\n([^]*?)^```$/gm),
    ([, language, file, body]) => ({ language, file, body }),
  );
}

/** Every program in the manual, as a TypeScript file, by a name that says where it is. */
export function programsOfManual(): Record<string, string> {
  return Object.fromEntries(
    manualPages().flatMap((page) =>
      blocksOf(page)
        .filter(({ language }) => ['js', 'ts'].includes(language))
        .map(({ body }, nth) => [`${page.replaceAll('/', '-')}-${nth + 1}.ts`, body]),
    ),
  );
}
