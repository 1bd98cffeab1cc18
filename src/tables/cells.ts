// A cell of tab-separated text is a number or an N-Triples term, else a string.
import { XSD } from '../logic/names.js';
import { isLiteralText } from '../logic/term-text.js';

const NUMBER = /^[+-]?(?:(\d+)|(\d*\.\d+)|(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+)$/;
export const LOOKS_LIKE_TERM = /^(?:<[^>]*>|_:\S+|".*"(?:@[\w-]+|\^\^<[^>"]*>)?)$/s;
export const LOOKS_MEANT_AS_TERM = /^(?:<\w+:|".*"(?:@|\^\^|$))/s;

/** The literal that a cell is, if it is a number as Turtle writes them. */
export function numberText(cell: string): string | undefined {
  const number = NUMBER.exec(cell);
  return number === null
    ? undefined
    : `"${cell}"^^<${XSD}${number[1] ? 'integer' : number[2] ? 'decimal' : 'double'}>`;
}

/** The shortest cell that is read back as this term. */
export function cellOf(text: string): string {
  if (!isLiteralText(text)) return text;
  const bare = text.slice(1, text.lastIndexOf('"'));
  const number = numberText(bare);
  if (number !== undefined) return number === text ? bare : text;
  return text.endsWith('"') && /^(?!<|_:)[^\\]+$/.test(bare) && bare === bare.trim() ? bare : text;
}
