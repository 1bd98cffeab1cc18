// Magic sets (Bancilhon, Maier, Sagiv and Ullman) for some rules of a program, the deferred ones.
// Such a rule derives only the rows that are wanted of it. Every other rule runs in full, and wants
// what it reads. Each want is specialized to the deferred rule's head, so a rule about any property
// wants nothing unless the schema ties it to this one.

import { atom, isNegation, mapTerms, variablesOf, type Atom } from '../../logic/atom.js';
import { mapRuleTerms, positiveAtoms } from '../../logic/rule.js';
import { mayUnify, resolve, substitute, unify } from '../../logic/substitution.js';
import { isConstant, isVariable, sameTerm, variable, type Term } from '../../logic/term.js';
import type { Step } from '../plan.js';
import { helperStep, MOST_CONTEXT_ATOMS, withBoundTests, withoutRepeats } from '../rewriting.js';
import { isRefuted } from '../unfolding.js';
import { bindersOf, isBound, sharesVariable, withConnected } from './bindings.js';
import { factor, headForm } from './factoring.js';

/** A rule whose body must find all its matches. */
export interface Reader {
  readonly step: Step;
  /** Whether the head's rows are stored. If so, a row that is known needs no further match. */
  readonly stores: boolean;
}

export interface Deferred {
  readonly rules: readonly Step[];
  /** Keeps the predicates apart from those of an earlier choice of rules. */
  readonly stem: string;
  /** The predicates of the wants that have their rules already. */
  readonly served: ReadonlySet<string>;
  /** A factored rule skips the steps between its premises and its conclusion, which a proof needs. */
  readonly factors: boolean;
}

export interface Supply {
  readonly steps: readonly Step[];
  readonly served: ReadonlySet<string>;
  /** The deferred rules of which every row is wanted, whatever the facts. */
  readonly whole: ReadonlySet<Step>;
}

/** Throws once a limit is reached. */
interface Checked {
  check(): void;
}

const apart = (original: Atom, stem: string): Atom =>
  mapTerms(original, (term) => (isVariable(term) ? variable(`${term.name}#${stem}`) : term));

class MagicSets implements Supply {
  readonly steps: Step[] = [];
  readonly served: Set<string>;
  readonly whole = new Set<Step>();
  private readonly families = new Map<string, Step[]>();

  constructor(
    private readonly deferred: Deferred,
    private readonly limits: Checked,
  ) {
    this.served = new Set(deferred.served);
  }

  /** Wants each deferred atom of the body in turn, the best bound first. `given` is matched before them all. */
  serve(reader: Reader, given: readonly Atom[] = [], except: readonly Step[] = []): void {
    this.limits.check();
    const { step } = reader;
    const writersOf = (read: Atom): Step[] =>
      this.deferred.rules.filter((rule) => !except.includes(rule) && mayUnify(rule.head[0], read));
    const atoms = positiveAtoms(step);
    const isLong = atoms.length > MOST_CONTEXT_ATOMS;
    const stored = isLong ? [] : atoms.filter((read) => writersOf(read).length === 0);
    let context = withConnected(given, stored);
    const open = atoms.filter((read) => writersOf(read).length > 0);
    while (open.length > 0) {
      const bound = variablesOf(context);
      const boundCount = ({ args }: Atom): number =>
        args.filter((term) => isBound(term, bound)).length;
      if (!isLong) open.sort((left, right) => boundCount(left) - boundCount(right));
      const read = open.pop()!;
      for (const rule of writersOf(read)) this.want(rule, read, context, stored, reader);
      if (!isLong) context = withConnected([...context, read], stored);
    }
    for (const { atom: read } of step.body.filter(isNegation))
      for (const rule of writersOf(read)) this.want(rule, read, isLong ? given : atoms, [], reader);
  }

  /** Wants of one rule the rows that an atom reads, once the context has matched. `stored` may add to that. */
  private want(
    rule: Step,
    read: Atom,
    earlier: readonly Atom[],
    stored: readonly Atom[],
    { step, stores }: Reader,
  ): void {
    const unifier = unify(apart(rule.head[0], 'deferred'), read);
    if (unifier === undefined) return;
    const special = (original: Atom): Atom => substitute(original, unifier);
    const isLong = step.body.length > 4 * MOST_CONTEXT_ATOMS;
    const {
      head: [head],
      body,
    } = mapRuleTerms(isLong ? { ...step, body: [] } : step, (term) => resolve(term, unifier));
    if (body.some(isRefuted)) return;
    const wanted = special(read);
    const others = stored.filter((other) => !earlier.includes(other));
    const spare = others.map(special);
    const guards = spare.filter((other, at) =>
      other.args.some((term, column) => !sameTerm(term, others[at].args[column])),
    );
    const columnsBy = (context: readonly Atom[]): number[] =>
      [...wanted.args.keys()].filter(
        (column) =>
          isVariable(rule.head[0].args[column]) &&
          isBound(wanted.args[column], variablesOf(context)),
      );

    let context = withConnected([...earlier.map(special), ...guards], spare);
    if (columnsBy(context).length === 0) {
      const binding = spare.filter(
        (other) => !context.includes(other) && sharesVariable(other, variablesOf([wanted])),
      );
      context = withConnected([...context, ...binding], spare);
    }
    // The final check of a negation needs its atom, whether or not the head is known.
    const unless = stores && !step.body.some(isNegation) ? head : undefined;
    for (const premises of this.withCandidates(rule, wanted, context, unless)) {
      const columns = columnsBy(premises);
      const guarded = unless?.args.every((term) => isBound(term, variablesOf(premises)))
        ? unless
        : undefined;
      const demand = this.wantOf(rule, columns, wanted);
      this.steps.push({
        ...helperStep('demand', demand, ...withBoundTests(premises, body)),
        unless: guarded,
      });
      if (premises.length + columns.length === 0 && guarded === undefined) this.whole.add(rule);
      this.define(rule, columns);
    }
  }

