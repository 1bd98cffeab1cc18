import type { Directive, Program } from './program.js';
import { literalOf, literalText } from './term-text.js';

/** The type of a column of IRIs. Any other type is the text of a datatype's IRI. */
export const IRI_COLUMN = 'iri';

export interface Column {
  readonly name: string;
  readonly type: string;
}

/** What `@table` says: which columns of a file are a predicate's arguments, and their types. */
export interface TableDeclaration {
  readonly predicate: string;
  readonly columns: readonly Column[];
}

/** Names of columns match whatever their letter case and spacing. */
export function columnKey(name: string): string {
  return name.normalize().trim().replace(/\s+/g, ' ').toLowerCase();
}

/** Its arguments are the predicate, then the name and the type of each column. */
export function tableDirective({ predicate, columns }: TableDeclaration): Directive {
  const args = columns.flatMap(({ name, type }) => [literalText(name), type]);
  return { name: 'table', args: [predicate, ...args] };
}

export function declarationOf({ args: [predicate, ...rest] }: Directive): TableDeclaration {
  const columns: Column[] = [];
  for (let at = 0; at < rest.length; at += 2)
    columns.push({ name: literalOf(rest[at]).lexical, type: rest[at + 1] });
  return { predicate, columns };
}

export function declaredColumns(
  program: Program,
  predicate: string,
): readonly Column[] | undefined {
  const found = program.directives.find(
    ({ name, args }) => name === 'table' && args[0] === predicate,
  );
  return found && declarationOf(found).columns;
}
