// The marked part of docs/spark.md.
import { cpus } from 'node:os';
import { CLUSTER, type Run } from './submit.js';

const TARGET_TRIPLES = 1e10;
const TARGET_CORES = 200;

export interface Measurement extends Run {
  readonly name: string;
  /** Distinct ones, in the input. */
  readonly triples: number;
  readonly inputBytes: number;
}

const whole = (value: number): string => Math.round(value).toLocaleString('en-US');
const rough = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 2 });
const row = (...cells: string[]): string => `| ${cells.join(' | ')} |`;

function rowOf({
  name,
  triples,
  inputBytes,
  lines,
  seconds,
  rounds,
  shuffledBytes,
}: Measurement): string {
  const perTriple = [
    `${whole((1e6 * seconds) / triples)} µs`,
    `${whole(shuffledBytes / triples)} B`,
  ];
  return row(
    name,
    `${whole(triples)} (${whole(inputBytes / 1e6)} MB)`,
    whole(lines),
    `${whole(seconds)} s`,
    `${rounds}`,
    ...perTriple,
  );
}

function estimateFrom({
  name,
  triples,
  seconds,
  inputBytes,
  outputBytes,
  shuffledBytes,
}: Measurement): string[] {
  const factor = TARGET_TRIPLES / triples;
  const coreHours = (factor * seconds * CLUSTER.executors) / 3600;
  const terabytes = (bytes: number): string => `${rough((factor * bytes) / 1e12)} TB`;
  return [
    `**An estimate, not a measurement.** Multiplying ${name} by ${whole(factor)} gives, for ten billion such triples:`,
    '',
    row('Core-hours', `Hours on ${TARGET_CORES} cores`, 'Read', 'Shuffled', 'Written'),
    '|--:|--:|--:|--:|--:|',
    row(
      rough(coreHours),
      rough(coreHours / TARGET_CORES),
      terabytes(inputBytes),
      terabytes(shuffledBytes),
      terabytes(outputBytes),
    ),
  ];
}

export function reportOf(measurements: readonly Measurement[]): string {
  const largest = measurements.findLast(({ lostExecutors }) => lostExecutors === 0)!;
  return [
    `Spark ${largest.version} on ${cpus().length} cores (${cpus()[0].model.trim()}). Times are of the whole \`spark-submit\`, one run each.`,
    '',
    row('Input', 'Triples', 'Closure', 'Time', 'Rounds', 'Time a triple', 'Shuffled a triple'),
    '|---|--:|--:|--:|--:|--:|--:|',
    ...measurements.map(rowOf),
    '',
    ...estimateFrom(largest),
  ].join('\n');
}