  /**
   * A reader that keeps just one end of the rows need only ask about the terms that could stand
   * there, and of those only about the ones for which its head is not known yet.
   */
  private withCandidates(rule: Step, wanted: Atom, context: Atom[], head?: Atom): Atom[][] {
    const bound = variablesOf(context);
    const [missing, ...more] = [...variablesOf(head === undefined ? [] : [head])].filter(
      (name) => !bound.has(name),
    );
    const column = wanted.args.findIndex((term) => isVariable(term) && term.name === missing);
    const dropsAnEnd = wanted.args.some((term, other) => other !== column && !isBound(term, bound));
    const binders =
      column < 0 || more.length > 0 || !dropsAnEnd
        ? undefined
        : bindersOf(rule, column, this.deferred.rules);
    if (binders === undefined) return [context];
    const renamed = (term: Term, candidate: Term): Term =>
      sameTerm(term, candidate)
        ? wanted.args[column]
        : isConstant(term)
          ? term
          : variable(`${term.name}#binder`);
    return binders.map((binder) => [
      ...context,
      mapTerms(binder.atom, (term) => renamed(term, binder.term)),
    ]);
  }

  /**
   * The rules that are factored together with this one, itself included, or none. They share one
   * search. Apart, each would start the others anew from every term that it reaches.
   */
  private factoredWith(rule: Step, columns: readonly number[]): Step[] {
    const key = `${this.deferred.rules.indexOf(rule)} ${columns}`;
    if (!this.families.has(key)) this.families.set(key, this.findFamily(rule, columns));
    return this.families.get(key)!;
  }

  private findFamily(rule: Step, columns: readonly number[]): Step[] {
    const factors = (other: Step): boolean =>
      factor(other, columns, atom('', ...columns.map((column) => other.head[0].args[column]))) !==
      undefined;
    if (!this.deferred.factors || !factors(rule)) return [];
    const form = headForm(rule);
    return this.deferred.rules.filter((other) => headForm(other) === form && factors(other));
  }

  private wantOf(rule: Step, columns: readonly number[], { args }: Atom): Atom {
    const { rules, stem } = this.deferred;
    const [owner = rule] = this.factoredWith(rule, columns);
    return atom(
      `#want${stem}.${rules.indexOf(owner)}.${columns.join('_')}`,
      ...columns.map((column) => args[column]),
    );
  }

  /** The steps that derive what is wanted of a rule with these columns bound. */
  private define(rule: Step, columns: readonly number[]): void {
    const want = this.wantOf(rule, columns, rule.head[0]);
    if (this.served.has(want.predicate)) return;
    this.served.add(want.predicate);
    const add = (step: Step, except?: readonly Step[]): void => {
      this.steps.push(step);
      this.serve({ step, stores: true }, positiveAtoms(step).slice(0, 1), except);
    };
    const family = this.factoredWith(rule, columns);
    if (family.length === 0) return add({ ...rule, body: [want, ...rule.body] });
    const factored = family.map((member) =>
      factor(member, columns, this.wantOf(member, columns, member.head[0]))!,
    );
    for (const { search } of factored) for (const step of search) add(step);
    add(factored[0].copy, family);
  }
}

/** The steps by which the deferred rules derive all that these readers need. */
export function supply(readers: readonly Reader[], deferred: Deferred, limits: Checked): Supply {
  const magic = new MagicSets(deferred, limits);
  for (const reader of readers) magic.serve(reader);
  return { steps: withoutRepeats(magic.steps), served: magic.served, whole: magic.whole };
}

/** Whether the atom reads all that a head concludes, and little else. */
function readsJust(read: Atom, head: Atom): boolean {
  return (
    mayUnify(read, head) && read.args.every((term, column) => term.kind === head.args[column].kind)
  );
}

/**
 * The rules, and the candidates that would want all of their rows. One that concludes more kinds of
 * facts than it reads is left out, since that would draw in the whole program.
 */
export function withDependents(
  rules: Iterable<Step>,
  candidates: readonly Step[],
  mayFire: (candidate: Step, deferred: readonly Step[]) => boolean,
): Step[] {
  const constantsIn = ({ args }: Atom): number => args.filter(isConstant).length;
  const found = new Set(rules);
  for (const {
    head: [head],
  } of found) {
    for (const candidate of candidates) {
      const widens =
        candidate.head[0].predicate === head.predicate &&
        constantsIn(candidate.head[0]) < constantsIn(head);
      const reads = !widens && positiveAtoms(candidate).some((read) => readsJust(read, head));
      if (reads && mayFire(candidate, [...found])) found.add(candidate);
    }
  }
  return [...found];
}
