// Nemo (knowsys/nemo), where `nmo` is on the PATH. It has no setting for threads.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { run, settings, succeeds, type Contender } from '../measure.js';
import { cached, digest, tablesIn } from '../workloads/files.js';

const installed = succeeds('nmo', '--version');

/** Nemo writes a triple as an atom, and an existential variable with `!`. */
function translated(rule: string): string {
  const [, existential = '', rest] = /^(?:exists (.*?): )?(.*)/.exec(rule)!;
  return rest
    .replace(/\?\w+/g, (name) =>
      existential.split(', ').includes(name) ? `!${name.slice(1)}` : name,
    )
    .replace(/(\S+)\[(\S+) -> (\S+)\]/g, 'data($1, $2, $3)');
}

function programOf(folder: string): string {
  const rules = readFileSync(`${folder}/rules.dl`, 'utf8').split('\n').map(translated);
  const imports = tablesIn(folder).map(
    (name) => `@import ${name} :- tsv{resource="${name}.tsv", format=(int, int)} .`,
  );
  if (existsSync(`${folder}/data.nt`))
    imports.push('@import data :- ntriples{resource="data.nt"} .');
  return [...rules, ...imports, ''].join('\n');
}

/** It derives the relation and writes nothing. A run of its own, made once, checks the count. */
export function nemo(folder: string, relation: string, expect: string, once = false): Contender[] {
  if (!installed || (once && settings.quick)) return [];
  const program = programOf(folder);
  const command = (file: string): string[] => ['nmo', '--import-dir', folder, file];
  const kept = cached(`nemo-${digest(program + expect)}`, (draft) => {
    writeFileSync(`${draft}/timed.rls`, `${program}@output ${relation} .\n`);
    writeFileSync(`${draft}/listed.rls`, `${program}@export ${relation} :- tsv{resource=""} .\n`);
    // Nemo may print remarks among the rows.
    const count = run(command(`${draft}/listed.rls`))
      .split('\n')
      .filter((line) => line.includes('\t')).length;
    if (`${count}` !== expect) throw new Error(`Nemo answered ${count}, not ${expect}`);
  });
  return [{ name: 'Nemo', command: command(`${kept}/timed.rls`), once }];
}
