import { rdf, RDF_TYPE, rdfs } from '../../src/logic/names.js';
import { colourableGraph, colouringReduction, uncolourableGraph } from '../colouring.js';
import { psilog, race, ratio, ROOT, verdict, type Contender } from '../measure.js';
import type { Report } from '../report.js';
import { fileOf, largeSchema, typedLiterals, workload } from '../workloads/files.js';

function bounded(
  report: Report,
  work: string,
  contenders: readonly Contender[],
  seconds: number,
): void {
  const timings = race(contenders, 3);
  report.add(work, timings);
  report.atMost(
    `${work}, the slowest`,
    Math.max(...timings.map((timing) => timing.seconds)),
    seconds,
    's',
  );
  report.atMost(
    `${work}, memory`,
    timings[0].megabytes && Math.max(...timings.map(({ megabytes }) => megabytes!)),
    1000,
    'MB',
  );
}

export function hard(report: Report): void {
  const illTyped = `"<"^^${rdf('XMLLiteral')}`;
  const harmless = fileOf('ill-typed.nt', [
    `<http://example.org/x> <http://example.org/note> ${illTyped} .`,
  ]);
  const clashing = fileOf('clashing.n3', [
    `${illTyped} ${RDF_TYPE} <http://example.org/Text> .`,
    `<http://example.org/Text> ${rdfs('subClassOf')} ${rdfs('Literal')} .`,
  ]);
  for (const [kind, size, regime, seconds] of [
    ['taxonomy', 100_000, 'rdfs', 10],
    ['same-as', 20_000, 'pdstar', 10],
    ['cycle', 200, 'simple', 5],
    ['list', 100_000, 'simple', 10],
  ] as const) {
    const folder = workload(kind, size);
    const args = [`${folder}/data.nt`, '-r', regime];
    const goals = [
      verdict('entailed', 'entails', ...args, '--goal', `${folder}/yes.nt`),
      verdict('not-entailed', 'entails', ...args, '--goal', `${folder}/no.nt`),
    ];
    const checks =
      regime === 'simple'
        ? []
        : [
            verdict('consistent', 'check', harmless, ...args),
            verdict('inconsistent', 'check', clashing, ...args),
          ];
    bounded(report, `\`${kind} ${size}\`, \`${regime}\``, [...goals, ...checks], seconds);
  }
  const colourings = [colourableGraph(30), uncolourableGraph(30)].map((edges, serial) => {
    const { data, goal, domain } = colouringReduction(edges);
    const [dataFile, goalFile, domainFile] = [
      fileOf(`colour${serial}.nt`, [data]),
      fileOf(`colour${serial}-goal.nt`, [goal]),
      fileOf(`colour${serial}.txt`, [domain]),
    ];
    return verdict(
      serial === 0 ? 'not-entailed' : 'entailed',
      'entails',
      dataFile,
      '-r',
      'simple',
      '--goal',
      goalFile,
      '--domain',
      domainFile,
    );
  });
  bounded(report, '3-colouring of 30 nodes, `--domain`', colourings, 10);
  const { data, goal } = largeSchema();
  bounded(
    report,
    '4,200 schema triples, and 4,000 as the goal, `erdfs`',
    [verdict('entailed', 'entails', data, '-r', 'erdfs', '--goal', goal)],
    10,
  );
}

export function literals(report: Report): void {
  const data = typedLiterals();
  for (const [work, args] of [
    ['`check`', ['check', data]],
    ['`closure --count`', ['closure', data, '--count']],
  ] as const) {
    const timings = race(
      ['rdfs-1.1', 'rdfs'].map((regime) => ({
        name: `\`${regime}\``,
        command: psilog(...args, '-r', regime),
        expect: args[0] === 'check' ? 'consistent' : undefined,
      })),
    );
    report.add(work, timings);
    report.atMost(`${work}: \`rdfs-1.1\` over \`rdfs\``, ratio(timings[0], timings[1]), 2, '×');
  }
}

export function startup(report: Report): void {
  const small = {
    ...verdict(
      'entailed',
      'entails',
      `${ROOT}examples/family.ttl`,
      '--goal',
      `${ROOT}examples/has-parent.ttl`,
    ),
    name: 'psilog',
  };
  const timings = race(
    [small, { name: '`node -e 0`', command: [process.execPath, '-e', '0'] }],
    21,
  );
  report.add('A small `entails`', timings);
  report.atMost(
    'More than `node -e 0`',
    1000 * (timings[0].seconds - timings[1].seconds),
    150,
    'ms',
  );
}
