// The layout that the targets in the style of Prolog share: `head :- body.` under a comment that names the rule.
import {
  computes,
  conditionKey,
  inBindingOrder,
  isAggregate,
  isAtom,
  isComparison,
  isNegation,
  occurrencesIn,
  variablesOf,
  type Aggregate,
  type Atom,
  type Comparison,
} from '../../logic/atom.js';
import { TRUTH, type Computation, type Expression } from '../../logic/expression.js';
import { ruleName, type Rule } from '../../logic/rule.js';
import { isConstant, sameTerm, type Term } from '../../logic/term.js';
import { numeralOf } from '../lowering/arithmetic/integers.js';
import type { NumberColumns } from '../lowering/arithmetic/number-columns.js';
import { rowSpeller, type FlatProgram } from '../lowering/flat-program.js';
import { sharedVariables, variableNames } from '../lowering/names.js';
import type { Prepared } from '../lowering/prepare.js';

export interface Arithmetic {
  /** Those that are not written as their sign between the operands. */
  readonly operations: Readonly<Partial<Record<string, (left: string, right: string) => string>>>;
  /** Binds the result, or tests one that is bound. */
  readonly assignment: (result: string, value: string) => string;
  /** Over the rows of one atom, `matches`, whose local variables are `row`. */
  readonly aggregate: (
    name: Aggregate['name'],
    parts: Record<'result' | 'value' | 'row' | 'matches', string>,
  ) => string;
}

export interface Syntax {
  /** What starts a comment. */
  readonly comment: string;
  readonly constant: (text: string) => string;
  /** Takes a capitalized name, or `_`. */
  readonly variable: (name: string) => string;
  readonly atom: (predicate: string, args: readonly string[]) => string;
  /** An atom of a body, where that differs. */
  readonly condition?: (predicate: string, args: readonly string[]) => string;
  readonly negation: (predicate: string, args: readonly string[]) => string;
  /** The comparisons that a prepared program has: the identity of terms, and the order of integers. */
  readonly operators: Readonly<Partial<Record<Comparison['operator'], string>>>;
  readonly arithmetic: Arithmetic;
  /** For an engine that keeps numbers and texts apart. */
  readonly types?: {
    readonly columns: NumberColumns;
    readonly toNumber: (text: string) => string;
    readonly toText: (number: string) => string;
  };
}

const LINE_WIDTH = 120;

