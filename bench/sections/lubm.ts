import { readFileSync } from 'node:fs';
import { psilog, race, ratio, run, settings, type Contender } from '../measure.js';
import { clingo, n3Parser, n3Reasoner, owlPeer } from '../peers/others.js';
import { souffleOnLubm } from '../peers/souffle.js';
import type { Report } from '../report.js';
import { WORK, workload } from '../workloads/files.js';
import { LUBM } from '../workloads/lubm.js';

export const lubmData = (size: number): string => `${workload('lubm', size)}/data.nt`;
const argsOf = (size: number, regime: string): string[] => [
  lubmData(size),
  '-r',
  regime,
  ...(regime === 'owl2rl' ? [] : ['--datatypes', 'none']),
];
export const countingLubm = (size: number, regime: string, expect?: string): Contender => ({
  name: 'psilog',
  command: psilog('closure', ...argsOf(size, regime), '--generalized', '--count'),
  expect,
});
export function lubm(report: Report): void {
  for (const [regime, count, gain, megabytes] of [
    ['rdfs', '2050814', 4, 160],
    ['pdstar', '2642377', 4.5, 200],
  ] as const) {
    const compiled = souffleOnLubm(lubmData(13), regime, count);
    const timings = race([
      countingLubm(13, regime, count),
      ...compiled,
      ...(regime === 'rdfs' ? clingo(regime, argsOf(13, regime), count) : []),
    ]);
    const [ours, theirs] = timings;
    report.add(`\`lubm 13\`, \`${regime}\``, timings, timings);
    if (compiled.length > 0)
      report.atLeast(`\`${regime}\`: Soufflé's time over ours`, ratio(theirs, ours), gain, '×');
    else report.note(`Soufflé is not installed, so the time under \`${regime}\` is not judged.`);
    report.atMost(`\`${regime}\`, memory`, ours.megabytes, megabytes, 'MB');
  }

  const [writing, parser] = race([
    { name: 'psilog', command: psilog('closure', lubmData(13), '-o', `${WORK}/out.nt`) },
    n3Parser(lubmData(13)),
  ]);
  report.add('`lubm 13`, `rdfs`, `-o out.nt`', [writing, parser]);
  report.atMost('`rdfs`, written to a file', ratio(writing, parser), 1.6, '× P');
  report.add(
    '`lubm 1`, `rdfs`',
    race([countingLubm(1, 'rdfs', '163043'), ...n3Reasoner(lubmData(1))]),
  );
}

/** How many of the LUBM queries get their published number of answers. */
function rightAnswers(data: string, regime: string): string {
  const published = readFileSync(`${LUBM}/answer-counts.tsv`, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const rowsOf = (query: string): number =>
    run(psilog('query', data, '-r', regime, '--sparql', `${LUBM}/queries/q${query}.rq`))
      .trimEnd()
      .split('\n').length - 1;
  return `${published.filter(([query, count]) => rowsOf(query) === Number(count)).length} of ${published.length}`;
}

export function owl(report: Report): void {
  const large = race([
    countingLubm(13, 'owl2rl'),
    n3Parser(lubmData(13)),
    ...owlPeer('reasonable', lubmData(13)),
  ]);
  report.add('`lubm 13`, `owl2rl`', large, large);
  report.atMost('`owl2rl`, time', ratio(large[0], large[1]), 2, '× P');
  if (large.length > 2)
    report.atLeast("`owl2rl`: reasonable's time over ours", ratio(large[2], large[0]), 1, '×');
  const peers = (['reasonable', 'owlrl'] as const).flatMap((name) =>
    owlPeer(name, lubmData(1), `${WORK}/${name}.ttl`),
  );
  report.add(
    '`lubm 1`, `owl2rl`, written to a file',
    race([
      {
        name: 'psilog',
        command: psilog('closure', ...argsOf(1, 'owl2rl'), '-o', `${WORK}/out.nt`),
      },
      ...peers,
    ]),
  );
  if (settings.runs === 0) return;
  const scores = [
    `psilog ${rightAnswers(lubmData(1), 'owl2rl')}`,
    ...peers.map(({ name }) => `${name} ${rightAnswers(`${WORK}/${name}.ttl`, 'simple')}`),
  ];
  report.note(
    `LUBM queries with the published number of answers on \`lubm 1\`: ${scores.join(', ')}.`,
  );
}
