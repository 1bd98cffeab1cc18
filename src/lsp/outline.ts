// What each name in a rule file is. It goes by the tokens alone, so it also works on a statement that is half typed.
import { tokenMatcher, type IToken } from 'chevrotain';
import { tokensOf } from '../parser/statements.js';
import * as T from '../parser/tokens.js';

/** From one offset in the text up to another. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface Mention extends Extent {
  /** A `prefix` is the `ex:` of `ex:ann`, and the `name` the rest. */
  readonly kind: 'predicate' | 'prefix' | 'name' | 'builtin' | 'directive' | 'import' | 'variable';
  /** A name's has its prefix too. An import's has no quotes. */
  readonly text: string;
  /** Whether it is declared here, or a head derives it. For a name: as the property or class of a rule's head. */
  readonly defines: boolean;
  /** Of a prefix that is declared here. */
  readonly iri?: string;
  /** A predicate's arguments, as they are written. */
  readonly args?: readonly string[];
  readonly statement: Statement;
}

export interface Statement extends Extent {
  readonly isFact: boolean;
}

export interface Outline {
  readonly tokens: readonly IToken[];
  readonly mentions: readonly Mention[];
}

const BEFORE_ATOM = [T.Comma, T.If, T.Query, T.Not, T.Bar, T.Label];
const AFTER_ATOM = [T.Comma, T.If, T.Dot, T.CloseBrace];
const DIRECTIVES = [T.AtPrefix, T.AtBase, T.AtImport, T.AtTable, T.AtName];
const OPENING = [T.OpenParen, T.OpenBracket, T.OpenTriple, T.OpenBrace];
const CLOSING = [T.CloseParen, T.CloseBracket, T.CloseTriple, T.CloseBrace];

const is = (token: IToken | undefined, ...types: IToken['tokenType'][]): boolean =>
  token !== undefined && types.some((type) => tokenMatcher(token, type));

/** `open` is the place of a `(`. */
function argumentsAt(text: string, tokens: readonly IToken[], open: number): string[] {
  const args: string[] = [];
  let start = T.endOf(tokens[open]);
  for (let at = open + 1, depth = 1; at < tokens.length && depth > 0; at++) {
    const token = tokens[at];
    if (is(token, ...OPENING)) depth++;
    else if (is(token, ...CLOSING)) depth--;
    if (depth === 0 || (depth === 1 && is(token, T.Comma))) {
      args.push(text.slice(start, token.startOffset).trim());
      start = T.endOf(token);
    }
  }
  return args.filter((arg) => arg !== '');
}

function* mentionsIn(text: string, tokens: readonly IToken[]): Generator<Mention> {
  const [first] = tokens;
  const neck = tokens.findIndex((token) => is(token, T.If, T.Query));
  const isDirective = is(first, ...DIRECTIVES);
  const statement = {
    start: first.startOffset,
    end: T.endOf(tokens[tokens.length - 1]),
    isFact: neck < 0 && !isDirective,
  };
  // The colon that ends `exists ?a, ?b:` is no is-a.
  const quantifierEnd = tokens.some((token) => is(token, T.Exists))
    ? tokens.find((token) => is(token, T.Colon))
    : undefined;
  const brackets: IToken[] = [];
  for (const [at, token] of tokens.entries()) {
    const [previous, next] = [tokens[at - 1], tokens[at + 1]] as (IToken | undefined)[];
    const { image, startOffset: start } = token;
    const plain = { text: image, start, end: T.endOf(token), defines: false, statement };
    if (is(token, ...OPENING)) brackets.push(token);
    else if (is(token, ...CLOSING)) brackets.pop();
    else if (is(token, ...DIRECTIVES)) yield { ...plain, kind: 'directive' };
    else if (is(token, T.Variable)) yield { ...plain, kind: 'variable' };
    else if (image.startsWith('$')) yield { ...plain, kind: 'builtin' };
    else if (is(previous, T.AtImport) && is(token, T.Text))
      yield { ...plain, kind: 'import', text: image.slice(1, -1) };
    else if (is(previous, T.AtPrefix) && is(next, T.Iri))
      yield { ...plain, kind: 'prefix', defines: true, iri: next!.image.slice(1, -1) };
    else if (is(token, T.PrefixedName)) {
      const prefix = image.slice(0, image.indexOf(':') + 1);
      const isClass = is(previous, T.Arrow)
        ? tokens[at - 2]?.image === 'rdf:type'
        : is(previous, T.Colon) && previous !== quantifierEnd;
      const defines = at < neck && (is(next, T.Arrow) || isClass);
      yield { ...plain, kind: 'prefix', text: prefix, end: start + prefix.length };
      if (prefix !== image) yield { ...plain, kind: 'name', start: start + prefix.length, defines };
    } else if (is(token, T.Name) || is(previous, T.AtTable)) {
      const standsAlone =
        (brackets.length === 0 || is(brackets.at(-1), T.OpenBrace)) &&
        (!previous || previous === quantifierEnd || is(previous, ...BEFORE_ATOM)) &&
        is(next, ...AFTER_ATOM);
      const defines = neck < 0 || at < neck;
      if (is(next, T.OpenParen))
        yield { ...plain, kind: 'predicate', defines, args: argumentsAt(text, tokens, at + 1) };
      else if (standsAlone) yield { ...plain, kind: 'predicate', defines, args: [] };
    }
  }
}

export function outlineOf(text: string): Outline {
  const tokens = tokensOf(text);
  const mentions: Mention[] = [];
  for (let start = 0, end = 0; start < tokens.length; start = end) {
    while (end < tokens.length && !is(tokens[end++], T.Dot));
    for (const mention of mentionsIn(text, tokens.slice(start, end))) mentions.push(mention);
  }
  return { tokens, mentions };
}

/** The cursor may also stand just behind it. */
export function mentionAt({ mentions }: Outline, offset: number): Mention | undefined {
  return mentions.findLast(({ start, end }) => start <= offset && offset <= end);
}

/** The `@prefix` line that holds at this offset. */
export function declarationOf(
  { mentions }: Outline,
  prefix: string,
  offset: number,
): Mention | undefined {
  return mentions.findLast(
    ({ text, iri, start }) => iri !== undefined && text === prefix && start <= offset,
  );
}
