// The words for a token that is out of place.
import { FORMULAS, RULES_HINT } from '../terms.js';
import type { Lexer, Token } from './lexer.js';

export const CUT_OFF_HINT = 'A final "." is missing, or the file is cut off.';
export const GENERALIZED_HINT = 'Generalized triples are read from .n3 files, or with --from n3.';

export const isLiteralToken = (token: Token): boolean =>
  token === 'string' ||
  token === 'integer' ||
  token === 'decimal' ||
  token === 'double' ||
  token === 'boolean';

/** `wanted` says what could have stood there. */
export function unexpected(lexer: Lexer, token: Token, wanted: string, hint?: string): Error {
  const { window, start, end } = lexer;
  const text = window.text(start, Math.min(end, start + 60)).replace(/[\r\n].*/s, '');
  const invisible = /^[\p{Cc}\p{Cf}\p{Z}]/u.exec(text)?.[0].codePointAt(0);
  if (invisible !== undefined)
    return lexer.error(
      `unexpected U+${invisible.toString(16).toUpperCase().padStart(4, '0')}, an invisible character`,
      'Put a plain space in its place.',
    );
  if (/^(\{(?!\|)|=>|@for(All|Some))/.test(window.text(start, start + 8)) && hint === undefined)
    return lexer.error(FORMULAS, RULES_HINT);
  if (text === '?')
    return lexer.error('variables are not supported in a graph', 'Write a blank node instead.');
  if (isLiteralToken(token))
    return lexer.error(`unexpected literal ${text}, in place of ${wanted}`, hint);
  return lexer.error(`expected ${wanted}, but found "${text}"`, hint);
}
