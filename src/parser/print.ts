// Writes logic as `.dl` text that parses back to it, up to the names of variables and of what is local to a file.
import {
  computes,
  isAggregate,
  isAtom,
  occurrencesIn,
  termsOf,
  writtenName,
  type Aggregate,
  type Atom,
  type Condition,
} from '../logic/atom.js';
import {
  computation,
  isTemporary,
  TRUTH,
  type Computation,
  type Expression,
} from '../logic/expression.js';
import { isIsa, isMolecule } from '../logic/molecule.js';
import type { Abbreviate } from '../logic/prefixes.js';
import type { Directive, Goal } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import { declarationOf } from '../logic/table-declaration.js';
import { isIriText, literalText } from '../logic/term-text.js';
import { isAnonymous, isVariable, sameTerm, variable } from '../logic/term.js';
import { isTripleAtom } from '../logic/triple-term.js';

const SPELLABLE = /^(?!_$)[\w\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u037F-\u1FFF\u3001-\uD7FF]+$/;

/** How tightly each infix operator binds. */
const STRENGTHS = new Map([
  ...['=', '!=', '<', '<=', '>', '>='].map((sign) => [sign, 0] as const),
  ['+', 1],
  ['-', 1],
  ['*', 2],
  ['/', 2],
]);
const UNARY = 3;

/** A variable whose name cannot be written, such as a goal's blank node, gets one that the others do not use. */
function spellings(occurrences: ReadonlyMap<string, number>): Map<string, string> {
  const taken = new Set(occurrences.keys());
  const names = new Map<string, string>();
  let serial = 0;
  for (const [name, count] of occurrences) {
    if (SPELLABLE.test(name)) continue;
    const stem = name.replace(/\W|^_+/g, '').replace(/^(?=\d|$)/, 'v');
    let fresh = stem;
    while (taken.has(fresh) || fresh === '_') fresh = `${stem}_${++serial}`;
    const isWildcard = isAnonymous(name) && !isTemporary(name) && count === 1;
    if (!isWildcard) taken.add(fresh);
    names.set(name, isWildcard ? '_' : fresh);
  }
  return names;
}

/** Prints the parts of one statement. An expression goes back where its temporary variable stands. */
class Printer {
  private readonly names: ReadonlyMap<string, string>;
  private readonly inlined = new Map<string, Computation | Aggregate>();

  /** By temporary variable: the `$triple` atom that is written in its place. */
  private readonly patterns = new Map<string, Atom>();
  private readonly occurrences: ReadonlyMap<string, number>;

  constructor(
    statement: readonly Condition[],
    private readonly abbreviate: Abbreviate,
  ) {
    const occurrences = (this.occurrences = occurrencesIn(statement));
    this.names = spellings(occurrences);
    const collect = (conditions: readonly Condition[]): void => {
      for (const part of conditions.filter(computes)) {
        const { result } = part;
        if (isVariable(result) && isTemporary(result.name) && occurrences.get(result.name)! > 1)
          this.inlined.set(result.name, part);
        if (isAggregate(part)) collect(part.body);
      }
    };
    collect(statement);
  }

  conditions(conditions: readonly Condition[]): string {
    const atoms = conditions.filter(isAtom);
    const patterns = new Set<Condition>();
    for (const pattern of atoms.filter(isTripleAtom)) {
      const [whole] = pattern.args;
      if (!isVariable(whole) || !isTemporary(whole.name) || this.occurrences.get(whole.name) !== 2)
        continue;
      const holdsIt = (other: Atom): boolean =>
        other.args.slice(isTripleAtom(other) ? 3 : 0).some((term) => sameTerm(term, whole));
      if (!atoms.some(holdsIt)) continue;
      this.patterns.set(whole.name, pattern);
      patterns.add(pattern);
    }
    const isInlined = (part: Condition): boolean =>
      patterns.has(part) ||
      (computes(part) && isVariable(part.result) && this.inlined.get(part.result.name) === part);
    return conditions.flatMap((part) => (isInlined(part) ? [] : this.condition(part))).join(', ');
  }

