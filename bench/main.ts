// Runs sections of the benchmark. Each one's tables replace those in docs/performance.md, unless
// --print is given. A wrong answer ends the run.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { chartOf } from './chart.js';
import { ROOT, settings } from './measure.js';
import { Report } from './report.js';
import { computing, tables } from './sections/computing.js';
import { datalog, joins, threads } from './sections/datalog.js';
import { demand, scaling } from './sections/demand.js';
import { hard, literals, startup } from './sections/hard.js';
import { lubm, owl } from './sections/lubm.js';
import { reading } from './sections/reading.js';
import { sparql } from './sections/sparql.js';
import { updates } from './sections/updates.js';
import { WORK } from './workloads/files.js';
import { HAS_LUBM, NO_LUBM } from './workloads/lubm.js';

const SECTIONS: Record<string, (report: Report) => void> = {
  lubm,
  owl,
  datalog,
  threads,
  demand,
  joins,
  computing,
  tables,
  scaling,
  updates,
  hard,
  literals,
  sparql,
  reading,
  startup,
};
const NEED_LUBM = [lubm, owl, updates, reading];
const PAGE = `${ROOT}docs/performance.md`;

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number above 0.');
  return Number(text);
}

function publish(name: string, report: Report): void {
  const chart =
    report.bars.length > 0
      ? `![The times of the table below, as bars](images/${name}.svg)\n\n`
      : '';
  if (chart !== '') writeFileSync(`${ROOT}docs/images/${name}.svg`, chartOf(report.bars));
  const marked = new RegExp(`(?<=<!-- bench:${name} -->\n)[^]*(?=<!-- /bench:${name} -->)`);
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(marked, () => `${chart}${report.toManual()}`),
  );
}

const command: Command = new Command('npm run bench --')
  .argument('[section...]', `${Object.keys(SECTIONS).join(', ')} (default: all)`)
  .option('--print', 'leave docs/performance.md as it is')
  .option(
    '--runs <n>',
    'repeats of each process (default: 5, 3 for long work, 21 for start-up)',
    count,
  )
  .option('--quick', 'leave out the peers that are too slow to repeat')
  .option('--threads <n>', 'for psilog and Soufflé (default: the cores)', count)
  .option('--limit <seconds>', 'when psilog gives up', count, settings.limit)
  .option('--psilog <file>', 'measure the dist/psilog.js of another build', (path) => resolve(path))
  .option('--prepare', 'only make the inputs and compile the peers')
  .parse();
const { print, prepare, ...given } = command.opts();
Object.assign(settings, given, prepare && { runs: 0 });
const names = command.args.length > 0 ? command.args : Object.keys(SECTIONS);
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined)
  command.error(`there is no section ${unknown}: choose from ${Object.keys(SECTIONS).join(', ')}`);
mkdirSync(WORK, { recursive: true });

let missed = 0;
for (const name of names) {
  console.log(`## ${name}\n`);
  if (!HAS_LUBM && NEED_LUBM.includes(SECTIONS[name])) {
    console.log(`Skipped: ${NO_LUBM}.\n`);
    continue;
  }
  const report = new Report();
  SECTIONS[name](report);
  if (prepare) continue;
  console.log(`${report}`);
  missed += report.missed;
  if (!print) publish(name, report);
}
if (!prepare) console.log(`${missed} targets missed`);
