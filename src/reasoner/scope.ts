import type { Aggregation, Plan, Reliance, Step } from '../compiler/plan.js';
import type { Embedding } from '../embedding/embed.js';
import type { Problem } from '../embedding/problem.js';
import type { TermCalculator } from '../embedding/term-calculator.js';
import type { Vocabulary } from '../embedding/vocabulary.js';
import type { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import type { Atom, Operator } from '../logic/atom.js';
import type { Goal, Program } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import type { Question } from './question.js';
import type { Clash } from './results.js';

/** The rows of one relation that are stored now. More may hold: see `Scope.rows`. */
export interface Stored extends Table {
  readonly name: string;
  /** The number of the row that equals the tuple at `offset`, or -1. */
  find(tuple: ArrayLike<number>, offset?: number): number;
}

/** Gives the number of the next row, newest first, or -1. */
export type Cursor = () => number;

/**
 * A model as a method or a proof sees it. What is added to a scope lasts until the enclosing
 * `tentatively` or question ends. Goals are normalized, and terms are ids.
 */
export interface Scope {
  readonly problem: Problem;
  /** The problem's, with its literals normalized. */
  readonly program: Program;
  readonly embedding: Pick<Embedding, 'inputSize' | 'respelled' | 'isLegal'>;
  readonly dictionary: Dictionary;
  readonly vocabulary: Vocabulary;
  readonly calculator: TermCalculator;
  readonly plan: Pick<Plan, 'aggregations' | 'obligations' | 'constraints' | 'equality'>;
  /** By term, the literal whose value comparisons take it to have. */
  readonly standIns: Map<number, number>;
  readonly factCount: number;
  /** Whether rules that make terms have been held back, so that facts may be missing. */
  readonly isCutShort: boolean;
  /** How many terms `fresh` has made. */
  readonly freshTerms: number;
  /** How many constraints have fired. */
  readonly clashes: number;
  /** The negated atoms that some rule has taken to be false. */
  readonly reliedOn: readonly Reliance[];
  /** The aggregates of rules that have been worked out for some group. */
  readonly folded: readonly Aggregation[];

  /** Adds a fact over admitted terms. It is used from the next `saturate` on. */
  assume(predicate: string, row: ArrayLike<number>): boolean;
  /** A new blank node, admitted to the vocabulary. */
  fresh(): number;
  addRules(steps: readonly Step[]): void;
  /** Wakes the rules that can contribute to facts of these forms. */
  require(forms: readonly Atom[]): void;
  /** Sees to it that the next `saturate` stores all that these rules read. */
  supply(readers: readonly Step[]): void;
  /** Stores what a goal reads: enough for one match, or for every binding of `variables`. */
  demand(goal: Goal, variables: readonly string[], budget: Budget): Promise<void>;
  /** Runs the rules to their fixpoint, or to the first clash. It does not chase. */
  saturate(budget: Budget, despiteClashes?: boolean): Promise<void>;
  /** Does some work, and takes back all that it added, however it ends. */
  tentatively<T>(work: () => Promise<T>): Promise<T>;

  /** One match of a goal. */
  match(goal: Goal, budget: Budget): Promise<Map<string, number> | undefined>;
  /** Every row of a question in this model. After it, no rule may run before a rollback. */
  rows(question: Question): Promise<Stored>;
  /** A constraint that has fired, with facts that fire it. */
  clash(budget: Budget): Promise<Clash | undefined>;
  /** A negated atom that a rule took to be false, and that is true by now. */
  overturned(): { rule: Rule; fact: Atom } | undefined;

  /** An aggregate that would have another result by now. */
  outdated(budget: Budget): Promise<Aggregation | undefined>;

  readonly relations: Iterable<Stored>;
  stored(predicate: string, arity: number): Stored;
  /** How many of the stored rows are the input's. They come first. */
  givenCount(predicate: string): number;
  /** The stored rows that agree with the tuple wherever it is not negative. */
  lookUp(predicate: string, tuple: readonly number[]): Cursor;
  /** A fact's premises all have earlier rounds than the fact. */
  roundOf(predicate: string, row: number): number;
  compare(operator: Exclude<Operator, 'distinct'>, left: number, right: number): boolean;
}
