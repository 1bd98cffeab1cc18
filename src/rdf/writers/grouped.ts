import { integers } from '../../engine/storage/arrays.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import type { Table } from '../../engine/storage/table.js';
import { inputError, type InputError } from '../../logic/errors.js';
import { DEFAULT_GRAPH } from '../graph.js';

const GRAPH = 3;

/** A stable counting sort of row numbers by one column, whose least value is `DEFAULT_GRAPH`. */
function sortedBy(
  order: Int32Array,
  { rows, arity }: Table,
  column: number,
  termCount: number,
): Int32Array {
  const keyOf = (row: number): number => rows[arity * row + column] - DEFAULT_GRAPH;
  const starts = integers(termCount + 2);
  for (let row = 0; row < order.length; row++) starts[keyOf(row) + 1]++;
  for (let key = 0; key <= termCount; key++) starts[key + 1] += starts[key];
  const sorted = integers(order.length);
  for (let index = 0; index < order.length; index++)
    sorted[starts[keyOf(order[index])]++] = order[index];
  return sorted;
}

/** Triples in the order of their graphs, if a fourth column has those, then of their subjects, and then of their predicates. */
export class Grouped {
  readonly size: number;
  private readonly rows: Int32Array;
  private readonly arity: number;
  private readonly order: Int32Array;

  constructor(
    table: Table,
    readonly dictionary: Dictionary,
  ) {
    this.size = table.size;
    this.rows = table.rows;
    this.arity = table.arity;
    this.order = (table.arity > GRAPH ? [1, 0, GRAPH] : [1, 0]).reduce(
      (order, column) => sortedBy(order, table, column, dictionary.size),
      integers(table.size).map((_zero, row) => row) as Int32Array,
    );
  }

  term(index: number, column: number): number {
    return this.rows[this.arity * this.order[index] + column];
  }

  /** The id of its graph's name. Before the first triple and past the last, it is the default graph. */
  graph(index: number): number {
    const isNamed = this.arity > GRAPH && index >= 0 && index < this.size;
    return isNamed ? this.term(index, GRAPH) : DEFAULT_GRAPH;
  }

  /** Whether a named graph starts with this triple. */
  opensGraph(index: number): boolean {
    return this.graph(index) !== this.graph(index - 1);
  }

  /** Whether a named graph ends with this triple. */
  closesGraph(index: number): boolean {
    return this.graph(index) !== DEFAULT_GRAPH && this.graph(index) !== this.graph(index + 1);
  }

  /** What a triple has in common with the one before: 0 nothing, 1 the subject, 2 the predicate too. Past the end it is 0. */
  shared(index: number): number {
    if (index === 0 || index === this.size || this.term(index, 0) !== this.term(index - 1, 0))
      return 0;
    if (this.opensGraph(index)) return 0;
    return this.term(index, 1) === this.term(index - 1, 1) ? 2 : 1;
  }

  refusal(index: number, format: string, cause: string): InputError {
    const triple = [0, 1, 2]
      .map((column) => this.dictionary.text(this.term(index, column)).slice(0, 200))
      .join(' ');
    return inputError(`${format} cannot express ${cause}: ${triple}`, {
      hint: 'Write N-Triples or Turtle, or .n3 for generalized triples.',
    });
  }
}
