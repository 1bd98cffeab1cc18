import type { Database } from '../engine/storage/database.js';
import { Relation } from '../engine/storage/relation.js';
import { computes, termsOf, type Condition } from '../logic/atom.js';
import { isConstant } from '../logic/term.js';
import { Lookup } from './lookup.js';

/** In a tuple or an assignment: no term. */
export const FREE = -1;

/** The id of each variable's term. */
export type Assignment = Int32Array;

/** Whether a variable may take a value at all. */
export type Admits = (variable: number, value: number) => boolean;

/** A condition over ids. */
export interface Constraint {
  /** Each column's variable, or -1. */
  readonly variables: readonly number[];
  /** Each column's constant, or FREE. */
  readonly constants: readonly number[];
  /** Of a positive atom only. */
  readonly relation?: Relation;
  /** Decides the condition, once all its variables are assigned. */
  readonly holds: (assignment: Assignment) => boolean;
}

export interface AtomConstraint extends Constraint {
  readonly relation: Relation;
}

export const isAtomConstraint = (constraint: Constraint): constraint is AtomConstraint =>
  constraint.relation !== undefined;

/** Counting further would cost more than a better choice saves. */
const MAX_COUNT = 1 << 17;

/** One match's view of a database: what all of the goal's components share. */
export class Facts {
  private readonly lookups = new Map<Relation, Map<string, Lookup>>();
  private readonly ids = new Map<string, number>();
  private readonly counts = new Map<string, number>();
  private readonly missing = new Map<string, Relation>();
  private readonly tuple: number[] = [];

  constructor(private readonly database: Database) {}

  constrain(condition: Condition, variables: readonly number[]): Constraint {
    const constants = termsOf(condition).map((term) =>
      isConstant(term) ? this.idOf(term.text) : FREE,
    );
    const filled = (assignment: Assignment): number[] => {
      for (let at = 0; at < variables.length; at++)
        this.tuple[at] = variables[at] < 0 ? constants[at] : assignment[variables[at]];
      return this.tuple;
    };
    if (condition.kind === 'atom') {
      const relation = this.relationOf(condition.predicate, variables.length);
      return {
        variables,
        constants,
        relation,
        holds: (assignment) => relation.find(filled(assignment)) >= 0,
      };
    }
    if (condition.kind === 'not') {
      const relation = this.relationOf(condition.atom.predicate, variables.length);
      const lookup = this.lookup({ relation, variables, constants }, () => true);
      return {
        variables,
        constants,
        relation: undefined,
        holds: (assignment) => lookup.first(filled(assignment)) < 0,
      };
    }
    if (computes(condition)) throw new Error('a goal that computes must be evaluated as a rule');
    const { operator } = condition;
    const holds = (assignment: Assignment): boolean => {
      const [left, right] = filled(assignment);
      return operator === 'distinct'
        ? left !== right
        : this.database.compare(operator, left, right);
    };
    return { variables, constants, relation: undefined, holds };
  }

  /** On the columns of the constants and the `known` variables. */
  lookup(
    { relation, variables, constants }: Omit<AtomConstraint, 'holds'>,
    known: (variable: number) => boolean,
  ): Lookup {
    const columns: number[] = [];
    for (let at = 0; at < variables.length; at++)
      if (variables[at] < 0 ? constants[at] !== FREE : known(variables[at])) columns.push(at);
    let byColumns = this.lookups.get(relation);
    if (byColumns === undefined) this.lookups.set(relation, (byColumns = new Map()));
    const key = columns.join();
    let lookup = byColumns.get(key);
    if (lookup === undefined) byColumns.set(key, (lookup = new Lookup(relation, columns)));
    return lookup;
  }

  /** How many rows have the pattern's constants, up to a limit. */
  count(pattern: AtomConstraint): number {
    const key = shapeOf(pattern);
    let count = this.counts.get(key);
    if (count === undefined) {
      count = 0;
      const lookup = this.lookup(pattern, () => false);
      for (
        let row = lookup.first(pattern.constants);
        row >= 0 && count < MAX_COUNT;
        row = lookup.next(row, pattern.constants)
      )
        count++;
      this.counts.set(key, count);
    }
    return count;
  }

  private idOf(text: string): number {
    let id = this.ids.get(text);
    if (id === undefined) this.ids.set(text, (id = this.database.dictionary.intern(text)));
    return id;
  }

  private relationOf(name: string, arity: number): Relation {
    const stored = this.database.find(name);
    if (stored?.arity === arity) return stored;
    const key = `${name}/${arity}`;
    const empty = this.missing.get(key) ?? new Relation(name, arity);
    this.missing.set(key, empty);
    return empty;
  }
}

/** Equal for two patterns that differ at most in their variables. */
export function shapeOf({ relation, constants }: AtomConstraint): string {
  return `${relation.name} ${constants.join()}`;
}

/** The constraints of each variable. */
export function constraintsByVariable(
  constraints: readonly Constraint[],
  size: number,
): Constraint[][] {
  const lists = Array.from({ length: size }, (): Constraint[] => []);
  for (const constraint of constraints) {
    for (const variable of constraint.variables)
      if (variable >= 0 && lists[variable].at(-1) !== constraint) lists[variable].push(constraint);
  }
  return lists;
}

/** A connected goal over ids, with variables numbered from 0. */
export interface Network {
  readonly facts: Facts;
  readonly size: number;
  readonly constraints: readonly Constraint[];
  readonly byVariable: readonly (readonly Constraint[])[];
}
