import {
  computes,
  isAtom,
  isComparison,
  isNegation,
  type Atom,
  type Operator,
} from '../../logic/atom.js';
import type { Rule } from '../../logic/rule.js';
import { isVariable, type Term } from '../../logic/term.js';
import type { Database } from '../storage/database.js';
import type { Relation } from '../storage/relation.js';

/** A term's id, or `~n` for the clause's n-th variable. */
export type Operand = number;

export const isSlot = (operand: Operand): boolean => operand < 0;

export interface Pattern {
  readonly relation: Relation;
  readonly args: readonly Operand[];
}

export interface Test {
  readonly operator: Operator;
  readonly args: readonly [Operand, Operand];
}

/** A safe rule with one head, over the ids and relations of one database. */
export interface Clause {
  readonly head: Pattern;
  readonly body: readonly Pattern[];
  /** Every variable in these is bound by the body. */
  readonly negated: readonly Pattern[];
  readonly tests: readonly Test[];
}

export function clauseOf({ head: [head], body }: Rule, database: Database): Clause {
  if (body.some(computes)) throw new Error('the joins do not evaluate expressions');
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
  return {
    body: body.filter(isAtom).map(pattern),
    negated: body.filter(isNegation).map(({ atom }) => pattern(atom)),
    tests: body
      .filter(isComparison)
      .map(({ operator, left, right }) => ({ operator, args: [operand(left), operand(right)] })),
    head: pattern(head),
  };
}
