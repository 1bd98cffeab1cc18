import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { exportTheory } from '../../src/export/export.js';
import { readGraphFile } from '../../src/node/read-files.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { goalOf, graphOf, linesOf, problemOf } from '../support/problems.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
// SPARK_VENV names another environment, to try another PySpark.
const BIN = join(process.env.SPARK_VENV ?? join(ROOT, '.venv'), 'bin');
export const ENVIRONMENT = {
  ...process.env,
  PATH: BIN + delimiter + process.env.PATH,
  PYSPARK_PYTHON: join(BIN, 'python'),
  SPARK_LOCAL_IP: '127.0.0.1',
};

// The name tests that no path is taken for a URL or a glob.
const SCRATCH = mkdtempSync(join(tmpdir(), 'psilog spark '));
const application = spawn('python', [join(ROOT, 'test/spark/run_jobs.py')], {
  cwd: SCRATCH,
  env: ENVIRONMENT,
  stdio: ['pipe', 'pipe', 'inherit'],
});
const replies = createInterface({ input: application.stdout })[Symbol.asyncIterator]();
const ended = once(application, 'close');

export async function stopSpark() {
  application.stdin.end();
  await ended;
  rmSync(SCRATCH, { recursive: true });
}

export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(SCRATCH, 'files-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A file of N-Triples with the triples of some Turtle. */
export async function fileOf(turtle: string) {
  const { triples, dictionary } = await graphOf(turtle);
  return join(
    folderWith({
      'data.nt': linesOf(triples, dictionary)
        .map((line) => `${line} .\n`)
        .join(''),
    }),
    'data.nt',
  );
}

export interface Setting {
  regime?: string;
  datatypes?: string[];
  rules?: string;
  goal?: string;
  /** Turtle that is exported with the program. */
  exported?: string;
  flags?: string[];
  /** See run_jobs.py. */
  constants?: Record<string, number>;
}

async function load({ regime, rules, goal, exported = '', datatypes = [] }: Setting) {
  const problem = await problemOf(exported, regime, { rules, datatypes });
  return { problem, goal: goal === undefined ? problem.program.goal : await goalOf(goal) };
}

export async function exportJob(setting: Setting) {
  const { problem, goal } = await load(setting);
  const [{ name, chunks }] = await exportTheory(await new Reasoner(problem).theory(goal), 'spark', {
    folder: true,
  });
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return join(folderWith({ [name]: text }), name);
}

/** The lines without the part of a blank node's label that names its file, and how many blank nodes there were. */
function relabelled(lines: string[]) {
  const blanks = new Set<string>();
  const relabel = (label: string, _: string, local: string) => (blanks.add(label), `_:${local}`);
  return {
    lines: lines.map((line) => line.replace(/_:([fh][0-9a-f]+_)+(\S+)/g, relabel)).sort(),
    blanks: blanks.size,
  };
}

export function closureIn(folder: string) {
  const parts = readdirSync(folder).filter((name) => name.startsWith('part-'));
  return relabelled(
    parts.flatMap((name) => readFileSync(join(folder, name), 'utf8').split(' .\n').slice(0, -1)),
  );
}

export async function onSpark(
  inputs: string[],
  setting: Setting = {},
  output = join(folderWith(), 'results [1]', 'closure'),
) {
  const request = {
    job: await exportJob(setting),
    arguments: ['--input', ...inputs, '--output', output, ...(setting.flags ?? [])],
    constants: setting.constants ?? {},
  };
  application.stdin.write(`${JSON.stringify(request)}\n`);
  const { value, done } = await replies.next();
  if (done) throw new Error('The Spark application ended.');
  const { status, stdout, notes } = JSON.parse(value);
  const left = existsSync(dirname(output)) ? readdirSync(dirname(output)) : [];
  return {
    status,
    stdout,
    stderr: notes.join('\n'),
    left,
    closure: existsSync(output) ? closureIn(output) : undefined,
  };
}

export async function onOneMachine(files: string[], setting: Setting = {}) {
  const { problem, goal } = await load(setting);
  const { graph } = problem;
  for (const file of files) await readGraphFile(graph, file);
  const reasoner = new Reasoner(problem);
  const has = (flag: string) => setting.flags?.includes(flag);
  const { table } = await reasoner.closure({
    generalized: has('--generalized'),
    inferred: has('--inferred'),
    despiteClashes: has('--despite-clashes'),
  });
  return {
    closure: relabelled(linesOf(table, graph.dictionary)),
    verdict: goal && (await reasoner.entails(goal)).verdict,
  };
}
