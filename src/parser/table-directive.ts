import type { IToken } from 'chevrotain';
import type { Directive } from '../logic/program.js';
import { columnKey, IRI_COLUMN, tableDirective } from '../logic/table-declaration.js';
import { iriText } from '../logic/term-text.js';
import type { Predicates } from './predicates.js';
import { quote } from './source-file.js';
import type { TableSyntax } from './syntax.js';
import type { TermReader } from './terms.js';
import { Word } from './tokens.js';

/** The names that `--facts` takes. */
const PREDICATE = /^\p{L}[\p{L}\p{M}\p{N}_]*$/u;

function typeOf(terms: TermReader, token: IToken): string {
  if (token.tokenType !== Word) return iriText(terms.iri(token));
  if (token.image !== IRI_COLUMN)
    terms.file.error(
      token,
      `${quote(token.image)} is not the type of a column`,
      'write iri, or a datatype such as xsd:string, xsd:integer, xsd:decimal or xsd:date',
    );
  return IRI_COLUMN;
}

/** `earlier` are the program's directives so far. */
export function readTableDirective(
  terms: TermReader,
  { predicate, columns }: TableSyntax,
  predicates: Predicates,
  earlier: readonly Directive[],
): Directive {
  const { file } = terms;
  if (PREDICATE.test(predicate.image))
    predicates.use(predicate.image, columns.length, false, file, predicate);
  else
    file.error(predicate, "a table's name starts with a letter, and holds letters, digits and _");
  predicates.declared.add(predicate.image);
  const keys = new Set<string>();
  const directive = tableDirective({
    predicate: predicate.image,
    columns: columns.map(({ name: token, type }) => {
      const name = token.tokenType === Word ? token.image : terms.string(token);
      if (keys.has(columnKey(name))) file.error(token, `the column ${quote(name)} is there twice`);
      keys.add(columnKey(name));
      return { name, type: typeOf(terms, type) };
    }),
  });
  const first = earlier.find(({ name, args }) => name === 'table' && args[0] === predicate.image);
  if (first && first.args.join() !== directive.args.join())
    file.error(
      predicate,
      `${quote(predicate.image)} is declared twice, with different columns`,
      `the first is at ${first.location?.file}:${first.location?.line}`,
    );
  return { ...directive, location: file.locate(predicate) };
}
