// Basic graph patterns on the reasoner's own joins. As in SPARQL's entailment regimes, a match must turn the pattern into legal RDF.
import type { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/dictionary.js';
import { Relation } from '../engine/relation.js';
import { TableBuilder, type Table } from '../engine/table.js';
import { variablesOf, type Atom } from '../logic/atom.js';
import { isVariable } from '../logic/term.js';
import { isLiteralText } from '../logic/term-text.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Listing } from '../reasoner/results.js';

const QUOTE = 0x22;
const OPENING_BRACKET = 0x3c;

export function variablesAt(pattern: readonly Atom[], column: number): Set<string> {
  return new Set(pattern.map(({ args }) => args[column]).filter(isVariable).map(({ name }) => name));
}

export function hasLiteralSubject(pattern: readonly Atom[]): boolean {
  return pattern.some(({ args: [subject] }) => !isVariable(subject) && isLiteralText(subject.text));
}

/** The first `arity` columns of the rows that have no literal among `subjects` and only IRIs among `properties`. */
function legalRows(table: Table, subjects: readonly number[], properties: readonly number[], arity: number, distinct: boolean, dictionary: Dictionary): Table {
  const { rows } = table;
  const kept = distinct ? new Relation('', arity) : new TableBuilder(arity);
  for (let row = 0, start = 0; row < table.size; row++, start += table.arity) {
    if (subjects.some((column) => dictionary.firstByte(rows[start + column]) === QUOTE)) continue;
    if (properties.some((column) => dictionary.firstByte(rows[start + column]) !== OPENING_BRACKET)) continue;
    if (kept instanceof Relation) kept.add(rows, start);
    else kept.push(rows, start);
  }
  return kept;
}

/** The values of `projected`, which are variables of the pattern: a row for each legal match, or with `distinct` each row once. */
export async function legalMatches(reasoner: Reasoner, pattern: readonly Atom[], projected: readonly string[], distinct: boolean, budget: Budget): Promise<Listing> {
  if (hasLiteralSubject(pattern)) return { ...(await reasoner.answers([], [], budget)), table: new TableBuilder(projected.length) };
  const [subjects, properties] = [variablesAt(pattern, 0), variablesAt(pattern, 1)];
  const variables = [...new Set([...projected, ...(distinct ? [...subjects, ...properties] : variablesOf(pattern))])];
  const columnsOf = (names: Set<string>): number[] => variables.flatMap((name, column) => (names.has(name) ? [column] : []));
  const listing = await reasoner.answers(pattern, variables, budget);
  const mayRepeat = distinct && variables.length > projected.length;
  return { ...listing, table: legalRows(listing.table, columnsOf(subjects), columnsOf(properties), projected.length, mayRepeat, reasoner.problem.graph.dictionary) };
}
