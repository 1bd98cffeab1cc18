// npm run bench -- [--print] [--runs N] [SECTION...]
// Each section's tables replace those in docs/performance.md, unless --print is given. A wrong answer ends the run.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { chartOf } from './chart.js';
import { ROOT, settings } from './measure.js';
import { Report } from './report.js';
import { datalog } from './sections/datalog.js';
import { hard, literals, startup } from './sections/hard.js';
import { closures, owl, scaling } from './sections/lubm.js';
import { WORK } from './workloads.js';

const SECTIONS: Record<string, (report: Report) => void> = {
  closures,
  owl,
  datalog,
  scaling,
  hard,
  literals,
  startup,
};
const PAGE = `${ROOT}docs/performance.md`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { print: { type: 'boolean' }, runs: { type: 'string' } },
});
const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined)
  throw new Error(
    `there is no section ${unknown}: choose from ${Object.keys(SECTIONS).join(', ')}`,
  );
settings.runs = Number(values.runs ?? settings.runs);
mkdirSync(WORK, { recursive: true });

let missed = 0;
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  const report = new Report();
  console.log(`## ${name}\n`);
  SECTIONS[name](report);
  console.log(`${report}`);
  missed += report.missed;
  if (values.print) continue;
  const chart =
    report.bars.length > 0
      ? `![The times of the table below, as bars](images/${name}.svg)\n\n`
      : '';
  if (chart !== '') writeFileSync(`${ROOT}docs/images/${name}.svg`, chartOf(report.bars));
  const marked = new RegExp(`(?<=<!-- bench:${name} -->\n)[^]*(?=<!-- /bench:${name} -->)`);
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(marked, () => `${chart}${report}`),
  );
}
console.log(`${missed} targets missed`);
