import {
  EOF,
  tokenLabel,
  type IParserErrorMessageProvider,
  type IToken,
  type TokenType,
} from 'chevrotain';
import { AGGREGATE_HINT, isAggregateName, isFunctionName } from './expressions.js';
import { quote, type SourceFile } from './source-file.js';
import * as T from './tokens.js';

const WANTED_BY_RULE: Readonly<Record<string, string>> = {
  statement: 'a fact, a rule, a goal or a directive',
  prefix: "a prefix such as 'ex:'",
  existentials: 'a variable',
  head: "a molecule, a predicate or 'false'",
  body: 'a molecule, a predicate or a comparison',
  atom: 'a molecule or a predicate',
  description: "'[' or ':'",
  literal: 'a datatype',
  term: 'a term',
  operand: 'a term',
};

const WANTED_TOKEN = new Map<TokenType, string>([
  [T.Iri, 'an IRI in angle brackets'],
  [T.Text, 'a file name in quotes'],
  [T.Variable, 'a variable'],
  [T.CloseParen, "',' or ')'"],
  [T.CloseBracket, "',' or ']'"],
  [T.CloseBrace, "',' or '}'"],
]);

/** Each message is only what the parser wanted. reportSyntaxError words the rest. */
export const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, previous }) =>
    previous.tokenType === T.OpenParen
      ? "a term or ')'"
      : (WANTED_TOKEN.get(expected) ?? tokenLabel(expected)),
  buildNoViableAltMessage: ({ ruleName, customUserDescription }) =>
    customUserDescription ?? WANTED_BY_RULE[ruleName === 'condition' ? 'body' : ruleName],
  buildEarlyExitMessage: ({ ruleName }) =>
    WANTED_BY_RULE[ruleName === 'description' ? 'term' : ruleName],
  buildNotAllInputParsedMessage: () => "','",
};

const STRAY_HINTS: Readonly<Record<string, string>> = {
  '.': "a closing '.' is followed by white space",
  '<': "an IRI ends with '>' and holds no spaces, quotes or braces",
  '#': "a comment begins with '%' or '//'",
  '/': "a comment begins with '%' or '//'",
  '&': "separate conditions with ','",
  ';': "separate with ','; for a disjunction, write two rules",
  '!': "negation is written 'not'",
  '\\': "negation is written 'not', and inequality '!='",
  '?': "a variable needs a name, or is '?_'",
};

const NO_BRACKETS = "Turtle's [ ] does not exist: write a variable, or a blank node such as _:b";

/** Recognizes how Prolog, clingo, Soufflé and SQL compute. `rest` is the text from the token on. */
function hintOnComputing(
  found: IToken,
  previous: IToken | undefined,
  rest: string,
): string | undefined {
  const word = previous?.image.replace(/^\$|:$/g, '') ?? '';
  if (found.tokenType === T.AggregateName) return "an aggregate stands alone on the right of '='";
  if (isAggregateName(/^#(\w+)/.exec(rest)?.[1] ?? '') || isAggregateName(word))
    return AGGREGATE_HINT;
  if (
    found.tokenType === T.CloseBrace ||
    [found, previous].some((token) => token?.tokenType === T.OpenBrace)
  )
    return AGGREGATE_HINT;
  if (found.tokenType === T.OpenParen && isFunctionName(word))
    return `a function begins with '$': write $${word}(…)`;
  if (/^\\?is\b/.test(rest)) return "write '=' in place of 'is': ?y = ?x + 1";
  if (/^as\b/i.test(rest) || (previous?.image === ':' && rest[0] === '='))
    return "'=' binds a variable: ?y = ?x + 1";
  if (rest.startsWith('||'))
    return 'join strings with $concat(?a, ?b); for a disjunction, write two rules';
  if (['mod', 'rem', 'div'].includes(found.image)) return 'write $mod(?x, ?y) or $idiv(?x, ?y)';
  if (previous?.tokenType === T.Operator && /^[=<>]/.test(rest))
    return 'the comparisons are = != < <= > >=';
  return undefined;
}

/** Recognizes the habits of Turtle, Prolog and SPARQL. */
function hintFor(found: IToken, previous: IToken | undefined): string | undefined {
  const { tokenType: type, image } = found;
  if (type === T.CloseTriple) return 'a triple term has three parts: <<( s p o )>>';
  if (image[0] === '<' && previous?.tokenType === T.CloseParen)
    return "a rule is written 'head :- body .'";
  if (type === T.Operator && previous?.tokenType === T.CloseParen)
    return "a function begins with '$', and a comparison stands only in a body, not under 'not'";
  if (previous?.tokenType === T.Numeral && type === T.Numeral) return "Turtle's ( ) does not exist";
  if (previous?.image === '[]') return NO_BRACKETS;
  if (type === T.Stray) return STRAY_HINTS[image];
  if (type === T.Label) return NO_BRACKETS;
  if (type === T.Not) return "'not' is reserved, and stands only before an atom of a body";
  if (type === T.Exists) return "'exists' is reserved, and stands only before a head";
  if (type === T.If && previous === undefined) return "a constraint is written 'false :- body .'";
  if (type === T.OpenParen) {
    return previous?.tokenType === T.Name
      ? 'terms do not nest'
      : "a predicate's name is a plain word; a triple is written s[p -> o]";
  }
  if (previous?.image.toUpperCase() === 'PREFIX')
    return "write '@prefix ex: <http://example.org/> .'";
  if (!T.endsTerm(previous)) return undefined;
  if (image === '<') return "a rule is written 'head :- body .', and a triple s[p -> o]";
  if (type === T.Operator) return "a comparison stands only in a body, and not under 'not'";
  if (image === 'a') return "Turtle's 'a' does not exist: write s : c";
  if (type === T.PrefixedName && image[0] === ':')
    return `${quote(image)} is a name: write s[p -> o] or s : c, with a space after the ':'`;
  return undefined;
}

export function reportSyntaxError(
  file: SourceFile,
  wanted: string,
  found: IToken,
  previous: IToken | undefined,
): void {
  if (found.tokenType === EOF) {
    file.error(
      { startOffset: previous ? T.endOf(previous) : 0, image: '' },
      `expected ${wanted}, but the text ends here`,
    );
  } else if (found.tokenType === T.UnclosedText) {
    file.error(
      found,
      'this string is not closed',
      'a string of several lines stands in triple quotes',
    );
  } else {
    const isTriple = wanted.startsWith("'['") && T.endsTerm(found);
    const hint =
      (wanted === "'|'" ? AGGREGATE_HINT : undefined) ??
      hintOnComputing(
        found,
        previous,
        file.text.slice(found.startOffset, found.startOffset + 10),
      ) ??
      hintFor(found, previous) ??
      (isTriple ? 'a triple is written s[p -> o]' : undefined);
    file.error(found, `expected ${wanted}, but found ${quote(found.image)}`, hint);
  }
}
