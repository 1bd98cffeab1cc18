// Rules as written, over ids, to be matched backwards.
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Atom, Condition } from '../logic/atom.js';
import type { Rule } from '../logic/rule.js';
import { claimOfCondition, isOpen } from '../verify/claims.js';
import type { Statement } from '../verify/proof.js';

/** In a tuple or among the values of variables: not known yet. */
export const OPEN = -1;

export interface IdCondition {
  readonly kind: Condition['kind'];
  readonly source: Condition;
  /** As in a `Claim`, whose terms are the arguments. */
  readonly shape?: Statement;
  readonly predicate: string;
  /** Ids, and `~n` for the n-th variable. */
  readonly args: readonly number[];
}

/** One head of a rule, with the body. */
export interface Schema {
  readonly rule: Rule;
  readonly head: IdCondition;
  readonly body: readonly IdCondition[];
  readonly variables: readonly string[];
}

export function schemaOf(
  rule: Rule,
  head: Atom,
  body: readonly Condition[],
  dictionary: Dictionary,
): Schema {
  const slots = new Map<string, number>();
  const pattern = (source: Condition): IdCondition => {
    const { predicate, terms, shape } = claimOfCondition(source);
    const args = terms.map((term) => {
      if (!isOpen(term)) return dictionary.intern(term);
      const name = term.slice(1);
      if (!slots.has(name)) slots.set(name, ~slots.size);
      return slots.get(name)!;
    });
    return { kind: source.kind, source, shape, predicate, args };
  };
  return { rule, head: pattern(head), body: body.map(pattern), variables: [...slots.keys()] };
}

export const instance = ({ args }: IdCondition, values: readonly number[]): number[] =>
  args.map((arg) => (arg < 0 ? values[~arg] : arg));

/** The values, extended so that the pattern agrees with the tuple wherever that is known. */
export function unified(
  { args }: IdCondition,
  tuple: readonly number[],
  values: readonly number[],
): number[] | undefined {
  if (args.some((arg, column) => arg >= 0 && tuple[column] !== OPEN && tuple[column] !== arg))
    return undefined;
  const extended = [...values];
  for (const [column, arg] of args.entries()) {
    if (arg >= 0 || tuple[column] === OPEN) continue;
    if (extended[~arg] === OPEN) extended[~arg] = tuple[column];
    else if (extended[~arg] !== tuple[column]) return undefined;
  }
  return extended;
}

export const unbound = ({ variables }: Schema): number[] =>
  new Array<number>(variables.length).fill(OPEN);

/** Finds the schemas whose heads may fit a fact, among very many. */
export class HeadIndex {
  private readonly byKey = new Map<string, Schema[]>();

  add(schema: Schema): void {
    const { predicate, args } = schema.head;
    const column = args.findLastIndex((arg) => arg >= 0);
    const key = args.every((arg) => arg >= 0)
      ? `${predicate} ${args}`
      : column < 0
        ? predicate
        : `${predicate} ${column}:${args[column]}`;
    if (!this.byKey.get(key)?.push(schema)) this.byKey.set(key, [schema]);
  }

  /** The most specific come first. */
  find(predicate: string, terms: readonly number[]): Schema[] {
    const keys = [
      `${predicate} ${terms}`,
      ...terms.map((term, column) => `${predicate} ${column}:${term}`).reverse(),
      predicate,
    ];
    return keys.flatMap((key) => this.byKey.get(key) ?? []);
  }
}
