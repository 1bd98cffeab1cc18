// What an update costs, against loading again. These are times within one process: see ../updating.ts.
import { dirname } from 'node:path';
import { median, ROOT, run, settings, type Timing } from '../measure.js';
import { figure, type Report } from '../report.js';
import type { UpdateFigures } from '../updating.js';
import { lubmData } from './lubm.js';

const SIZE = 13;
const CANCELLING_UPDATES = 10_000;
const NODE = [
  process.execPath,
  '--expose-gc',
  '--no-deprecation',
  '--import',
  `${ROOT}scripts/register.js`,
];

const WORK = {
  fresh: 'loading, and asking',
  first: 'the first update, and asking',
  adding: 'adding 100 triples, and asking',
  removing: 'removing 100 triples, and asking',
} as const;

export function updates(report: Report): void {
  const data = lubmData(SIZE);
  const library = `${dirname(settings.psilog)}/index.js`;
  for (const regime of settings.runs === 0 ? [] : ['rdfs', 'owl2rl']) {
    const command = [
      ...NODE,
      `${ROOT}bench/updating.ts`,
      library,
      data,
      regime,
      `${CANCELLING_UPDATES}`,
    ];
    const all = Array.from({ length: settings.runs ?? 3 }, (): UpdateFigures =>
      JSON.parse(run(command)),
    );
    const timingOf = (key: keyof typeof WORK): Timing => {
      const runs = all.map((figures) => figures[key]);
      return { name: WORK[key], runs, seconds: median(runs), answer: '' };
    };
    const typical = (measure: (figures: UpdateFigures) => number): number =>
      median(all.map(measure));
    report.add(
      `\`lubm ${SIZE}\`, \`${regime}\``,
      (['fresh', 'first', 'adding', 'removing'] as const).map(timingOf),
    );
    for (const key of ['adding', 'removing'] as const)
      report.atLeast(
        `\`${regime}\`: loading's time over that of ${key}`,
        typical((figures) => figures.fresh / figures[key]),
        20,
        '×',
      );
    report.atMost(
      `\`${regime}\`: what 10,000 more updates leave allocated, over the resident size`,
      typical(
        ({ churned, updated }) =>
          (100 * (churned.allocated - updated.allocated)) / updated.resident,
      ),
      10,
      '%',
    );
    const [loaded, updated, churned] = (['loaded', 'updated', 'churned'] as const).map((key) =>
      figure(typical((figures) => figures[key].resident / 1e6)),
    );
    report.note(
      `Under \`${regime}\`, the resident size is ${loaded} MB before any update, ${updated} MB after the timed ones, and ${churned} MB after 10,000 more.`,
    );
  }
}