  /** In brackets if it binds less tightly than `strength`. */
  expression(expression: Expression, strength = 1): string {
    if (expression.kind === 'constant') return this.abbreviate(expression.text);
    if (expression.kind === 'variable') {
      const parts = this.patterns.get(expression.name)?.args.slice(1);
      if (parts) return `<<( ${parts.map((part) => this.expression(part)).join(' ')} )>>`;
      const source = this.inlined.get(expression.name);
      return source
        ? this.source(source, strength)
        : `?${this.names.get(expression.name) ?? expression.name}`;
    }
    const { name, args } = expression;
    const own = STRENGTHS.get(name);
    if (own !== undefined) {
      const text = `${this.expression(args[0], Math.max(own, 1))} ${name} ${this.expression(args[1], own + 1)}`;
      return own < strength ? `(${text})` : text;
    }
    // A sign right before a number would be part of it.
    if (name === 'neg') return `-${this.expression(args[0], UNARY).replace(/^\d.*/, '($&)')}`;
    return `${isIriText(name) ? this.abbreviate(name) : `$${name}`}(${args.map((arg) => this.expression(arg, 0)).join(', ')})`;
  }

  private source(part: Computation | Aggregate, strength = 1): string {
    if (!isAggregate(part)) return this.expression(part.expression, strength);
    return `$${part.name}{ ${part.distinct ? 'distinct ' : ''}${this.expression(part.value)} | ${this.conditions(part.body)} }`;
  }

  private condition(condition: Condition): string {
    if (condition.kind === 'not') return `not ${this.condition(condition.atom)}`;
    if (condition.kind === 'computation' && sameTerm(condition.result, TRUTH)) {
      const { expression } = condition;
      if (expression.kind === 'call' && expression.name === '!')
        return `not ${this.expression(expression.args[0])}`;
      if (expression.kind === 'call' && !STRENGTHS.has(expression.name))
        return this.expression(expression);
    }
    if (computes(condition))
      return `${this.expression(condition.result)} = ${this.source(condition)}`;
    const args = termsOf(condition).map((term) => this.expression(term));
    if (condition.kind === 'comparison')
      return condition.operator === 'distinct'
        ? `$distinct(${args.join(', ')})`
        : args.join(` ${condition.operator} `);
    if (isMolecule(condition))
      return isIsa(condition) ? `${args[0]} : ${args[2]}` : `${args[0]}[${args[1]} -> ${args[2]}]`;
    return writtenName(condition.predicate) + (args.length > 0 ? `(${args.join(', ')})` : '');
  }
}

export function printCondition(condition: Condition, abbreviate: Abbreviate): string {
  return new Printer([condition], abbreviate).conditions([condition]);
}

export function printExpression(expression: Expression, abbreviate: Abbreviate): string {
  return new Printer([computation(TRUTH, expression)], abbreviate).expression(expression, 0);
}

/** The whole `?- … .` line. Unlike printCondition on each part, it keeps every shared variable shared. */
export function printGoal(goal: Goal, abbreviate: Abbreviate): string {
  return `?- ${new Printer(goal, abbreviate).conditions(goal)} .`;
}

export function printDirective(directive: Directive, abbreviate: Abbreviate): string {
  const { name, args } = directive;
  if (name !== 'table') return [`@${name}`, ...args.map(abbreviate), '.'].join(' ');
  const { predicate, columns } = declarationOf(directive);
  const printed = columns.map(
    ({ name, type }) => `${/^\w+$/.test(name) ? name : literalText(name)}: ${abbreviate(type)}`,
  );
  return `@table ${predicate}(${printed.join(', ')}) .`;
}

/** The whole statement, with its label and its dot. */
export function printRule(
  { label, existentials = [], head, body }: Rule,
  abbreviate: Abbreviate,
): string {
  const printer = new Printer([...head, ...body], abbreviate);
  const conditions = printer.conditions(body);
  return [
    label === undefined ? '' : `[${label}] `,
    existentials.length > 0
      ? `exists ${existentials.map((name) => printer.expression(variable(name))).join(', ')}: `
      : '',
    head.length > 0 ? printer.conditions(head) : 'false',
    conditions === '' ? '' : ` :- ${conditions}`,
    ' .',
  ].join('');
}
