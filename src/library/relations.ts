// A session's own predicates, and the goal that asks for one row.
import { Map as ImmutableMap } from 'immutable';
import { atom, writtenName, type Atom } from '../logic/atom.js';
import { DATA } from '../logic/molecule.js';
import { answerVariables, type Goal } from '../logic/program.js';
import { substitute } from '../logic/substitution.js';
import { declaredColumns } from '../logic/table-declaration.js';
import { constant, isAnonymous, isVariable, variable, type Term } from '../logic/term.js';
import { hasBlank } from '../logic/term-text.js';
import { findPredicate } from '../reasoner/listing/closure.js';
import type { Session } from './session.js';

export interface RelationInfo {
  readonly name: string;
  /** From `@table`, or else the variables of the rules' heads, or else the column's number. */
  readonly columns: readonly string[];
}

/** Those that the user's rules derive, then those that are only given. The regime's are left out. */
export function relationsOf({ reasoner: { problem } }: Session): RelationInfo[] {
  const { program, tables = new Map() } = problem;
  const own = program.rules.filterNot(({ location }) =>
    program.regimeFiles!.has(location?.file ?? ''),
  );
  const derived: Atom[] = own.toArray().flatMap(({ head, body }) => (body.length ? head : []));
  const predicates = new Set(
    [...derived, ...own.flatMap(({ head }) => head)].map((head) => head.predicate),
  );
  return [...new Set([...predicates, ...tables.keys()].map(writtenName))]
    .filter((name) => name !== DATA)
    .map((name) => {
      const { predicate, arity } = findPredicate(problem, name);
      const heads = derived.filter((head) => head.predicate === predicate);
      const nameAt = (column: number): string =>
        heads
          .map(({ args }) => args[column])
          .filter(isVariable)
          .find((term) => !isAnonymous(term.name))?.name ?? `${column + 1}`;
      const columns =
        declaredColumns(program, name)?.map((column) => column.name) ??
        Array.from({ length: arity }, (_, column) => nameAt(column));
      return { name, columns };
    });
}

/** A body whose answers are the rows of a predicate, or without one the triples. */
export function patternOf({ reasoner }: Session, name = DATA): Goal {
  const { predicate, arity } = findPredicate(reasoner.problem, name);
  return [atom(predicate, ...Array.from({ length: arity }, (_, column) => variable(`v${column}`)))];
}

/** A blank node that an `exists` rule made up has no name that lasts from one question to the next. */
const termOf = (text: string): Term =>
  hasBlank(text) && text.includes('_:g1_') ? variable(text) : constant(text);

/** The body, with one answer put in. */
export function goalOfAnswer(body: Goal, terms: readonly string[]): Goal {
  const answer = ImmutableMap(
    answerVariables(body).map((name, column) => [name, termOf(terms[column])]),
  );
  return body.map((condition) => substitute(condition, answer));
}
