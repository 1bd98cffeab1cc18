// A query as it is evaluated: SPARQL's algebra, with each group as a list of steps from left to right.
// A variable has no `?`. One that the query cannot name, for a blank node or for our own use, starts with `_:`.
import { variablesOf, type Atom } from '../logic/atom.js';
import { isVariable, type Term } from '../logic/term.js';

/** The predicate of a triple in a named graph. Its fourth argument is the graph's name. */
export const QUAD = '#quad';

/** A call names a function of the library, or one that only SPARQL has. */
export type Formula =
  Term | { readonly kind: 'call'; readonly name: string; readonly args: readonly Formula[] };

export interface TriplesPattern {
  readonly kind: 'triples';
  readonly atoms: readonly Atom[];
}

/** A path with `*`, `+` or `?`. The other paths abbreviate triples, unions and filters. */
export interface RepeatedPath {
  readonly kind: 'path';
  readonly subject: Term;
  readonly object: Term;
  readonly allowsNone: boolean;
  readonly allowsMany: boolean;
  /** One step, from the variable `from` to the variable `to`. */
  readonly step: Pattern;
  /** Binds `from`, and likewise `to`, to each subject and object of the graph. */
  readonly nodes: Pattern;
  readonly from: string;
  readonly to: string;
}

export interface ValuesPattern {
  readonly kind: 'values';
  readonly variables: readonly string[];
  readonly rows: readonly (readonly (string | undefined)[])[];
}

export interface GraphPattern {
  readonly kind: 'graph';
  readonly name: Term;
  readonly pattern: Pattern;
}

export interface SetFunction {
  /** Takes the result. */
  readonly variable: string;
  readonly name: string;
  readonly distinct: boolean;
  /** Left out for `COUNT(*)`. */
  readonly argument?: Formula;
  readonly separator?: string;
}

export interface Grouping {
  readonly keys: readonly string[];
  readonly aggregates: readonly SetFunction[];
}

export interface SortKey {
  readonly variable: string;
  readonly descending: boolean;
}

/** A query or a subquery. Its parts apply in this order. */
export interface Select {
  readonly kind: 'select';
  readonly where: Pattern;
  readonly grouping?: Grouping;
  /** HAVING, a closing VALUES, and the expressions of SELECT and ORDER BY. */
  readonly stages: readonly Stage[];
  readonly order: readonly SortKey[];
  readonly variables: readonly string[];
  readonly distinct: boolean;
  readonly offset: number;
  readonly limit: number;
}

export type Pattern =
  | TriplesPattern
  | RepeatedPath
  | ValuesPattern
  | GraphPattern
  | Select
  | { readonly kind: 'union'; readonly branches: readonly Pattern[] }
  | { readonly kind: 'group'; readonly stages: readonly Stage[] };

/** `tag` is a variable of ours, which numbers the rows that come in. */
export interface OptionalStage {
  readonly kind: 'optional';
  readonly pattern: Pattern;
  readonly condition: readonly Stage[];
  readonly tag: string;
}

/** Binds `variable` to true or false, for a formula of a later stage to read. */
export interface ExistsStage {
  readonly kind: 'exists';
  readonly pattern: Pattern;
  readonly variable: string;
  readonly tag: string;
}

/** What a group does to the solutions so far. */
export type Stage =
  | { readonly kind: 'join' | 'minus'; readonly pattern: Pattern }
  | { readonly kind: 'filter'; readonly formula: Formula }
  | { readonly kind: 'bind'; readonly variable: string; readonly formula: Formula }
  | OptionalStage
  | ExistsStage;

export const isHiddenVariable = (name: string): boolean => name.startsWith('_:');
export const call = (name: string, ...args: Formula[]): Formula => ({ kind: 'call', name, args });
export const joinOf = (pattern: Pattern): Stage => ({ kind: 'join', pattern });

export function groupOf(stages: readonly Stage[]): Pattern {
  return stages.length === 1 && stages[0].kind === 'join'
    ? stages[0].pattern
    : { kind: 'group', stages };
}

