// Reads Turtle and TriG from bytes to ids, a window at a time.
import { powerOfTwoAtLeast } from '../../engine/storage/arrays.js';
import { inputError } from '../../logic/errors.js';
import type { ByteStream } from '../byte-stream.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import { Lexer } from './lexer.js';
import { Parser } from './parser.js';
import { Speller } from './speller.js';
import { CUT_OFF_HINT } from './unexpected.js';
import { Window } from './window.js';

const WINDOW_SIZE = 1 << 18;
/** The bytes of a window for each entry of the speller's cache. */
const BYTES_PER_ENTRY = 32;

/** Parses all that the window holds, and gives the place of the last token, or -1. */
function parseWindow(lexer: Lexer, parser: Parser, afterToken?: () => void): number {
  let last = -1;
  for (let token = lexer.next(); token !== 'more' && token !== 'end'; token = lexer.next()) {
    if (!parser.take(token)) {
      lexer.putBack();
      break;
    }
    last = lexer.start;
    afterToken?.();
  }
  return last;
}

/** Takes UTF-8, which starts at `firstLine` of its file. */
export async function readTurtle(
  source: Source,
  stream: ByteStream,
  format: 'turtle' | 'trig',
  firstLine = 1,
  windowSize = Math.min(WINDOW_SIZE, 4096 + (stream.size ?? Infinity)),
): Promise<void> {
  const window = new Window(windowSize, firstLine);
  const lexer = new Lexer(window);
  const cacheSize = powerOfTwoAtLeast(windowSize / BYTES_PER_ENTRY);
  const speller = new Speller(source, lexer, source.options.base, cacheSize);
  for (const [prefix, iri] of source.options.prefixes ?? []) speller.declare(prefix, iri);
  const parser = new Parser(source, lexer, speller, format === 'trig');
  const { onTriples } = source.options;
  const lineOfToken = (): number => window.lineAt(lexer.start);
  const afterToken = onTriples && ((): void => onTriples(lineOfToken));
  let lastLine = firstLine;
  while (!window.isLast) {
    await window.advance(stream, lexer.end);
    lexer.end = 0;
    speller.forget();
    try {
      const last = parseWindow(lexer, parser, afterToken);
      if (last >= 0) lastLine = window.lineAt(last);
    } catch (error) {
      throw located(error, { line: window.lineAt(lexer.start) });
    }
    await source.pace();
  }
  if (!parser.isBetweenStatements)
    throw inputError('the file ends in the middle of a statement', {
      line: lastLine,
      hint: CUT_OFF_HINT,
    });
}
