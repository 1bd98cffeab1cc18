import type { Datatype } from '../datatypes/datatype.js';
import type { Table } from '../engine/storage/table.js';
import type { Program } from '../logic/program.js';
import type { InputGraph } from '../rdf/graph.js';

/** What the user supplies. Reasoning never changes it, but for adding to the graph's dictionary. */
export interface Problem {
  readonly graph: InputGraph;
  /** The regime, then the user's rules. */
  readonly program: Program;
  /** The rows of `--facts`, by predicate, over the graph's dictionary. */
  readonly tables?: ReadonlyMap<string, Table>;
  /** IRIs, without angle brackets. Left out, every supported and custom datatype is recognized. */
  readonly datatypes?: readonly string[];
  readonly customDatatypes?: readonly Datatype[];
  /** Leaves out the final check of `not` and aggregates. It serves only to show how that check came to fail. */
  readonly overlooksLateFacts?: boolean;
}
