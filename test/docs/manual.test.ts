import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import test from 'ava';
import { marked } from 'marked';
import { anchorOf, manualPages } from '../../scripts/build/manual.js';
import { ROOT } from '../cli/support.js';
import { textOf } from './pages.js';

function tokensOf(page: string, ...types: string[]) {
  const found = [];
  marked.walkTokens(marked.lexer(textOf(page)), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

/** Those that stay within the project. */
const linksOf = (page: string) =>
  tokensOf(page, 'link', 'image')
    .filter(({ href }) => !/^\w+:/.test(href))
    .map(({ href }) => {
      const [path, anchor] = href.split('#');
      return { href, anchor, target: path === '' ? page : posix.join(posix.dirname(page), path) };
    });

test('every link leads to a file that the package holds, and to a heading that it has', (t) => {
  const packed = ['README.md', 'LICENSE', ...JSON.parse(textOf('package.json')).files];
  const leads = ({ target, anchor }) =>
    packed.includes(target.split('/')[0]) &&
    existsSync(join(ROOT, target)) &&
    (anchor === undefined ||
      tokensOf(target, 'heading').some(({ text }) => anchorOf(text) === anchor));
  const broken = manualPages().flatMap((page) =>
    linksOf(page).flatMap((link) => (leads(link) ? [] : `${page}: ${link.href}`)),
  );
  t.deepEqual(broken, []);
});

test('the README links to every page', (t) => {
  const linked = new Set(['README.md', ...linksOf('README.md').map(({ target }) => target)]);
  t.deepEqual(
    manualPages().filter((page) => !linked.has(page)),
    [],
  );
});

test('the signatures of options and methods are those of the public types', (t) => {
  const plain = (text: string) => text.replace(/readonly |Readonly<|[\s>]/g, '');
  const declared = plain(textOf('src/library/types.ts'));
  const signatures = tokensOf('docs/library.md', 'codespan')
    .map(({ text }) => text)
    .filter((text) => /^\w+(\?|\(.*\)): /.test(text) && !/^(load|compare|regimes)\(/.test(text));
  t.true(signatures.length > 20);
  t.deepEqual(
    signatures.filter((signature) => !declared.includes(plain(signature))),
    [],
  );
});
