// The engine runs union-find in place of the rules of symmetry, transitivity and substitution. This puts their steps back.
import { reflexiveColumn } from '../compiler/analysis/shapes.js';
import type { Equality, Step } from '../compiler/plan.js';
import { sameAtom, type Atom } from '../logic/atom.js';
import { isExistential, type Rule } from '../logic/rule.js';
import { Classes, reversed, type Link } from './classes.js';
import type { Derivation, Premise } from './derivation.js';
import type { Fact, History } from './history.js';
import {
  instance,
  OPEN,
  schemaOf,
  unbound,
  unified,
  type IdCondition,
  type Schema,
} from './patterns.js';

const sameTerms = (left: readonly number[], right: readonly number[]): boolean =>
  left.every((term, column) => term === right[column]);

export class EqualitySteps {
  private readonly edge: IdCondition;
  private readonly symmetry: Schema;
  private readonly transitivity: Schema;
  private readonly substitutions: { schema: Schema; columns: readonly number[] }[];
  private readonly reflexivities: { rule: Rule; predicate: string; column: number }[] = [];
  private known?: Classes;

  constructor(
    private readonly history: History,
    private readonly equality: Equality,
  ) {
    this.symmetry = this.schemaOf(equality.symmetry);
    this.transitivity = this.schemaOf(equality.transitivity);
    this.edge = this.transitivity.head;
    this.substitutions = Array.from(equality.substitutions, ([step, columns]) => ({
      schema: this.schemaOf(step),
      columns,
    }));
    for (const rule of history.scope.program.rules) {
      const [premise] = rule.body;
      if (premise?.kind !== 'atom') continue;
      for (const head of rule.head) {
        const column = reflexiveColumn(
          equality.edge,
          { head: [head], body: rule.body },
          premise.predicate,
        );
        if (column !== undefined && !isExistential(rule))
          this.reflexivities.push({ rule, predicate: premise.predicate, column });
      }
    }
  }

  /** Whether this head of this rule is one that union-find stands in for. */
  replaces(rule: Rule, head: Atom): boolean {
    const { symmetry, transitivity, substitutions } = this.equality;
    return [symmetry, transitivity, ...substitutions.keys()].some(
      (step) => step.origin === rule && sameAtom(step.head[0], head),
    );
  }

  /** Call it when the model has changed. */
  refresh(): void {
    this.known = undefined;
  }

  /** Derives a fact that the engine copied. `isOriginal` tells the facts that have a derivation of another kind. */
  derive(fact: Fact, isOriginal: (fact: Fact) => boolean): Derivation | undefined {
    const chained = this.byChain(fact);
    if (chained !== undefined) return chained;
    // Copies travel by way of their class's root. The proof goes straight from the original.
    let source = this.sourceOf(fact);
    while (source !== undefined && !isOriginal(source) && !this.isChained(source))
      source = this.sourceOf(source);
    if (source === undefined) return undefined;
    let carrier: Premise = source;
    for (const { schema, columns } of this.substitutions) {
      const { terms }: Premise = carrier;
      const target = terms.map((term, column) =>
        columns.includes(column) ? fact.terms[column] : term,
      );
      if (schema.head.predicate === fact.predicate && !sameTerms(terms, target))
        carrier = this.substitute(schema, carrier, target);
    }
    return 'kind' in carrier && sameTerms(carrier.terms, fact.terms) ? carrier : undefined;
  }

  private get classes(): Classes {
    if (this.known !== undefined) return this.known;
    const links: Link[] = [];
    for (const fact of this.history.facts(this.edge.predicate, this.tuple(OPEN, OPEN))) {
      const link = this.linkOf(fact)!;
      if (link.from !== link.to) links.push(link);
    }
    return (this.known = new Classes(
      links.sort((left, right) => left.fact.round - right.fact.round),
    ));
  }

  /** Whether it is an equality that earlier ones imply. */
  private isChained(fact: Fact): boolean {
    const link = this.linkOf(fact);
    if (link === undefined) return false;
    const { from, to } = link;
    return from === to
      ? (this.classes.firstLink(from)?.fact.round ?? Infinity) < fact.round
      : this.classes.equalBefore(from, to, fact.round);
  }

