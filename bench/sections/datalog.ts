import { psilog, race, ratio, run } from '../measure.js';
import { souffle } from '../peers.js';
import type { Report } from '../report.js';
import { fileOf, randomNumbers, times } from '../workloads.js';

interface Problem {
  readonly title: string;
  readonly relation: string;
  readonly rules: readonly string[];
  readonly facts: Readonly<Record<string, readonly number[][]>>;
}

function problems(): Problem[] {
  const random = randomNumbers(7);
  // Statements in 2,000 procedures of 100 variables each.
  const statements = (count: number): number[][] =>
    times(count, () => {
      const procedure = 100 * random(2000);
      return [procedure + random(100), procedure + random(100)];
    });
  return [
    {
      title: 'Transitive closure',
      relation: 'path',
      rules: ['path(?x, ?y) :- edge(?x, ?y) .', 'path(?x, ?z) :- path(?x, ?y), edge(?y, ?z) .'],
      facts: { edge: times(8000, () => [random(2500), random(2500)]) },
    },
    {
      title: 'Same generation',
      relation: 'same',
      rules: [
        'same(?x, ?y) :- parent(?x, ?p), parent(?y, ?p) .',
        'same(?x, ?y) :- parent(?x, ?p), same(?p, ?q), parent(?y, ?q) .',
      ],
      facts: { parent: times(8000, (child) => [child + 1, random(child + 1)]) },
    },
    {
      title: "Andersen's points-to analysis",
      relation: 'pointsTo',
      rules: [
        'pointsTo(?v, ?o) :- addressOf(?v, ?o) .',
        'pointsTo(?v, ?o) :- assign(?v, ?w), pointsTo(?w, ?o) .',
        'pointsTo(?v, ?o) :- load(?v, ?w), pointsTo(?w, ?p), pointsTo(?p, ?o) .',
        'pointsTo(?p, ?o) :- store(?v, ?w), pointsTo(?v, ?p), pointsTo(?w, ?o) .',
      ],
      facts: {
        addressOf: statements(80_000),
        assign: statements(120_000),
        load: statements(40_000),
        store: statements(40_000),
      },
    },
  ];
}

export function datalog(report: Report): void {
  for (const { title, relation, rules, facts } of problems()) {
    const tables = Object.entries(facts).flatMap(([name, rows]) => [
      '--facts',
      `${name}=${fileOf(
        `${name}.tsv`,
        rows.map((row) => row.join('\t')),
      )}`,
    ]);
    const args = ['-r', 'simple', '--rules', fileOf(`${relation}.dl`, rules), ...tables];
    const command = psilog('closure', ...args, '--relation', relation, '--count');
    const expect = run(command).trim();
    const timings = race([
      { name: 'psilog', command, expect },
      ...souffle(relation, args, relation, expect).slice(0, 1),
    ]);
    report.add(`${title}, ${Number(expect).toLocaleString('en')} rows`, timings, timings);
    if (timings.length > 1)
      report.atLeast(`${title}: Soufflé's time over ours`, ratio(timings[1], timings[0]), 1, '×');
  }
}
