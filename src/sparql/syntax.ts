// SPARQL text to Traqula's syntax tree, with errors that name their place.
import { Parser } from '@traqula/parser-sparql-1-1';
import { inputError, type InputError } from '../logic/errors.js';

export type Query = Extract<ReturnType<Parser['parse']>, { type: 'query' }>;

export interface QueryText {
  readonly text: string;
  /** For messages. */
  readonly name: string;
  readonly base?: string;
  /** Those that the query need not declare. */
  readonly prefixes?: ReadonlyMap<string, string>;
}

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

/** The parser counts offsets after it has undone each `\u` escape. */
function writtenOffset(text: string, parsedOffset: number): number {
  let offset = parsedOffset;
  for (const { 0: escape, index } of text.matchAll(/\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}/g)) {
    if (index < offset) offset += escape.length - (parseInt(escape.slice(2), 16) > 0xffff ? 2 : 1);
  }
  return offset;
}

function errorAt(
  { text, name }: QueryText,
  offset: number,
  length: number,
  message: string,
  hint?: string,
): InputError {
  const before = text.slice(0, offset).split('\n');
  const sourceLine = text.split('\n')[before.length - 1].replace(/\r$/, '');
  return inputError(message, {
    file: name,
    line: before.length,
    column: before.at(-1)!.length + 1,
    sourceLine,
    length,
    hint,
  });
}

/** Blanks comments, strings and IRIs, and keeps every offset. */
function codeOf(text: string): string {
  return text.replace(
    /<[^<>"\s]*>|"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\\.|#.*/g,
    (skipped) => ' '.repeat(skipped.length),
  );
}

function described(query: QueryText, error: unknown): InputError {
  const { text, name } = query;
  if (error instanceof Unexpected) {
    const { image, startOffset } = error.token;
    if (image === '') return errorAt(query, text.trimEnd().length, 1, 'the query ends too soon');
    return errorAt(
      query,
      writtenOffset(text, startOffset),
      image.length,
      `unexpected ${image} in the query`,
    );
  }
  if (error instanceof RangeError)
    return inputError('the query is nested too deeply', { file: name });
  const { message } = error as Error;
  const character = /^unexpected character: ->(.+)<- at offset: (\d+)/s.exec(message);
  if (character !== null)
    return errorAt(
      query,
      writtenOffset(text, Number(character[2])),
      1,
      `unexpected ${character[1]} in the query`,
    );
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

export function parseSyntax(query: QueryText): Query {
  parser ??= new Parser(SETTINGS);
  let tree: ReturnType<Parser['parse']>;
  try {
    tree = parser.parse(query.text, { prefixes: Object.fromEntries(query.prefixes ?? []) });
  } catch (error) {
    throw described(query, error);
  }
  if (tree.type === 'query') return tree;
  const isEmpty = tree.updates.every(({ operation }) => operation === undefined);
  throw inputError(isEmpty ? 'there is no query' : 'SPARQL Update is not supported', {
    file: query.name,
    hint: 'A query is a SELECT, an ASK, a CONSTRUCT or a DESCRIBE.',
  });
}

/** The kinds of all the graph patterns in a query, at any depth: `service`, `graph`, `optional` and so on. */
export function patternKinds(query: Query): Set<string> {
  const kinds = new Set<string>();
  for (const stack: object[] = [query]; stack.length > 0;) {
    const node = stack.pop()!;
    if ('type' in node && node.type === 'pattern' && 'subType' in node)
      kinds.add(String(node.subType));
    for (const child of Object.values(node))
      if (typeof child === 'object' && child !== null) stack.push(child);
  }
  return kinds;
}
