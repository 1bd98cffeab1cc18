// Finds the tokens of Turtle, TriG, N-Triples and N-Quads 1.2 in UTF-8. It makes no string for a term.
import {
  byteClass,
  endOfRun,
  IN_IRI,
  LETTER,
  LETTER_OR_DIGIT,
  wideLength,
} from '../lines/usual-terms.js';
import type { Window } from './window.js';

const MARKS = [
  '<<(',
  ')>>',
  '<<',
  '>>',
  '{|',
  '|}',
  '.',
  ';',
  ',',
  '[',
  ']',
  '(',
  ')',
  '{',
  '}',
  '~',
] as const;

/**
 * A `name` has a prefix. A `word` is any keyword but `a`, `true` and `false`. `more` asks for more
 * bytes, and `other` is a character that starts no token.
 */
export type Token =
  | (typeof MARKS)[number]
  | 'iri'
  | 'name'
  | 'blank'
  | '[]'
  | 'string'
  | 'integer'
  | 'decimal'
  | 'double'
  | 'boolean'
  | 'a'
  | 'word'
  | 'other'
  | 'more'
  | 'end';

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const PERCENT = 0x25;
const APOSTROPHE = 0x27;
const HYPHEN = 0x2d;
const DOT = 0x2e;
const COLON = 0x3a;
const SEMICOLON = 0x3b;
const OPEN = 0x3c;
const CLOSE = 0x3e;
const AT_SIGN = 0x40;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const CARET = 0x5e;
const UNDERSCORE = 0x5f;
const LETTER_A = 0x61;
const OPEN_BRACE = 0x7b;
const DELETE = 0x7f;
const FIRST_WIDE = 0x80;

