// Finds the terms and rows in a block of N-Triples or N-Quads, with no string or object for a term.
// It takes only lines in the usual form, and judges no other: those are listed, and line-parser.ts reads them later.
import {
  finishHash,
  foldWord,
  hashText,
  PADDING,
  sameBytes,
} from '../../engine/storage/text-hash.js';
import { RDF, XSD } from '../../logic/names.js';
import {
  ALLOWS_GRAPHS,
  LINE_COUNT,
  MAY_BE_TURTLE,
  NONE,
  ROW_COUNT,
  ROW_WIDTH,
  TERM_COUNT,
  TERM_WIDTH,
  UNUSUAL_COUNT,
  UNUSUAL_WIDTH,
  type Block,
} from './block.js';
import { endOfUsualString, IN_LABEL, isUsualIri, LETTER, LETTER_OR_DIGIT } from './usual-terms.js';

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const HYPHEN = 0x2d;
const DOT = 0x2e;
const COLON = 0x3a;
const OPEN = 0x3c;
const CLOSE = 0x3e;
const AT_SIGN = 0x40;
const CARET = 0x5e;
const UNDERSCORE = 0x5f;

/** The bit that lower-case letters, digits and the hyphen have, and capitals lack. */
const LOWER_CASE = 0x20;
const LONGEST_SUBTAG = 8;
const CACHE_MASK = (1 << 15) - 1;

const padded = (text: string): DataView =>
  new DataView(new TextEncoder().encode(text + ' '.repeat(PADDING)).buffer);
const XSD_STRING = padded(`<${XSD}string>`);
const LANGUAGE_STRINGS = [padded(`<${RDF}langString>`), padded(`<${RDF}dirLangString>`)];

/**
 * From a hash to the last term that had it. It is only a cache: a hit is checked against the bytes,
 * so it is never cleared, and a miss lists a text once more.
 */
const recent = new Int32Array(CACHE_MASK + 1);

/**
 * Compares eight bytes at a time, from the end, where IRIs differ. A usual term holds no byte that makes
 * a double zero or NaN, so a double equals one of its doubles only if the bytes are the same.
 */
function repeatsTerm(view: DataView, termStart: number, start: number, length: number): boolean {
  if (length < 8) return sameBytes(view, termStart, view, start, length);
  for (let at = length - 8; at > 0; at -= 8)
    if (view.getFloat64(termStart + at, true) !== view.getFloat64(start + at, true)) return false;
  return view.getFloat64(termStart, true) === view.getFloat64(start, true);
}

/** Each method that reads a term gives its number and moves past it, or gives NONE. */
class Scan {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly terms: Int32Array;
  private readonly rows: Int32Array;
  private readonly length: number;
  private readonly allowsGraphs: boolean;
  private readonly mayBeTurtle: boolean;
  private at = 0;
  private termCount = 0;
  private rowCount = 0;
  private subject = NONE;
  private predicate = NONE;
  private graph = NONE;

  constructor(private readonly block: Block) {
    this.bytes = block.bytes;
    this.view = block.view;
    this.terms = block.terms;
    this.rows = block.rows;
    this.length = block.length;
    this.allowsGraphs = block.header[ALLOWS_GRAPHS] === 1;
    this.mayBeTurtle = block.header[MAY_BE_TURTLE] === 1;
  }

