// A finished model, read with the round of each fact. A fact's premises have earlier rounds, so the engine need record nothing.
import type { Operator } from '../logic/atom.js';
import { directiveArgs } from '../logic/program.js';
import { isConstant } from '../logic/term.js';
import type { Cursor, Scope, Stored } from '../reasoner/scope.js';
import { DISTINCT } from '../verify/claims.js';
import {
  instance,
  OPEN,
  schemaOf,
  unbound,
  unified,
  type IdCondition,
  type Schema,
} from './patterns.js';

/** Later than any fact. A fact that no rule has read has the round before it. */
export const END = Number.MAX_SAFE_INTEGER;

export interface Fact {
  readonly predicate: string;
  readonly terms: readonly number[];
  readonly round: number;
  /** In its relation, or -1 for what an `@ondemand` rule leaves unstored. */
  readonly row: number;
  /** For an unstored fact: how it follows. */
  readonly match?: Match;
}

export interface Match {
  readonly schema: Schema;
  readonly values: readonly number[];
  /** By place in the body. Only an atom has one. */
  readonly facts: readonly (Fact | undefined)[];
}

export class History {
  private readonly onDemand: readonly Schema[];
  private readonly calculations = new WeakMap<IdCondition, (...leaves: number[]) => number>();

  constructor(readonly scope: Scope) {
    const { program } = scope;
    const labels = directiveArgs(program, 'ondemand');
    const rules = program.rules
      .toArray()
      .filter(
        ({ label, body }) => label !== undefined && labels.includes(label) && body.length > 0,
      );
    this.onDemand = rules.flatMap((rule) =>
      rule.head.map((head) => schemaOf(rule, head, rule.body, scope.dictionary)),
    );
  }

  /** The facts that agree with the tuple and come before a round: the stored ones first, from the oldest on. */
  *facts(predicate: string, tuple: readonly number[], before = END): Generator<Fact> {
    const rows: number[] = [];
    for (let next = this.scope.lookUp(predicate, tuple), row = next(); row >= 0; row = next())
      rows.push(row);
    while (rows.length > 0) {
      const fact = this.factAt(this.scope.stored(predicate, tuple.length), rows.pop()!);
      if (fact.round >= before) break;
      yield fact;
    }
    yield* this.unstored(predicate, tuple, before);
  }

  /**
   * The same, from the newest on. An expression is not solved for its variables, so they must be
   * searched for, and in a recursion that counts the right ones are among the latest.
   */
  private *latest(predicate: string, tuple: readonly number[], before: number): Generator<Fact> {
    const { scope } = this;
    const relation = scope.stored(predicate, tuple.length);
    let end = 0;
    for (let limit = relation.size; end < limit;) {
      const middle = (end + limit) >>> 1;
      if (Math.min(END - 1, scope.roundOf(predicate, middle)) < before) end = middle + 1;
      else limit = middle;
    }
    let last = end;
    const next: Cursor = tuple.every((term) => term === OPEN)
      ? (): number => --last
      : scope.lookUp(predicate, tuple);
    for (let row = next(); row >= 0; row = next()) if (row < end) yield this.factAt(relation, row);
    yield* this.unstored(predicate, tuple, before);
  }

  private *unstored(predicate: string, tuple: readonly number[], before: number): Generator<Fact> {
    for (const schema of this.onDemand) {
      const values =
        schema.head.predicate === predicate
          ? unified(schema.head, tuple, unbound(schema))
          : undefined;
      for (const match of values ? this.matches(schema, values, before) : []) {
        yield {
          predicate,
          terms: instance(schema.head, match.values),
          round: Math.max(0, ...match.facts.map((fact) => fact?.round ?? 0)),
          row: -1,
          match,
        };
      }
    }
  }

  first(predicate: string, tuple: readonly number[], before = END): Fact | undefined {
    return this.facts(predicate, tuple, before).next().value;
  }

  private factAt({ name, arity, rows }: Stored, row: number): Fact {
    const terms: number[] = [];
    for (let column = 0; column < arity; column++) terms.push(rows[row * arity + column]);
    return {
      predicate: name,
      terms,
      row,
      round: Math.min(END - 1, this.scope.roundOf(name, row)),
    };
  }

