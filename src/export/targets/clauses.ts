// The layout that the targets in the style of Prolog share: `head :- body.` under a comment that names the rule.
import {
  isAtom,
  isComparison,
  isNegation,
  variablesOf,
  type Atom,
  type Comparison,
} from '../../logic/atom.js';
import { ruleName, type Rule } from '../../logic/rule.js';
import { isConstant, type Term } from '../../logic/term.js';
import { rowSpeller, type FlatProgram } from '../lowering/flat-program.js';
import { sharedVariables, variableNames } from '../lowering/names.js';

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
}

const LINE_WIDTH = 120;

/** Escapes each backslash and each quote. A term's text has no control characters, so nothing else needs it. */
export function quoted(text: string, quote: '"' | "'"): string {
  return quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`) + quote;
}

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
  const names = variableNames(rule);
  const shared = sharedVariables(rule);
  const term = (part: Term): string =>
    isConstant(part)
      ? syntax.constant(part.text)
      : syntax.variable(shared.has(part.name) ? names.get(part.name)! : '_');
  const spell = (atom: Atom, form: Syntax['atom']): string =>
    form(atom.predicate, atom.args.map(term));
  const head = spell(rule.head[0], syntax.atom);
  // An engine that works from left to right has bound the variables by the time that it tests them.
  const body = [
    ...connected(rule.body.filter(isAtom)).map((atom) =>
      spell(atom, syntax.condition ?? syntax.atom),
    ),
    ...rule.body
      .filter(isComparison)
      .map(
        ({ operator, left, right }) => `${term(left)} ${syntax.operators[operator]} ${term(right)}`,
      ),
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
    yield clause(rule, syntax);
  }
}

export function* factLines(
  { dictionary, facts }: Omit<FlatProgram, 'rules'>,
  syntax: Syntax,
): Iterable<string> {
  const rowsOf = rowSpeller(dictionary, syntax.constant);
  for (const each of facts) {
    if (each.table.size > 0) yield `\n${syntax.comment} ${each.title}`;
    for (const row of rowsOf(each)) yield `${syntax.atom(each.predicate, row)}.`;
  }
}
