// Basic graph patterns on the reasoner's own joins. As in SPARQL's entailment regimes, a match must turn the pattern into legal RDF.
import { hasValueSpaces } from '../datatypes/recognized.js';
import type { Budget } from '../engine/budget.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder } from '../engine/storage/table.js';
import { isAtom, variablesOf, type Atom } from '../logic/atom.js';
import { isVariable } from '../logic/term.js';
import { isLiteralText } from '../logic/term-text.js';
import { offerStoredAnswers } from '../reasoner/answers-stored.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Listing } from '../reasoner/results.js';
import { attempt } from './attempt.js';

const [QUOTE, OPENING_BRACKET, UNDERSCORE] = [0x22, 0x3c, 0x5f];
const ROWS_BETWEEN_PAUSES = 1 << 15;

export interface Selection {
  readonly pattern: readonly Atom[];
  /** Variables of the pattern. */
  readonly projected: readonly string[];
  /** Each row once, rather than once for each match. */
  readonly distinct?: boolean;
  /** No row with a blank node. */
  readonly ground?: boolean;
  /** So many rows will do. */
  readonly enough?: number;
}

/** By variable: whether a term with this first byte may be its value. */
type Restrictions = ReadonlyMap<string, (firstByte: number) => boolean>;

export function hasLiteralSubject(pattern: readonly Atom[]): boolean {
  return pattern.some(({ args: [subject] }) => !isVariable(subject) && isLiteralText(subject.text));
}

export function restrictionsOf({ pattern, projected, ground }: Selection): Restrictions {
  const variablesAt = (column: number): Set<string> =>
    new Set(
      pattern
        .map(({ args }) => args[column])
        .filter(isVariable)
        .map(({ name }) => name),
    );
  const [subjects, properties, named] = [
    variablesAt(0),
    variablesAt(1),
    new Set(ground ? projected : []),
  ];
  const restrictionOf = (name: string): ((firstByte: number) => boolean) => {
    if (properties.has(name) || (subjects.has(name) && named.has(name)))
      return (firstByte) => firstByte === OPENING_BRACKET;
    return subjects.has(name)
      ? (firstByte) => firstByte !== QUOTE
      : (firstByte) => firstByte !== UNDERSCORE;
  };
  return new Map([...subjects, ...properties, ...named].map((name) => [name, restrictionOf(name)]));
}

/** The legal ones among bindings of `variables`, which start with the projected ones. */
class Rows {
  private readonly tests: {
    readonly column: number;
    readonly allows: (firstByte: number) => boolean;
  }[];

  constructor(
    private readonly reasoner: Reasoner,
    private readonly selection: Selection,
    readonly variables: readonly string[],
    readonly table = selection.distinct
      ? new Relation('', selection.projected.length)
      : new TableBuilder(selection.projected.length),
  ) {
    const restrictions = restrictionsOf(selection);
    this.tests = variables.flatMap((name, column) =>
      restrictions.has(name) ? [{ column, allows: restrictions.get(name)! }] : [],
    );
  }

  get wantsMore(): boolean {
    return this.table.size < (this.selection.enough ?? Infinity);
  }

  add(bindings: Int32Array, start: number): void {
    const { dictionary } = this.reasoner.problem.graph;
    for (const { column, allows } of this.tests)
      if (!allows(dictionary.firstByte(bindings[start + column]))) return;
    if (this.table instanceof Relation) this.table.add(bindings, start);
    else this.table.push(bindings, start);
  }

  /** Adds the reasoner's answers, but for those that were `taken` before. */
  async addAnswers(budget: Budget, taken?: Relation): Promise<Listing> {
    const listing = await this.reasoner.answers(
      this.selection.pattern,
      this.variables,
      budget,
      true,
    );
    const { rows, size, arity } = listing.table;
    for (let row = 0; row < size && this.wantsMore; row++) {
      if (taken === undefined || taken.find(rows, row * arity) < 0) this.add(rows, row * arity);
      if (row % ROWS_BETWEEN_PAUSES === 0 && budget.due) await budget.pause('matching', size);
    }
    return { ...listing, table: this.table };
  }
}

/** Those of the variables that some match gives a value that is not legal. */
async function everIllegal(
  reasoner: Reasoner,
  selection: Selection,
  variables: readonly string[],
  budget: Budget,
): Promise<string[]> {
  const restrictions = restrictionsOf(selection);
  const found: string[] = [];
  for (const name of variables) {
    const { rows, size } = (await reasoner.answers(selection.pattern, [name], budget, true)).table;
    if (
      !rows
        .subarray(0, size)
        .every((id) => restrictions.get(name)!(reasoner.problem.graph.dictionary.firstByte(id)))
    )
      found.push(name);
  }
  return found;
}

/** The values of the projected variables in the legal matches. Their order does not depend on how many are enough, so pages fit together. */
export async function legalMatches(
  reasoner: Reasoner,
  selection: Selection,
  budget: Budget,
): Promise<Listing> {
  const { pattern, projected, distinct, enough } = selection;
  const withoutPattern = async (table: Listing['table']): Promise<Listing> => ({
    ...(await reasoner.answers([], [], budget)),
    incomplete: undefined,
    table,
  });
  if (hasLiteralSubject(pattern)) return withoutPattern(new TableBuilder(projected.length));
  const hidden = [...(distinct ? restrictionsOf(selection).keys() : variablesOf(pattern))].filter(
    (name) => !projected.includes(name),
  );
  const rows = new Rows(reasoner, selection, [...projected, ...hidden]);

  // The stored facts often have a first page of what would be a vast result.
  const taken = enough === undefined ? undefined : new Relation('', rows.variables.length);
  if (taken !== undefined) {
    const take = (binding: Int32Array): boolean => {
      if (taken.add(binding)) rows.add(binding, 0);
      return rows.wantsMore;
    };
    await reasoner.ask(pattern, [], budget, (workspace, body) =>
      offerStoredAnswers(workspace, body.filter(isAtom), rows.variables, take, budget),
    );
    if (!rows.wantsMore) return withoutPattern(rows.table);
  }
  // The literals that stand in for a datatype's values are in no answer, so `everIllegal` would miss them.
  if (!distinct || hidden.length === 0 || hasValueSpaces(reasoner.problem.program))
    return rows.addAnswers(budget, taken);

  // Variables that are listed only to be checked may multiply the rows. One that is always legal need not be listed.
  const listing = await attempt(reasoner, budget, (capped) => rows.addAnswers(capped));
  if (listing !== undefined) return listing;
  const fewer = new Rows(
    reasoner,
    selection,
    [...projected, ...(await everIllegal(reasoner, selection, hidden, budget))],
    rows.table,
  );
  return fewer.addAnswers(budget);
}
