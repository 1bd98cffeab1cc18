import { inputError } from '../logic/errors.js';
import type { Program } from '../logic/program.js';
import { suggest } from '../parser/findings.js';
import { loadSources, type BuiltinFiles, type LoadOptions } from '../parser/load.js';
import { quote, type RuleSource } from '../parser/source-file.js';
import { AXIOM_FILES } from './axioms.generated.js';

export type { LoadOptions } from '../parser/load.js';
export type { ResolveImport, RuleSource } from '../parser/source-file.js';

const FILES: BuiltinFiles = new Map(
  Object.entries(AXIOM_FILES).map(([name, text]) => [name, { name, text }]),
);

/** A file whose name begins with `_` is a part that regimes import. A regime's first comment line is its summary. */
export function listRegimes(): { name: string; summary: string }[] {
  return [...FILES.values()]
    .filter(({ name }) => !name.startsWith('_'))
    .map(({ name, text }) => ({
      name: name.replace(/\.dl$/, ''),
      summary: /^%(.*)/m.exec(text)?.[1].trim() ?? '',
    }))
    .sort((left, right) => (left.name < right.name ? -1 : 1));
}

function regimeSource(name: string): RuleSource {
  const source = FILES.get(`${name}.dl`);
  if (source) return source;
  const names = listRegimes().map((regime) => regime.name);
  const hint = [suggest(name, names), `the regimes are ${names.join(', ')}`]
    .filter((part) => part !== undefined)
    .join(' ');
  throw inputError(`unknown regime ${quote(name)}`, { hint });
}

export function regimeText(name: string): string {
  return regimeSource(name).text;
}

/** Each regime's own file, without what it imports. */
export function regimeTexts(): { name: string; text: string }[] {
  return listRegimes().map(({ name }) => ({ name, text: regimeText(name) }));
}

/** One program from built-in regimes, given by name, and rule files. */
export function loadProgram(
  sources: readonly (string | RuleSource)[],
  options?: LoadOptions,
): Program {
  return loadSources(
    sources.map((source) => (typeof source === 'string' ? regimeSource(source) : source)),
    FILES,
    options,
  );
}
