// Runs the samples of the manual, each page in a folder of its own that holds a copy of examples/. A fenced block's first line says what it is:
//   console       lines that begin with `$ `, each followed by what it prints
//   js            a module; a `text` block right after it is what it prints
//   LANGUAGE FILE a file that later samples read, or the text of one in examples/
//   sh            commands whose output is not shown
// `psilog serve ARGS &` starts a server, and `kill $!` stops it. Its free port stands in for 3030.
// In an output, a line of `...` stands for any number of lines.
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ava from 'ava';
import { folderWith, linesOf, ROOT, shell, start } from '../cli/support.js';
import { serve } from '../server/client.js';
import { blocksOf } from './pages.js';

const test = ava.serial;
const PAGES = [
  'README.md',
  'docs/tutorial.md',
  'docs/library.md',
  'docs/cli.md',
  'docs/proofs.md',
  'docs/queries.md',
  'docs/tables.md',
  'docs/server.md',
  'docs/how-to/embed-and-update.md',
  'docs/how-to/rules-over-tables.md',
];
const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

function assertShown(t, printed: string, shown: string, sample: string) {
  const parts = shown
    .split(/^\.\.\.\n/m)
    .map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'));
  if (parts.length === 1) t.is(printed, shown, sample);
  else t.regex(printed, new RegExp(`^${parts.join('(?:.*\\n)*')}$`), sample);
}

const run = (command: string, cwd: string) =>
  shell(`exec 2>&1\n${command.replaceAll('npx psilog', 'psilog')}`, {
    cwd,
    input: '',
  });

const SHOWN_URL = 'http://127.0.0.1:3030/sparql';
let server: Awaited<ReturnType<typeof serve>> | undefined;

async function printedBy(t, command: string, cwd: string): Promise<string> {
  const served = /^(?:npx )?psilog serve (.*) &$/.exec(command)?.[1];
  if (served !== undefined) {
    server = await serve(t, served, { cwd });
    return `${server.url.replace(/:\d+/, ':3030')}\n`;
  }
  if (command === 'kill $!') return (await server!.stop('SIGTERM')).stderr;
  return (
    await run(
      command.replaceAll(SHOWN_URL, () => server!.url),
      cwd,
    )
  ).stdout;
}

const RUNNERS = {
  async console(t, cwd, body) {
    const [before, ...sessions] = body.split(/^\$ /m);
    t.is(before, '');
    for (const session of sessions) {
      const [, command, shown] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(session);
      assertShown(
        t,
        (await printedBy(t, command, cwd)).replaceAll('\r\n', '\n'),
        shown.replace(/\n+$/, '\n').replace(/^\n$/, ''),
        command,
      );
    }
  },

  async js(t, cwd, body, next) {
    writeFileSync(join(cwd, 'sample.mjs'), body);
    const { status, stdout, stderr } = await start(process.execPath, ['sample.mjs'], {
      cwd,
      input: '',
    }).ended;
    t.deepEqual({ status, stderr }, { status: 0, stderr: '' }, body);
    assertShown(t, stdout, next?.language === 'text' ? next.body : '', body);
  },

  // This test cannot run npm's commands, being one of them: test/package installs a fresh copy, and the demo is below.
  async sh(t, cwd, body) {
    for (const line of linesOf(body)) {
      if (line.startsWith('npm '))
        for (const [, script] of line.matchAll(/npm run ([\w:-]+)/g))
          t.true(script in scripts, line);
      else t.like(await run(line, cwd), { status: 0 }, line);
    }
  },
};

for (const page of PAGES) {
  test(`the samples of ${page} print what it shows`, async (t) => {
    const cwd = folderWith(t);
    cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/psilog'), 'junction');
    symlinkSync(join(ROOT, 'node_modules/n3'), join(cwd, 'node_modules/n3'), 'junction');
    const blocks = blocksOf(page);
    for (const [nth, { language, file, body }] of blocks.entries()) {
      if (file !== '' && existsSync(join(cwd, file)))
        t.true(readFileSync(join(cwd, file), 'utf8').includes(body), file);
      else if (file !== '') writeFileSync(join(cwd, file), body);
      else if (Object.hasOwn(RUNNERS, language))
        await RUNNERS[language](t, cwd, body, blocks[nth + 1]);
      else
        t.true(
          ['text', 'mermaid'].includes(language),
          `nothing runs this ${language} block:\n${body}`,
        );
    }
  });
}

test('the demo shows a regime changing the verdict, and a comparison', async (t) => {
  const { status, stdout, stderr } = await shell(scripts.demo);
  t.deepEqual({ status, stderr }, { status: 0, stderr: '' });
  t.regex(stdout, /-r simple\nnot-entailed\n[^]*-r rdfs.*\nentailed\n/);
  t.regex(stdout, /^verdict +not-entailed +not-entailed +entailed$/m);
});
