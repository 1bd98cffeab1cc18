// Turtle, TriG, N3 and single lines, through N3.js.
import type * as RDF from '@rdfjs/types';
import { Parser, type ParserOptions } from 'n3';
import { inputError, type Diagnostic, type InputError } from '../logic/errors.js';
import type { ByteStream } from './byte-stream.js';
import { decoded, Decoder } from './decode.js';
import { factoryFor } from './factory.js';
import { checkDepth, MAX_UNPARSED_LENGTH, termTooLong } from './limits.js';
import { located } from './located.js';
import type { Source } from './source.js';
import { TRIPLE_TERMS } from './terms.js';

interface Token {
  readonly type: string;
  readonly value?: string;
  readonly line: number;
  /** Columns from 0. */
  readonly start: number;
  readonly end: number;
}

interface SyntaxFailure extends Error {
  readonly context?: { readonly token?: Token; readonly line: number };
}

/** N3.js's streaming interface, of which its published types lack `onToken`. */
interface StreamingParser {
  parse(
    input: { on(event: string, listener: (text?: string) => void): void },
    callbacks: {
      onQuad(error: SyntaxFailure | null, quad: RDF.Quad | null): void;
      onPrefix(prefix: string, iri: RDF.NamedNode): void;
      onToken(token: Token): void;
      onComment(): void;
    },
  ): void;
}

const FORMULAS = 'N3 formulas ({ }), rules and quantifiers are not supported';
const RULES_HINT = 'Write rules in a .dl file, and give it with --rules.';
const TRIPLE_TERM_TOKENS = new Set(['<<', '<<(', '{|', '~']);
const FORMULA_TOKENS = new Set(['{', '@forAll', '@forSome']);
const LONGEST_LINE_SEARCHED = 10_000;

function parserFor(source: Source, format: string): Parser {
  // Without the last two settings, N3.js renames labels, and in N3 gives one label another node inside brackets.
  return new Parser({
    format,
    factory: factoryFor(source),
    baseIRI: source.options.base,
    blankNodePrefix: '_:',
    formulaScopedBlankNodes: true,
  } as ParserOptions);
}