/** The atoms in sets that share no variable, each in the order written. */
export function components(atoms: readonly Atom[]): TriplesPattern[] {
  const parents = [...atoms.keys()];
  const rootOf = (at: number): number => {
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  };
  const firstUse = new Map<string, number>();
  atoms.forEach((atom, at) => {
    for (const name of variablesOf([atom])) {
      if (!firstUse.has(name)) firstUse.set(name, at);
      parents[rootOf(at)] = rootOf(firstUse.get(name)!);
    }
  });
  const sets = new Map(atoms.map((_, at) => [rootOf(at), [] as Atom[]]));
  atoms.forEach((atom, at) => sets.get(rootOf(at))!.push(atom));
  return Array.from(sets.values(), (set) => ({ kind: 'triples', atoms: set }));
}

const namesOf = (...terms: Term[]): string[] => terms.filter(isVariable).map(({ name }) => name);

/** The variables that a part may bind, or with `certain` those that it binds in every solution. */
export function boundBy(part: Pattern | Stage, certain = false): string[] {
  const within = (inner: Pattern | Stage): string[] => boundBy(inner, certain);
  switch (part.kind) {
    case 'triples':
      return [...variablesOf(part.atoms)];
    case 'path':
      return namesOf(part.subject, part.object);
    case 'values':
      return part.variables.filter((_, at) => !certain || part.rows.every((row) => row[at]));
    case 'graph':
      return [...namesOf(part.name), ...within(part.pattern)];
    case 'select': {
      const inner = certain ? new Set(within(part.where)) : undefined;
      return part.variables.filter((name) => inner?.has(name) ?? true);
    }
    case 'union': {
      const each = part.branches.map(within);
      return certain ? each[0].filter((name) => each.every((n) => n.includes(name))) : each.flat();
    }
    case 'group':
      return part.stages.flatMap(within);
    case 'join':
      return within(part.pattern);
    case 'optional':
      return certain ? [] : within(part.pattern);
    case 'bind':
    case 'exists':
      return certain ? [] : [part.variable];
    default:
      return [];
  }
}

/** The variables through which a part can affect, or be affected by, what is around it. */
export function mentionedIn(part: Pattern | Stage | Formula): string[] {
  switch (part.kind) {
    case 'constant':
    case 'variable':
      return namesOf(part);
    case 'call':
      return part.args.flatMap(mentionedIn);
    case 'graph':
      return [...namesOf(part.name), ...mentionedIn(part.pattern)];
    case 'union':
      return part.branches.flatMap(mentionedIn);
    case 'group':
      return part.stages.flatMap(mentionedIn);
    case 'optional':
      return [part.pattern, ...part.condition].flatMap(mentionedIn);
    case 'join':
    case 'minus':
    case 'exists':
      return mentionedIn(part.pattern);
    case 'filter':
      return mentionedIn(part.formula);
    case 'bind':
      return [part.variable, ...mentionedIn(part.formula)];
    default:
      return boundBy(part);
  }
}

/** The variables that take values from the data or from VALUES, at any depth. */
export function matchedIn(part: Pattern | Stage): string[] {
  switch (part.kind) {
    case 'triples':
    case 'values':
      return boundBy(part);
    case 'path':
      return [...boundBy(part), part.from, part.to, ...[part.step, part.nodes].flatMap(matchedIn)];
    case 'graph':
      return [...namesOf(part.name), ...matchedIn(part.pattern)];
    case 'select':
      return [part.where, ...part.stages].flatMap(matchedIn);
    case 'union':
      return part.branches.flatMap(matchedIn);
    case 'group':
      return part.stages.flatMap(matchedIn);
    case 'optional':
      return [part.pattern, ...part.condition].flatMap(matchedIn);
    case 'join':
    case 'minus':
    case 'exists':
      return matchedIn(part.pattern);
    default:
      return [];
  }
}

/** The functions whose value differs from call to call. */
const VOLATILE = new Set(['rand', 'uuid', 'struuid', 'bnode']);

export function isVolatile(formula: Formula): boolean {
  return formula.kind === 'call' && (VOLATILE.has(formula.name) || formula.args.some(isVolatile));
}

type Aggregate = Omit<SetFunction, 'variable'>;

/** Whether the two always have one result, as where HAVING repeats an aggregate of SELECT. */
export function isSameAggregate(left: Aggregate, right: Aggregate): boolean {
  const keyOf = ({ name, distinct, argument, separator }: Aggregate): string =>
    JSON.stringify([name, distinct, argument, separator]);
  return keyOf(left) === keyOf(right) && !(left.argument && isVolatile(left.argument));
}
