import { readFileSync } from 'node:fs';
import { median, psilog, race, ratio, run, type Contender, type Timing } from '../measure.js';
import { clingo, n3Parser, n3Reasoner, owlPeer, souffle } from '../peers.js';
import type { Report } from '../report.js';
import { WORK, workload, WORKLOADS } from '../workloads.js';

const dataOf = (size: number): string => `${workload('lubm', size)}/data.nt`;
const argsOf = (size: number, regime: string): string[] => [
  dataOf(size),
  '-r',
  regime,
  ...(regime === 'owl2rl' ? [] : ['--datatypes', 'none']),
];
const counting = (size: number, regime: string, expect?: string): Contender => ({
  name: 'psilog',
  command: psilog('closure', ...argsOf(size, regime), '--generalized', '--count'),
  expect,
});
const less = (whole: Timing, loading: Timing): number =>
  median(whole.runs.map((seconds, turn) => seconds - loading.runs[turn]));

export function closures(report: Report): void {
  const loading = { ...counting(13, 'simple'), name: 'psilog, only loading' };
  for (const [regime, count, bound] of [
    ['rdfs', '2050814', 1],
    ['pdstar', '2642377', 1.3],
  ] as const) {
    const args = argsOf(13, regime);
    const compiled = souffle(regime, args, 'data', count);
    const timings = race([
      counting(13, regime, count),
      loading,
      n3Parser(dataOf(13)),
      ...compiled,
      ...(regime === 'rdfs' ? clingo(regime, args, count) : []),
    ]);
    const [ours, ourLoading, parser, theirs, theirLoading] = timings;
    report.add(
      `\`lubm 13\`, \`${regime}\``,
      timings,
      timings.filter(({ name }) => !name.endsWith('loading')),
    );
    report.atMost(`\`${regime}\`, time`, ratio(ours, parser), bound, '× P');
    report.atMost(`\`${regime}\`, memory`, ours.megabytes, 300, 'MB');
    if (compiled.length > 0)
      report.atLeast(
        `\`${regime}\`, reasoning alone: Soufflé's time over ours`,
        less(theirs, theirLoading) / less(ours, ourLoading),
        6,
        '×',
      );
  }
  const [writing, parser] = race([
    { name: 'psilog', command: psilog('closure', dataOf(13), '-o', `${WORK}/out.nt`) },
    n3Parser(dataOf(13)),
  ]);
  report.add('`lubm 13`, `rdfs`, `-o out.nt`', [writing, parser]);
  report.atMost('`rdfs`, written to a file', ratio(writing, parser), 1.6, '× P');
  report.add('`lubm 1`, `rdfs`', race([counting(1, 'rdfs', '163043'), n3Reasoner(dataOf(1))]));
}

/** How many of the LUBM queries get their published number of answers. */
function rightAnswers(data: string, regime: string): string {
  const published = readFileSync(`${WORKLOADS}/lubm/answer-counts.tsv`, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const rowsOf = (query: string): number =>
    run(psilog('query', data, '-r', regime, '--sparql', `${WORKLOADS}/lubm/queries/q${query}.rq`))
      .trimEnd()
      .split('\n').length - 1;
  return `${published.filter(([query, count]) => rowsOf(query) === Number(count)).length} of ${published.length}`;
}

export function owl(report: Report): void {
  const large = race([
    counting(13, 'owl2rl'),
    n3Parser(dataOf(13)),
    ...owlPeer('reasonable', dataOf(13)),
  ]);
  report.add('`lubm 13`, `owl2rl`', large, large);
  report.atMost('`owl2rl`, time', ratio(large[0], large[1]), 2, '× P');
  if (large.length > 2)
    report.atLeast("`owl2rl`: reasonable's time over ours", ratio(large[2], large[0]), 1, '×');
  const peers = (['reasonable', 'owlrl'] as const).flatMap((name) =>
    owlPeer(name, dataOf(1), `${WORK}/${name}.ttl`),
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
  const scores = [
    `psilog ${rightAnswers(dataOf(1), 'owl2rl')}`,
    ...peers.map(({ name }) => `${name} ${rightAnswers(`${WORK}/${name}.ttl`, 'simple')}`),
  ];
  report.note(
    `LUBM queries with the published number of answers on \`lubm 1\`: ${scores.join(', ')}.`,
  );
}

export function scaling(report: Report): void {
  const [small, large] = race([counting(13, 'rdfs', '2050814'), counting(130, 'rdfs')], 3);
  report.add('`lubm 130`, `rdfs`', [large]);
  report.atMost('Time over that of `lubm 13`', ratio(large, small), 12, '×');
  report.atMost(
    'Memory over that of `lubm 13`',
    large.megabytes && large.megabytes / small.megabytes!,
    11,
    '×',
  );
  report.note(`The closure has ${large.answer} triples.`);
}
