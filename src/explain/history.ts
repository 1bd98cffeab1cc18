// A finished model, read with the round of each fact. A fact's premises have earlier rounds, so the engine need record nothing.
import type { Relation } from '../engine/storage/relation.js';
import type { Operator } from '../logic/atom.js';
import { directiveArgs } from '../logic/program.js';
import type { Workspace } from '../reasoner/workspace.js';
import {
  instance,
  OPEN,
  schemaOf,
  unbound,
  unified,
  type Pattern,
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
  /** By place in the body. A negation or comparison has none. */
  readonly facts: readonly (Fact | undefined)[];
}

/** Gives the next row, newest first, or -1. */
type Cursor = () => number;

function cursorOf(relation: Relation | undefined, tuple: readonly number[]): Cursor {
  const known = [...tuple.keys()].filter((column) => tuple[column] !== OPEN);
  const index =
    known.length > 0 && known.length < tuple.length ? relation?.index(known) : undefined;
  let next =
    relation === undefined
      ? -1
      : index
        ? index.first(tuple)
        : known.length === 0
          ? relation.size - 1
          : relation.find(tuple);
  return () => {
    const row = next;
    if (row >= 0) next = index ? index.next(row, tuple) : known.length === 0 ? row - 1 : -1;
    return row;
  };
}

export class History {
  private readonly onDemand: readonly Schema[];

  constructor(readonly workspace: Workspace) {
    const { program } = workspace.embedding;
    const labels = directiveArgs(program, 'ondemand');
    const rules = program.rules
      .toArray()
      .filter(
        ({ label, body }) => label !== undefined && labels.includes(label) && body.length > 0,
      );
    this.onDemand = rules.flatMap((rule) =>
      rule.head.map((head) => schemaOf(rule, head, rule.body, workspace.database.dictionary)),
    );
  }

  /** The facts that agree with the tuple and come before a round: the stored ones first, from the oldest on. */
  *facts(predicate: string, tuple: readonly number[], before = END): Generator<Fact> {
    const relation = this.workspace.database.find(predicate);
    const rows: number[] = [];
    for (let next = cursorOf(relation, tuple), row = next(); row >= 0; row = next()) rows.push(row);
    while (relation !== undefined && rows.length > 0) {
      const fact = this.factAt(relation, rows.pop()!);
      if (fact.round >= before) break;
      yield fact;
    }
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

  factAt(relation: Relation, row: number): Fact {
    const { name, arity, rows } = relation;
    const terms: number[] = [];
    for (let column = 0; column < arity; column++) terms.push(rows[row * arity + column]);
    return {
      predicate: name,
      terms,
      row,
      round: Math.min(END - 1, this.workspace.evaluator.roundOf(relation, row)),
    };
  }

  /** The instances of a body whose facts all come before a round. Negations are read in the finished model. */
  *matches(schema: Schema, start: readonly number[], before: number): Generator<Match> {
    const { body } = schema;
    const facts = new Array<Fact | undefined>(body.length).fill(undefined);
    const stack: { place: number; values: readonly number[]; options: Iterator<Fact> }[] = [];
    for (let values: readonly number[] | undefined = start; ;) {
      if (values !== undefined) {
        const open = [...body.keys()].filter(
          (place) => body[place].kind === 'atom' && facts[place] === undefined,
        );
        if (open.length > 0) {
          const place = this.narrowest(body, open, values);
          stack.push({
            place,
            values,
            options: this.facts(body[place].predicate, instance(body[place], values), before),
          });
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

  private passes(condition: Pattern, values: readonly number[]): boolean {
    if (condition.kind === 'atom') return true;
    const terms = instance(condition, values);
    if (condition.kind === 'not') return this.first(condition.predicate, terms) === undefined;
    const operator = condition.predicate as Operator;
    return operator === 'distinct'
      ? terms[0] !== terms[1]
      : this.workspace.database.compare(operator, terms[0], terms[1]);
  }

  /** The atom with the fewest rows, found by walking them all in step. One that may have unstored facts waits until it is ground. */
  private narrowest(
    body: readonly Pattern[],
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
    const cursors = runners.map(({ predicate, tuple }) =>
      cursorOf(this.workspace.database.find(predicate), tuple),
    );
    for (;;) {
      const ended = cursors.findIndex((next) => next() < 0);
      if (ended >= 0) return runners[ended].place;
    }
  }
}
