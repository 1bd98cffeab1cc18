import {
  computes,
  isAtom,
  isComparison,
  isNegation,
  occurrencesIn,
  type Atom,
  type Condition,
  type Operator,
} from '../../logic/atom.js';
import { call, computation, leavesOf, TRUTH, type Computation } from '../../logic/expression.js';
import type { Rule } from '../../logic/rule.js';
import { isVariable, sameTerm, type Term } from '../../logic/term.js';
import type { Calculator } from '../calculator.js';
import type { Database } from '../storage/database.js';
import type { Relation } from '../storage/relation.js';

/** A term's id, or `~n` for the clause's n-th variable. */
export type Operand = number;

export const isSlot = (operand: Operand): boolean => operand < 0;

export interface Pattern {
  readonly relation: Relation;
  readonly args: readonly Operand[];
}

/** An atom that must have no row: among the frozen ones, or else among those stored so far. */
export interface Absence extends Pattern {
  readonly isFrozen: boolean;
}

export interface Test {
  readonly operator: Operator;
  readonly args: readonly [Operand, Operand];
}

/** An expression over its `inputs`. Its value must be the `result`, or with none, be true. */
export interface Calculation {
  readonly inputs: readonly Operand[];
  readonly result?: Operand;
  /** The inputs and the result. */
  readonly args: readonly Operand[];
  readonly run: (...inputs: number[]) => number | boolean;
}

/** A safe rule with one head, over the ids and relations of one database. */
export interface Clause {
  readonly head: Pattern;
  readonly body: readonly Pattern[];
  /** Every variable in these is bound by the body. */
  readonly negated: readonly Absence[];
  readonly tests: readonly Test[];
  /** Those that only test come first. */
  readonly calculations: readonly Calculation[];
}

/** The body, with one computation for each comparison of expressions and constants. Their values then need no id. */
function withInlinedTests({ head, body, unless }: Rule): readonly Condition[] {
  if (!body.some(computes)) return body;
  const counts = occurrencesIn([...head, ...body, ...(unless ? [unless] : [])]);
  const sourceOf = (term: Term): Computation | undefined =>
    isVariable(term) && counts.get(term.name) === 2
      ? body.find(
          (part): part is Computation => part.kind === 'computation' && sameTerm(part.result, term),
        )
      : undefined;
  const inlined = new Set<Condition | undefined>();
  const replaced = body.map((part) => {
    if (!isComparison(part) || part.operator === 'distinct') return part;
    const sides = [part.left, part.right];
    if (!sides.some(isVariable) || sides.some((side) => isVariable(side) && !sourceOf(side)))
      return part;
    for (const side of sides) inlined.add(sourceOf(side));
    return computation(
      TRUTH,
      call(part.operator, ...sides.map((side) => sourceOf(side)?.expression ?? side)),
    );
  });
  return replaced.filter((part) => !inlined.has(part));
}

/** The rule has no aggregate. It needs the calculator only if it has an expression. */
export function clauseOf(rule: Rule, database: Database, calculator?: Calculator): Clause {
  const {
    head: [head],
    unless,
  } = rule;
  const body = withInlinedTests(rule);
  const slots = new Map<string, Operand>();
  const operand = (term: Term): Operand => {
    if (!isVariable(term)) return database.dictionary.intern(term.text);
    if (!slots.has(term.name)) slots.set(term.name, ~slots.size);
    return slots.get(term.name)!;
  };
  const pattern = ({ predicate, args }: Atom): Pattern => ({
    relation: database.relation(predicate, args.length),
    args: args.map(operand),
  });
  const calculation = ({ expression, result }: Computation): Calculation => {
    const inputs = leavesOf(expression).map(operand);
    return sameTerm(result, TRUTH)
      ? { inputs, args: inputs, run: calculator!.truthOf(expression) }
      : {
          inputs,
          result: operand(result),
          args: [...inputs, operand(result)],
          run: calculator!.valueOf(expression),
        };
  };
  return {
    body: body.filter(isAtom).map(pattern),
    calculations: body
      .filter((part) => part.kind === 'computation')
      .map(calculation)
      .sort((left, right) => Number('result' in left) - Number('result' in right)),
    negated: [
      ...body.filter(isNegation).map(({ atom }) => ({ ...pattern(atom), isFrozen: true })),
      // A pass that splits a body may leave one of its variables unbound. The rule then just fires.
      ...(unless === undefined ||
      !unless.args.every((term) => !isVariable(term) || slots.has(term.name))
        ? []
        : [{ ...pattern(unless), isFrozen: false }]),
    ],
    tests: body
      .filter(isComparison)
      .map(({ operator, left, right }) => ({ operator, args: [operand(left), operand(right)] })),
    head: pattern(head),
  };
}
