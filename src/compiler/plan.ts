// The plan is plain data. Each pass takes one and gives the next, and a back end runs or prints the last.
import type { ProcedureSpec } from '../engine/procedures.js';
import type { Aggregate, Atom, Condition } from '../logic/atom.js';
import type { Rule } from '../logic/rule.js';

/** A rule on its way through the passes. Predicates that a pass makes up start with `#`. */
export interface Draft extends Rule {
  /** The rule as written, where this one comes from a single one. */
  readonly origin?: Rule;
  /** For a helper or a question, which has no origin: the rule in whose name it meets errors. */
  readonly partOf?: Rule;
  /** For a rule with `not` or an aggregate: the stratum from which it runs, counted from 1. */
  readonly level?: number;
}

/** A rule with one head, which is what a back end takes. */
export interface Step extends Draft {
  readonly head: readonly [Atom];
}

/** A binary relation within a predicate: two of its columns, with parameters in the others. */
export interface Edge {
  readonly atom: Atom;
  readonly from: number;
  readonly to: number;
}

/** `E(x, z) :- E(x, y), E(y, z), guard`, where the guard does not mention x, y or z. */
export interface Transitivity extends Edge {
  readonly step: Step;
  readonly guard: readonly Condition[];
}

/** `raised` holds when the rule's body does. */
export interface Constraint {
  readonly rule: Rule;
  readonly raised: Atom;
}

/** Over the same variables: the instances of a negated atom that are true, and those that a firing took to be false. */
export interface Reliance {
  readonly rule: Rule;
  readonly negated: Atom;
  readonly present: Atom;
  readonly relied: Atom;
  /** The level of the rule. */
  readonly level: number;
}

/**
 * `trigger` and `satisfied` range over the variables that body and head share.
 * The chase adds a `witness` row, those and then the existentials, and the head follows from it.
 */
export interface Obligation {
  readonly rule: Rule;
  readonly trigger: Atom;
  readonly satisfied: Atom;
  readonly witness: Atom;
}

/**
 * An aggregate as three relations. Each row of `groups` is folded once the steps have derived its `matches`, which hold
 * the group and the local variables. That gives a row of `results`, the group and then the value, unless it is an error.
 */
export interface Aggregation {
  readonly rule: Rule;
  readonly aggregate: Aggregate;
  /** Left out where the groups are those of the matches. */
  readonly groups?: Atom;
  readonly matches: Atom;
  readonly results: Atom;
  /** The level of the rule. */
  readonly level: number;
  /** Where `matches` is a predicate of the program's own: a step that reads as much of it, but does not run. */
  readonly reader?: Step;
}

/** An equivalence relation by which equals replace equals, and the steps that say so. */
export interface Equality {
  readonly kind: 'equality';
  readonly edge: Edge;
  readonly symmetry: Step;
  readonly transitivity: Step;
  readonly substitutions: ReadonlyMap<Step, readonly number[]>;
  /** By predicate: the columns in which equals may replace equals. */
  readonly congruent: ReadonlyMap<
    string,
    { readonly arity: number; readonly columns: ReadonlySet<number> }
  >;
}

/** A transitive relation that is kept as its edges. `stem` names its helper predicates. */
export interface Paths {
  readonly kind: 'paths';
  readonly members: readonly Transitivity[];
  readonly stem: string;
}

/** A step whose readers have its body in place of its conclusions. `stem` keeps its variables apart from theirs. */
export interface Unfolding {
  readonly kind: 'unfolding';
  readonly source: Step;
  readonly stem: string;
  /** Whether a listing holds its conclusions. */
  readonly listed: boolean;
}

/** Conclusions that the steps leave implicit. deferrals.ts gives the steps that store them. */
export type Deferral = Equality | Paths | Unfolding;

export interface Plan {
  /** The rules, until `split-heads` makes facts and steps of them. */
  readonly drafts: readonly Draft[];
  readonly facts: readonly Step[];
  readonly steps: readonly Step[];
  readonly procedures: readonly ProcedureSpec[];
  /** The highest level of a step. */
  readonly levels: number;
  readonly constraints: readonly Constraint[];
  readonly reliances: readonly Reliance[];
  readonly obligations: readonly Obligation[];
  /** Each comes after those that stand inside it. */
  readonly aggregations: readonly Aggregation[];
  /** In the order in which the passes made them. */
  readonly deferrals: readonly Deferral[];
  readonly equality?: Equality;
  /** The predicates whose given rows go under another name. */
  readonly inputNames?: ReadonlyMap<string, string>;
}

export interface PassOptions {
  /** What tells atoms apart for the levels. Dependencies through an atom with no key are left out. */
  readonly dependencyKey: (atom: Atom) => string | undefined;
  /** The labels of the rules whose conclusions are never stored or listed. */
  readonly onDemand?: readonly string[];
  /** Store what the other rules on built-ins conclude, so that a proof finds its premises. */
  readonly storeImplicit?: boolean;
  /** The head that a constraint gets. By default it is nullary, and the constraint's own. */
  readonly clashHead?: (constraint: Rule, serial: number) => Atom;
  /** Rules that ask a question. They read the finished model, so they get no level. */
  readonly question?: readonly Rule[];
}

export type Pass = (plan: Plan, options: PassOptions) => Plan;

/** The plan with these in place of its steps. Those without a body join its facts, unless they wait for a level. */
export function withSteps(plan: Plan, steps: readonly Step[]): Plan {
  const isGiven = ({ body, level }: Step): boolean => body.length === 0 && level === undefined;
  return {
    ...plan,
    facts: [...plan.facts, ...steps.filter(isGiven)],
    steps: steps.filter((step) => !isGiven(step)),
  };
}

/** The pass that rewrites each step on its own. `stem` is for naming new predicates. */
export function eachStep(rewrite: (step: Step, stem: string) => Step | Step[]): Pass {
  return (plan) =>
    withSteps(
      plan,
      plan.steps.flatMap((step, serial) => rewrite(step, `${serial}`)),
    );
}

export function isAsked({ origin }: Draft, question: readonly Rule[] = []): boolean {
  return origin !== undefined && question.includes(origin);
}
