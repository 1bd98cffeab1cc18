// Small questions about data whose closure is huge, and how their cost grows with the data.
import { readFileSync } from 'node:fs';
import { psilog, race, ratio, verdict, type Contender } from '../measure.js';
import { n3Parser } from '../peers/others.js';
import type { Report } from '../report.js';
import { inputsOf, workload } from '../workloads/files.js';
import { HAS_LUBM, NO_LUBM } from '../workloads/lubm.js';
import { firstCousin } from '../workloads/shapes.js';
import { counting } from './datalog.js';
import { countingLubm, lubmData } from './lubm.js';

/** Each kind, its size, its regime, and the answers to the goal with its subject and its object open. */
const SHAPES = [
  ['crowd', 20_000, 'rdfs', [20_000, 20_002]],
  ['part-of', 20_000, 'owl2rl', [20_000, 20_000]],
  ['related', 50_000, 'owl2rl', [50_000, 50_000]],
  ['cousins', 100_000, 'simple', [firstCousin(100_000), firstCousin(100_000)]],
  ['cousins', 100_000, 'rdfs', [firstCousin(100_000), firstCousin(100_000)]],
] as const;

function verdicts(folder: string, regime: string): Contender[] {
  const args = [...inputsOf(folder), '-r', regime];
  return [
    verdict('entailed', 'entails', ...args, '--goal', `${folder}/yes.nt`),
    verdict('not-entailed', 'entails', ...args, '--goal', `${folder}/no.nt`),
    verdict('consistent', 'check', ...args),
  ];
}

function openQueries(folder: string, regime: string, counts: readonly number[]): Contender[] {
  const [subject, property, object] = readFileSync(`${folder}/yes.nt`, 'utf8').split(' ');
  return [
    ['the subject open', `?x[${property} -> ${object}]`],
    ['the object open', `${subject}[${property} -> ?x]`],
  ].map(([name, body], end) => ({
    name,
    command: psilog('query', ...inputsOf(folder), '-r', regime, '--where', body),
    answer: (output) => `${output.split('\n').length - 2}`,
    expect: `${counts[end]}`,
  }));
}

/** Undefined where one of them is not known. */
const largest = (values: readonly (number | undefined)[]): number | undefined =>
  values.includes(undefined) ? undefined : Math.max(...(values as number[]));

export function demand(report: Report): void {
  const [parser] = HAS_LUBM ? race([n3Parser(lubmData(13))], 3) : [];
  if (parser) report.add('`lubm 13`', [parser]);
  else report.note(`The times are not judged: ${NO_LUBM}.`);
  for (const [kind, size, regime, counts] of SHAPES) {
    const [folder, work] = [workload(kind, size), `\`${kind} ${size}\`, \`${regime}\``];
    const timings = race([...verdicts(folder, regime), ...openQueries(folder, regime, counts)], 3);
    report.add(work, timings);
    if (parser)
      report.atMost(
        `${work}, the slowest`,
        largest(timings.map((timing) => ratio(timing, parser))),
        1.5,
        '× P',
      );
    report.atMost(`${work}, memory`, largest(timings.map(({ megabytes }) => megabytes)), 400, 'MB');
  }
}

/** `at` gives the same questions for each size. The targets hold for the one that grows the most. */
function tenfold(
  report: Report,
  work: (size: number) => string,
  size: number,
  at: (size: number) => Contender[],
  timeBound = 13,
): void {
  const small = race([...at(size), ...at(10 * size)], 3);
  const large = small.splice(small.length / 2);
  report.add(work(size), small);
  report.add(work(10 * size), large);
  const times = large.map((timing, nth) => ratio(timing, small[nth]));
  const memories = large.map(
    ({ megabytes }, nth) => megabytes && megabytes / small[nth].megabytes!,
  );
  report.atMost(`${work(10 * size)}: time over that of a tenth`, largest(times), timeBound, '×');
  report.atMost(`${work(10 * size)}: memory over that of a tenth`, largest(memories), 11, '×');
}

export function scaling(report: Report): void {
  if (HAS_LUBM)
    tenfold(
      report,
      (size) => `\`lubm ${size}\`, \`rdfs\``,
      13,
      (size) => [countingLubm(size, 'rdfs', size === 13 ? '2050814' : '20456558')],
      12,
    );
  else report.note(`\`lubm 130\` is left out: ${NO_LUBM}.`);
  for (const [kind, size, regime] of SHAPES)
    tenfold(
      report,
      (size) => `\`${kind} ${size}\`, \`${regime}\``,
      size,
      (size) => verdicts(workload(kind, size), regime),
    );
  tenfold(
    report,
    (size) => `\`triangles ${size}\``,
    100_000,
    (size) => [counting(workload('triangles', size), 'triangle', `${3 * size + 1}`)],
  );
}
