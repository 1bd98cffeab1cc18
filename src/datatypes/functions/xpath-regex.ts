// XPath's regular expressions, rewritten in the syntax of RE2.
import { NAME_CHARS, NAME_START_CHARS } from '../strings.js';

const LAST_CODE_POINT = 0x10ffff;
const codePoint = (code: number): string => `\\x{${code.toString(16)}}`;

/** The inside of a character class that holds the characters which pass the test. */
function rangesOf(test: (character: string) => boolean): string {
  let ranges = '';
  let start = -1;
  for (let code = 0; code <= LAST_CODE_POINT + 1; code++) {
    const inside = code <= LAST_CODE_POINT && test(String.fromCodePoint(code));
    if (inside && start < 0) start = code;
    if (inside || start < 0) continue;
    ranges += `${codePoint(start)}-${codePoint(code - 1)}`;
    start = -1;
  }
  return ranges;
}

/** A test of one character against a class in RE2's syntax. One character cannot make it backtrack. */
function memberOf(characterClass: string): (character: string) => boolean {
  const native = new RegExp(characterClass.replaceAll('\\x{', '\\u{'), 'u');
  return (character) => native.test(character);
}

/** XPath's escapes for sets of characters. A capital letter is the complement. */
const SETS: Readonly<Record<string, string | undefined>> = {
  d: '\\p{Nd}',
  D: '\\P{Nd}',
  s: '\\t\\n\\r ',
  S: '\\x{0}-\\x{8}\\x{b}\\x{c}\\x{e}-\\x{1f}\\x{21}-\\x{10ffff}',
  w: '\\p{L}\\p{M}\\p{N}\\p{S}',
  W: '\\p{P}\\p{Z}\\p{C}',
};

/** Classes in JavaScript's syntax, which are spelled out when first used. */
const LONG_SETS: Readonly<Record<string, string | undefined>> = {
  i: NAME_START_CHARS,
  c: NAME_CHARS,
  IsBasicLatin: '\\0-\\x7f',
  'IsLatin-1Supplement': '\\x80-\\xff',
  'IsLatinExtended-A': '\\u0100-\\u017f',
  'IsLatinExtended-B': '\\u0180-\\u024f',
  IsGreek: '\\u0370-\\u03ff',
  IsCyrillic: '\\u0400-\\u04ff',
  IsHebrew: '\\u0590-\\u05ff',
  IsArabic: '\\u0600-\\u06ff',
  IsDevanagari: '\\u0900-\\u097f',
  IsThai: '\\u0e00-\\u0e7f',
  IsHiragana: '\\u3040-\\u309f',
  IsKatakana: '\\u30a0-\\u30ff',
  IsCJKUnifiedIdeographs: '\\u4e00-\\u9fff',
  IsHangulSyllables: '\\uac00-\\ud7af',
};
const spelledOut = new Map<string, string>();

/** The inside of a character class, if the escape stands for a set. */
function setOf(escape: string): string | undefined {
  const letter = escape[1];
  if (letter in SETS) return SETS[letter];
  const isProperty = letter === 'p' || letter === 'P';
  const name = isProperty ? escape.slice(3, -1) : letter.toLowerCase();
  if (!Object.hasOwn(LONG_SETS, name)) return isProperty ? escape : undefined;
  if (!spelledOut.has(escape)) {
    const negation = letter === letter.toUpperCase() ? '^' : '';
    spelledOut.set(escape, rangesOf(memberOf(`[${negation}${LONG_SETS[name]}]`)));
  }
  return spelledOut.get(escape);
}

const TOKENS = /\\[pP]\{[^}]{0,64}\}|\\?./gsu;

/** Reads a class whose `[` has been taken off the tokens, which are stacked with the next one last. */
function readClass(tokens: string[]): string {
  let inside = '';
  for (let token = tokens.pop(); token !== ']'; token = tokens.pop()) {
    if (token === undefined) throw new SyntaxError('missing closing ]');
    if (token === '-' && tokens.at(-1) === '[') {
      tokens.pop();
      const [kept, removed] = [memberOf(`[${inside}]`), memberOf(readClass(tokens))];
      if (tokens.pop() !== ']') throw new SyntaxError('a subtraction must end its class');
      const ranges = rangesOf((character) => kept(character) && !removed(character));
      return ranges === '' ? `[^\\x{0}-${codePoint(LAST_CODE_POINT)}]` : `[${ranges}]`;
    }
    if (token === '[') inside += '\\[';
    else inside += token[0] === '\\' ? (setOf(token) ?? token) : token;
  }
  return `[${inside}]`;
}

/** Applies the flags `s` and `x`. Throws a SyntaxError where the pattern cannot be rewritten. */
export function toRe2(pattern: string, flags: string): string {
  const tokens = (pattern.match(TOKENS) ?? ([] as string[])).reverse();
  let rewritten = '';
  for (let token = tokens.pop(); token !== undefined; token = tokens.pop()) {
    if (/^\\[1-9]/.test(token)) throw new SyntaxError('back-references are not supported');
    const set = token[0] === '\\' && token.length > 1 ? setOf(token) : undefined;
    if (set !== undefined) rewritten += `[${set}]`;
    else if (token === '[') rewritten += readClass(tokens);
    else if (token === '.') rewritten += flags.includes('s') ? '(?s:.)' : '[^\\n\\r]';
    else if (!flags.includes('x') || !'\t\n\r '.includes(token)) rewritten += token;
  }
  return rewritten;
}
