import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { RDF_TYPE, rdfs, xsd } from '../../src/logic/names.js';
import { ROOT } from '../measure.js';
import { writeWorkload } from './kinds.js';
import { ex } from './terms.js';

export const WORK = `${ROOT}bench/.work`;

export const digest = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 12);

/** A folder that is made on first use, and kept. It gets its name only once it is whole. */
export function cached(name: string, fill: (draft: string) => void): string {
  const folder = `${WORK}/${name}`;
  if (!existsSync(folder)) {
    const draft = `${folder}.part`;
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { recursive: true });
    fill(draft);
    renameSync(draft, folder);
  }
  return folder;
}

/** The folder of a workload. */
export const workload = (kind: string, size: number): string =>
  cached(`${kind}-${size}`, (draft) => writeWorkload(kind, size, draft));

/** The predicates that a workload has a table for. */
export const tablesIn = (folder: string): string[] =>
  readdirSync(folder)
    .sort()
    .flatMap((name) => /^(.*)\.tsv$/.exec(name)?.[1] ?? []);

/** The arguments that give psilog a workload's data, rules and tables. */
export const inputsOf = (folder: string): string[] => [
  ...(existsSync(`${folder}/data.nt`) ? [`${folder}/data.nt`] : []),
  ...(existsSync(`${folder}/rules.dl`) ? ['--rules', `${folder}/rules.dl`] : []),
  ...tablesIn(folder).flatMap((name) => ['--facts', `${name}=${folder}/${name}.tsv`]),
];

export function fileOf(name: string, lines: readonly string[]): string {
  const path = `${WORK}/${name}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, lines.map((line) => `${line}\n`).join(''));
  return path;
}

const times = <T>(length: number, make: (serial: number) => T): T[] =>
  Array.from({ length }, (_, serial) => make(serial));

/** Whole numbers below a bound, the same in every run. */
function randomNumbers(seed: number): (bound: number) => number {
  return (bound) => (seed = (seed * 48271) % 0x7fffffff) % bound;
}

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
  const schema = spellings.map(([type]) => `${ex(type)} ${rdfs('range')} ${xsd(type)} .`);
  const readings = times(500_000, (serial) => {
    const [type, spell] = spellings[serial % spellings.length];
    const subject = ex(`reading${serial}`);
    return `${subject} ${RDF_TYPE} ${ex('Reading')} .\n${subject} ${ex(type)} "${spell(serial)}"^^${xsd(type)} .`;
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
      (serial) => `${ex(`C${serial}`)} ${rdfs('subClassOf')} ${ex(`C${up(parentOf(serial))}`)} .`,
    ),
    ...ends.flatMap((end, serial) =>
      Object.entries(end).map(
        ([property, type]) => `${ex(`p${serial}`)} ${rdfs(property)} ${ex(`C${up(type)}`)} .`,
      ),
    ),
  ];
  const properties = times(
    200,
    (serial) => `${ex(`p${1300 + serial}`)} ${rdfs('subPropertyOf')} ${ex(`p${random(1300)}`)} .`,
  );
  const instances = times(
    20_000,
    () => `${ex(`x${random(5000)}`)} ${ex(`p${random(1500)}`)} ${ex(`x${random(5000)}`)} .`,
  );
  return {
    data: fileOf('schema.nt', [...schema((serial) => serial), ...properties, ...instances]),
    goal: fileOf('schema-goal.nt', schema(parentOf)),
  };
}
