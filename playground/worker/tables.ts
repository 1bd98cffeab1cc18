// The answers to a query, the rows of a predicate, and the proof of one row.
import type { Diagnostic } from '../../src/index.js';
import {
  goalOfAnswer,
  patternOf,
  relationsOf,
  RESULT_WRITERS,
  termInWords,
  type Batches,
  type Goal,
  type QueryResult,
  type Row,
  type Session,
  type TextStatus,
} from '../../src/library/internal.js';
import { TRIPLES, type Account, type Inquiry, type Jobs, type Table } from '../protocol.js';
import { accountOf } from './account.js';
import { limited, sessionOf } from './question.js';

const ROWS_SHOWN = 1000;
const TRIPLE_COLUMNS = ['subject', 'predicate', 'object'];
const DESPITE_CLASHES = { despiteClashes: true };

/** A keyword comes first. Before a bracket it is a predicate's name, but for `SELECT (… AS ?x)`. */
const SPARQL =
  /^(?:\s|#.*\n)*(?:(?:prefix|base|version|select|ask|construct|describe)(?![\w:-]|\s*\()|select\s*\([^]*\sas\s+[?$])/i;

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

export function caveatsOf({
  consistent,
  incomplete,
}: Pick<TextStatus, 'consistent' | 'incomplete'>): string[] {
  return [
    ...(consistent === false
      ? ['The data is inconsistent, so it entails anything: this is what the rules derive.']
      : []),
    ...(incomplete === undefined ? [] : [`Some may be missing: ${incomplete}`]),
  ];
}

/** What a table's caption says after its number of rows. */
function remarksOn(size: number, hasProofs: boolean): string[] {
  return [
    ...(size > ROWS_SHOWN ? [`The first ${counted(ROWS_SHOWN, 'is', 'are')} shown.`] : []),
    ...(size > 0 && hasProofs ? ['Click one for its proof.'] : []),
  ];
}

/** A decimal is written bare, as in Turtle. */
const cellsOf = (row: Row, { inputs }: Session): string[] =>
  row.map((term) =>
    term === undefined
      ? ''
      : termInWords(term, inputs.show).replace(/^"(-?\d+\.\d+)"\^\^xsd:decimal$/, '$1'),
  );

/** Each chunk is copied at once, since a writer may use its buffer again. */
async function csvFile(stem: string, chunks: AsyncIterable<string | Uint8Array>): Promise<File> {
  const parts: BlobPart[] = [];
  for await (const chunk of chunks) parts.push(typeof chunk === 'string' ? chunk : chunk.slice());
  return new File(parts, `${stem}.csv`, { type: 'text/csv' });
}

/** An empty query stands for the goal. */
const bodyOf = (session: Session, query = ''): Goal | undefined =>
  query.trim() === '' ? session.goal : session.body({ name: 'query', text: query });

const EMPTY = { kind: 'table', columns: [], rows: [], diagnostics: [] } as const;

async function tableOf(result: QueryResult, session: Session, hasProofs: boolean): Promise<Table> {
  if (result.form === 'boolean')
    return {
      ...EMPTY,
      caption: [result.value ? 'Yes.' : 'No.', ...caveatsOf(result.status)].join(' '),
    };
  const budget = limited();
  const first: Row[] = [];
  let size = 0;
  async function* noted(batches: Batches): Batches {
    for await (const batch of batches) {
      first.push(...batch.slice(0, ROWS_SHOWN - first.length));
      budget.checkFacts((size += batch.length));
      yield batch;
    }
  }
  const batches = noted(result.batches);
  const csv = await csvFile('answers', RESULT_WRITERS.csv({ ...result, batches }));
  return {
    ...EMPTY,
    caption: [
      `${counted(size, 'answer')}.`,
      ...remarksOn(size, hasProofs),
      ...caveatsOf(result.status),
    ].join(' '),
    columns:
      result.form === 'triples'
        ? TRIPLE_COLUMNS
        : result.variables.map((name) => (name.startsWith('_:') ? name : `?${name}`)),
    rows: first.map((row) => ({
      cells: cellsOf(row, session),
      ...(hasProofs && { terms: row as string[] }),
    })),
    csv,
  };
}

export async function answersOf(inquiry: Inquiry): Promise<Table> {
  const { query = '', regime } = inquiry;
  const diagnostics: Diagnostic[] = [];
  const session = await sessionOf(inquiry, regime, {
    onWarning: (warning) => warning.file === 'query' && diagnostics.push(warning),
  });
  if (SPARQL.test(query)) {
    const result = await session.sparql({ name: 'query', text: query }, DESPITE_CLASHES, limited());
    return { ...(await tableOf(result, session, false)), diagnostics };
  }
  const body = bodyOf(session, query);
  if (body === undefined) return { ...EMPTY, caption: 'Type a query above.' };
  const table = await tableOf(await session.where(body, DESPITE_CLASHES, limited()), session, true);
  const subject = query.trim() === '' ? 'With no query, the goal is asked. ' : '';
  return { ...table, caption: subject + table.caption, diagnostics };
}

/** The inquiry's predicate if the rules still have it, or else their first. */
function chosenIn(session: Session, { relation }: Inquiry): NonNullable<Table['relations']> {
  const names = [...relationsOf(session).map(({ name }) => name), TRIPLES];
  return { names, chosen: names.find((name) => name === relation) ?? names[0] };
}

export async function relationOf(inquiry: Inquiry): Promise<Table> {
  const session = await sessionOf(inquiry, inquiry.regime);
  const relations = chosenIn(session, inquiry);
  const relation = relationsOf(session).find(({ name }) => name === relations.chosen);
  const listing = await session.closure(
    {
      ...DESPITE_CLASHES,
      ...(relation ? { relation: relation.name } : { inferred: true, brief: true }),
    },
    limited(),
  );
  const first: string[][] = [];
  for (const row of listing.rows()) if (first.push(row) === ROWS_SHOWN) break;
  async function* triples(): Batches {
    for (const row of listing.rows()) yield [row];
  }
  return {
    ...EMPTY,
    relations,
    caption: [
      `${counted(listing.size, relation ? 'row' : 'new triple')}.`,
      ...remarksOn(listing.size, true),
      ...caveatsOf(listing.status),
    ].join(' '),
    columns: relation?.columns ?? TRIPLE_COLUMNS,
    rows: first.map((terms) => ({ cells: cellsOf(terms, session), terms })),
    csv: await csvFile(
      relation?.name ?? 'inferred',
      relation
        ? listing.write('csv')
        : RESULT_WRITERS.csv({ form: 'triples', status: { consistent: null }, batches: triples() }),
    ),
  };
}

export async function rowProof({ inquiry, terms }: Jobs['proof']['request']): Promise<Account> {
  const session = await sessionOf(inquiry, inquiry.regime);
  const body =
    inquiry.view === 'query'
      ? bodyOf(session, inquiry.query)!
      : patternOf(session, chosenIn(session, inquiry).chosen || undefined);
  const goal = goalOfAnswer(body, terms);
  const result = await session.entails({ goal, explain: true, ...DESPITE_CLASHES }, limited());
  return accountOf(result, session, goal);
}
