// From a token to its term: the canonical bytes (see logic/term-text.ts), and from those the id or the text.
import { allocate, integers } from '../../engine/storage/arrays.js';
import { Dictionary } from '../../engine/storage/dictionary.js';
import { hashText, PADDING, sameBytes } from '../../engine/storage/text-hash.js';
import { resolveIri } from '../../logic/iri.js';
import { RDF_TYPE, rdf, xsd } from '../../logic/names.js';
import { blankText, iriOf, iriText, literalText, unescapeText } from '../../logic/term-text.js';
import { checkTermLength, MAX_TERM_LENGTH } from '../limits.js';
import { hasScheme } from '../lines/usual-terms.js';
import type { Source } from '../source.js';
import { isBlankLabel, isLocalName, NO_BASE_HINT } from '../terms.js';
import { BAD_STRING, type Lexer, type Token } from './lexer.js';

const QUOTE = 0x22;
const OPEN = 0x3c;
const CLOSE = 0x3e;
const AT_SIGN = 0x40;
const CARET = 0x5e;
/** The bit that lower-case letters, digits and the hyphen have, and capitals lack. */
const LOWER_CASE = 0x20;
/** A cache entry is a stamp, the start and the length of a token, and its id. */
const ENTRY_WIDTH = 4;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** A text's bytes, with `PADDING` after them. */
const padded = (text: string): DataView =>
  new DataView(encoder.encode(text + ' '.repeat(PADDING)).buffer);

const TYPE = padded(RDF_TYPE);
const ANON = padded('anon');
const STRING = padded(xsd('string'));
const TAGGED_STRINGS = [padded(rdf('langString')), padded(rdf('dirLangString'))];
const BARE_TYPES = new Map(
  ['integer', 'decimal', 'double', 'boolean'].map((type) => [type, padded(`"^^${xsd(type)}`)]),
);

