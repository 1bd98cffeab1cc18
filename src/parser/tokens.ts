import {
  createToken,
  Lexer,
  tokenMatcher,
  type IToken,
  type ITokenConfig,
  type TokenType,
} from 'chevrotain';

// Turtle's PN_CHARS_BASE, and its PN_CHARS without the hyphen.
const LETTER = String.raw`A-Za-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFEFE\uFF00-\uFFFD\u{10000}-\u{EFFFF}`;
const WORD = String.raw`\u0300-\u036F${LETTER}0-9_\xB7\u203F\u2040`;
const LOCAL_ESCAPE = String.raw`(?:%[\dA-Fa-f]{2}|\\[-_~.!$&'()*+,:;=/?#@%])`;
const LOCAL = String.raw`(?![.-])(?=[${WORD}]|${LOCAL_ESCAPE})[${WORD}.-]*(?:${LOCAL_ESCAPE}[${WORD}.-]*)*(?<!(?<!\\)[.-])`;
// The bound keeps a long run of dotted words linear.
const PREFIX = String.raw`[${LETTER}][${WORD}.-]{0,255}(?<!\.)`;
const CLOSING_DOT = String.raw`\.(?=\s|%|//|$)`;
const quoted = (q: string): string =>
  String.raw`${q}{3}[^${q}\\]*(?:(?:\\[^]|${q}(?!${q}{2}))[^${q}\\]*)*${q}{3}|${q}(?!${q}{2})[^${q}\\\r\n]*(?:\\[^\r\n][^${q}\\\r\n]*)*${q}`;

/** The characters that may follow the `?` of a variable. */
const VARIABLE_NAME = `[${WORD}]+`;

// Chevrotain picks candidates by first character, and files the wide ones in blocks of 255.
const codes = (length: number, code: (index: number) => number): number[] =>
  Array.from({ length }, (_, index) => code(index));
const NON_ASCII = [
  ...codes(129, (index) => 128 + index),
  ...codes(256, (index) => 255 * (index + 2)),
];
const ANY = [...codes(128, (index) => index), ...NON_ASCII];
const LETTERS = [
  ...codes(26, (index) => 65 + index),
  ...codes(26, (index) => 97 + index),
  ...NON_ASCII,
];
const DIGITS = [...'0123456789'];

interface Lexeme extends Pick<
  ITokenConfig,
  'categories' | 'group' | 'push_mode' | 'pop_mode' | 'label'
> {
  readonly when?: (
    previous: IToken | undefined,
    offset: number,
    text: string,
    all: readonly IToken[],
  ) => boolean;
}

function token(
  name: string,
  starts: Iterable<string | number>,
  source: string,
  { when, ...config }: Lexeme = {},
): TokenType {
  const expression = new RegExp(source, 'uy');
  const pattern = (text: string, offset: number, tokens: IToken[]): RegExpExecArray | null => {
    if (when && !when(tokens.at(-1), offset, text, tokens)) return null;
    expression.lastIndex = offset;
    return expression.exec(text);
  };
  return createToken({
    name,
    pattern,
    start_chars_hint: [...starts],
    line_breaks: false,
    ...config,
  });
}

const symbol = (name: string, text: string, config: Lexeme = {}): TokenType =>
  token(name, text[0], text.replace(/[?^()[\]{}|]/g, '\\$&'), { label: `'${text}'`, ...config });
const keyword = (name: string, text: string, config: Lexeme = {}): TokenType =>
  token(name, text[0], `${text}(?![${WORD}])`, { label: `'${text}'`, ...config });

export const endOf = ({ startOffset, image }: IToken): number => startOffset + image.length;

const TermEnd = createToken({ name: 'TermEnd', pattern: Lexer.NA });
const TERM = { categories: [TermEnd] };
const DIRECTIVE = { push_mode: 'directive' };
export const endsTerm = (previous: IToken | undefined): boolean =>
  previous !== undefined && tokenMatcher(previous, TermEnd);

const endsOperand = (previous: IToken | undefined): boolean =>
  endsTerm(previous) || previous?.image === ')';

const Space = token('Space', [...' \t\r\n\f\v', ...NON_ASCII], String.raw`\s+`, {
  group: Lexer.SKIPPED,
});
const Comment = token('Comment', '%/', String.raw`(?:%|//)[^\r\n]*`, { group: Lexer.SKIPPED });

