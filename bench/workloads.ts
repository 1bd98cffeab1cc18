import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { RDF_TYPE, rdfs, xsd } from '../src/logic/names.js';
import { ROOT, run } from './measure.js';

export const WORK = `${ROOT}bench/.work`;
export const WORKLOADS = `${ROOT}../shared/workloads`;

/** The folder of a shared workload, which is made on first use. */
export function workload(kind: string, size: number): string {
  const folder = `${WORK}/${kind}-${size}`;
  if (!existsSync(folder)) {
    run(['python3', `${WORKLOADS}/make`, kind, `${size}`, `${folder}.part`]);
    renameSync(`${folder}.part`, folder);
  }
  return folder;
}

export function fileOf(name: string, lines: readonly string[]): string {
  const path = `${WORK}/${name}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, lines.map((line) => `${line}\n`).join(''));
  return path;
}

export const times = <T>(length: number, make: (serial: number) => T): T[] =>
  Array.from({ length }, (_, serial) => make(serial));

/** Whole numbers below a bound, the same in every run. */
export function randomNumbers(seed: number): (bound: number) => number {
  return (bound) => (seed = (seed * 48271) % 0x7fffffff) % bound;
}

const name = (local: string): string => `<http://example.org/${local}>`;

/** A million triples, half of them with a typed literal of its own. */
export function typedLiterals(): string {
  const spellings: [string, (serial: number) => string][] = [
    ['integer', (serial): string => `${serial}`],
    ['decimal', (serial): string => `${serial}.25`],
    ['double', (serial): string => `${serial}.5E1`],
    [
      'dateTime',
      (serial): string => new Date(1e12 + serial * 61e3).toISOString().replace('.000', ''),
    ],
  ];
  const schema = spellings.map(([type]) => `${name(type)} ${rdfs('range')} ${xsd(type)} .`);
  const readings = times(500_000, (serial) => {
    const [type, spell] = spellings[serial % spellings.length];
    const subject = name(`reading${serial}`);
    return `${subject} ${RDF_TYPE} ${name('Reading')} .\n${subject} ${name(type)} "${spell(serial)}"^^${xsd(type)} .`;
  });
  return fileOf('literals.nt', [...schema, ...readings]);
}

/** A schema of 1,000 classes and 1,500 properties, with instances, and a goal of 4,000 schema triples that follow from it. */
export function largeSchema(): { data: string; goal: string } {
  const random = randomNumbers(1);
  const parentOf = (serial: number): number => serial >> 2;
  const ends = times(1500, () => ({ domain: 4 + random(996), range: 4 + random(996) }));
  const schema = (up: (serial: number) => number): string[] => [
    ...times(
      1000,
      (serial) =>
        `${name(`C${serial}`)} ${rdfs('subClassOf')} ${name(`C${up(parentOf(serial))}`)} .`,
    ),
    ...ends.flatMap((end, serial) =>
      Object.entries(end).map(
        ([property, type]) => `${name(`p${serial}`)} ${rdfs(property)} ${name(`C${up(type)}`)} .`,
      ),
    ),
  ];
  const properties = times(
    200,
    (serial) =>
      `${name(`p${1300 + serial}`)} ${rdfs('subPropertyOf')} ${name(`p${random(1300)}`)} .`,
  );
  const instances = times(
    20_000,
    () => `${name(`x${random(5000)}`)} ${name(`p${random(1500)}`)} ${name(`x${random(5000)}`)} .`,
  );
  return {
    data: fileOf('schema.nt', [...schema((serial) => serial), ...properties, ...instances]),
    goal: fileOf('schema-goal.nt', schema(parentOf)),
  };
}
