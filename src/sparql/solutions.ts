// Streams of rows, and SPARQL's steps on them.
import type { Budget } from '../engine/budget.js';
import { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import type { Atom } from '../logic/atom.js';
import { isVariable, type Term } from '../logic/term.js';
import { blankText, isBlankText, isIriText, isLiteralText } from '../logic/term-text.js';

/** N-Triples texts. An unbound variable is undefined. */
export type Row = readonly (string | undefined)[];

/** Rows come in batches, since a promise for each would cost more than the row. */
export type Batches = AsyncIterable<readonly Row[]>;

export const BATCH_SIZE = 1024;

/** The given columns of a table, as texts. Column -1 is unbound. */
export async function* batchesOf(
  { rows, size, arity }: Table,
  columns: readonly number[],
  dictionary: Dictionary,
  budget: Budget,
): Batches {
  for (let from = 0; from < size; from += BATCH_SIZE) {
    const batch: Row[] = [];
    for (let row = from; row < Math.min(size, from + BATCH_SIZE); row++)
      batch.push(
        columns.map((column) =>
          column < 0 ? undefined : dictionary.text(rows[row * arity + column]),
        ),
      );
    yield batch;
    if (budget.due) await budget.pause('writing', from);
  }
}

export async function* groundOnly(batches: Batches): Batches {
  for await (const batch of batches)
    yield batch.filter((row) => !row.some((text) => text !== undefined && isBlankText(text)));
}

export async function* sliced(batches: Batches, offset: number, limit: number): Batches {
  if (limit === 0) return;
  let seen = 0;
  for await (const batch of batches) {
    yield batch.slice(Math.max(0, offset - seen), offset + limit - seen);
    if ((seen += batch.length) >= offset + limit) return;
  }
}

/** A dictionary serves as the set, because a `Set` holds too few rows. */
export async function* distinct(batches: Batches): Batches {
  const seen = new Dictionary();
  for await (const batch of batches)
    yield batch.filter((row) => seen.size === seen.intern(row.join(' ')));
}

/** A template's triples for each row, with new blank nodes each time. One that is not legal RDF, or has an unbound variable, is left out. */
export async function* instantiated(
  batches: Batches,
  variables: readonly string[],
  template: readonly Atom[],
): Batches {
  const columns = new Map(variables.map((name, column) => [name, column]));
  const isLegal = ([subject, property, object]: Row): boolean =>
    subject !== undefined &&
    !isLiteralText(subject) &&
    isIriText(property ?? '') &&
    object !== undefined;
  let serial = 0;
  const triplesOf = (row: Row): Row[] => {
    const blanks: Record<string, string> = {};
    const textOf = (term: Term): string | undefined => {
      if (!isVariable(term)) return term.text;
      const column = columns.get(term.name);
      return column === undefined
        ? (blanks[term.name] ??= blankText(`g2_${++serial}`))
        : row[column];
    };
    return template.map(({ args }) => args.map(textOf)).filter(isLegal);
  };
  for await (const batch of batches) yield batch.flatMap(triplesOf);
}