  /** The instances of a body whose facts all come before a round. Negations and aggregates are read in the finished model. */
  *matches(schema: Schema, start: readonly number[], before: number): Generator<Match> {
    const { body } = schema;
    const facts = new Array<Fact | undefined>(body.length).fill(undefined);
    const stack: { place: number; values: readonly number[]; options: Iterator<Fact> }[] = [];
    const computing = body.filter(({ shape }) => shape !== undefined);
    for (let values: readonly number[] | undefined = start; ;) {
      values &&= this.workedOut(computing, schema, values);
      if (values !== undefined) {
        const open = [...body.keys()].filter(
          (place) => body[place].kind === 'atom' && facts[place] === undefined,
        );
        if (open.length > 0) {
          const place = this.narrowest(body, open, values);
          const wanted = [body[place].predicate, instance(body[place], values), before] as const;
          const options = computing.length > 0 ? this.latest(...wanted) : this.facts(...wanted);
          stack.push({ place, values, options });
        } else if (body.every((condition) => this.passes(condition, values!)))
          yield { schema, values, facts: [...facts] };
      }
      const top = stack.at(-1);
      if (top === undefined) return;
      const fact = (facts[top.place] = top.options.next().value);
      values = fact && unified(body[top.place], fact.terms, top.values);
      if (fact === undefined) stack.pop();
    }
  }

  /** The values, with the results of all that can be worked out from them. Undefined if one fails. */
  private workedOut(
    computing: readonly IdCondition[],
    schema: Schema,
    values: readonly number[],
  ): readonly number[] | undefined {
    for (let left = computing; ;) {
      const next = left.find((condition) => !instance(condition, values).includes(OPEN, 1));
      if (next === undefined) return values;
      const [, ...inputs] = instance(next, values);
      const result = this.resultOf(next, inputs, (name) => values[schema.variables.indexOf(name)]);
      const extended = result < 0 ? undefined : unified(next, [result, ...inputs], values);
      if (extended === undefined) return undefined;
      [values, left] = [extended, left.filter((condition) => condition !== next)];
    }
  }

  /** An aggregate's is looked up among those that the engine has folded. -1 for an error. */
  private resultOf(
    condition: IdCondition,
    inputs: number[],
    valueOf: (name: string) => number,
  ): number {
    const { calculator, dictionary, plan } = this.scope;
    const { source } = condition;
    if (source.kind === 'computation') {
      if (!this.calculations.has(condition))
        this.calculations.set(condition, calculator.valueOf(source.expression));
      return this.calculations.get(condition)!(...inputs);
    }
    const { results } = plan.aggregations.find(({ aggregate }) => aggregate === source)!;
    const group = results.args
      .slice(0, -1)
      .map((term) => (isConstant(term) ? dictionary.intern(term.text) : valueOf(term.name)));
    return this.first(results.predicate, [...group, OPEN])?.terms.at(-1) ?? -1;
  }

  private passes(condition: IdCondition, values: readonly number[]): boolean {
    const { scope } = this;
    const { kind, predicate } = condition;
    const terms = instance(condition, values);
    // No rule with `not` has run in a model that was cut short.
    if (kind === 'not') return !scope.isCutShort && this.first(predicate, terms) === undefined;
    if (kind !== 'comparison') return true;
    return predicate === DISTINCT
      ? terms[0] !== terms[1]
      : scope.compare(predicate as Exclude<Operator, 'distinct'>, terms[0], terms[1]);
  }

  /** The atom with the fewest rows, found by walking them all in step. One that may have unstored facts waits until it is ground. */
  private narrowest(
    body: readonly IdCondition[],
    open: readonly number[],
    values: readonly number[],
  ): number {
    if (open.length === 1) return open[0];
    const atoms = open.map((place) => ({
      place,
      predicate: body[place].predicate,
      tuple: instance(body[place], values),
    }));
    const ground = atoms.find(({ tuple }) => !tuple.includes(OPEN));
    if (ground !== undefined) return ground.place;
    const stored = atoms.filter(
      ({ predicate, tuple }) =>
        !this.onDemand.some(
          (schema) =>
            schema.head.predicate === predicate && unified(schema.head, tuple, unbound(schema)),
        ),
    );
    const runners = stored.length > 0 ? stored : atoms;
    const cursors = runners.map(({ predicate, tuple }) => this.scope.lookUp(predicate, tuple));
    for (;;) {
      const ended = cursors.findIndex((next) => next() < 0);
      if (ended >= 0) return runners[ended].place;
    }
  }
}
