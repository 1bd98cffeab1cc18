// Basic graph patterns on the reasoner's own joins. As in SPARQL's entailment regimes, a match must turn the pattern into legal RDF.
import { hasValueSpaces } from '../datatypes/recognized.js';
import type { Budget } from '../engine/budget.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { isAtom, variablesOf, type Atom } from '../logic/atom.js';
import { isLegalAt, TEXT_KINDS } from '../logic/legal.js';
import { isVariable } from '../logic/term.js';
import { offerStoredAnswers, withSeed } from '../reasoner/answers-stored.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Listing } from '../reasoner/results.js';
import type { Spellings } from '../reasoner/listing/spellings.js';
import { attempt } from './attempt.js';
import { rowsBetween } from './evaluate/tables.js';
import { isLegalColumn, legalRows, restrictionsOf } from './legal-rows.js';
import type { Selection } from './selection.js';
import { isSemiJoin, meetSeeds } from './semi-join.js';
import { respelling, spellingsOf, type TakeBinding } from './spelling.js';

const ROWS_BETWEEN_PAUSES = 1 << 15;

export interface Matches extends Listing {
  /** Whether a match was dropped for not being legal RDF. */
  readonly leftOut?: boolean;
}

/** The legal ones among bindings of `variables`, which start with the projected ones. */
class Rows {
  readonly table: Relation | TableBuilder;
  leftOut = false;
  private readonly places: readonly number[];
  private readonly take: TakeBinding;
  /** Whether the reasoner's rows are the table's rows, so that they need no copy. */
  private readonly isVerbatim: boolean;

  constructor(
    private readonly reasoner: Reasoner,
    private readonly selection: Selection,
    readonly variables: readonly string[],
    spellings?: Spellings,
  ) {
    const { pattern, projected, distinct } = selection;
    const mayRepeat = distinct && variables.length > projected.length;
    const table = mayRepeat
      ? new Relation('', projected.length)
      : new TableBuilder(projected.length);
    const store: TakeBinding =
      table instanceof Relation ? table.add.bind(table) : table.push.bind(table);
    this.take = spellings ? respelling(spellings, reasoner, pattern, variables, store) : store;
    const restrictions = restrictionsOf(pattern);
    this.places = variables.map((name) => restrictions.get(name) ?? 2);
    this.table = table;
    this.isVerbatim = !spellings && variables.length === projected.length;
  }

  add(binding: Int32Array): void {
    const { size } = this.legal({ arity: binding.length, size: 1, rows: binding });
    if (size > 0) this.take(binding, 0);
  }

  /** Adds the reasoner's answers, but for those that were `taken` before. */
  async addAnswers(budget: Budget, taken?: Relation): Promise<Matches> {
    const { pattern, seeds } = this.selection;
    const listing = await this.reasoner.answers(pattern, this.variables, budget, true, seeds);
    const table = this.legal(listing.table);
    const { leftOut } = this;
    if (this.isVerbatim && taken === undefined) return { ...listing, table, leftOut };
    for (let from = 0; from < table.size; from += ROWS_BETWEEN_PAUSES) {
      this.takeNew(rowsBetween(table, from, from + ROWS_BETWEEN_PAUSES), taken);
      if (budget.due) await budget.pause('matching', from);
    }
    return { ...listing, table: this.table, leftOut };
  }

  private takeNew({ rows, size, arity }: Table, taken?: Relation): void {
    for (let row = 0; row < size; row++)
      if (taken === undefined || taken.find(rows, row * arity) < 0) this.take(rows, row * arity);
  }

  private legal(matches: Table): Table {
    const table = legalRows(this.reasoner.problem.graph.dictionary, matches, this.places);
    this.leftOut ||= table.size < matches.size;
    return table;
  }
}

/** Those of the variables that some match gives a value that is not legal. */
async function everIllegal(
  reasoner: Reasoner,
  { pattern, seeds }: Selection,
  variables: readonly string[],
  budget: Budget,
): Promise<string[]> {
  const { dictionary } = reasoner.problem.graph;
  const restrictions = restrictionsOf(pattern);
  const found: string[] = [];
  for (const name of variables) {
    const { table } = await reasoner.answers(pattern, [name], budget, true, seeds);
    if (!isLegalColumn(dictionary, table, 0, restrictions.get(name)!)) found.push(name);
  }
  return found;
}

const emptyRows = (size: number): Table => ({ arity: 0, size, rows: new Int32Array(0) });

