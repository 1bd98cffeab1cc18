// Cuts a JSON-LD document into its top-level nodes, so that no more than one of them need be parsed at a time.
// It follows only strings and brackets. Each character but the commas between nodes lands in a piece, which JSON.parse checks.
import { inputError } from '../../logic/errors.js';
import { checkDepth, MAX_TEXT_LENGTH, MEBIBYTE } from '../limits.js';

export interface Piece {
  text: string;
  readonly line: number;
  /** The colons outside strings: one for each key. */
  keyCount: number;
  /** Where a `@graph` array was emptied, and how many lines went with it. */
  gap?: { readonly at: number; lines: number };
}

/**
 * A `top` is the document's object, or an element of the document's array, with its `@graph` emptied.
 * It comes after the events of that array: `head`, the top's text so far with the brackets closed, and a `node` for each element.
 */
export interface Part {
  readonly kind: 'head' | 'node' | 'top';
  readonly piece: Piece;
}

const OUTSIDE_STRING = /["[\]{},:\n]/g;
const INSIDE_STRING = /["\\]/g;
const GRAPH_KEY = /"@graph"\s*:\s*$/;

export class Splitter {
  line = 1;
  private depth = 0;
  private isInString = false;
  /** Whether a backslash ended the last chunk. */
  private isEscaped = false;
  /** The depth of the tops: 1 in an array, else 0. Unknown until the first bracket. */
  private topDepth: number | undefined;
  private top = this.newPiece();
  private node: Piece | undefined;
  private followsComma = false;
  private isClosed = false;

  *split(text: string): Generator<Part> {
    let copied = 0;
    const copyUpTo = (end: number): void => {
      const piece = this.node ?? this.top;
      piece.text += text.slice(copied, end);
      copied = end;
      if (piece.text.length > MAX_TEXT_LENGTH)
        throw inputError(
          `the limit on one top-level node of JSON-LD, ${MAX_TEXT_LENGTH / MEBIBYTE} MiB, was reached`,
        );
    };
    for (let at = this.nextMark(text, 0); at >= 0; at = this.nextMark(text, at + 1)) {
      const mark = text[at];
      const isBetweenNodes = this.node !== undefined && this.depth === (this.topDepth ?? 0) + 2;
      const isBetweenTops = this.topDepth === 1 && this.depth === 1 && !this.isClosed;
      if (mark === '\n') {
        this.line++;
      } else if (mark === ':') {
        (this.node ?? this.top).keyCount++;
      } else if (mark === '[' || mark === '{') {
        checkDepth(++this.depth, 'JSON-LD');
        if (this.topDepth === undefined) {
          copyUpTo(at);
          this.topDepth = mark === '[' && this.top.text.trim() === '' ? 1 : 0;
          copied += this.topDepth;
        } else if (mark === '[' && this.depth === this.topDepth + 2 && this.top.gap === undefined) {
          copyUpTo(at);
          if (!GRAPH_KEY.test(this.top.text.slice(-256))) continue;
          copyUpTo(at + 1);
          yield { kind: 'head', piece: { ...this.top, text: `${this.top.text}]}` } };
          this.top.gap = { at: this.top.text.length, lines: -this.line };
          this.node = this.newPiece();
          this.followsComma = false;
        }
      } else {
        if ((isBetweenNodes || isBetweenTops) && mark !== '}') {
          copyUpTo(at);
          yield* this.endElement(mark === ',');
          if (mark === ',' || isBetweenTops) copied++;
        }
        if (mark !== ',') this.depth--;
      }
    }
    copyUpTo(text.length);
  }

  *end(): Generator<Part> {
    if (this.isClosed) {
      if (this.top.text.trim() !== '')
        throw inputError('not valid JSON: text follows the end of the document', {
          line: this.top.line,
        });
    } else if (this.node !== undefined || this.topDepth === 1) {
      // An error inside the open piece, such as a missing bracket, says more.
      const piece = this.node ?? this.top;
      if (piece.text.trim() !== '') yield { kind: this.node ? 'node' : 'top', piece };
      throw cutOff(this.line);
    } else if (this.top.text.trim() !== '') {
      yield { kind: 'top', piece: this.top };
    }
  }

  /** At the comma or the bracket after an element of the array that is being cut up. */
  private *endElement(isComma: boolean): Generator<Part> {
    const { node, top } = this;
    const piece = node ?? top;
    if (piece.text.trim() !== '') yield { kind: node ? 'node' : 'top', piece };
    else if (isComma || this.followsComma)
      throw inputError('not valid JSON: a value is missing beside a comma', { line: this.line });
    this.followsComma = isComma;
    if (node === undefined) {
      this.top = this.newPiece();
      this.isClosed = !isComma;
    } else {
      this.node = isComma ? this.newPiece() : undefined;
      if (!isComma && top.gap) top.gap.lines += this.line;
    }
  }

  private newPiece(): Piece {
    return { text: '', line: this.line, keyCount: 0 };
  }

  /** The place of the next bracket, comma, colon or line feed outside strings, or -1. */
  private nextMark(text: string, from: number): number {
    for (let at = from; at < text.length;) {
      if (this.isEscaped) at++;
      this.isEscaped = false;
      const pattern = this.isInString ? INSIDE_STRING : OUTSIDE_STRING;
      pattern.lastIndex = at;
      if (!pattern.test(text)) break;
      at = pattern.lastIndex;
      if (text[at - 1] === '\\') this.isEscaped = true;
      else if (text[at - 1] === '"') this.isInString = !this.isInString;
      else return at - 1;
    }
    return -1;
  }
}

export function cutOff(line: number): Error {
  return inputError('not valid JSON: the text ends in the middle of a value', {
    line,
    hint: 'A bracket is missing, or the file is cut off.',
  });
}
