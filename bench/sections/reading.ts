// The same triples in each syntax, with prefixes and grouped by subject.
import { appendFileSync, closeSync, openSync, readSync, rmSync } from 'node:fs';
import { RDF } from '../../src/logic/names.js';
import { psilog, race, ratio, run, type Timing } from '../measure.js';
import type { Report } from '../report.js';
import { cached } from '../workloads/files.js';
import { lubmData } from './lubm.js';

const SIZE = 5;
const PREFIXES = { ub: 'http://swat.cse.lehigh.edu/onto/univ-bench.owl#', rdf: RDF };
/** Each syntax beside N-Triples, its extension, and how many times as long it may take. */
const SYNTAXES = [
  ['Turtle', 'ttl', 1.5],
  ['RDF/XML', 'rdf', 5],
  ['JSON-LD', 'jsonld', 6],
] as const;

/** Gives expanded JSON-LD a context. It goes by pieces, as the file may be too long for a string. */
function compact(expanded: string, target: string): void {
  appendFileSync(target, `{"@context": ${JSON.stringify(PREFIXES)}, "@graph": `);
  const [file, buffer] = [openSync(expanded, 'r'), Buffer.alloc(1 << 24)];
  for (let count = readSync(file, buffer); count > 0; count = readSync(file, buffer)) {
    let text = buffer.toString('latin1', 0, count);
    for (const [name, iri] of Object.entries(PREFIXES))
      text = text.replaceAll(`"${iri}`, `"${name}:`);
    appendFileSync(target, text, 'latin1');
  }
  appendFileSync(target, '}\n');
  closeSync(file);
  rmSync(expanded);
}

const inEachSyntax = (size: number): string =>
  cached(`reading-${size}`, (draft) => {
    for (const name of ['data.nt', 'data.ttl', 'data.rdf', 'expanded.jsonld']) {
      const options = ['--prefix', `ub=${PREFIXES.ub}`, '-o', `${draft}/${name}`];
      run(psilog('closure', lubmData(size), '-r', 'simple', ...options));
    }
    compact(`${draft}/expanded.jsonld`, `${draft}/data.jsonld`);
  });

/** N-Triples comes first. Every syntax must give its count. */
function timings(report: Report, size: number): Timing[] {
  const folder = inEachSyntax(size);
  const counting = (extension: string): string[] =>
    psilog('closure', `${folder}/data.${extension}`, '-r', 'simple', '--count');
  const expect = run(counting('nt')).trim();
  const contenders = [['N-Triples', 'nt'] as const, ...SYNTAXES].map(([name, extension]) => ({
    name,
    command: counting(extension),
    expect,
  }));
  const found = race(contenders, 3);
  report.add(`\`lubm ${size}\``, found);
  return found;
}

export function reading(report: Report): void {
  const [small, large] = [SIZE, 10 * SIZE].map((size) => timings(report, size));
  for (const [nth, [name, , bound]] of SYNTAXES.entries())
    report.atMost(`${name} over N-Triples`, ratio(small[nth + 1], small[0]), bound, '×');
  for (const [nth, timing] of large.entries())
    report.atMost(`${timing.name}: time over that of a tenth`, ratio(timing, small[nth]), 12, '×');
}
