import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
const GNU_TIME = '/usr/bin/time';
const MOST_SECONDS = 1200;
/** The exit status of psilog at a limit. */
const GAVE_UP = 3;

export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  /** The answer that its output must give. */
  readonly expect?: string;
  /** Finds the answer in the output. By default it is the first line. */
  readonly answer?: (output: string) => string | undefined;
  /** For one that is too slow to repeat. */
  readonly once?: boolean;
}

export interface Timing {
  readonly name: string;
  /** Of each run, in order. Infinite where psilog gave up. */
  readonly runs: number[];
  seconds: number;
  /** Peak resident memory, where GNU time is installed. */
  megabytes?: number;
  answer: string;
}

/** The options of main.ts. With no runs, a section only prepares its inputs. */
export const settings: {
  runs?: number;
  quick?: boolean;
  threads?: number;
  limit: number;
  psilog: string;
} = {
  limit: 60,
  psilog: `${ROOT}dist/psilog.js`,
};

export const threadCount = (): number => settings.threads ?? availableParallelism();

export function psilog(...args: string[]): string[] {
  const { threads, limit } = settings;
  const threading =
    threads === undefined || args.includes('--threads') ? [] : ['--threads', `${threads}`];
  return [process.execPath, settings.psilog, ...args, ...threading, '--timeout', `${limit}`];
}

export const verdict = (expect: string, ...args: string[]): Contender => ({
  name: expect,
  command: psilog(...args),
  expect,
});

export const succeeds = (...[file, ...args]: string[]): boolean =>
  spawnSync(file, args, { stdio: 'ignore' }).status === 0;

/** Standard output of a step that is not measured. */
export function run([file, ...args]: readonly string[]): string {
  const { status, stdout, stderr, error } = spawnSync(file, args, {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0)
    throw new Error(`${[file, ...args].join(' ')} failed: ${error?.message ?? stderr}`);
  return stdout;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of the ratios of runs that were made side by side. */
export const ratio = (left: Timing, right: Timing): number =>
  left.runs.length === right.runs.length
    ? median(left.runs.map((seconds, turn) => seconds / right.runs[turn]))
    : left.seconds / right.seconds;

const hasGnuTime = succeeds(GNU_TIME, '-f', '%M', 'true');

function runOnce({ name, command, expect, answer }: Contender, timing: Timing): void {
  const [file, ...args] = hasGnuTime ? [GNU_TIME, '-f', '%M', ...command] : command;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(file, args, {
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: MOST_SECONDS * 1000,
  });
  const gaveUp = status === GAVE_UP && command[1] === settings.psilog;
  timing.runs.push(gaveUp ? Infinity : (performance.now() - start) / 1000);
  timing.seconds = median(timing.runs);
  if (hasGnuTime)
    timing.megabytes = Math.max(
      timing.megabytes ?? 0,
      Number(/\d+(?=\s*$)/.exec(stderr)) * 1024e-6,
    );
  if (gaveUp) return;
  timing.answer = (answer ? answer(stdout) : stdout.split('\n', 1)[0]) ?? '';
  // A run that fails early would pass for a fast one. Where there is an answer to check, the status may be part of it.
  if (expect === undefined && status !== 0) throw new Error(`${name} failed\n${stderr}`);
  if (expect !== undefined && timing.answer !== expect)
    throw new Error(`${name} answered "${timing.answer}", not "${expect}"\n${stderr}`);
}

/** Runs whole processes in turn, so that a change in the machine's speed affects all alike. */
export function race(contenders: readonly Contender[], usualRuns = 5): Timing[] {
  const { runs = usualRuns } = settings;
  const timings = contenders.map(({ name }): Timing => ({
    name,
    runs: [],
    seconds: 0,
    answer: '',
  }));
  for (let turn = 0; turn < runs; turn++) {
    for (const [at, contender] of contenders.entries()) {
      const isDone = turn > 0 && (contender.once || timings[at].seconds === Infinity);
      if (!isDone) runOnce(contender, timings[at]);
    }
  }
  return timings;
}
