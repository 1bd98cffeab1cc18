import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import { isComparison, type Atom } from '../logic/atom.js';
import type { Rule } from '../logic/rule.js';
import { isConstant } from '../logic/term.js';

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

/** The atoms of the head and of the body, the negated ones too. */
export function atomsOf({ head, body }: Rule): Atom[] {
  return [
    ...head,
    ...body.flatMap((condition) =>
      isComparison(condition) ? [] : [condition.kind === 'not' ? condition.atom : condition],
    ),
  ];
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