/** Escapes each backslash and each quote. A term's text has no control characters, so nothing else needs it. */
export function quoted(text: string, quote: '"' | "'"): string {
  return quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`) + quote;
}

/** The numeral that stands for the term, if the program has numbers and the term is one. */
export const numeralIn = ({ hasNumbers }: Prepared, text: string): string | undefined =>
  hasNumbers ? numeralOf(text) : undefined;

export function applied(predicate: string, args: readonly string[]): string {
  return args.length === 0 ? predicate : `${predicate}(${args.join(', ')})`;
}

export function commented(comment: string, lines: readonly string[]): string[] {
  return lines.map((line) => `${comment} ${line}`.trimEnd());
}

/** A rule's name for a comment. It keeps no character that could end the comment, extend it, or mean something to a preprocessor. */
export function captionOf(rule: Rule): string {
  return ruleName(rule)
    .replace(/^.*[/\\]/s, '')
    .replace(/[^\w .,:-]/g, '_')
    .slice(0, LINE_WIDTH);
}

/** As written, but an atom that shares no variable with those before it waits for one that does. Soufflé and FLORA-2 join in this order. */
function connected(atoms: readonly Atom[]): Atom[] {
  const waiting = [...atoms];
  const bound = new Set<string>();
  const isReady = ({ args }: Atom): boolean =>
    bound.size === 0 ||
    args.every(isConstant) ||
    args.some((term) => !isConstant(term) && bound.has(term.name));
  return atoms.map(() => {
    const [next] = waiting.splice(Math.max(0, waiting.findIndex(isReady)), 1);
    variablesOf([next]).forEach((name) => bound.add(name));
    return next;
  });
}

function clause(rule: Rule, syntax: Syntax): string {
  const { arithmetic, types } = syntax;
  const names = variableNames(rule);
  const shared = sharedVariables(rule);
  const computed = occurrencesIn(rule.body.filter(computes));
  const numbers = types?.columns.variablesIn(rule);
  const nameOf = (name: string): string =>
    shared.has(name) ? names.get(name)! : computed.has(name) ? `_${names.get(name)}` : '_';
  const isNumber = (part: Term): boolean =>
    numbers !== undefined &&
    (isConstant(part) ? numeralOf(part.text) !== undefined : numbers.has(part.name));
  const term = (part: Term, asNumber: boolean): string => {
    if (isConstant(part) && !asNumber) return syntax.constant(part.text);
    const spelled = isConstant(part)
      ? (numeralOf(part.text) ?? syntax.constant(part.text))
      : syntax.variable(nameOf(part.name));
    if (types === undefined || isNumber(part) === asNumber) return spelled;
    return (asNumber ? types.toNumber : types.toText)(spelled);
  };
  const spell = ({ predicate, args }: Atom, form: Syntax['atom']): string =>
    form(
      predicate,
      args.map((arg, column) => term(arg, types?.columns.has(predicate, column) ?? false)),
    );
  const operand = (part: Expression): string => {
    const spelled = value(part);
    return /^[\w?]+$/.test(spelled) ? spelled : `(${spelled})`;
  };
  const value = (part: Expression): string => {
    if (part.kind !== 'call') return term(part, true);
    const [left, right] = part.args.map(operand);
    if (part.name === 'pos') return value(part.args[0]);
    if (part.name === 'neg') return `0 - ${left}`;
    return arithmetic.operations[part.name]?.(left, right) ?? `${left} ${part.name} ${right}`;
  };
  const computing = (part: Computation | Aggregate): string => {
    if (isAggregate(part)) {
      const matches = part.body[0] as Atom;
      const locals = matches.args.filter(
        (arg) => !part.group.some((fixed) => sameTerm(fixed, arg)),
      );
      const row = locals.map((arg) => term(arg, isNumber(arg)));
      return arithmetic.aggregate(part.name, {
        result: value(part.result),
        value: value(part.value),
        row: row.join(', '),
        matches: spell(matches, syntax.atom),
      });
    }
    const { result, expression } = part;
    if (sameTerm(result, TRUTH) && expression.kind === 'call' && /^[<>=!]/.test(expression.name))
      return value(expression);
    return arithmetic.assignment(
      term(result, isNumber(result)),
      types === undefined || isNumber(result) ? value(expression) : types.toText(value(expression)),
    );
  };
  const head = spell(rule.head[0], syntax.atom);
  // An engine that works from left to right has bound the variables by the time that it tests them.
  const body = [
    ...connected(rule.body.filter(isAtom)).map((atom) =>
      spell(atom, syntax.condition ?? syntax.atom),
    ),
    ...inBindingOrder(rule.body).map(computing),
    ...rule.body.filter(isComparison).map(({ operator, left, right }) => {
      const asNumbers = isNumber(left) && isNumber(right);
      return `${term(left, asNumbers)} ${syntax.operators[operator]} ${term(right, asNumbers)}`;
    }),
    ...rule.body.filter(isNegation).map(({ atom }) => spell(atom, syntax.negation)),
  ];
  if (body.length === 0) return `${head}.`;
  const line = `${head} :- ${body.join(', ')}.`;
  return line.length <= LINE_WIDTH ? line : `${head} :-\n    ${body.join(',\n    ')}.`;
}

/** Rules of one head atom each. A run of rules with one name shares a comment, and so does a run of facts without a label. */
export function* ruleLines(rules: readonly Rule[], syntax: Syntax): Iterable<string> {
  let previous: string | undefined;
  for (const rule of rules) {
    const caption = rule.label === undefined && rule.body.length === 0 ? 'Facts.' : captionOf(rule);
    if (caption !== previous) yield `\n${syntax.comment} ${caption}`;
    previous = caption;
    // Soufflé drops a repeated atom, and then warns of the variables that are left alone.
    const body = new Map(rule.body.map((part) => [conditionKey(part), part]));
    yield clause({ ...rule, body: [...body.values()] }, syntax);
  }
}

export function* factLines(
  { dictionary, facts }: Omit<FlatProgram, 'rules'>,
  syntax: Syntax,
): Iterable<string> {
  const rowsOf = rowSpeller(dictionary, syntax.constant);
  for (const each of facts) {
    if (each.table.size > 0) yield `\n${syntax.comment} ${each.title}`;
    const typed = (cell: string, column: number): string =>
      syntax.types?.columns.has(each.predicate, column) ? cell.replaceAll('"', '') : cell;
    for (const row of rowsOf(each))
      yield `${syntax.atom(each.predicate, syntax.types ? row.map(typed) : row)}.`;
  }
}
