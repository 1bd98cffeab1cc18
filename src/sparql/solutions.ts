// Streams of rows, and SPARQL's steps on them.
import type { Budget } from '../engine/budget.js';
import { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import type { Atom } from '../logic/atom.js';
import type { Report } from '../logic/errors.js';
import { isLegalAt, isLegalTriple, TEXT_KINDS } from '../logic/legal.js';
import { blankText, hasBlank } from '../logic/term-text.js';
import { isVariable, type Term } from '../logic/term.js';
import { isTripleAtom, legalTripleText } from '../logic/triple-term.js';
import type { Listing } from '../reasoner/results.js';
import type { Snapshot } from '../reasoner/snapshot.js';

/** N-Triples texts. An unbound variable is undefined. */
export type Row = readonly (string | undefined)[];

/** Rows come in batches, since a promise for each would cost more than the row. */
export type Batches = AsyncIterable<readonly Row[]>;

/** `incomplete` is final only once the rows have been read. */
type Status = Omit<Listing, 'table'>;

/** The rows can be read once. Those of `triples` have three terms. Inconsistent data has no rows, and the answer false. */
export type QueryResult = { readonly status: Status } & (
  | { readonly form: 'bindings'; readonly variables: readonly string[]; readonly batches: Batches }
  | { readonly form: 'triples'; readonly batches: Batches }
  | { readonly form: 'boolean'; readonly value: boolean }
);

export interface RunOptions {
  /** Drops the answers that hold a blank node. */
  readonly ground?: boolean;
  readonly report?: Report;
  /** Where the reasoner's input may change while the answers are read: the input as it is now. */
  readonly snapshot?: Snapshot;
}

const BATCH_SIZE = 1024;

/** The given columns of a table, as texts. A negative id is unbound. */
export async function* batchesOf(
  { rows, size, arity }: Table,
  columns: readonly number[],
  dictionary: Pick<Dictionary, 'text'>,
  budget: Budget,
): Batches {
  for (let from = 0; from < size; from += BATCH_SIZE) {
    const batch: Row[] = [];
    for (let row = from; row < Math.min(size, from + BATCH_SIZE); row++)
      batch.push(
        columns.map((column) =>
          rows[row * arity + column] < 0 ? undefined : dictionary.text(rows[row * arity + column]),
        ),
      );
    yield batch;
    if (budget.due) await budget.pause('writing', from);
  }
}

export async function* groundOnly(batches: Batches): Batches {
  for await (const batch of batches)
    yield batch.filter((row) => !row.some((text) => text !== undefined && hasBlank(text)));
}

/**
 * A dictionary serves as the set, because a `Set` holds too few rows. The space in front keeps a row
 * from reading as an integer, whose id may be given out before it is seen.
 */
export async function* distinct(batches: Batches): Batches {
  const seen = new Dictionary();
  for await (const batch of batches)
    yield batch.filter((row) => seen.size === seen.intern(` ${row.join(' ')}`));
}

/** A template's triples for each row. */
export async function* instantiated(
  batches: Batches,
  variables: readonly string[],
  template: readonly Atom[],
  onIllegal: () => void,
): Batches {
  const triplesOf = instantiator(variables, template, onIllegal);
  for await (const batch of batches) yield batch.flatMap(triplesOf);
}

/** Gives a template's triples and quads for a row, with new blank nodes each time. One that is not legal RDF, or has an unbound variable, is left out. */
export function instantiator(
  variables: readonly string[],
  template: readonly Atom[],
  onIllegal: () => void,
): (row: Row) => Row[] {
  const columns = new Map(variables.map((name, column) => [name, column]));
  const isLegal = (triple: Row): boolean => {
    if (triple.includes(undefined)) return false;
    const [subject, property, , graph = subject] = triple as readonly string[];
    const legal = isLegalTriple(TEXT_KINDS, subject, property) && isLegalAt(TEXT_KINDS, 0, graph);
    if (!legal) onIllegal();
    return legal;
  };
  const statements = template.filter((part) => !isTripleAtom(part));
  const partsByTerm = new Map(
    template.filter(isTripleAtom).map(({ args }) => [args[0], args.slice(1)]),
  );
  let serial = 0;
  return (row) => {
    const blanks: Record<string, string> = {};
    const textOf = (term: Term): string | undefined => {
      if (!isVariable(term)) return term.text;
      const parts = partsByTerm.get(term)?.map(textOf);
      if (parts !== undefined)
        return isLegal(parts) ? legalTripleText(parts as string[]) : undefined;
      const column = columns.get(term.name);
      return column === undefined
        ? (blanks[term.name] ??= blankText(`g2_${++serial}`))
        : row[column];
    };
    return statements.map(({ args }) => args.map(textOf)).filter(isLegal);
  };
}
