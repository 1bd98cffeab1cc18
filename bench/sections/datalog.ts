// Plain Datalog: against other engines, on more threads, and on joins that are hard.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { psilog, race, ratio, run, settings, type Contender } from '../measure.js';
import { nemo } from '../peers/nemo.js';
import { souffleOnTables } from '../peers/souffle.js';
import type { Report } from '../report.js';
import { inputsOf, WORK, workload } from '../workloads/files.js';

/** Each kind, its size, and the rows of `result`. */
const PROBLEMS = [
  ['paths', 3000, '7910157'],
  ['generations', 10_000, '8075249'],
  ['points-to', 200_000, '1382200'],
  ['aliases', 100_000, '1207954'],
] as const;

const listing = (folder: string, relation: string, ...more: string[]): string[] =>
  psilog('closure', ...inputsOf(folder), '-r', 'simple', '--relation', relation, ...more);

export const counting = (
  folder: string,
  relation: string,
  expect: string,
  ...more: string[]
): Contender => ({
  name: 'psilog',
  command: listing(folder, relation, '--count', ...more),
  expect,
});

export function datalog(report: Report): void {
  const ratios: number[] = [];
  for (const [kind, size, rows] of PROBLEMS) {
    const [folder, work] = [workload(kind, size), `\`${kind} ${size}\``];
    const souffle = souffleOnTables(folder, rows);
    const timings = race([
      counting(folder, 'result', rows),
      ...souffle,
      ...nemo(folder, 'result', rows, true),
    ]);
    report.add(work, timings, timings);
    if (souffle.length === 0) continue;
    const [ours, theirs] = timings;
    ratios.push(ratio(theirs, ours));
    report.atLeast(`${work}: Soufflé's time over ours`, ratio(theirs, ours), 1.3, '×');
    report.atMost(
      `${work}: our memory less Soufflé's`,
      ours.megabytes && ours.megabytes - theirs.megabytes!,
      100,
      'MB',
    );
  }
  if (ratios.length === 0) return report.note('Soufflé is not installed, so no target is judged.');
  const mean = ratios.reduce((product, factor) => product * factor) ** (1 / ratios.length);
  report.atLeast("The geometric mean of Soufflé's time over ours", mean, 2.5, '×');
}

function outputDigest(folder: string, threads: string): string {
  const path = `${WORK}/out.tsv`;
  run(listing(folder, 'result', '--threads', threads, '-o', path));
  const digest = createHash('sha256').update(readFileSync(path)).digest('hex');
  rmSync(path);
  return digest;
}

export function threads(report: Report): void {
  const gains = PROBLEMS.map(([kind, size, rows]) => {
    const [folder, work] = [workload(kind, size), `\`${kind} ${size}\``];
    const [one, two] = race(
      ['1', '2'].map((count) => ({
        ...counting(folder, 'result', rows, '--threads', count),
        name: `\`--threads ${count}\``,
      })),
    );
    report.add(work, [one, two]);
    report.atLeast(`${work}: the time on one thread over that on two`, ratio(one, two), 1, '×');
    if (settings.runs !== 0 && outputDigest(folder, '1') !== outputDigest(folder, '2'))
      throw new Error(`the output of ${kind} depends on the threads`);
    return ratio(one, two);
  });
  report.atLeast(
    'The second largest of those gains',
    gains.sort((left, right) => right - left)[1],
    1.3,
    '×',
  );
  report.note('The output is the same on one thread and on two, byte for byte.');
}

export function joins(report: Report): void {
  for (const [kind, size, relation, rows] of [
    ['triangles', 100_000, 'triangle', '300001'],
    ['mappings', 1200, 'last', '409600'],
  ] as const) {
    const [folder, work] = [workload(kind, size), `\`${kind} ${size}\``];
    const timings = race([counting(folder, relation, rows), ...nemo(folder, relation, rows)]);
    report.add(work, timings, timings);
    if (timings.length === 1) report.note(`Nemo is not installed, so ${work} is not judged.`);
    else report.atLeast(`${work}: Nemo's time over ours`, ratio(timings[1], timings[0]), 1, '×');
  }
}