export const Variable = token('Variable', '?', `\\?${VARIABLE_NAME}`, TERM);
export const Iri = token('Iri', '<', '<[^<>"{}|^`\\x00-\\x20]*>', TERM);
export const Blank = token('Blank', '_', `_:[${WORD}][${WORD}.-]*(?<![.-])`, TERM);
const PREFIXED_NAME = `(?:${PREFIX})?:${LOCAL}|${PREFIX}:(?!-(?!>))`;
export const PrefixedName = token('PrefixedName', [':', ...LETTERS], PREFIXED_NAME, TERM);
/** In `@table`, only a type is a prefixed name, so `id:xsd:string` needs no space. */
const ColumnType = token('ColumnType', [':', ...LETTERS], PREFIXED_NAME, {
  categories: [PrefixedName],
  when: (previous) => previous?.image === ':',
});
export const Text = token('String', `"'`, `${quoted('"')}|${quoted("'")}`, TERM);
export const UnclosedText = token(
  'UnclosedString',
  `"'`,
  String.raw`(?:"""|''')[^]*|["'][^\r\n]*?(?=${CLOSING_DOT}|[\r\n]|$)`,
);
export const Language = token('Language', '@', '@[A-Za-z]+(?:-[A-Za-z0-9]+)*(?:--(?:ltr|rtl))?', {
  ...TERM,
  when: (previous, offset) => previous?.tokenType === Text && endOf(previous) === offset,
});
export const Numeral = token(
  'Number',
  [...DIGITS, ...'+-.'],
  String.raw`[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+|\d*\.\d+|\d+)`,
  TERM,
);
export const Name = token('Name', ['_', '$', ...LETTERS], `\\$?[${LETTER}_][${WORD}]*`, TERM);
/** A function or a built-in predicate, before its arguments. */
export const Builtin = token('Builtin', '$', `\\$[${LETTER}_][${WORD}]*(?=\\s*\\()`);
export const AggregateName = token('Aggregate', '$', `\\$[${LETTER}_][${WORD}]*(?=\\s*\\{)`);
/** Elsewhere, and as the whole value of an aggregate, it is a bare name. */
export const Distinct = token('Distinct', 'd', `distinct(?![${WORD}]|\\s*\\|)`, {
  label: "'distinct'",
  when: (previous) => previous?.image === '{',
});
export const Word = token('Word', ['_', ...DIGITS, ...LETTERS], `[${WORD}][${WORD}.-]*(?<!\\.)`);
export const Label = token('Label', '[', String.raw`\[[^[\]>"\r\n]*\]`, {
  when: (previous, offset, text) => !endsTerm(previous) || text[offset - 1] === '\n',
});

export const True = keyword('True', 'true', TERM);
export const False = keyword('False', 'false', TERM);
export const Not = keyword('Not', 'not');
export const Exists = keyword('Exists', 'exists');
export const AtPrefix = keyword('AtPrefix', '@prefix', DIRECTIVE);
export const AtBase = keyword('AtBase', '@base', DIRECTIVE);
export const AtImport = keyword('AtImport', '@import', DIRECTIVE);
export const AtTable = keyword('AtTable', '@table', { push_mode: 'table' });
export const AtName = token('Directive', '@', '@[A-Za-z][\\w-]*', DIRECTIVE);

export const OpenTriple = symbol('OpenTriple', '<<(');
export const CloseTriple = symbol('CloseTriple', ')>>', TERM);
export const isTripleTerm = ({ token }: { token: IToken }): boolean =>
  token.tokenType === OpenTriple;
/** Whether a triple term's predicate or object comes next. There `<` starts an IRI, and `-` a number. */
const isInTriple = (all: readonly IToken[]): boolean =>
  all.at(-2)?.tokenType === OpenTriple || all.at(-3)?.tokenType === OpenTriple;

export const Operator = token('Operator', '=!>', '!=|>=?|=');
// An IRI at the start of a line, after a `)`, is rather a new statement after a missing dot.
const Less = token('Less', '<', '<=?', {
  categories: [Operator],
  when: (previous, offset, text, all) =>
    !isInTriple(all) &&
    (endsTerm(previous) ||
      (endsOperand(previous) && !/^\n<\w+:/.test(text.slice(offset - 1, offset + 20)))),
});
export const Arithmetic = token('Arithmetic', '+-*/', '[-+*/]', {
  when: (previous, _offset, _text, all) => endsOperand(previous) && !isInTriple(all),
});
export const Minus = symbol('Minus', '-');
export const isArithmetic = ({ tokenType }: IToken): boolean =>
  tokenType === Arithmetic || tokenType === Minus;
export const Dot = token('Dot', '.', CLOSING_DOT, { label: "'.'" });
const DirectiveEnd = token('DirectiveEnd', '.', CLOSING_DOT, { categories: [Dot], pop_mode: true });
export const If = symbol('If', ':-');
export const Query = symbol('Query', '?-');
export const Arrow = symbol('Arrow', '->');
export const Carets = symbol('Carets', '^^');
export const Colon = symbol('Colon', ':');
export const Comma = symbol('Comma', ',');
export const OpenParen = symbol('OpenParen', '(');
export const CloseParen = symbol('CloseParen', ')');
export const OpenBracket = symbol('OpenBracket', '[');
export const CloseBracket = symbol('CloseBracket', ']');
export const OpenBrace = symbol('OpenBrace', '{');
export const CloseBrace = symbol('CloseBrace', '}');
export const Bar = symbol('Bar', '|');
/** No rule takes it, so a stray character is reported like any other misplaced token. */
export const Stray = token('Stray', ANY, '[^]');

const SHARED = [
  Space,
  Comment,
  Iri,
  Text,
  UnclosedText,
  Blank,
  PrefixedName,
  If,
  Colon,
  Comma,
  Label,
];

export const VOCABULARY = {
  defaultMode: 'rule',
  modes: {
    rule: [
      ...[
        OpenTriple,
        CloseTriple,
        Less,
        ...SHARED,
        Variable,
        Query,
        Arrow,
        Arithmetic,
        Numeral,
        Minus,
        Dot,
        True,
        False,
        Not,
        Exists,
        Distinct,
        Builtin,
        AggregateName,
        Name,
        Language,
        Operator,
        Carets,
      ],
      ...[
        AtPrefix,
        AtBase,
        AtImport,
        AtTable,
        AtName,
        OpenParen,
        CloseParen,
        OpenBracket,
        CloseBracket,
        OpenBrace,
        CloseBrace,
        Bar,
        Stray,
      ],
    ],
    directive: [...SHARED, Word, DirectiveEnd, Stray],
    table: [
      ...[Space, Comment, Iri, Text, UnclosedText, ColumnType, Word],
      ...[Colon, Comma, OpenParen, CloseParen, DirectiveEnd, Stray],
    ],
  },
};