/** Whether there is a match, by a search for one. Undefined if the one that it finds is not legal. */
async function anyMatch(
  reasoner: Reasoner,
  pattern: readonly Atom[],
  budget: Budget,
): Promise<Matches | undefined> {
  const { verdict, consistent, clash, reason, witness } = await reasoner.entails(pattern, budget);
  if (verdict === 'unknown') return { table: emptyRows(0), consistent, incomplete: reason };
  if (verdict === 'not-entailed' || consistent === false)
    return { table: emptyRows(0), consistent, clash, reason };
  const isLegal = [...restrictionsOf(pattern)].every(
    ([name, column]) => witness?.has(name) && isLegalAt(TEXT_KINDS, column, witness.get(name)!),
  );
  return isLegal ? { table: emptyRows(1), consistent, reason } : undefined;
}

const isYesOrNo = ({ distinct, projected, seeds }: Selection): boolean =>
  distinct === true && projected.length === 0 && seeds === undefined;

/** For rows that were found with no question about their pattern: only consistency is left to ask. */
async function withoutPattern(
  reasoner: Reasoner,
  table: Table,
  leftOut: boolean,
  budget: Budget,
): Promise<Matches> {
  return { ...(await reasoner.answers([], [], budget)), incomplete: undefined, table, leftOut };
}

/** The values of the projected variables in the legal matches. Their order does not depend on how many are enough, so pages fit together. */
export async function legalMatches(
  reasoner: Reasoner,
  selection: Selection,
  budget: Budget,
): Promise<Matches> {
  const { pattern, projected } = selection;
  if (
    pattern.some(({ args: [term] }) => !isVariable(term) && !isLegalAt(TEXT_KINDS, 0, term.text))
  ) {
    const { verdict } = await reasoner.entails(pattern, budget);
    return withoutPattern(
      reasoner,
      new TableBuilder(projected.length),
      verdict === 'entailed',
      budget,
    );
  }
  const settled = isYesOrNo(selection) && (await anyMatch(reasoner, pattern, budget));
  if (settled) return settled;

  const spellings = await spellingsOf(reasoner, budget);
  if (spellings || !isSemiJoin(selection))
    return listMatches(reasoner, selection, budget, spellings);

  const { met, open } = await meetSeeds(reasoner, selection, budget);
  if (open.size === 0) return withoutPattern(reasoner, met, false, budget);
  const seeded = { ...selection, seeds: { variables: projected, table: open } };
  const rest = await listMatches(reasoner, seeded, budget);
  for (let row = 0; row < rest.table.size; row++) met.add(rest.table.rows, row * met.arity);
  return { ...rest, table: met };
}

async function listMatches(
  reasoner: Reasoner,
  selection: Selection,
  budget: Budget,
  spellings?: Spellings,
): Promise<Matches> {
  const { pattern, projected, distinct, seeds } = selection;
  const listed = distinct && !spellings ? restrictionsOf(pattern).keys() : variablesOf(pattern);
  const hidden = [...listed].filter((name) => !projected.includes(name));
  const rows = new Rows(reasoner, selection, [...projected, ...hidden], spellings);

  // The stored facts often have a first page of what would be a vast result.
  const enough = isYesOrNo(selection) ? 1 : selection.enough;
  const taken = enough === undefined ? undefined : new Relation('', rows.variables.length);
  if (enough !== undefined && taken !== undefined) {
    const take = (binding: Int32Array): boolean => {
      if (taken.add(binding)) rows.add(binding);
      return rows.table.size < enough;
    };
    await reasoner.ask(pattern, [], budget, (workspace, body) =>
      offerStoredAnswers(
        workspace,
        withSeed(workspace, body.filter(isAtom), seeds),
        rows.variables,
        take,
        budget,
      ),
    );
    const { arity, size } = rows.table;
    if (size >= enough)
      return withoutPattern(
        reasoner,
        { arity, size: enough, rows: rows.table.rows },
        rows.leftOut,
        budget,
      );
  }
  // The literals that stand in for a datatype's values are in no answer, so `everIllegal` would miss them.
  if (!distinct || hidden.length === 0 || spellings || hasValueSpaces(reasoner.problem.program))
    return rows.addAnswers(budget, taken);

  // Variables that are listed only to be checked may multiply the rows. One that is always legal need not be listed.
  const listing = await attempt(reasoner, budget, (capped) => rows.addAnswers(capped));
  if (listing !== undefined) return listing;
  const checked = [...projected, ...(await everIllegal(reasoner, selection, hidden, budget))];
  const fewer = await new Rows(reasoner, selection, checked).addAnswers(budget);
  const table = rows.table as Relation;
  for (let row = 0; row < fewer.table.size; row++) table.add(fewer.table.rows, row * table.arity);
  return { ...fewer, table };
}
