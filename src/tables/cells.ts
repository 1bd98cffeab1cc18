// The spelling of a cell, as reading and writing both know it.
import { XSD } from '../logic/names.js';
import { isLiteralText, literalOf, XSD_STRING } from '../logic/term-text.js';

const NUMBER = /^[+-]?(?:(\d+)|(\d*\.\d+)|(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+)$/;
const NEAR_NUMBER =
  /^(?=.{1,40}$)[-+\u2212(']?[$\u20ac\u00a3]?\s?[-\u2212]?\d[\d,.'\u2019\s]*(?:[eE][+-]?\d+)?[-%\u20ac$\u00a3)]?$/;
const SPREADSHEET_QUOTED = /^"[^"]*(?:""[^"]*)*"$/;
/** What a spreadsheet would run, behind any number of the marks that stop it. */
const FORMULA = /^'*[=+\-@\t\r]/;

export const LOOKS_LIKE_TERM = /^(?:<[^>]*>|<<\(.*\)>>|_:\S+|".*"(?:@[\w-]+|\^\^<[^>"]*>)?)$/s;
export const LOOKS_MEANT_AS_TERM = /^(?:<\w+:|<<\(|".*"(?:@|\^\^|$))/s;

/** The literal that a cell is, if it is a number as Turtle writes them. */
export function numberText(cell: string): string | undefined {
  const number = NUMBER.exec(cell);
  return number === null
    ? undefined
    : `"${cell}"^^<${XSD}${number[1] ? 'integer' : number[2] ? 'decimal' : 'double'}>`;
}

/** Whether a person would take a cell for a number: `1,300`, `12 %`, `(5)`. */
export const isNearNumber = (cell: string): boolean => NEAR_NUMBER.test(cell);

/** The text within a spreadsheet's quotes, if the cell has them. */
export function unquoted(cell: string): string {
  return SPREADSHEET_QUOTED.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}

/** The string behind the `'` that keeps a spreadsheet from running it, if the cell has one. */
export function unguarded(cell: string): string | undefined {
  return cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : undefined;
}

/** The shortest cell between tabs that is read back as this term. */
export function tsvCell(text: string): string {
  if (!isLiteralText(text)) return text;
  const bare = text.slice(1, text.lastIndexOf('"'));
  const number = numberText(bare);
  if (number !== undefined) return number === text ? bare : text;
  return text.endsWith('"') && /^(?!<|_:|sep=)[^\\]+$/i.test(bare) && bare === bare.trim()
    ? bare
    : text;
}

/** A text as a field of RFC 4180, which no spreadsheet runs as a formula unless it is a number. */
export function csvField(text: string, isNumber = false): string {
  const safe = !isNumber && FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** A literal's lexical form, or the N-Triples text of any other term. */
export function csvCell(text: string): string {
  if (!isLiteralText(text)) return csvField(text);
  const { lexical, datatype, language } = literalOf(text);
  const isTyped = language === '' && datatype !== XSD_STRING;
  return csvField(lexical, isTyped && (NUMBER.test(lexical) || /^[+-]INF$/.test(lexical)));
}