// An escape stands for a character: no surrogate, and nothing past U+10FFFF.
const ESCAPE =
  /\\(?:([tbnrf"'\\])|(?:u|U0000)(?![dD][89a-fA-F])[\da-fA-F]{4}|U00(?:0[1-9a-fA-F]|10)[\da-fA-F]{4}|())/g;
// eslint-disable-next-line no-control-regex
const NOT_IN_IRI = /[\x00-\x20<>"{}|^`\\]/;

/** Undefined if an escape is bad. Only a string has the short ones, such as `\n`. */
function unescaped(text: string, isString: boolean): string | undefined {
  for (const [, short, bad] of text.matchAll(ESCAPE))
    if (bad !== undefined || (short !== undefined && !isString)) return undefined;
  return unescapeText(text);
}

/** Reads the lexer's last token, under the prefixes and the base that hold there. */
export class Speller {
  private bytes = new Uint8Array(1 << 10);
  private view = new DataView(this.bytes.buffer);
  private length = 0;
  private readonly blankStart: DataView;
  /** Numbers the prefixes. For each number, `namespaces` has the start of an IRI's text. */
  private readonly prefixes = new Dictionary();
  private readonly namespaces: (DataView | undefined)[] = [];
  /** From the hash of a token, as written, to where it last stood and its id. */
  private readonly cache: Int32Array;
  /** Entries with another stamp are void. */
  private stamp = 1;

  /** `cacheSize` is a power of two. `whyNoBase` is the hint for a relative IRI without a base. */
  constructor(
    private readonly source: Source,
    private readonly lexer: Lexer,
    private base: string | undefined,
    cacheSize = 1,
    private readonly whyNoBase = NO_BASE_HINT,
  ) {
    this.blankStart = padded(blankText(source.blankPrefix));
    this.cache = integers(ENTRY_WIDTH * cacheSize);
  }

  /** Call when the window moves. */
  forget(): void {
    this.stamp++;
  }

  declare(prefix: string, iri: string): void {
    this.namespaces[this.prefixes.intern(prefix)] = padded(iriText(iri).slice(0, -1));
    this.forget();
  }

  rebase(iri: string): void {
    this.base = iri;
    this.forget();
  }

  id(token: Token): number {
    const { cache } = this;
    const { start, end, window } = this.lexer;
    const { dictionary } = this.source.graph;
    const hash = hashText(window.view, start, end);
    if (this.isCanonical(token)) return dictionary.internBytes(window.view, start, end, hash);
    const entry = Math.imul(ENTRY_WIDTH, hash) & (cache.length - 1);
    if (
      cache[entry] === this.stamp &&
      cache[entry + 2] === end - start &&
      sameBytes(window.view, cache[entry + 1], window.view, start, end - start)
    )
      return cache[entry + 3];
    this.spell(token);
    const { view, length } = this;
    const id = dictionary.internBytes(view, 0, length, hashText(view, 0, length));
    cache[entry] = this.stamp;
    cache[entry + 1] = start;
    cache[entry + 2] = end - start;
    return (cache[entry + 3] = id);
  }

  text(token: Token): string {
    this.spell(token);
    return decoder.decode(this.bytes.subarray(0, this.length));
  }

  /** Of an `iri` token. */
  iri(): string {
    return iriOf(this.text('iri'));
  }

  /** Checks the token, and leaves its term in `bytes`. */
  spell(token: Token): void {
    const { start, end } = this.lexer;
    this.length = 0;
    if (token === 'name') this.name(start, end);
    else if (token === 'iri') this.fullIri(start, end);
    else if (token === 'string') this.literal(start, end);
    else if (token === 'blank') this.blank(start + 2, end);
    else if (token === 'a') this.whole(TYPE);
    else {
      this.byte(QUOTE);
      this.copy(start, end);
      this.whole(BARE_TYPES.get(token)!);
    }
    checkTermLength(this.length);
  }

  /** Whether the token is a term's canonical text as it stands. */
  private isCanonical(token: Token): boolean {
    const { lexer } = this;
    const { bytes } = lexer.window;
    if (lexer.end - lexer.start > MAX_TERM_LENGTH) return false;
    if (token === 'iri') return lexer.isPlain && hasScheme(bytes, lexer.start + 1);
    return (
      token === 'string' &&
      lexer.isBareString &&
      lexer.isPlainString &&
      bytes[lexer.start] === QUOTE
    );
  }

  private fullIri(start: number, end: number): void {
    const { lexer } = this;
    if (lexer.isPlain && hasScheme(lexer.window.bytes, start + 1)) return this.copy(start, end);
    const written = lexer.window.text(start + 1, end - 1);
    const reference = lexer.isPlain ? written : unescaped(written, false);
    const shown = `<${written.slice(0, 60)}>`;
    if (reference === undefined || NOT_IN_IRI.test(reference))
      throw lexer.error(
        `the IRI ${shown} holds a bad escape, or one of a character that no IRI has`,
      );
    const iri = resolveIri(reference, this.base);
    if (iri === undefined) throw lexer.error(`the IRI ${shown} is relative`, this.whyNoBase);
    this.write(iriText(iri));
  }

  private name(start: number, end: number): void {
    const { lexer } = this;
    const { colon, window } = lexer;
    const hash = hashText(window.view, start, colon);
    const namespace = this.namespaces[this.prefixes.internBytes(window.view, start, colon, hash)];
    if (namespace === undefined)
      throw lexer.error(`undefined prefix "${window.text(start, colon + 1).slice(0, 60)}"`);
    this.whole(namespace);
    if (lexer.isPlain) this.copy(colon + 1, end);
    else {
      const local = window.text(colon + 1, end);
      if (!isLocalName(local))
        throw lexer.error(
          `"${local.slice(0, 60)}" holds a character that a name cannot have there`,
        );
      this.write(local.replaceAll('\\', ''));
    }
    this.byte(CLOSE);
  }

  private blank(start: number, end: number): void {
    const { lexer } = this;
    // The source renames a label that could be one of its own.
    if (lexer.isPlain && !sameBytes(lexer.window.view, start, ANON, 0, 4)) {
      this.whole(this.blankStart);
      return this.copy(start, end);
    }
    const label = lexer.window.text(start, end);
    if (!isBlankLabel(label))
      throw lexer.error(`"${label.slice(0, 60)}" holds a character that a label cannot have there`);
    this.write(blankText(this.source.label(label)));
  }

  private literal(start: number, end: number): void {
    const { lexer } = this;
    const { window, quoteLength, stringEnd, suffix } = lexer;
    if (lexer.isPlainString) {
      this.byte(QUOTE);
      this.copy(start + quoteLength, stringEnd - quoteLength);
      this.byte(QUOTE);
    } else {
      const written = window.text(start + quoteLength, stringEnd - quoteLength);
      const lexical = unescaped(written, true);
      if (lexical === undefined) throw lexer.error(`${BAD_STRING}: ${lexer.text.slice(0, 60)}`);
      checkTermLength(lexical.length);
      this.write(literalText(lexical));
    }
    if (suffix < 0) return;
    if (window.bytes[suffix] !== AT_SIGN) return this.datatype(suffix, end);
    this.byte(AT_SIGN);
    for (let at = suffix + 1; at < end; at++) this.byte(window.bytes[at] | LOWER_CASE);
  }

  private datatype(start: number, end: number): void {
    const { lexer } = this;
    this.byte(CARET);
    this.byte(CARET);
    const from = this.length;
    if (lexer.window.bytes[start] === OPEN) this.fullIri(start, end);
    else this.name(start, end);
    if (this.endsWith(from, STRING)) this.length = from - 2;
    else if (this.endsWith(from, TAGGED_STRINGS[0]) || this.endsWith(from, TAGGED_STRINGS[1]))
      throw lexer.error('a literal of this datatype needs a language tag in its place');
  }

  /** Whether the bytes from that place on are that text. */
  private endsWith(from: number, text: DataView): boolean {
    const count = text.byteLength - PADDING;
    return this.length - from === count && sameBytes(this.view, from, text, 0, count);
  }

  private byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  private copy(start: number, end: number, from = this.lexer.window.view): void {
    this.reserve(end - start);
    const { view, length } = this;
    for (let at = 0; at < end - start; at += 4)
      view.setInt32(length + at, from.getInt32(start + at, true), true);
    this.length = length + end - start;
  }

  private whole(text: DataView): void {
    this.copy(0, text.byteLength - PADDING, text);
  }

  private write(text: string): void {
    this.reserve(3 * text.length);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  private reserve(count: number): void {
    if (this.length + count + PADDING > this.bytes.length) this.grow(this.length + count + PADDING);
  }

  private grow(needed: number): void {
    const bytes = allocate(() => new Uint8Array(Math.max(needed + 1024, 2 * this.bytes.length)));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
