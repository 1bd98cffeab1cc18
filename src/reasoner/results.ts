// Terms are N-Triples texts, or ids of the graph's dictionary where they stand in a table.
import type { Table } from '../engine/storage/table.js';
import type { Atom, Condition } from '../logic/atom.js';
import type { Rule } from '../logic/rule.js';

/** A constraint whose body holds. */
export interface Clash {
  readonly rule: Rule;
  /** The body's instance, with premises in place of the facts of local predicates. */
  readonly facts: readonly Condition[];
}

/** What a case takes a term to denote: the value of one literal, or any resource that lies in these recognized datatypes and in no other. */
export type Supposition =
  | { readonly term: string; readonly value: string }
  | { readonly term: string; readonly datatypes: readonly string[] };

/** It supposes nothing of the terms that it leaves out, so cases may overlap. */
export type Case = readonly Supposition[];

/** What a finding rests on. */
export interface Evidence {
  /** From the goal's variables to terms, where one assignment shows the entailment. */
  readonly witness?: ReadonlyMap<string, string>;
  /** Why the verdict is `unknown`, or what else than rules it rests on. */
  readonly reason?: string;
  readonly clash?: Clash;
  /** For `not-entailed` by cases or in a finite domain: what each term stands for in a model without the goal. */
  readonly countermodel?: ReadonlyMap<string, string>;
  /** Under `@extensional`: the goal's schema triples that were proved on fresh constants. */
  readonly generalized?: readonly Atom[];
  /** For `entailed` by cases: every model falls under one of these, and in each the rules derive the goal or a clash. */
  readonly cases?: readonly Case[];
}

export interface Entailment extends Omit<Evidence, 'witness'> {
  readonly verdict: 'entailed' | 'not-entailed' | 'unknown';
  readonly consistent: boolean | null;
  readonly witness: ReadonlyMap<string, string> | null;
}

export interface Consistency extends Pick<Evidence, 'reason' | 'clash' | 'cases'> {
  readonly verdict: 'consistent' | 'inconsistent' | 'unknown';
  readonly consistent: boolean | null;
}

export interface ClosureOptions {
  readonly inferred?: boolean;
  readonly trim?: boolean;
  readonly generalized?: boolean;
  readonly despiteClashes?: boolean;
  /** Gives a table without columns, which has only its size. */
  readonly count?: boolean;
  /** No question is expected after this one. The listing then takes the model's rows, and no copy. */
  readonly isLast?: boolean;
  /** A predicate to list in place of the triples. */
  readonly relation?: string;
}

/** The caller's own copy of some rows. It is empty for inconsistent data, unless asked for despite clashes. */
export interface Listing {
  readonly table: Table;
  readonly consistent: boolean | null;
  readonly clash?: Clash;
  /** Why the data is inconsistent, where no one clash shows it. */
  readonly reason?: string;
  /** Why rows may be missing. */
  readonly incomplete?: string;
}

export interface Statistics {
  readonly milliseconds: {
    embedding: number;
    compiling: number;
    evaluating: number;
    matching: number;
  };
  readonly factsByRule: ReadonlyMap<string, number>;
  readonly facts: number;
  readonly rounds: number;
  /** How often the model was begun from nothing. */
  readonly models: number;
  /** Of the tree decomposition of the last goal. */
  readonly width?: number;
}