const DIGIT = byteClass(/\d/);
const HEX = byteClass(/[\da-f]/i);
const SIGN = byteClass(/[+-]/);
const EXPONENT = byteClass(/e/i);
const IN_NAME = byteClass(/[\w.-]/);
const IN_ANY_STRING = byteClass(/(?!["'\\])[ -~]/);
const IN_COMMENT = byteClass(/[\t -~]/);
const CANONICAL_ESCAPE = byteClass(/["\\nrtbf]/);
const LOCAL_ESCAPE = byteClass(/[_~.!$&'()*+,;=/?#@%-]/);
/** The marks that start with each byte, the longest first. */
const MARKS_BY_BYTE = Array.from({ length: 256 }, (_none, byte) =>
  MARKS.filter((mark) => mark.charCodeAt(0) === byte),
);

const DIRECTIVES = ['@prefix', '@base', '@version'];
const BAD_IRI = 'an IRI is not closed, or holds a character that must be escaped';
export const BAD_STRING = 'a string is not closed, or holds a bad escape';

/** Each method that scans takes the place where a thing starts, and gives the place after it. */
export class Lexer {
  /** The bytes of the last token. After `more`, both are the place to go on from. */
  start = 0;
  end = 0;
  /** Of an IRI, a name or a label, also as a datatype: whether it needs no unescaping or checking. */
  isPlain = true;
  /** Of a name, also as a datatype. */
  colon = 0;
  /** Of a string: the length of its quotes, the place after them, and whether it is canonical between them. */
  quoteLength = 1;
  stringEnd = 0;
  isPlainString = true;
  /** Where a string's `@` or datatype starts, or -1. */
  suffix = -1;
  /** The furthest place at which a scan of this token stopped. */
  private reached = 0;
  /** What is wrong with the token. It counts only if more bytes could not mend it. */
  private fault: { readonly message: string; readonly place: number } | undefined;

  constructor(readonly window: Window) {}

  get text(): string {
    return this.window.text(this.start, this.end);
  }

  /** Of a string: whether it has short quotes, and neither a tag nor a datatype. */
  get isBareString(): boolean {
    return this.quoteLength === 1 && this.suffix < 0;
  }

  next(): Token {
    const { window } = this;
    this.reached = 0;
    this.fault = undefined;
    const start = (this.start = this.end = this.space(this.end));
    if (start > window.safeEnd || this.reached > window.safeEnd) return 'more';
    const token = this.fault === undefined ? this.token(start) : 'other';
    if (this.end > window.safeEnd || this.reached > window.safeEnd) return this.putBack();
    if (this.fault !== undefined) this.refuse(this.fault);
    return token;
  }

  /** Whether a graph's `{` follows the token, or undefined if that takes more bytes. */
  isBeforeBrace(): boolean | undefined {
    const at = this.space(this.end);
    const { bytes, safeEnd } = this.window;
    return Math.max(at, this.reached) > safeEnd ? undefined : bytes[at] === OPEN_BRACE;
  }

  /** Has the token read again, with more bytes. */
  putBack(): 'more' {
    this.end = this.start;
    return 'more';
  }

  /** An error that marks the token. */
  error(message: string, hint?: string): Error {
    return this.window.error(this.start, this.end, message, hint);
  }

  private refuse({ message, place }: { message: string; place: number }): never {
    const { window, start } = this;
    if (window.bytes[place] >= FIRST_WIDE && wideLength(window.bytes, place) === 0)
      window.refuseBytes(place);
    const [shown] = window.text(start, Math.min(start + 60, window.length)).split(/[\r\n]/);
    throw window.error(start, place + 1, `${message}: ${shown}`);
  }

  private fail(message: string, place: number): number {
    this.fault ??= { message, place };
    return this.reach(place);
  }

  private reach(place: number): number {
    if (place > this.reached) this.reached = place;
    return place;
  }

  /** White space and comments. It stops before a comment, or a CR, whose end may be yet to come. */
  private space(start: number): number {
    const { bytes, safeEnd } = this.window;
    for (let at = start; ;) {
      const byte = bytes[at];
      if (at > safeEnd) return at;
      if (byte === SPACE || byte === LINE_FEED || byte === TAB || byte === RETURN) at++;
      else if (byte !== HASH) return at;
      else {
        const end = this.comment(at);
        if (this.reach(end) > safeEnd) return at;
        if (bytes[end] >= FIRST_WIDE) return this.fail('a comment is not text', end);
        at = end;
      }
    }
  }

  private comment(start: number): number {
    const { bytes, length } = this.window;
    for (let at = start; ;) {
      at = endOfRun(this.window.view, at, IN_COMMENT);
      const byte = bytes[at];
      const width = byte < FIRST_WIDE ? 1 : wideLength(bytes, at);
      if (byte === LINE_FEED || byte === RETURN || at >= length || width === 0) return at;
      at += width;
    }
  }

  private token(start: number): Token {
    const { bytes } = this.window;
    const byte = bytes[start];
    const second = bytes[start + 1];
    this.isPlain = true;
    if (byte === SEMICOLON) return this.found(';', start + 1);
    if (LETTER[byte] === 1 || byte === COLON || byte >= FIRST_WIDE) {
      const end = this.name(start);
      return end === start ? this.word(start) : this.found('name', end);
    }
    if (byte === OPEN && second !== OPEN) return this.found('iri', this.iri(start));
    if (byte === QUOTE || byte === APOSTROPHE) return this.found('string', this.literal(start));
    if (byte === UNDERSCORE && second === COLON) return this.found('blank', this.label(start + 2));
    if (DIGIT[byte] === 1 || SIGN[byte] === 1 || (byte === DOT && DIGIT[second] === 1))
      return this.number(start);
    if (byte === OPEN_BRACKET) {
      const after = this.reach(this.space(start + 1));
      if (bytes[after] === CLOSE_BRACKET) return this.found('[]', after + 1);
    }
    const marks = MARKS_BY_BYTE[byte];
    for (let index = 0; index < marks.length; index++)
      if (this.spells(start, marks[index]))
        return this.found(marks[index], start + marks[index].length);
    if (byte === AT_SIGN) return this.found('word', this.run(start + 1, LETTER));
    return start >= this.window.length ? 'end' : this.found('other', start + 1);
  }

  private found(token: Token, end: number): Token {
    this.end = end;
    return token;
  }

  private spells(start: number, text: string): boolean {
    const { bytes } = this.window;
    for (let at = 0; at < text.length; at++)
      if (bytes[start + at] !== text.charCodeAt(at)) return false;
    return true;
  }

  private run(start: number, allowed: Uint8Array): number {
    const { bytes } = this.window;
    let at = start;
    while (allowed[bytes[at]] === 1) at++;
    return at;
  }

  private word(start: number): Token {
    const { bytes } = this.window;
    const end = this.run(start, LETTER);
    if (end === start) {
      const width = wideLength(bytes, start);
      return this.found('other', width > 0 ? start + width : this.fail('this is not text', start));
    }
    if (end === start + 1 && bytes[start] === LETTER_A) return this.found('a', end);
    const isBoolean = this.spells(start, end === start + 4 ? 'true' : 'false') && end <= start + 5;
    return this.found(isBoolean ? 'boolean' : 'word', end);
  }

  private number(start: number): Token {
    const { bytes } = this.window;
    const first = start + SIGN[bytes[start]];
    const whole = this.run(first, DIGIT);
    const fraction = bytes[whole] === DOT ? this.run(whole + 1, DIGIT) : whole;
    if (whole === first && fraction <= whole + 1) return this.found('other', start + 1);
    if (EXPONENT[bytes[fraction]] === 1) {
      const power = fraction + 1 + SIGN[bytes[fraction + 1]];
      if (DIGIT[bytes[power]] === 1) return this.found('double', this.run(power, DIGIT));
    }
    return fraction > whole + 1 ? this.found('decimal', fraction) : this.found('integer', whole);
  }

  private iri(start: number): number {
    const { bytes } = this.window;
    for (let at = start + 1; ;) {
      at = endOfRun(this.window.view, at, IN_IRI);
      const byte = bytes[at];
      if (byte === CLOSE) return at + 1;
      const width = byte === BACKSLASH || byte === DELETE ? 1 : wideLength(bytes, at);
      if (width === 0) return this.fail(BAD_IRI, at);
      if (width === 1) this.isPlain = false;
      at += width;
    }
  }

  /** Name characters and dots. Those beyond ASCII are checked when the term is read. */
  private nameCharacters(start: number): number {
    const { bytes } = this.window;
    for (let at = start; ;) {
      at = endOfRun(this.window.view, at, IN_NAME);
      if (bytes[at] < FIRST_WIDE) return at;
      const width = wideLength(bytes, at);
      if (width === 0) return this.fail('a name is not text', at);
      this.isPlain = false;
      at += width;
    }
  }

  /** Gives back the dots at the end of a name, which end the statement. */
  private beforeDots(end: number): number {
    const { bytes } = this.window;
    let at = this.reach(end);
    while (bytes[at - 1] === DOT && bytes[at - 2] !== BACKSLASH) at--;
    return at;
  }

  /** Gives `start` if there is no prefix. */
  private name(start: number): number {
    const { bytes } = this.window;
    const colon = this.reach(this.nameCharacters(start));
    if (bytes[colon] !== COLON || (colon > start && bytes[colon - 1] === DOT)) return start;
    this.colon = colon;
    let at = colon + 1;
    if (bytes[at] === HYPHEN || bytes[at] === DOT) return at;
    for (;;) {
      at = this.nameCharacters(at);
      const byte = bytes[at];
      if (byte === COLON) at++;
      else if (byte === PERCENT && HEX[bytes[at + 1]] === 1 && HEX[bytes[at + 2]] === 1) at += 3;
      else if (byte === BACKSLASH && LOCAL_ESCAPE[bytes[at + 1]] === 1) {
        this.isPlain = false;
        at += 2;
      } else return this.beforeDots(at);
    }
  }

  private label(start: number): number {
    const first = this.window.bytes[start];
    const end = this.beforeDots(this.nameCharacters(start));
    return end === start || first === HYPHEN || first === DOT
      ? this.fail('a blank node has no valid label', start)
      : end;
  }

  private literal(start: number): number {
    const { bytes } = this.window;
    const end = (this.stringEnd = this.string(start));
    const after = this.reach(this.space(end));
    this.suffix = -1;
    if (bytes[after] === AT_SIGN) {
      // No dot follows `VERSION "1.2"`, so the next directive may.
      const isDirective = after > end && DIRECTIVES.some((word) => this.spells(after, word));
      return isDirective ? end : this.languageTag((this.suffix = after));
    }
    if (bytes[after] !== CARET || bytes[after + 1] !== CARET) return end;
    const type = (this.suffix = this.reach(this.space(after + 2)));
    const typeEnd = bytes[type] === OPEN ? this.iri(type) : this.name(type);
    return typeEnd > type ? typeEnd : this.fail('a datatype must follow ^^', type);
  }

  private string(start: number): number {
    const { bytes, length } = this.window;
    const quote = bytes[start];
    const isLong = bytes[start + 1] === quote && bytes[start + 2] === quote;
    this.quoteLength = isLong ? 3 : 1;
    this.isPlainString = true;
    for (let at = start + this.quoteLength; ;) {
      at = endOfRun(this.window.view, at, IN_ANY_STRING);
      const byte = bytes[at];
      if (byte === quote && (!isLong || (bytes[at + 1] === quote && bytes[at + 2] === quote)))
        return at + this.quoteLength;
      const width = byte < FIRST_WIDE ? 1 : wideLength(bytes, at);
      if (at >= length || width === 0 || (!isLong && (byte === LINE_FEED || byte === RETURN)))
        return this.fail(BAD_STRING, Math.min(at, length));
      if (byte === BACKSLASH) {
        if (CANONICAL_ESCAPE[bytes[at + 1]] === 0) this.isPlainString = false;
        if (bytes[at + 1] < FIRST_WIDE) at++;
      } else if (width === 1 && byte !== APOSTROPHE) this.isPlainString = false;
      at += width;
    }
  }

  /** With its direction. No part of a tag is longer than eight characters (BCP 47). */
  private languageTag(start: number): number {
    const { bytes } = this.window;
    let at = start;
    do {
      const first = at + 1;
      at = this.run(first, first === start + 1 ? LETTER : LETTER_OR_DIGIT);
      if (at === first || at - first > 8) return this.fail('a language tag is not well-formed', at);
    } while (bytes[at] === HYPHEN && LETTER_OR_DIGIT[bytes[at + 1]] === 1);
    if (!this.spells(at, '--')) return at;
    const end = this.run(at + 2, LETTER);
    return end === at + 5 && (this.spells(at, '--ltr') || this.spells(at, '--rtl'))
      ? end
      : this.fail('a base direction is --ltr or --rtl', end);
  }
}
