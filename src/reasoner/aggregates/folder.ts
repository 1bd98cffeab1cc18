import type { Aggregation } from '../../compiler/plan.js';
import { AGGREGATES } from '../../datatypes/functions/aggregates.js';
import { isNumber, type Outcome } from '../../datatypes/functions/operand.js';
import { hasValueSpaces } from '../../datatypes/recognized.js';
import type { Embedding } from '../../embedding/embed.js';
import type { Table } from '../../engine/storage/table.js';
import { isAtom } from '../../logic/atom.js';
import { isConstant, sameTerm, type Term } from '../../logic/term.js';

/** In place of a result: the aggregate fails. */
export const FAILED = -1;

/** Works out one aggregate on one group at a time. */
export class Folder {
  /** A match whose value has made the aggregate fail. */
  failing?: Int32Array;
  private readonly valueAt: (start: number) => Outcome;
  /** Where the value is just a variable, and every match counts: its column. Else -1. */
  private readonly column: number;
  /** The columns in which a datatype's witness makes a row no match. */
  private readonly local: readonly number[];

  constructor(
    private readonly embedding: Embedding,
    private readonly aggregation: Aggregation,
    private readonly matches: Table,
  ) {
    const { calculator, database, program } = embedding;
    const { value, distinct, group } = aggregation.aggregate;
    const { args } = aggregation.matches;
    const columnOf = (term: Term): number => args.findIndex((other) => sameTerm(other, term));
    this.valueAt = calculator.evaluation<number>(value, (term) => {
      const [id, column] = [
        isConstant(term) ? database.dictionary.intern(term.text) : -1,
        columnOf(term),
      ];
      return (start) => (id < 0 ? matches.rows[start + column] : id);
    });
    // A computed value may equal a witness, but is none.
    const matched = aggregation.aggregate.body.filter(isAtom).flatMap(({ args }) => args);
    const isLocal = (column: number): boolean =>
      matched.some((term) => sameTerm(term, args[column])) &&
      !group.some((term) => sameTerm(term, args[column]));
    this.local = hasValueSpaces(program) ? [...args.keys()].filter(isLocal) : [];
    this.column =
      value.kind === 'variable' && !distinct && this.local.length === 0 ? columnOf(value) : -1;
  }

  /** The id of the result for the matches whose numbers are in a stretch of `order`. */
  fold(order: ArrayLike<number>, from: number, to: number): number {
    const value = this.column >= 0 && to > from ? this.onIntegers(order, from, to) : NaN;
    if (Number.isSafeInteger(value)) return this.embedding.calculator.constantOfInteger(value);
    const { calculator, vocabulary } = this.embedding;
    const { name, distinct } = this.aggregation.aggregate;
    const { rows, arity } = this.matches;
    const total = AGGREGATES[name]();
    const seen = distinct ? new Set<number>() : undefined;
    for (let at = from; at < to; at++) {
      const start = order[at] * arity;
      if (this.local.some((column) => vocabulary.isHidden(rows[start + column]))) continue;
      const term = this.valueAt(start);
      if (term === undefined || ((name === 'sum' || name === 'avg') && !isNumber(term)))
        this.failing ??= rows.slice(start, start + arity);
      if (!term || !seen || seen.size < seen.add(calculator.constantOf(term)).size) total.add(term);
    }
    const result = total.result();
    return result === undefined ? FAILED : calculator.constantOf(result);
  }

  /** The result without allocating, or NaN where small integers will not do. */
  private onIntegers(order: ArrayLike<number>, from: number, to: number): number {
    const { name } = this.aggregation.aggregate;
    if (name === 'count' || name === 'avg') return name === 'count' ? to - from : NaN;
    const { dictionary } = this.embedding.database;
    const { rows, arity } = this.matches;
    let result = dictionary.integerOf(rows[order[from] * arity + this.column]);
    for (let at = from + 1; at < to; at++) {
      const value = dictionary.integerOf(rows[order[at] * arity + this.column]);
      if (name === 'min') result = Math.min(result, value);
      else result = name === 'max' ? Math.max(result, value) : result + value;
      if (!Number.isSafeInteger(result)) return NaN;
    }
    return result;
  }
}