/** The first character outside strings, IRIs and comments that does not show and is no white space to the parser, such as a no-break space. */
function invisibleIn(sourceLine: string): string | undefined {
  const code = sourceLine
    .slice(0, LONGEST_LINE_SEARCHED)
    .replace(/"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|<[^>]*>?|#.*/gs, '');
  const character = /(?![ \t])[\p{Cc}\p{Cf}\p{Z}]/u.exec(code)?.[0];
  return character && `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** In our words, where N3.js's do not name the cause. */
function causeOf(
  { message, context }: SyntaxFailure,
  unit: 'file' | 'line',
  sourceLine = '',
): Pick<Diagnostic, 'message' | 'hint'> {
  const text = message.replace(/ on line \d+\.$/, '');
  const type = context?.token?.type ?? '';
  const invisible = text.startsWith('Unexpected "') ? invisibleIn(sourceLine) : undefined;
  if (invisible !== undefined)
    return {
      message: `unexpected ${invisible}, an invisible character`,
      hint: 'Put a plain space in its place.',
    };
  if (TRIPLE_TERM_TOKENS.has(type) || text.startsWith('Unexpected "<<'))
    return { message: TRIPLE_TERMS };
  if (/^Unexpected (graph$|"(=>|<=)"$|"?@for(All|Some))/.test(text))
    return { message: FORMULAS, hint: RULES_HINT };
  if (type === 'eof')
    return {
      message: `the ${unit} ends in the middle of a statement`,
      hint: 'A final "." is missing, or the file is cut off.',
    };
  if (text === 'Token too long') return { message: 'a term is longer than the parser can take' };
  if (/^Unexpected ("""|"'|""[^"])/.test(text))
    return {
      message: `a string is not closed, or holds a bad escape: ${text.slice(12, -1).slice(0, 60)}`,
    };
  if (text.startsWith('Unexpected "<'))
    return {
      message: `an IRI is not closed, or holds a character that must be escaped: ${text.slice(12, -1).slice(0, 60)}`,
    };
  if (text === 'Invalid IRI' && unit === 'line')
    return { message: `the IRI <${context?.token?.value?.slice(0, 60)}> is relative` };
  const isGeneralized = /^(Unexpected literal|Disallowed blank node as predicate)/.test(text);
  const hint = isGeneralized
    ? 'Generalized triples are read from .n3 files, or with --from n3.'
    : undefined;
  return { message: text[0].toLowerCase() + text.slice(1, 200), hint };
}

function marked(token: Token | undefined, sourceLine: string | undefined): Partial<Diagnostic> {
  return token === undefined || sourceLine === undefined
    ? { sourceLine }
    : { sourceLine, column: token.start + 1, length: token.end - token.start };
}

/** Reads one line of N-Triples or N-Quads. A line with an error adds nothing. */
export function lineParser(
  source: Source,
  allowsGraphs: boolean,
): (text: string, line: number) => void {
  const parser = parserFor(source, allowsGraphs ? 'N-Quads' : 'N-Triples');
  const other = allowsGraphs
    ? 'TriG, give --from trig'
    : 'Turtle or N-Quads, give --from turtle or --from nquads';
  return (text, line) => {
    let quads: RDF.Quad[];
    try {
      quads = parser.parse(text);
    } catch (error) {
      const failure = error as SyntaxFailure;
      const {
        message,
        hint = /^(RDF 1\.2|an? \w+ is not closed)/.test(message)
          ? undefined
          : `If the file is ${other}.`,
      } = causeOf(failure, 'line', text);
      throw inputError(message, { line, hint, ...marked(failure.context?.token, text) });
    }
    try {
      for (const quad of quads) source.add(quad);
    } catch (error) {
      throw located(error, { line });
    }
  };
}

/** The last two chunks of text, from which an error shows its line. */
class Window {
  private chunks: { text: string; line: number }[] = [];
  private isAtStart = true;

  add(text: string, line: number): void {
    if (text === '') return;
    this.isAtStart &&= this.chunks.length < 2;
    this.chunks = [...this.chunks.slice(-1), { text, line }];
  }

  lineAt(line: number): string | undefined {
    const index = line - (this.chunks[0]?.line ?? 1);
    return index === 0 && !this.isAtStart
      ? undefined
      : this.chunks
          .map(({ text }) => text)
          .join('')
          .split(/\r\n?|\n/)[index];
  }
}

/** Takes UTF-8, which starts at `firstLine` of its file. */
export async function readTurtle(
  source: Source,
  stream: ByteStream,
  format: 'turtle' | 'trig' | 'n3',
  firstLine = 1,
): Promise<void> {
  const listeners = new Map<string, (text?: string) => void>();
  const window = new Window();
  let last: Token | undefined;
  let depth = 0;
  let unparsed = 0;
  const lineOf = (place?: { line: number }): number => firstLine - 1 + (place?.line ?? 1);
  const failAt = (
    line: number,
    token: Token | undefined,
    { message, hint }: Pick<Diagnostic, 'message' | 'hint'>,
  ): InputError => inputError(message, { line, hint, ...marked(token, window.lineAt(line)) });

  (parserFor(source, format) as unknown as StreamingParser).parse(
    { on: (event, listener) => listeners.set(event, listener) },
    {
      onQuad(error, quad) {
        if (quad) source.add(quad);
        if (!error) return;
        const token = error.context?.token;
        // The end of the file is reported at the last thing in it.
        if (token?.type === 'eof') throw failAt(lineOf(last), undefined, causeOf(error, 'file'));
        throw failAt(
          lineOf(error.context),
          token,
          causeOf(error, 'file', window.lineAt(lineOf(error.context))),
        );
      },
      onPrefix: (prefix, iri) => source.graph.prefixes.set(prefix, iri.value),
      onComment: () => (unparsed = 0),
      onToken(token) {
        const { type } = token;
        if (type === 'eof') return;
        last = token;
        unparsed = 0;
        if (type === '[' || type === '(') checkDepth(++depth, 'Turtle');
        else if (type === ']' || type === ')') depth--;
        else if (TRIPLE_TERM_TOKENS.has(type))
          throw failAt(lineOf(token), token, { message: TRIPLE_TERMS });
        else if (format === 'n3' && FORMULA_TOKENS.has(type))
          throw failAt(lineOf(token), token, { message: FORMULAS, hint: RULES_HINT });
      },
    },
  );

  const decoder = new Decoder('utf-8', firstLine);
  let line = firstLine;
  try {
    for await (const text of decoded(stream, decoder)) {
      window.add(text, line);
      line = decoder.line;
      unparsed += text.length;
      listeners.get('data')?.(text);
      if (unparsed > MAX_UNPARSED_LENGTH) throw termTooLong();
      await source.pace();
    }
    listeners.get('end')?.();
  } catch (error) {
    throw located(error, { line: lineOf(last) });
  }
}
