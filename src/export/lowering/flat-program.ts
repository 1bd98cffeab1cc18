import type { Theory } from '../../embedding/theory.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import type { Table } from '../../engine/storage/table.js';
import { BUILTINS, isBuiltin } from '../../logic/builtins.js';
import { DATA } from '../../logic/molecule.js';
import { atomsOf, renamePredicates, type Rule } from '../../logic/rule.js';
import { isConstant } from '../../logic/term.js';

/** The given rows of one predicate. */
export interface Facts {
  readonly predicate: string;
  readonly table: Table;
  /** What the rows are, in our words: it goes into a comment. */
  readonly title: string;
  /** How many of the last columns hold plain integers, and no term ids. */
  readonly integerColumns?: number;
}

/** What the passes hand on, and the printers print: facts and rules, with no directive left to interpret. */
export interface FlatProgram {
  readonly dictionary: Dictionary;
  readonly facts: readonly Facts[];
  readonly rules: readonly Rule[];
}

/** The graph, the user's tables and the built-in facts. */
export function factsOf({ tables }: Theory): Facts[] {
  const titleOf = (predicate: string): string =>
    predicate === DATA
      ? 'The graph.'
      : isBuiltin(predicate)
        ? BUILTINS[predicate].meaning.replaceAll('`', '')
        : 'A table of facts.';
  return Array.from(tables, ([predicate, table]) => ({
    predicate,
    table,
    title: titleOf(predicate),
  }));
}

export function renameInProgram<P extends FlatProgram>(
  program: P,
  rename: (predicate: string) => string,
): P {
  return {
    ...program,
    facts: program.facts.map((facts) => ({ ...facts, predicate: rename(facts.predicate) })),
    rules: program.rules.map((rule) => renamePredicates(rule, rename)),
  };
}

/** The rows of a table, each as its terms' texts. */
export function textRows(table: Table, dictionary: Dictionary): string[][] {
  return [...rowSpeller(dictionary, (text) => text)({ table })];
}

export function aritiesOf({ facts, rules }: Omit<FlatProgram, 'dictionary'>): Map<string, number> {
  const arities = new Map(facts.map(({ predicate, table }) => [predicate, table.arity]));
  for (const { predicate, args } of rules.flatMap(atomsOf)) arities.set(predicate, args.length);
  return arities;
}

/** The id of each term that a fact or an atom mentions, ascending. */
export function termIdsOf({ dictionary, facts, rules }: FlatProgram): number[] {
  const written = rules
    .flatMap(atomsOf)
    .flatMap(({ args }) => args.filter(isConstant).map(({ text }) => dictionary.intern(text)));
  const used = new Uint8Array(dictionary.size);
  for (const id of written) used[id] = 1;
  for (const { table, integerColumns = 0 } of facts) {
    for (let cell = 0; cell < table.size * table.arity; cell++)
      if (cell % table.arity < table.arity - integerColumns) used[table.rows[cell]] = 1;
  }
  const ids: number[] = [];
  used.forEach((isUsed, id) => isUsed && ids.push(id));
  return ids;
}

/** Gives the rows of a table as a target spells them. Each term is spelled once. */
export function rowSpeller(
  dictionary: Dictionary,
  spell: (text: string) => string,
): (facts: Pick<Facts, 'table' | 'integerColumns'>) => Iterable<string[]> {
  const spelled = new Array<string | undefined>(dictionary.size);
  return function* ({ table: { arity, size, rows }, integerColumns = 0 }) {
    for (let row = 0; row < size; row++) {
      const cells: string[] = [];
      for (let column = 0; column < arity; column++) {
        const cell = rows[row * arity + column];
        cells.push(
          column < arity - integerColumns
            ? (spelled[cell] ??= spell(dictionary.text(cell)))
            : String(cell),
        );
      }
      yield cells;
    }
  };
}
