import type { Table } from '../engine/storage/table.js';

/**
 * A net change of the input, by predicate. `data` stands for the merged graphs and its own table
 * together. Rows are distinct and spelled as in the input, and none is both added and removed.
 */
export type Changes = ReadonlyMap<string, { readonly added: Table; readonly removed: Table }>;
