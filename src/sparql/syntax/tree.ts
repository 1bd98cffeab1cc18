// SPARQL text to Traqula's syntax tree, with errors that name their place.
import { Parser } from '@traqula/parser-sparql-1-2';
import { inputError, type InputError } from '../../logic/errors.js';

export type Query = Extract<ReturnType<Parser['parse']>, { type: 'query' }>;
export type Update = Extract<ReturnType<Parser['parse']>, { type: 'update' }>;

export type PatternNode = NonNullable<Query['where']>['patterns'][number];
export type ExpressionNode = Extract<PatternNode, { subType: 'filter' }>['expression'];
export type TripleNodes = Extract<PatternNode, { subType: 'bgp' }>['triples'];
type TripleNode = Extract<TripleNodes[number], { type: 'triple' }>;
export type NodeOrCollection = TripleNode['subject'];
export type PathNode = TripleNode['predicate'];
export type TripleTermNode = Extract<NodeOrCollection, { subType: 'triple' }>;
export type IriNode = Extract<NodeOrCollection, { subType: 'namedNode' }>;

/** Of braces, brackets and parentheses together. The parser takes many stack frames for each level. */
const MOST_NESTING = 128;

export interface QueryText {
  readonly text: string;
  /** For messages. */
  readonly name: string;
  readonly base?: string;
  /** Those that the query need not declare. */
  readonly prefixes?: ReadonlyMap<string, string>;
}

/** What messages call the text. */
type Noun = 'query' | 'update';

class Unexpected extends Error {
  constructor(readonly token: { readonly image: string; readonly startOffset: number }) {
    super();
  }
}

const SETTINGS = {
  defaultContext: {},
  errorHandler: ([{ token }]: Pick<Unexpected, 'token'>[]): never => {
    throw new Unexpected(token);
  },
};

let parser: Parser | undefined;

export const GROUPING_HINT =
  'List it after GROUP BY, or select an aggregate of it, such as SAMPLE.';

const LONGEST_SHOWN = 60;
const LINE_END = /\r\n?|\n/;

function errorAt(
  { text, name }: QueryText,
  offset: number,
  length: number,
  message: string,
  hint?: string,
): InputError {
  const before = text.slice(0, offset).split(LINE_END);
  const sourceLine = text.split(LINE_END)[before.length - 1];
  return inputError(message, {
    file: name,
    line: before.length,
    column: before.at(-1)!.length + 1,
    sourceLine,
    length,
    hint,
  });
}

/** IRIs, strings, escapes and comments. */
const NO_CODE =
  /<[^<>"\s]*>|"""(?:\\[^]|[^\\])*?"""|'{3}(?:\\[^]|[^\\])*?'{3}|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\\.|#[^\r\n]*\r?/g;

/** Blanks those, and keeps every offset. */
function codeOf(text: string): string {
  return text.replace(NO_CODE, (skipped) => ' '.repeat(skipped.length));
}

/** The parser would let a comment run past a carriage return. */
function withoutComments(text: string): string {
  return text.replace(NO_CODE, (part) =>
    part[0] === '#' && part.endsWith('\r') ? ' '.repeat(part.length) : part,
  );
}

function checkNesting(query: QueryText, noun: Noun): void {
  let depth = 0;
  for (const { 0: bracket, index } of codeOf(query.text).matchAll(/<<\(?|\)?>>|[{}()[\]]/g)) {
    depth += '<{(['.includes(bracket[0]) ? 1 : -1;
    if (depth > MOST_NESTING)
      throw errorAt(
        query,
        index,
        1,
        `the ${noun} is nested too deeply: the limit is ${MOST_NESTING} levels`,
      );
  }
}

/** The lexer stops within a word that is no keyword, so the whole word is named. */
function unexpected(query: QueryText, noun: Noun, offset: number, token: string): InputError {
  const word = [...codeOf(query.text).matchAll(/[\p{L}\p{N}_?$:@-]+/gu)].find(
    ({ 0: text, index }) =>
      index <= offset && offset < index + text.length && /^\p{L}[\p{L}\w]*$/u.test(text),
  );
  const shown = word?.[0].slice(0, LONGEST_SHOWN) ?? token;
  const hint = /^(count|sum|min|max|avg|sample|group_concat)$/i.test(shown)
    ? `Select an aggregate as (${shown}(?x) AS ?name).`
    : undefined;
  const message = `unexpected ${shown} in the ${noun}`;
  return errorAt(query, word?.index ?? offset, shown.length, message, hint);
}

function described(query: QueryText, noun: Noun, error: unknown): InputError {
  const { text, name } = query;
  if (error instanceof Unexpected) {
    const { image, startOffset } = error.token;
    if (image === '') return errorAt(query, text.trimEnd().length, 1, `the ${noun} ends too soon`);
    return unexpected(query, noun, startOffset, image);
  }
  if (error instanceof RangeError)
    return inputError(`the ${noun} is nested too deeply`, { file: name });
  const { message } = error as Error;
  const character = /^unexpected character: ->(.+)<- at offset: (\d+)/s.exec(message);
  if (character !== null) return unexpected(query, noun, Number(character[2]), character[1]);
  if (message === 'Variable not allowed in projection')
    return inputError('a selected variable has no value once the rows are grouped', {
      file: name,
      hint: GROUPING_HINT,
    });
  if (message === 'Note 17 violation')
    return inputError('a triple with a property path cannot have a reifier or an annotation', {
      file: name,
    });
  const direction = /^language direction (".*?")/.exec(message)?.[1];
  if (direction !== undefined)
    return inputError(`the base direction ${direction} is not ltr or rtl`, { file: name });
  const prefix = /^Unknown prefix: (.*)/.exec(message)?.[1];
  if (prefix === undefined) return inputError(message, { file: name });
  const use = [...codeOf(text).matchAll(/(?<![\w:.-])[^\s:(){}[\],;/|^!=<>&*+]*:/g)].find(
    ([written]) => written === `${prefix}:`,
  );
  return errorAt(
    query,
    use?.index ?? 0,
    prefix.length + 1,
    `the prefix ${prefix}: is not declared`,
    `Add a line: PREFIX ${prefix}: <...>`,
  );
}

function parseEither(query: QueryText, noun: Noun): Query | Update {
  checkNesting(query, noun);
  parser ??= new Parser(SETTINGS);
  try {
    return parser.parse(withoutComments(query.text), {
      prefixes: Object.fromEntries(query.prefixes ?? []),
    });
  } catch (error) {
    throw described(query, noun, error);
  }
}

export function parseUpdateSyntax(update: QueryText): Update {
  const tree = parseEither(update, 'update');
  if (tree.type === 'update') return tree;
  throw inputError('this is a query, not an update', { file: update.name });
}

export function parseSyntax(query: QueryText): Query {
  const tree = parseEither(query, 'query');
  if (tree.type === 'query') return tree;
  const isEmpty = tree.updates.every(({ operation }) => operation === undefined);
  throw inputError(isEmpty ? 'there is no query' : 'this is an update, not a query', {
    file: query.name,
    hint: 'A query is a SELECT, an ASK, a CONSTRUCT or a DESCRIBE.',
  });
}
