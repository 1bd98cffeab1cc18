import type { List, OrderedMap } from 'immutable';
import { boundVariables, variablesOf, type Condition } from './atom.js';
import type { Location } from './errors.js';
import type { Rule } from './rule.js';
import { isAnonymous } from './term.js';

/** A boolean conjunctive query. */
export type Goal = readonly Condition[];

/** `@name arg ... .` An argument is a bare word, or a term's N-Triples text. directives.ts lists them. */
export interface Directive {
  readonly name: string;
  readonly args: readonly string[];
  readonly location?: Location;
}

/** Rule files with their imports resolved. */
export interface Program {
  /** Facts too, in the order written, an import's rules in its place. */
  readonly rules: List<Rule>;
  readonly directives: List<Directive>;
  /** From prefix to IRI, for display. */
  readonly prefixes: OrderedMap<string, string>;
  /** The names of the regime's own files, whose rules draw no warning when they run. */
  readonly regimeFiles?: ReadonlySet<string>;
  /** The `?-` line. */
  readonly goal?: Goal;
}

/** The columns of a query's answers. */
export function answerVariables(body: Goal): string[] {
  const bound = boundVariables(body);
  return [...variablesOf(body)].filter((name) => bound.has(name) && !isAnonymous(name));
}

export function hasDirective(program: Program, name: string): boolean {
  return program.directives.some((directive) => directive.name === name);
}

/** The arguments of every directive of that name, in order. */
export function directiveArgs(program: Program, name: string): string[] {
  return program.directives
    .toArray()
    .flatMap((directive) => (directive.name === name ? directive.args : []));
}
