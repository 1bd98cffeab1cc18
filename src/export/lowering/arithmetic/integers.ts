// The terms that an export writes as the engine's own numbers, and the columns that can hold them.
import { computes, isAtom } from '../../../logic/atom.js';
import { xsd } from '../../../logic/names.js';
import type { Rule } from '../../../logic/rule.js';
import { constant, isConstant, isVariable, type Term } from '../../../logic/term.js';
import type { FlatProgram } from '../flat-program.js';

/** clingo and Soufflé compute in 32 bits. */
export const MAX_INTEGER = 2 ** 31 - 1;

const SUFFIX = `"^^${xsd('integer')}`;

export const integerTerm = (value: number): Term => constant(`"${value}${SUFFIX}`);

/** The numeral of a canonical `xsd:integer` within the engines' range. */
export function numeralOf(text: string): string | undefined {
  if (!text.endsWith(SUFFIX)) return undefined;
  const numeral = text.slice(1, -SUFFIX.length);
  return /^(0|-?[1-9]\d*)$/.test(numeral) && Math.abs(Number(numeral)) <= MAX_INTEGER
    ? numeral
    : undefined;
}

/** What a column or a variable may hold is a set of these bits. A `NEW` integer is one that the input need not have. */
export const [INTEGER, NEW, OTHER] = [1, 2, 4];

const sortOfText = (text: string): number => (numeralOf(text) === undefined ? OTHER : INTEGER);

/** An upper bound on the sorts of terms in each column, found without running the rules. */
export class Sorts {
  private readonly columns = new Map<string, number[]>();

  constructor({ dictionary, facts, rules }: FlatProgram) {
    const byId = new Uint8Array(dictionary.size);
    for (const { predicate, table, integerColumns = 0 } of facts) {
      const { rows, size, arity } = table;
      for (let column = 0; column < arity; column++) {
        let sort = column < arity - integerColumns ? 0 : INTEGER;
        for (let row = 0; row < size && column < arity - integerColumns; row++) {
          const id = rows[row * arity + column];
          sort |= byId[id] ||= dictionary.isLiteral(id) ? sortOfText(dictionary.text(id)) : OTHER;
        }
        this.widen(predicate, column, sort);
      }
    }
    for (let grew = true; grew;) {
      grew = false;
      for (const rule of rules)
        for (const { predicate, args } of rule.head)
          for (const [column, term] of args.entries())
            grew = this.widen(predicate, column, this.ofTerm(term, rule)) || grew;
    }
  }

  ofColumn(predicate: string, column: number): number {
    return this.columns.get(predicate)?.[column] ?? 0;
  }

  /** In a match of the rule's body. */
  ofTerm(term: Term, { body }: Rule): number {
    if (isConstant(term)) return sortOfText(term.text);
    const isIt = (other: Term): boolean => isVariable(other) && other.name === term.name;
    const atoms = body.filter(isAtom).filter(({ args }) => args.some(isIt));
    let sort = INTEGER | NEW;
    if (atoms.length > 0 || !body.filter(computes).some(({ result }) => isIt(result)))
      sort |= OTHER;
    for (const { predicate, args } of atoms)
      for (const [column, arg] of args.entries())
        if (isIt(arg)) sort &= this.ofColumn(predicate, column);
    return sort;
  }

  private widen(predicate: string, column: number, sort: number): boolean {
    const sorts = this.columns.get(predicate) ?? [];
    this.columns.set(predicate, sorts);
    const before = sorts[column] ?? 0;
    sorts[column] = before | sort;
    return sorts[column] !== before;
  }
}