  private byChain(fact: Fact): Derivation | undefined {
    if (!this.isChained(fact)) return undefined;
    const { from, to } = this.linkOf(fact)!;
    const out = this.classes.firstLink(from)!;
    // An earlier link is not this fact, so at least one rule applies.
    return this.along(
      from === to ? [out, reversed(out)] : this.classes.path(from, to),
    ) as Derivation;
  }

  /** The oldest fact that differs from this one by an earlier equality in one column. */
  private sourceOf({ predicate, terms, round }: Fact): Fact | undefined {
    let oldest: Fact | undefined;
    for (const column of this.equality.congruent.get(predicate)?.columns ?? []) {
      if (this.classes.firstLink(terms[column]) === undefined) continue;
      for (const other of this.history.facts(
        predicate,
        terms.with(column, OPEN),
        oldest?.round ?? round,
      )) {
        if (!this.classes.equalBefore(other.terms[column], terms[column], round)) continue;
        oldest = other;
        break;
      }
    }
    return oldest;
  }

  private along(path: readonly Link[]): Premise {
    const steps = path.map((link) =>
      this.linkOf(link.fact)!.from === link.from
        ? link.fact
        : this.apply(this.symmetry, this.tuple(link.from, link.to), [link.fact]),
    );
    return steps.reduce((sofar, next, place) =>
      this.apply(this.transitivity, this.tuple(path[0].from, path[place].to), [sofar, next]),
    );
  }

  /** The rule's instance with this head and these premises, which it puts in the order of its body. */
  private apply(
    schema: Schema,
    terms: readonly number[],
    premises: readonly Premise[],
  ): Derivation {
    const values = unified(
      schema.body[0],
      premises[0].terms,
      unified(schema.head, terms, unbound(schema))!,
    );
    const inOrder =
      values !== undefined &&
      schema.body.every((atom, place) => sameTerms(instance(atom, values), premises[place].terms));
    return {
      kind: 'rule',
      rule: schema.rule,
      predicate: schema.head.predicate,
      terms,
      premises: inOrder ? premises : premises.toReversed(),
    };
  }

  private substitute(schema: Schema, carrier: Premise, terms: readonly number[]): Derivation {
    const { head, body, rule } = schema;
    const start = unified(head, terms, unbound(schema))!;
    // The carrier is the head with other variables in some columns.
    const place = body.findIndex(
      (atom) =>
        atom.predicate === head.predicate &&
        atom.args.every(
          (arg, column) => arg < 0 && (arg === head.args[column] || !head.args.includes(arg)),
        ),
    );
    const values = unified(body[place], carrier.terms, start)!;
    const premises = body.map((atom, at) => {
      if (at === place) return carrier;
      const [from, to] = this.endsOf(instance(atom, values));
      return from === to ? this.reflexive(carrier, from) : this.along(this.classes.path(from, to));
    });
    return { kind: 'rule', rule, predicate: head.predicate, terms, premises };
  }

  /** A rule that replaces in several columns at once needs an equality also for a column that stays. */
  private reflexive(carrier: Premise, term: number): Derivation {
    const { rule } = this.reflexivities.find(
      ({ predicate, column }) => predicate === carrier.predicate && carrier.terms[column] === term,
    )!;
    return {
      kind: 'rule',
      rule,
      predicate: this.edge.predicate,
      terms: this.tuple(term, term),
      premises: [carrier],
    };
  }

  private linkOf(fact: Fact): Link | undefined {
    const [from, to] = this.endsOf(fact.terms);
    return fact.predicate === this.edge.predicate && sameTerms(fact.terms, this.tuple(from, to))
      ? { fact, from, to }
      : undefined;
  }

  private endsOf(terms: readonly number[]): [number, number] {
    return [terms[this.equality.edge.from], terms[this.equality.edge.to]];
  }

  private tuple(from: number, to: number): number[] {
    return this.edge.args.with(this.equality.edge.from, from).with(this.equality.edge.to, to);
  }

  private schemaOf({ origin, head, body }: Step): Schema {
    return schemaOf(origin!, head[0], body, this.history.scope.dictionary);
  }
}
