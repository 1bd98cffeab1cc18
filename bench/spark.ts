// npm run bench:spark -- [--print] [SIZE...]
// Runs LUBM under rdfs on two small executors, checks each count against psilog's own, and runs the first size again with an
// executor ended half-way. The figures go into docs/spark.md, or with --print only to standard output.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { reportOf, type Measurement } from './spark/report.js';
import { submit } from './spark/submit.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const WORK = join(ROOT, 'bench/.work/spark');
const PAGE = join(ROOT, 'docs/spark.md');
const MARKED = /(<!-- bench:spark -->\n)[^]*(<!-- \/bench:spark -->)/;

function fail(message: string): never {
  console.error(`bench:spark: ${message}`);
  process.exit(1);
}

function psilog(...args: string[]): string {
  return execFileSync(process.execPath, [join(ROOT, 'dist/psilog.js'), ...args], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

async function measure(size: number, alsoDisturbed: boolean): Promise<Measurement[]> {
  const name = `lubm ${size}`;
  const folder = join(WORK, `lubm-${size}`);
  const input = join(folder, 'data.nt');
  console.error(`== ${name}`);
  execFileSync('python3', [join(ROOT, '../shared/workloads/make'), 'lubm', `${size}`, folder], {
    stdio: 'inherit',
  });
  const [triples, expected] = ['simple', 'rdfs'].map((regime) =>
    Number(psilog('closure', input, '--regime', regime, '--count')),
  );
  const common = { triples, inputBytes: statSync(input).size };
  const job = {
    venv: join(ROOT, '.venv'),
    job: join(WORK, 'job.py'),
    input,
    folder: join(folder, 'run'),
  };
  const run = await submit(job);
  if (run.lines !== expected)
    fail(`${name}: the job wrote ${run.lines} triples, and psilog derives ${expected}`);
  if (run.lostExecutors > 0) fail(`${name}: an executor was lost, though none was ended`);
  const measurements = [{ name, ...common, ...run }];
  if (alsoDisturbed) {
    console.error(`== ${name}, with an executor ended`);
    const disturbed = await submit({ ...job, endExecutorAfter: run.seconds / 2 });
    if (disturbed.lostExecutors === 0) fail(`${name}: no executor was lost`);
    if (disturbed.lines !== run.lines || disturbed.digest !== run.digest)
      fail(`${name}: the result changed when an executor was ended`);
    measurements.push({ name: `${name}, an executor ended half-way`, ...common, ...disturbed });
  }
  rmSync(folder, { recursive: true });
  return measurements;
}

const { values, positionals } = parseArgs({
  options: { print: { type: 'boolean' } },
  allowPositionals: true,
});
const sizes = (positionals.length > 0 ? positionals.map(Number) : [13, 130]).sort(
  (left, right) => left - right,
);
if (!sizes.every((size) => Number.isInteger(size) && size > 0))
  fail('a size is a number of universities, such as 13');

mkdirSync(WORK, { recursive: true });
psilog('export', '--regime', 'rdfs', '--to', 'spark', '-o', WORK);
const measurements: Measurement[] = [];
for (const size of sizes) measurements.push(...(await measure(size, measurements.length === 0)));

const report = reportOf(measurements);
console.log(report);
const rates = measurements
  .filter(({ lostExecutors }) => lostExecutors === 0)
  .map(({ seconds, triples }) => seconds / triples);
if (rates.some((rate, at) => at > 0 && rate > rates[at - 1]))
  fail('the time grew faster than the data');
if (!values.print)
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(
      MARKED,
      (_all, start: string, end: string) => `${start}${report}\n${end}`,
    ),
  );
