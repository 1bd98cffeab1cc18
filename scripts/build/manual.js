// The manual as web pages, for the playground to link to. The current folder must be the package's.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { Marked } from 'marked';

/** What the pages link to, beside each other. */
const LINKED = ['LICENSE', 'axioms', 'examples', 'grammar', 'docs/images'];

export const manualPages = () => [
  'README.md',
  ...readdirSync(new URL('../../docs', import.meta.url), { recursive: true })
    .filter((path) => path.endsWith('.md'))
    .map((path) => posix.join('docs', path.replaceAll('\\', '/'))),
];

/** A heading's anchor, as GitHub and npm make it. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === 'link') token.href = token.href.replace(/^([^:#]*)\.md(?=#|$)/, '$1.html');
  },
  renderer: {
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
  },
});

function pageOf(path) {
  const body = markdown.parse(readFileSync(path, 'utf8'));
  const title = /<h1.*/.exec(body)[0].replace(/<.*?>/g, '');
  const top = posix.relative(dirname(path), '.') || '.';
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<title>${title}</title>
<link rel="stylesheet" href="${top}/style.css" />
<nav><a href="${top}/README.html#manual">Contents</a><a href="${top}/../index.html">Playground</a></nav>
${body}</html>
`;
}

export function writeManual(folder, style) {
  rmSync(folder, { recursive: true, force: true });
  for (const path of manualPages()) {
    mkdirSync(join(folder, dirname(path)), { recursive: true });
    writeFileSync(join(folder, path.replace(/md$/, 'html')), pageOf(path));
  }
  for (const path of LINKED) cpSync(path, join(folder, path), { recursive: true });
  writeFileSync(join(folder, 'style.css'), style);
}
