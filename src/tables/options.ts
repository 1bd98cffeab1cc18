import type { Column } from '../logic/table-declaration.js';
import type { ReadOptions } from '../rdf/source.js';

export interface TableOptions extends Pick<ReadOptions, 'report' | 'budget'> {
  /** Whether the first row is a header. Left out, the file decides. */
  readonly header?: boolean;
  /** The number of arguments that the rules or the question give the predicate. */
  readonly arity?: number;
  /** Those of its `@table`. */
  readonly columns?: readonly Column[];
  /** For prefixed names in a column of IRIs. */
  readonly prefixes?: ReadonlyMap<string, string>;
  /** Takes the line of each row, in order. */
  readonly onRow?: (line: number) => void;
}
