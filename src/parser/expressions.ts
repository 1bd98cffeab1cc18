// Gives the operators, functions and casts of the text their meaning.
import type { IToken } from 'chevrotain';
import { AGGREGATE_NAMES, ARITIES, BOOLEAN_FUNCTIONS } from '../datatypes/functions/signatures.js';
import type { Aggregate } from '../logic/atom.js';
import { BUILTINS } from '../logic/builtins.js';
import { call, type Expression } from '../logic/expression.js';
import { isLegalAt, TEXT_KINDS } from '../logic/legal.js';
import { iriText, tripleText } from '../logic/term-text.js';
import { constant } from '../logic/term.js';
import { suggest } from './findings.js';
import { quote } from './source-file.js';
import type { CallSyntax, ExpressionSyntax, PredicateSyntax } from './syntax.js';
import { TermReader } from './terms.js';
import * as T from './tokens.js';

/** The signs of the library that are no `$name`. */
const UNNAMED = ['neg', 'pos'];
const FUNCTIONS = [...ARITIES.keys()].filter(
  (name) => /^\w+$/.test(name) && !UNNAMED.includes(name),
);
const NOT_DETERMINISTIC = ['rand', 'now', 'uuid', 'struuid', 'bnode'];

const nameOf = ({ image }: IToken): string => image.slice(1).toLowerCase();

export const isFunctionName = (word: string): boolean => FUNCTIONS.includes(word.toLowerCase());
export const isAggregateName = (word: string): boolean =>
  AGGREGATE_NAMES.some((name) => name === word.toLowerCase());

/** Whether what is written like an atom is a function. Where a built-in predicate has its name, that wins. */
export function testsValues({ name }: PredicateSyntax): boolean {
  if (name.tokenType === T.Name) return false;
  return (
    name.tokenType !== T.Builtin ||
    (!Object.hasOwn(BUILTINS, name.image) && isFunctionName(nameOf(name)))
  );
}

export function aggregateName(terms: TermReader, token: IToken): Aggregate['name'] {
  const name = AGGREGATE_NAMES.find((known) => known === nameOf(token));
  if (name === undefined)
    terms.file.error(
      token,
      `${quote(token.image)} is not an aggregate`,
      `the aggregates are ${AGGREGATE_NAMES.map((known) => `$${known}`).join(' ')}`,
    );
  return name ?? 'count';
}

function hintOnUnknown(token: IToken): string | undefined {
  const name = nameOf(token);
  if (isAggregateName(name)) return AGGREGATE_HINT;
  if (NOT_DETERMINISTIC.includes(name)) return 'a rule must give the same result each time';
  if (Object.hasOwn(BUILTINS, token.image))
    return 'it is a predicate, and stands as a condition of its own';
  return suggest(
    `$${name}`,
    FUNCTIONS.map((known) => `$${known}`),
  );
}

export const AGGREGATE_HINT =
  'an aggregate is written ?n = $count{ ?x | p(?x) }, and so are $sum, $min, $max and $avg';

/** The name of a call in the library, or undefined after an error. */
function calledName(terms: TermReader, { token, args }: CallSyntax): string | undefined {
  const { file } = terms;
  const isCast = token.tokenType === T.Iri || token.tokenType === T.PrefixedName;
  if (!isCast && token.tokenType !== T.Builtin) return args.length === 1 ? 'neg' : token.image;
  const name = isCast ? iriText(terms.iri(token)) : nameOf(token);
  const arity = isCast || isFunctionName(name) ? ARITIES.get(name) : undefined;
  if (arity === undefined) {
    if (isCast)
      file.error(
        token,
        `${quote(token.image)} is not a datatype that a term can be cast to`,
        "a predicate's name is a plain word; a triple is written s[p -> o]",
      );
    else file.error(token, `${quote(token.image)} is not a function`, hintOnUnknown(token));
    return undefined;
  }
  const [least, most] = arity;
  if (args.length < least || args.length > most)
    file.error(
      token,
      `${quote(token.image)} takes ${least === most ? least : `${least} or ${most}`} argument${most === 1 ? '' : 's'}, not ${args.length}`,
    );
  return name;
}

/** `ex:a/b` and `well-known` would be sums that never have a value. */
function checkOperand(terms: TermReader, sign: IToken, operand: ExpressionSyntax): void {
  const { token } = operand;
  if ('args' in operand || [T.Variable, T.Numeral].includes(token.tokenType)) return;
  if (operand.suffix !== undefined && operand.suffix.tokenType !== T.Language) return;
  const hint =
    token.tokenType === T.PrefixedName
      ? `in a local name, write '\\${sign.image}'`
      : token.tokenType === T.Name
        ? "variables begin with '?', and other text stands in quotes"
        : '$concat joins strings, and a cast such as xsd:integer(?s) reads a number';
  terms.file.error(
    token,
    `${quote(sign.image)} takes numbers, and ${quote(token.image)} is none`,
    hint,
  );
}

/** A constant, or where a variable is inside, a call of `triple`. */
function readTripleTerm(terms: TermReader, { args }: CallSyntax): Expression {
  const parts = args.map((arg) =>
    'args' in arg ? readTripleTerm(terms, arg) : terms.term(arg, 'molecule'),
  );
  const wrong = parts.findIndex((part, column) =>
    part.kind === 'constant'
      ? !isLegalAt(TEXT_KINDS, column, part.text)
      : part.kind === 'call' && column < 2,
  );
  if (wrong >= 0)
    terms.file.error(
      args[wrong].token,
      wrong === 0
        ? "a triple term's subject is an IRI or a blank node"
        : "a triple term's predicate is an IRI",
    );
  const [subject, predicate, object] = parts;
  return subject.kind === 'constant' && predicate.kind === 'constant' && object.kind === 'constant'
    ? constant(tripleText(subject.text, predicate.text, object.text))
    : call('triple', ...parts);
}

export function readExpression(terms: TermReader, syntax: ExpressionSyntax): Expression {
  if (!('args' in syntax)) return terms.term(syntax, 'argument');
  if (T.isTripleTerm(syntax)) return readTripleTerm(terms, syntax);
  const { token, args } = syntax;
  if (T.isArithmetic(token)) for (const arg of args) checkOperand(terms, token, arg);
  return call(calledName(terms, syntax) ?? '', ...args.map((arg) => readExpression(terms, arg)));
}

/** A function that stands as a condition. */
export function readTest(terms: TermReader, { name: token, args }: PredicateSyntax): Expression {
  const test = readExpression(terms, { token, args });
  if (
    test.kind === 'call' &&
    !['', 'if', 'coalesce'].includes(test.name) &&
    !BOOLEAN_FUNCTIONS.has(test.name)
  )
    terms.file.error(
      token,
      `${quote(token.image)} gives no boolean, so it is no condition`,
      `compare its value, or bind it: ?v = ${token.image}(…)`,
    );
  return test;
}
