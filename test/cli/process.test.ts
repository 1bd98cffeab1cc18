// The command as a process: limits, terminals, signals, and outputs that fail.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import ava from 'ava';
import { folderWith, PSILOG, psilog, ROOT, shell, start, TURTLE } from './support.js';

const test = ava.serial;
const onLinux = process.platform === 'linux' ? test : test.skip;
const inTerminal = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes(
  'util-linux',
)
  ? test
  : test.skip;

const FAMILY = join(ROOT, 'examples/family.ttl');
const HAS_PARENT = 'examples/family.ttl --goal examples/has-parent.ttl';
const ESCAPE = '\x1b';

/** A program whose relation `big` has `size` to the power of `arity` rows. */
function product(size: number, arity: number) {
  const variables = Array.from({ length: arity }, (_, n) => `?v${n}`);
  const facts = Array.from({ length: size }, (_, n) => `n(${n}) .`).join(' ');
  return `${facts}\nbig(${variables}) :- ${variables.map((name) => `n(${name})`)} .`;
}

const terminal = (line: string, env = {}) =>
  start('script', ['-qec', line, '/dev/null'], {
    env: { TERM: 'xterm', SHELL: '/bin/sh', NODE: process.execPath, PSILOG, ...env },
  });

async function until(condition: () => boolean) {
  while (!condition()) await setTimeout(10);
}

test('a limit on facts gives unknown, and is named', async (t) => {
  const { status, stdout } = await psilog(`entails ${HAS_PARENT} --max-facts 20 --json`);
  t.is(status, 3);
  t.like(JSON.parse(stdout), { verdict: 'unknown', consistent: null, witness: null });
  t.regex(JSON.parse(stdout).reason, /--max-facts/);
  const closure = await psilog('closure examples/family.ttl --max-facts 20');
  t.like(closure, { status: 3, stdout: '' });
  t.regex(closure.stderr, /--max-facts/);
});

test('the command runs without its code cache, which V8 refuses under other flags', async (t) => {
  const { status, stdout } = await start(process.execPath, ['--no-opt', PSILOG, 'check', FAMILY])
    .ended;
  t.deepEqual([status, stdout], [0, 'consistent\n']);
});

test('the time limit holds while standard input stays silent', async (t) => {
  const { status, stdout } = await psilog('check - --timeout 0.05');
  t.is(status, 3);
  t.regex(stdout, /^unknown\n.*--timeout/);
});

onLinux('under a memory cap, a run that does not fit ends at a limit', async (t) => {
  const cwd = folderWith(t, { 'big.dl': product(100, 6) });
  const { status, stderr } = await shell(
    'ulimit -d 250000; psilog closure -r big.dl --relation big --count',
    { cwd },
  );
  t.is(status, 3);
  t.regex(stderr, /^error: the .*limit.* was reached/);
});

test('rules that would not fit in the heap end at a limit', async (t) => {
  const cwd = folderWith(t, { 'big.dl': product(200_000, 1) });
  const { status, stdout } = await psilog('check -r big.dl', {
    cwd,
    env: { NODE_OPTIONS: '--max-old-space-size=64' },
  });
  t.is(status, 3);
  t.regex(stdout, /^unknown\n.*memory limit was reached by big\.dl/);
});

(existsSync('/dev/full') ? test : test.skip)(
  'a full disk is an error, and no verdict',
  async (t) => {
    for (const command of ['closure', 'check']) {
      const { status, stderr } = await shell(`psilog ${command} examples/family.ttl > /dev/full`);
      t.is(status, 2);
      t.regex(stderr, /space|full/);
      t.notRegex(stderr, /internal error/);
    }
  },
);

onLinux('a file that cannot be finished stays as it was', async (t) => {
  const cwd = folderWith(t, { 'out.nt': 'old' });
  const { status, stderr } = await shell(`ulimit -f 4; psilog closure "${FAMILY}" -o out.nt`, {
    cwd,
  });
  t.is(status, 2);
  t.regex(stderr, /^out\.nt: error:/);
  t.deepEqual([readdirSync(cwd), readFileSync(join(cwd, 'out.nt'), 'utf8')], [['out.nt'], 'old']);
});

onLinux('a closed pipe ends the run quietly', async (t) => {
  const cwd = folderWith(t, { 'big.dl': product(40, 3) });
  const { stdout, stderr } = await shell(
    '(psilog closure -r big.dl --relation big; echo "status $?" >&2) | head -n 1',
    { cwd },
  );
  t.is(stdout.split('\n').length, 2);
  t.is(stderr, 'status 0\n');
});

onLinux('an interruption leaves no unfinished file', async (t) => {
  const long = 'x'.repeat(200);
  const cwd = folderWith(t, {
    'big.dl': product(100, 3).replace(/n\((\d+)\)/g, `n("${long}$1")`),
    'out.tsv': 'old',
  });
  const { child, ended } = start(
    process.execPath,
    [PSILOG, 'closure', '-r', 'big.dl', '--relation', 'big', '-o', 'out.tsv'],
    {
      cwd,
    },
  );
  await until(() => readdirSync(cwd).length > 2 || child.exitCode !== null);
  child.kill('SIGINT');
  t.like(await ended, { signal: 'SIGINT', stderr: '' });
  t.deepEqual(
    [readdirSync(cwd).sort(), readFileSync(join(cwd, 'out.tsv'), 'utf8')],
    [['big.dl', 'out.tsv'], 'old'],
  );
});

inTerminal('a terminal gets colour, unless NO_COLOR is set', async (t) => {
  const line = '"$NODE" "$PSILOG" check examples/family.ttl';
  t.true((await terminal(line).ended).stdout.includes(`${ESCAPE}[32mconsistent`));
  const { stdout } = await terminal(line, { NO_COLOR: '1' }).ended;
  t.true(stdout.endsWith('consistent\r\n'));
  t.notRegex(stdout, /\[\d+m/);
});

inTerminal("users' text cannot steer the terminal", async (t) => {
  const folder = folderWith(t, { 'data.ttl': `${TURTLE}ex:a ex:p "\\u001B[31m\\u009B\\u202E" .` });
  const { stdout } = await terminal('"$NODE" "$PSILOG" closure "$DATA" -r simple', {
    DATA: join(folder, 'data.ttl'),
  }).ended;
  t.true(stdout.includes('"\\u001B[31m\\u009B\\u202E"'));
});

inTerminal('a long run shows its progress, and Ctrl-C erases it', async (t) => {
  const { child, ended } = terminal(
    'while echo "<a:s> <a:p> <a:o> ."; do :; done | "$NODE" "$PSILOG" check - --from ntriples --timeout 30',
  );
  let screen = '';
  child.stdout.on('data', (text) => (screen += text));
  await until(() => /loading: [\d,]+ triples/.test(screen) || child.exitCode !== null);
  child.stdin.write('\x03');
  const { status } = await ended;
  t.regex(screen, /loading: [\d,]+ triples/);
  t.is(status, 130);
  t.notRegex(screen, /error|unknown/);
});
