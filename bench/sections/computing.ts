// Rules with arithmetic and aggregates, and the tables that they read.
import { psilog, race, ratio } from '../measure.js';
import { souffleKept } from '../peers/souffle.js';
import type { Report } from '../report.js';
import { cached, workload } from '../workloads/files.js';
import { writeFiles } from '../workloads/kinds.js';
import { Random } from '../workloads/random.js';
import { range } from '../workloads/terms.js';
import { counting } from './datalog.js';

const ROWS = 1_000_000;

export function computing(report: Report): void {
  const [folder, work, rows] = [workload('distances', 20_000), '`distances 20000`', '6794'];
  const timings = race([
    counting(folder, 'result', rows),
    ...souffleKept('distances', folder, rows),
  ]);
  report.add(work, timings, timings);
  const [ours, theirs] = timings;
  if (theirs === undefined) report.note('Soufflé is not installed, so no target is judged.');
  else report.atLeast(`${work}: Soufflé's time over ours`, ratio(theirs, ours), 1.3, '×');
}

/** The same orders in both files. In CSV they have a header, and one name in four needs quotes. */
function writeOrders(folder: string): void {
  const lines = (join: (cells: string[]) => string): Iterable<string> => {
    const random = new Random(1);
    return range(0, ROWS, (serial) => {
      const customer = random.below(50_000);
      const name = customer % 4 === 0 ? `Lee, Ann ${customer}` : `Bob Ruiz ${customer}`;
      const day = new Date(Date.UTC(2020, 0, 1 + random.below(1500))).toISOString().slice(0, 10);
      return `${join([`${serial}`, name, day, (random.below(20_000) / 100).toFixed(2)])}\n`;
    });
  };
  const field = (cell: string): string => (cell.includes(',') ? `"${cell}"` : cell);
  writeFiles(folder, {
    'orders.tsv': lines((cells) => cells.join('\t')),
    'orders.csv': ['id,customer,placed,amount\n', ...lines((cells) => cells.map(field).join())],
  });
}

export function tables(report: Report): void {
  const folder = cached(`orders-${ROWS}`, writeOrders);
  const [tsv, csv] = race(
    ['tsv', 'csv'].map((extension) => ({
      name: extension.toUpperCase(),
      command: psilog(
        'closure',
        '-r',
        'simple',
        '--facts',
        `orders=${folder}/orders.${extension}`,
        '--relation',
        'orders',
        '--count',
      ),
      expect: `${ROWS}`,
    })),
  );
  report.add('A million rows of four cells', [tsv, csv]);
  report.atMost('CSV over TSV', ratio(csv, tsv), 2, '×');
}
