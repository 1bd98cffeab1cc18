import { EOF, Lexer, tokenMatcher, type IToken } from 'chevrotain';
import { MAX_TRIPLE_DEPTH } from '../logic/term-text.js';
import { Grammar } from './grammar.js';
import type { SourceFile } from './source-file.js';
import { reportSyntaxError } from './syntax-errors.js';
import type { ConditionSyntax, Statement } from './syntax.js';
import {
  AtImport,
  AtName,
  AtPrefix,
  AtTable,
  CloseBrace,
  CloseParen,
  CloseTriple,
  Comma,
  Dot,
  endOf,
  isArithmetic,
  OpenBrace,
  OpenParen,
  OpenTriple,
  Query,
  VOCABULARY,
} from './tokens.js';

const lexer = new Lexer(VOCABULARY, { positionTracking: 'onlyOffset', skipValidations: true });
const grammar = new Grammar({ validate: false });

export const tokensOf = (text: string): IToken[] => lexer.tokenize(text).tokens;
/** Both the parser and whatever walks an expression are recursive. */
const MOST_NESTING = 64;
const MOST_OPERATORS = 256;

/** Reports the first token at which brackets nest too deeply, or an expression grows too long. */
function isTooDeep(file: SourceFile, tokens: readonly IToken[]): boolean {
  // The operators that enclose the present token, in all and at each open bracket.
  let operators = 0;
  const outer: number[] = [];
  let tripleDepth = 0;
  for (const token of tokens) {
    if (token.tokenType === CloseTriple) tripleDepth--;
    if (token.tokenType === OpenTriple && ++tripleDepth > MAX_TRIPLE_DEPTH) {
      file.error(
        token,
        `this passes the limit on nesting of triple terms, ${MAX_TRIPLE_DEPTH} levels`,
      );
      return true;
    }
    if (token.tokenType === OpenParen || token.tokenType === OpenBrace) outer.push(operators);
    else if (token.tokenType === CloseParen || token.tokenType === CloseBrace)
      operators = outer.pop() ?? 0;
    else if (token.tokenType === Comma) operators = outer.at(-1) ?? 0;
    else if (isArithmetic(token)) operators++;
    if (outer.length <= MOST_NESTING && operators <= MOST_OPERATORS) continue;
    const limit =
      operators > MOST_OPERATORS
        ? `${MOST_OPERATORS} operators`
        : `${MOST_NESTING} levels of brackets`;
    file.error(
      token,
      `this expression passes the limit of ${limit}`,
      "bind a part of it to a variable with '='",
    );
    return true;
  }
  return false;
}

/** Runs one rule of the grammar. On failure, gives what was wanted and the index of the token found instead. */
function attempt<Result>(
  tokens: IToken[],
  rule: () => Result,
): { result: Result } | { wanted: string; found: IToken; index: number } {
  grammar.input = tokens;
  const result = rule();
  const error = grammar.errors.at(0);
  if (!error) return { result };
  return {
    wanted: error.message,
    found: error.token,
    index: error.token.tokenType === EOF ? tokens.length : tokens.indexOf(error.token),
  };
}

const isDirective = ({ tokenType }: IToken): boolean =>
  [AtPrefix, AtImport, AtTable, AtName].includes(tokenType);

/** The well-formed statements of a file. After a syntax error, reading resumes behind the next closing dot. */
export function* readStatements(file: SourceFile): Generator<Statement> {
  let { tokens } = lexer.tokenize(file.text);
  for (let start = 0; start < tokens.length;) {
    let end = start;
    while (end < tokens.length && !tokenMatcher(tokens[end++], Dot));
    const statement = tokens.slice(start, end);
    start = end;
    if (isTooDeep(file, statement)) continue;
    const outcome = attempt(statement, () => grammar.statement());
    if ('result' in outcome) {
      yield outcome.result;
      continue;
    }
    const { wanted, found, index } = outcome;
    const last = statement[index - 1] as IToken | undefined;
    if (
      !last ||
      wanted !== Dot.LABEL ||
      (found.tokenType !== EOF && file.locate(found).line === file.locate(last).line)
    ) {
      reportSyntaxError(
        file,
        wanted === Dot.LABEL && !isDirective(statement[0]) ? "',' or '.'" : wanted,
        found,
        last,
      );
      continue;
    }
    // The statement is whole but for its dot. Keeping it spares the errors that its loss would cause.
    const missing = {
      ...last,
      tokenType: Dot,
      tokenTypeIdx: Dot.tokenTypeIdx as number,
      startOffset: endOf(last),
      image: '',
    };
    const continues =
      found.tokenType !== EOF && file.locate(found).column > file.locate(statement[0]).column;
    file.error(
      missing,
      continues ? "expected ',' or '.' here" : "expected '.' at the end of the statement",
      /^ *(%|\/\/) *[\d?(]/.test(file.text.slice(missing.startOffset, missing.startOffset + 20))
        ? "'%' and '//' begin a comment: write $mod(?x, ?y) or $idiv(?x, ?y)"
        : undefined,
    );
    if (continues) continue;
    const rest = lexer.tokenize(
      ' '.repeat(missing.startOffset) + file.text.slice(missing.startOffset),
    ).tokens;
    [tokens, start] = [[...statement.slice(0, index), missing, ...rest], 0];
  }
}

/** A body on its own, with or without the `?-` and the dot of a goal. */
export function readBody(file: SourceFile): ConditionSyntax[] {
  const { tokens } = lexer.tokenize(file.text);
  if (tokens.at(0)?.tokenType === Query) tokens.shift();
  if (tokens.at(-1)?.tokenType === Dot) tokens.pop();
  if (isTooDeep(file, tokens)) return [];
  const outcome = attempt(tokens, () => grammar.body());
  if ('result' in outcome) return outcome.result;
  reportSyntaxError(file, outcome.wanted, outcome.found, tokens[outcome.index - 1]);
  return [];
}
