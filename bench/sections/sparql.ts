// The twelve queries of `shop` under `rdfs`, against Oxigraph, which is given the closure.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, psilog, race, ratio, ROOT, run, settings, type Contender } from '../measure.js';
import { oxigraph } from '../peers/others.js';
import { figure, type Report } from '../report.js';
import { cached, workload } from '../workloads/files.js';

const QUERIES = fileURLToPath(new URL('../../../shared/workloads/shop', import.meta.url));
const SIZE = 50_000;
const WORK = `\`shop ${SIZE}\``;
const ROWS = [1, 506, 10, 1, 5, 117, 1, 182, 1, 283, 3, 288];
/** How often one process runs the queries. */
const PASSES = 5;
/** No query need be faster than this many milliseconds. */
const FLOOR = 20;

/** What a process prints: for each pass, a run of each query. */
type Passes = { rows: number; seconds: number }[][];

/** In milliseconds. */
interface QueryTimes {
  /** By query: the median of all its runs. */
  readonly each: number[];
  /** All queries in a process's first pass, which also loads the parser and builds the indexes. */
  readonly first: number;
}

const sum = (values: readonly number[]): number => values.reduce((left, right) => left + right, 0);

function passesOf(command: readonly string[]): Passes {
  const passes: Passes = JSON.parse(run(command));
  const wrong = passes
    .map((pass) => pass.map(({ rows }) => rows))
    .find((rows) => `${rows}` !== `${ROWS}`);
  if (wrong) throw new Error(`${command[1]} gave ${wrong} rows, not ${ROWS}`);
  return passes;
}

/** The systems take turns, as in a `race`. */
function timeQueries(commands: readonly (readonly string[])[]): QueryTimes[] {
  const turns = Array.from({ length: settings.runs ?? 3 }, () => commands.map(passesOf));
  return commands.map((_, system) => {
    const processes = turns.map((turn) =>
      turn[system].map((pass) => pass.map(({ seconds }) => 1000 * seconds)),
    );
    return {
      each: ROWS.map((_, query) => median(processes.flat().map((pass) => pass[query]))),
      first: median(processes.map(([pass]) => sum(pass))),
    };
  });
}

function onLoadedModel(report: Report, names: string[], [ours, theirs]: QueryTimes[]): void {
  const row = (name: string, pick: (times: QueryTimes) => number): string[] => [
    name,
    ...[ours, theirs].map((times) => (times ? `${figure(pick(times))} ms` : '')),
  ];
  report.table(
    ['On a loaded model', 'psilog', 'Oxigraph'],
    [
      ...names.map((name, query) => row(name, ({ each }) => each[query])),
      row('All', ({ each }) => sum(each)),
      row('All, the first time', ({ first }) => first),
    ],
  );
  if (theirs === undefined) return;
  report.atMost(
    'All queries on a loaded model',
    sum(ours.each) / sum(theirs.each),
    0.5,
    '× Oxigraph',
  );
  const shares = ours.each.map((time, query) => time / Math.max(2 * theirs.each[query], FLOOR));
  const worst = Math.max(...shares);
  report.atMost(
    `The worst, ${names[shares.indexOf(worst)]}, over twice Oxigraph's time or ${FLOOR} ms, whichever is more`,
    worst,
    1,
    '×',
  );
}

export function sparql(report: Report): void {
  if (!existsSync(QUERIES))
    return report.note('The queries are not in `../shared/workloads/shop`.');
  const paths = readdirSync(QUERIES)
    .sort()
    .map((name) => `${QUERIES}/${name}`);
  const names = paths.map((path) => `\`${basename(path, '.rq')}\``);
  const data = `${workload('shop', SIZE)}/data.nt`;
  const closure = cached(`shop-${SIZE}-closure`, (draft) =>
    run(psilog('closure', data, '-r', 'rdfs', '-o', `${draft}/closure.nt`)),
  );
  const loader = oxigraph(`${closure}/closure.nt`);
  if (loader.length === 0) report.note('The times are not judged: `pyoxigraph` is not installed.');
  if (settings.runs === 0) return;

  const library = `${dirname(settings.psilog)}/index.js`;
  const commands = [
    [process.execPath, `${ROOT}bench/peers/psilog-queries.js`, library, data, 'rdfs'],
    ...loader.map(({ command }) => command),
  ];
  onLoadedModel(
    report,
    names,
    timeQueries(commands.map((start) => [...start, `${PASSES}`, ...paths])),
  );

  const commandLines = paths.map((path, query): Contender => ({
    name: `psilog, ${names[query]}`,
    command: psilog('query', data, '-r', 'rdfs', '--sparql', path),
    answer: (output) => `${output.split('\n').length - 2}`,
    expect: `${ROWS[query]}`,
  }));
  const timings = race([...commandLines, ...loader], 3);
  report.add(`${WORK}, from the command line`, timings, timings);
  const [loading] = timings.splice(paths.length);
  if (loading === undefined) return;
  const slowest = Math.max(...timings.map((timing) => ratio(timing, loading)));
  report.atMost('The slowest query from the command line', slowest, 0.5, "× Oxigraph's loading");
}
