// N3 without formulas, which is Turtle with generalized triples and paths, through N3.js.
import type * as RDF from '@rdfjs/types';
import { Parser, type ParserOptions } from 'n3';
import { inputError, type Diagnostic, type InputError } from '../../logic/errors.js';
import { resolveIri } from '../../logic/iri.js';
import { iriText } from '../../logic/term-text.js';
import type { ByteStream } from '../byte-stream.js';
import { decoded, Decoder } from '../decode.js';
import { factoryFor } from '../factory.js';
import { checkDepth, MAX_UNPARSED_LENGTH, termTooLong } from '../limits.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import { FORMULAS, isPrefixName, NO_BASE_HINT, RULES_HINT } from '../terms.js';
import { CUT_OFF_HINT } from './unexpected.js';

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

const FORMULA_TOKENS = new Set(['{', '@forAll', '@forSome']);
const LONGEST_LINE_SEARCHED = 10_000;

/** N3.js has no option for another resolver, so this replaces its method. */
class ResolvingParser extends Parser {
  declare private readonly _base: string;

  _resolveIRI(reference: string): string {
    const iri = resolveIri(reference, this._base);
    if (iri === undefined)
      throw inputError(`the IRI <${reference.slice(0, 60)}> is relative`, { hint: NO_BASE_HINT });
    return iri;
  }
}

function parserFor(source: Source): Parser {
  // Without the last two settings, N3.js renames labels, and gives one label another node inside brackets.
  return new ResolvingParser({
    format: 'n3',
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
  if (/^Unexpected (graph$|"(=>|<=)"$|"?@for(All|Some))/.test(text))
    return { message: FORMULAS, hint: RULES_HINT };
  if (type === 'eof')
    return {
      message: 'the file ends in the middle of a statement',
      hint: CUT_OFF_HINT,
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
  return { message: text[0].toLowerCase() + text.slice(1, 200) };
}

function marked(token: Token | undefined, sourceLine: string | undefined): Partial<Diagnostic> {
  return token === undefined || sourceLine === undefined
    ? { sourceLine }
    : { sourceLine, column: token.start + 1, length: token.end - token.start };
}

/** The last two chunks of text, from which an error shows its line. */
class RecentText {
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
export async function readN3(source: Source, stream: ByteStream, firstLine = 1): Promise<void> {
  const listeners = new Map<string, (text?: string) => void>();
  const recent = new RecentText();
  let last: Token | undefined;
  let depth = 0;
  let unparsed = 0;
  // The parser's first line is one of ours, which declares the prefixes that are given.
  const lineOf = (place?: { line: number }): number =>
    firstLine - 2 + Math.max(place?.line ?? 2, 2);
  const failAt = (
    line: number,
    token: Token | undefined,
    { message, hint }: Pick<Diagnostic, 'message' | 'hint'>,
  ): InputError => inputError(message, { line, hint, ...marked(token, recent.lineAt(line)) });

  (parserFor(source) as unknown as StreamingParser).parse(
    { on: (event, listener) => listeners.set(event, listener) },
    {
      onQuad(error, quad) {
        if (quad) source.add(quad);
        source.options.onTriples?.(() => lineOf(last));
        if (!error) return;
        const token = error.context?.token;
        // The end of the file is reported at the last thing in it.
        if (token?.type === 'eof') throw failAt(lineOf(last), undefined, causeOf(error));
        throw failAt(
          lineOf(error.context),
          token,
          causeOf(error, recent.lineAt(lineOf(error.context))),
        );
      },
      onPrefix: (prefix, iri) => source.graph.prefixes.set(prefix, iri.value),
      onComment: () => (unparsed = 0),
      onToken(token) {
        const { type } = token;
        if (type === 'eof') return;
        last = token;
        unparsed = 0;
        if (['[', '(', '<<', '<<(', '{|'].includes(type)) checkDepth(++depth, 'Turtle');
        else if ([']', ')', '>>', ')>>', '|}'].includes(type)) depth--;
        else if (FORMULA_TOKENS.has(type))
          throw failAt(lineOf(token), token, { message: FORMULAS, hint: RULES_HINT });
      },
    },
  );

  const decoder = new Decoder('utf-8', firstLine);
  let line = firstLine;
  const declarations = [...(source.options.prefixes ?? [])]
    .filter(([prefix, iri]) => isPrefixName(prefix) && !iriText(iri).includes('\\'))
    .map(([prefix, iri]) => `@prefix ${prefix}: <${iri}> . `);
  try {
    listeners.get('data')?.(`${declarations.join('')}\n`);
    for await (const text of decoded(stream, decoder)) {
      recent.add(text, line);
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
