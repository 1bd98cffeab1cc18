// A cell of a column that `@table` declares is read as its type, as people write it.
import { SUPPORTED } from '../datatypes/catalogue.js';
import { DECIMALS } from '../datatypes/decimals.js';
import { DOUBLES, FLOATS } from '../datatypes/floats.js';
import type { NumberOperand } from '../datatypes/functions/operand.js';
import { operandOf, textOf } from '../datatypes/functions/text.js';
import { STRINGS } from '../datatypes/strings.js';
import { XSD } from '../logic/names.js';
import { IRI_COLUMN, type Column } from '../logic/table-declaration.js';
import { iriOf, iriText, isLiteralText, literalOf, literalText } from '../logic/term-text.js';
import type { CellReader, Dialect, Fault } from './cell-reader.js';
import { unguarded, unquoted } from './cells.js';
import { readDate, readDateTime, readTime, type Readings } from './dates.js';
import { markOf, positional, readNumber } from './numbers.js';
import { TAB } from './rows.js';

const ABSOLUTE_IRI = /^([a-z][\w+.-]*|):([^\0- <>"{}|^`\\]*)$/i;
const TRUTHS = new Map(
  Object.entries({ true: 'true', yes: 'true', 1: 'true', false: 'false', no: 'false', 0: 'false' }),
);

const SPELLINGS = new Map<string, (cell: string) => Readings>([
  [`${XSD}date`, readDate],
  [`${XSD}dateTime`, readDateTime],
  [`${XSD}dateTimeStamp`, readDateTime],
  [`${XSD}time`, readTime],
  [`${XSD}boolean`, (cell) => [TRUTHS.get(cell.toLowerCase()) ?? cell]],
]);

const quoted = (cell: string): string => `"${cell.slice(0, 80)}"`;

/** A cell without its quotes. Between tabs they may be those of an N-Triples literal. */
function contentOf(written: string, dialect: Dialect): string {
  let cell = written;
  if (dialect.separator === TAB && written.trimStart()[0] === '"') {
    const term = dialect.term(written.trim());
    cell = term === undefined ? unquoted(written.trim()) : literalOf(term).lexical;
  }
  return (dialect.hasGuards ? unguarded(cell) : undefined) ?? cell;
}

function iriCells(
  { name }: Column,
  dialect: Dialect,
  prefixes?: ReadonlyMap<string, string>,
): CellReader {
  const read = (written: string): string | Fault | undefined => {
    const cell = contentOf(written, dialect).trim();
    if (cell === '') return undefined;
    const term = dialect.term(cell);
    if (term !== undefined && !isLiteralText(term)) return term;
    const [, scheme, rest] = ABSOLUTE_IRI.exec(cell) ?? [];
    const namespace = rest?.startsWith('//') ? undefined : prefixes?.get(scheme);
    if (namespace !== undefined) return iriText(namespace + rest);
    if (scheme) return iriText(cell);
    return {
      message: `${quoted(cell)} in the column "${name}" is not an IRI`,
      hint: 'Write it in full, or with a prefix that the rules declare.',
    };
  };
  return { takesIntegers: false, takesStrings: 'none', read };
}

/** `examples` are the column's first cells. Beside semicolons, they show its decimal mark. */
function numberSpellings(
  datatype: string,
  dialect: Dialect,
  examples: readonly string[],
): (cell: string) => Readings {
  const mark = dialect.separator === ';' ? markOf(examples) : undefined;
  const isExact = SUPPORTED.get(datatype)?.space === DECIMALS;
  const isWhole = isExact && datatype !== `${XSD}decimal`;
  return (cell) => {
    // Elsewhere, a point is a decimal point. But 1.000 may be a thousand wherever it is whole.
    const usual = dialect.separator === ';' || isWhole || cell.includes(',') ? undefined : '.';
    const readings = readNumber(cell, mark ?? usual);
    if (readings.length === 0) return [cell];
    // A whole number with an exponent has lost its last digits to a spreadsheet.
    if (isWhole) return readings.map((number) => number.replace(/\.0+$/, ''));
    return isExact ? readings.map(positional) : readings;
  };
}

/** As a computed number is written, so that `7`, `7.00` and `3.5 * 2` are one term in any regime. */
const canonical = (number: string): string =>
  textOf({ ...(operandOf(number) as NumberOperand), spelling: undefined });

export function typedCells(
  column: Column,
  dialect: Dialect,
  examples: readonly string[],
  prefixes?: ReadonlyMap<string, string>,
): CellReader {
  if (column.type === IRI_COLUMN) return iriCells(column, dialect, prefixes);
  const datatype = iriOf(column.type);
  const known = SUPPORTED.get(datatype);
  const isText = known?.space === STRINGS;
  const isString = datatype === `${XSD}string`;
  const isNumeric = [DECIMALS, FLOATS, DOUBLES].some((space) => space === known?.space);
  const hasFractions = ['decimal', 'float', 'double'].some((name) => datatype === XSD + name);
  const spellings = isNumeric
    ? numberSpellings(datatype, dialect, examples)
    : SPELLINGS.get(datatype);
  const isValid = (lexical: string): boolean => !known || known.parse(lexical) !== undefined;
  const typeName = datatype.startsWith(XSD) ? `xsd:${datatype.slice(XSD.length)}` : column.type;

  const read = (written: string, line: number): string | Fault | undefined => {
    const content = contentOf(written, dialect);
    if (isString) {
      if (content === written) dialect.warnOfSpaces(content, line);
      return literalText(content);
    }
    const cell = content.trim();
    if (cell === '' && !(isText && isValid(cell))) return undefined;
    const readings = spellings?.(cell) ?? [];
    const place = (): string => `${quoted(cell)} in the column "${column.name}"`;
    if (readings.length > 1)
      return {
        message: `${place()} is ambiguous: it may be ${readings.join(' or ')}`,
        hint: 'Write it as the one that is meant.',
      };
    const [lexical = cell] = readings;
    if (isValid(lexical))
      return (hasFractions ? canonical : String)(literalText(lexical, datatype));
    return { message: `${place()} is not a valid ${typeName}` };
  };
  return {
    takesIntegers: datatype === `${XSD}integer`,
    takesStrings: isString ? 'all' : 'none',
    read,
  };
}
