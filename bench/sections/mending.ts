// What it costs to find all that is wrong, over the closure of the same data.
import { readFileSync } from 'node:fs';
import { owl, RDF_TYPE, rdfs } from '../../src/logic/names.js';
import { psilog, race, ratio } from '../measure.js';
import type { Report } from '../report.js';
import { fileOf } from '../workloads/files.js';
import { HAS_LUBM, NO_LUBM } from '../workloads/lubm.js';
import { ex } from '../workloads/terms.js';
import { lubmData } from './lubm.js';

const CLASHES = 1000;
const CLASSES = 10_000;
/** One class in so many is put below two that are disjoint. */
const SPACING = 100;

/** Axioms that LUBM keeps to, and triples of four kinds that each break one, about its own students. */
function plantedClashes(): string {
  const data = readFileSync(lubmData(1), 'utf8');
  const [namespace] = /<[^>]*univ-bench\.owl#/.exec(data)!;
  const ub = (name: string): string => `${namespace}${name}>`;
  const students = [...new Set(data.match(/<[^>]*\/UndergraduateStudent\d+>/g))];
  const mistakes = [
    (student: string): string => `${student} ${RDF_TYPE} ${ex('Building')} .`,
    (student: string): string => `${ex('catalogue')} ${ex('lists')} ${student} .`,
    (student: string): string => `${student} ${ex('mentor')} ${student} .`,
    (student: string, nth: number): string =>
      [ex(`desk${nth}`), ex(`bench${nth}`)]
        .map((seat) => `${student} ${ex('seat')} ${seat} .\n`)
        .join('') + `${ex(`desk${nth}`)} ${owl('differentFrom')} ${ex(`bench${nth}`)} .`,
  ];
  return fileOf('clashes.nt', [
    `${ub('Person')} ${owl('disjointWith')} ${ex('Building')} .`,
    `${ex('lists')} ${rdfs('range')} ${ex('Hall')} .`,
    `${ex('Hall')} ${rdfs('subClassOf')} ${ex('Building')} .`,
    `${ex('mentor')} ${RDF_TYPE} ${owl('IrreflexiveProperty')} .`,
    `${ex('seat')} ${RDF_TYPE} ${owl('FunctionalProperty')} .`,
    ...students
      .slice(0, CLASHES)
      .map((student, nth) => mistakes[nth % mistakes.length](student, nth)),
  ]);
}

/** A tree of classes, four to a parent, whose siblings are disjoint. Gives its file, and how many classes can have no member. */
function taxonomy(): [file: string, empty: number] {
  const lines: string[] = [];
  const empty = new Set<number>();
  for (let serial = 1; serial < CLASSES; serial++) {
    const [name, parent] = [ex(`C${serial}`), (serial - 1) >> 2];
    lines.push(
      `${name} ${RDF_TYPE} ${owl('Class')} .`,
      `${name} ${rdfs('subClassOf')} ${ex(`C${parent}`)} .`,
    );
    if (serial % 4 !== 1) lines.push(`${name} ${owl('disjointWith')} ${ex(`C${serial - 1}`)} .`);
    if (serial % SPACING === 0)
      lines.push(
        `${name} ${rdfs('subClassOf')} ${ex(`C${parent % 4 === 1 ? parent + 1 : parent - 1}`)} .`,
      );
    if (serial % SPACING === 0 || empty.has(parent)) empty.add(serial);
  }
  return [fileOf('taxonomy.nt', lines), empty.size];
}

function overClosure(
  report: Report,
  work: string,
  files: readonly string[],
  flag: string,
  count: number,
): void {
  const args = [...files, '-r', 'owl2rl'];
  const timings = race([
    {
      name: `\`check ${flag}\``,
      command: psilog('check', ...args, flag),
      answer: (output) => /^[\d,]+(?= clas)/m.exec(output)?.[0].replaceAll(',', ''),
      expect: `${count}`,
    },
    {
      name: '`closure --count`',
      command: psilog('closure', ...args, '--despite-clashes', '--count'),
      answer: (output) => (/^\d+$/m.test(output) ? 'a count' : undefined),
      expect: 'a count',
    },
  ]);
  report.add(work, timings);
  report.atMost(
    `\`check ${flag}\`: time over that of the closure`,
    ratio(timings[0], timings[1]),
    5,
    '×',
  );
}

export function mending(report: Report): void {
  if (HAS_LUBM)
    overClosure(
      report,
      '`lubm 1` with 1,000 clashes',
      [lubmData(1), plantedClashes()],
      '--all',
      CLASHES,
    );
  else report.note(`\`check --all\` is left out: ${NO_LUBM}.`);
  const [file, empty] = taxonomy();
  overClosure(report, `10,000 classes, ${empty} of them empty`, [file], '--classes', empty);
}