  run(): void {
    const { bytes, length } = this;
    const { header, unusual } = this.block;
    // These stop every search, so that no loop needs to test for the end.
    bytes[length] = LINE_FEED;
    bytes[length + 1] = CLOSE;
    let lineCount = 0;
    let unusualCount = 0;
    // An IRI that is not closed is searched far past its line. Doing so for many lines would take quadratic time.
    let overran = false;
    for (let start = 0; start < length; lineCount++) {
      this.at = start;
      let end: number;
      if (!overran && this.line()) {
        end = this.at;
      } else {
        for (end = start; bytes[end] !== LINE_FEED && bytes[end] !== RETURN;) end++;
        overran ||= this.at > end;
        const entry = UNUSUAL_WIDTH * unusualCount;
        unusual[entry] = this.rowCount;
        unusual[entry + 1] = start;
        unusual[entry + 2] = end;
        unusual[entry + 3] = lineCount;
        if (end > start) unusualCount++;
      }
      start = end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1);
    }
    header[TERM_COUNT] = this.termCount;
    header[ROW_COUNT] = this.rowCount;
    header[UNUSUAL_COUNT] = unusualCount;
    header[LINE_COUNT] = lineCount;
  }

  private line(): boolean {
    const first = this.next();
    if (first !== OPEN && first !== UNDERSCORE) return this.restIsEmpty();
    const subject = first === OPEN ? this.iri(this.subject) : this.blank();
    if (subject === NONE || this.next() !== OPEN) return false;
    // Predicates tend to come in the same order again.
    const successor = TERM_WIDTH * this.predicate + 3;
    const predicate = this.iri(this.predicate === NONE ? NONE : this.terms[successor]);
    if (predicate === NONE) return false;
    if (this.predicate !== NONE) this.terms[successor] = predicate;
    this.predicate = predicate;
    this.subject = first === OPEN ? subject : NONE;

    const opener = this.next();
    // A predicate often has the same object again.
    const lastObject = TERM_WIDTH * predicate + 4;
    let object: number;
    if (opener === OPEN) this.terms[lastObject] = object = this.iri(this.terms[lastObject]);
    else object = opener === QUOTE ? this.literal() : this.blank();
    if (object === NONE) return false;
    let graph = NONE;
    const after = this.next();
    if (after !== DOT) {
      if (this.allowsGraphs)
        graph = after === OPEN ? (this.graph = this.iri(this.graph)) : this.blank();
      if (graph === NONE || this.next() !== DOT) return false;
    }
    this.at++;
    if (!this.restIsEmpty()) return false;
    const { rows } = this;
    const row = ROW_WIDTH * this.rowCount++;
    rows[row] = subject;
    rows[row + 1] = predicate;
    rows[row + 2] = object;
    rows[row + 3] = graph;
    return true;
  }

  /** Skips blanks, and gives the byte after them. */
  private next(): number {
    const { bytes } = this;
    let { at } = this;
    let byte = bytes[at];
    while (byte === SPACE || byte === TAB) byte = bytes[++at];
    this.at = at;
    return byte;
  }

  /** Moves to the end of the line, over blanks and a comment in ASCII. */
  private restIsEmpty(): boolean {
    let byte = this.next();
    if (byte === HASH)
      while ((byte >= SPACE && byte < 0x80) || byte === TAB) byte = this.bytes[++this.at];
    return byte === LINE_FEED || byte === RETURN;
  }

  /** `guess` is an IRI that is likely to come again, or NONE. */
  private iri(guess: number): number {
    const { view, terms, at: start } = this;
    if (guess !== NONE) {
      const known = terms[TERM_WIDTH * guess];
      const length = terms[TERM_WIDTH * guess + 1] - known;
      if (start + length <= this.length && repeatsTerm(view, known, start, length)) {
        this.at = start + length;
        return guess;
      }
    }
    let hash = 0;
    for (let at = start; ; at += 4) {
      const word = view.getInt32(at, true);
      // The lowest bit that is set lies in the first byte that is a `>`.
      const differences = word ^ 0x3e3e3e3e;
      const closers = ((differences - 0x01010101) | 0) & ~differences & (0x80808080 | 0);
      if (closers !== 0) {
        const byteCount = (32 - Math.clz32(closers & ~((closers - 1) | 0))) >> 3;
        const end = (this.at = at + byteCount);
        hash = finishHash(hash, word, byteCount);
        const known = this.recall(start, end, hash);
        return known !== NONE || !isUsualIri(this.bytes, view, start, end)
          ? known
          : this.list(start, end, hash);
      }
      hash = foldWord(hash, word);
    }
  }

  private blank(): number {
    const { bytes, at: start } = this;
    if (bytes[start] !== UNDERSCORE || bytes[start + 1] !== COLON || bytes[start + 2] === HYPHEN)
      return NONE;
    let end = start + 2;
    while (IN_LABEL[bytes[end]] === 1) end++;
    const after = bytes[end];
    if (end === start + 2 || (after !== SPACE && after !== TAB && after !== OPEN && after !== DOT))
      return NONE;
    this.at = end;
    return this.term(start, end);
  }

  private literal(): number {
    const { bytes, at: start } = this;
    const close = endOfUsualString(bytes, this.view, start + 1);
    if (bytes[close] !== QUOTE) return NONE;
    this.at = close + 1;
    if (bytes[close + 1] === AT_SIGN) return this.languageTag() ? this.term(start, this.at) : NONE;
    if (bytes[close + 1] !== CARET) return this.term(start, close + 1);
    if (bytes[close + 2] !== CARET || bytes[close + 3] !== OPEN) return NONE;
    this.at = close + 3;
    const datatype = this.iri(NONE);
    if (
      datatype === NONE ||
      this.spells(close + 3, LANGUAGE_STRINGS[0]) ||
      this.spells(close + 3, LANGUAGE_STRINGS[1])
    )
      return NONE;
    return this.term(start, this.spells(close + 3, XSD_STRING) ? close + 1 : this.at);
  }

  /** Moves past the tag, and lowers its case in place. In Turtle the line may be part of a long string, so there the bytes must stay. */
  private languageTag(): boolean {
    const { bytes } = this;
    let { at } = this;
    let allowed = LETTER;
    do {
      const start = ++at;
      while (allowed[bytes[at]] === 1) at++;
      if (at === start || at - start > LONGEST_SUBTAG) return false;
      allowed = LETTER_OR_DIGIT;
    } while (bytes[at] === HYPHEN);
    if (bytes[at] !== SPACE && bytes[at] !== TAB && bytes[at] !== DOT) return false;
    while (++this.at < at) {
      if (this.mayBeTurtle && (bytes[this.at] & LOWER_CASE) === 0) return false;
      bytes[this.at] |= LOWER_CASE;
    }
    return true;
  }

  /** Whether what was just read, from `start` on, is that text. */
  private spells(start: number, text: DataView): boolean {
    const length = this.at - start;
    return length === text.byteLength - PADDING && sameBytes(this.view, start, text, 0, length);
  }

  private term(start: number, end: number): number {
    const hash = hashText(this.view, start, end);
    const known = this.recall(start, end, hash);
    return known === NONE ? this.list(start, end, hash) : known;
  }

  private recall(start: number, end: number, hash: number): number {
    const { terms } = this;
    const term = recent[hash & CACHE_MASK];
    const entry = TERM_WIDTH * term;
    if (
      term >= this.termCount ||
      terms[entry + 2] !== hash ||
      terms[entry + 1] - terms[entry] !== end - start
    )
      return NONE;
    return repeatsTerm(this.view, terms[entry], start, end - start) ? term : NONE;
  }

  private list(start: number, end: number, hash: number): number {
    const { terms } = this;
    const entry = TERM_WIDTH * this.termCount;
    terms[entry] = start;
    terms[entry + 1] = end;
    terms[entry + 2] = hash;
    terms[entry + 3] = NONE;
    terms[entry + 4] = NONE;
    return (recent[hash & CACHE_MASK] = this.termCount++);
  }
}

export function scanBlock(block: Block): void {
  new Scan(block).run();
}
