import type { Dictionary } from '../../engine/storage/dictionary.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { inputError } from '../../logic/errors.js';
import { DATA, ISA } from '../../logic/molecule.js';
import { RDF_TYPE } from '../../logic/names.js';
import type { Program } from '../../logic/program.js';
import { declaredColumns } from '../../logic/table-declaration.js';
import { mentionedArity } from '../../parser/mentioned-arity.js';
import { Predicates } from '../../parser/predicates.js';
import { printGoal } from '../../parser/print.js';
import type { TableOptions } from '../../tables/options.js';

/** Not `$`, which is for the built-in predicates, nor `_`, which makes a predicate local to a rule file. */
const PREDICATE = /^\p{L}[\p{L}\p{M}\p{N}_]*$/u;
const MOLECULE_ARITIES = new Map([
  [DATA, 3],
  [ISA, 2],
]);

function typings({ rows, size }: Table, dictionary: Dictionary): Table {
  const type = dictionary.intern(RDF_TYPE);
  const triples = new TableBuilder(3);
  for (let row = 0; row < size; row++) triples.push([rows[2 * row], type, rows[2 * row + 1]]);
  return triples;
}

function joined(earlier: Table, later: Table): Table {
  const both = new TableBuilder(earlier.arity);
  for (const { rows, size, arity } of [earlier, later])
    for (let row = 0; row < size; row++) both.push(rows, row * arity);
  return both;
}

/** Adds the user's rows for a predicate to those that it has. The rows of `isa` are `rdf:type` triples. */
export function addTable(
  tables: Map<string, Table>,
  name: string,
  given: Table,
  dictionary: Dictionary,
  file?: string,
): void {
  if (!PREDICATE.test(name))
    throw inputError(`facts cannot be named "${name}"`, {
      file,
      hint: 'A name starts with a letter, and holds letters, digits and _.',
    });
  const arity =
    MOLECULE_ARITIES.get(name) ?? (tables.get(name)?.size ? tables.get(name)?.arity : undefined);
  if (given.size > 0 && arity !== undefined && given.arity !== arity)
    throw inputError(`${name} has ${arity} columns, but these rows have ${given.arity}`, { file });
  if (given.size === 0 && arity !== undefined) return;
  const [predicate, table] = name === ISA ? [DATA, typings(given, dictionary)] : [name, given];
  const earlier = tables.get(predicate);
  tables.set(predicate, earlier?.size ? joined(earlier, table) : table);
}

/** What the rules and the question say about a predicate's table. */
export function expectedOf(
  name: string,
  program: Program,
  question = '',
): Pick<TableOptions, 'arity' | 'columns' | 'prefixes'> {
  const columns = declaredColumns(program, name);
  const arity =
    columns?.length ??
    new Predicates(undefined, program).arityOf(name) ??
    mentionedArity(
      [question, program.goal ? printGoal(program.goal, (text) => text) : ''].join('\n'),
      name,
    );
  return { arity, columns, prefixes: new Map(program.prefixes) };
}

/** An empty table fits any arity, so it is left out. */
export function aritiesOf(tables: ReadonlyMap<string, Table> = new Map()): Map<string, number> {
  return new Map(
    [...tables].filter(([, { size }]) => size > 0).map(([name, { arity }]) => [name, arity]),
  );
}
