import { hasValueSpaces } from '../datatypes/recognized.js';
import type { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import { variablesOf } from '../logic/atom.js';
import type { Report } from '../logic/errors.js';
import { isIsa } from '../logic/molecule.js';
import { rdfs } from '../logic/names.js';
import type { Goal, Program } from '../logic/program.js';
import { ruleName, type Rule } from '../logic/rule.js';
import { constant, sameTerm } from '../logic/term.js';
import { admitGoal, embed } from './embed.js';
import {
  embedDirectly,
  isExtensional,
  isGroundSchemaTriple,
  skolemizeGoal,
} from './extensional.js';
import type { Problem } from './problem.js';
import { guardsOf, replacedRules } from './standard-use.js';

/** sk(tr(S)) ∪ Ψ and tr(E), before any evaluation. Literals are normalized throughout. */
export interface Theory {
  readonly dictionary: Dictionary;
  /** The graph as `data`, the user's tables, and the built-in predicates in use. No row repeats. */
  readonly tables: ReadonlyMap<string, Table>;
  readonly program: Program;
  readonly goal?: Goal;
  /** Where the goal is a query: the variables whose values are to be listed. */
  readonly columns?: readonly string[];
  /** Why an `@extensional` program has no direct embedding here. Where it has one, `program` is that, without the directive. */
  readonly notHorn?: string;
  /** What was embedded, in the user's spellings. */
  readonly source: { readonly problem: Problem; readonly goal?: Goal };
}

/** That they are resources does not count: no goal may ask that, and a rule that does counts itself. */
function appliesToFreshConstants(rule: Rule): boolean {
  if (
    rule.head.length === 1 &&
    isIsa(rule.head[0]) &&
    sameTerm(rule.head[0].args[2], constant(rdfs('Resource')))
  )
    return false;
  return variablesOf(rule.body).size > variablesOf(guardsOf(rule)).size;
}

/** Why the goal's schema triples cannot all be assumed at once, if so. */
function interference({ program }: Problem, goal: Goal = []): string | undefined {
  if (!goal.some(isGroundSchemaTriple)) return undefined;
  if (hasValueSpaces(program))
    return 'a clash among the fresh constants of one schema triple in the goal must prove that triple alone';
  const replaced = replacedRules(program);
  const rule = program.rules.find(
    (candidate) => !replaced.has(candidate) && appliesToFreshConstants(candidate),
  );
  return (
    rule &&
    `rule ${ruleName(rule)} could let the fresh constants of one schema triple in the goal serve another part of it`
  );
}

/** `breach` says why Theorem 2 does not apply, under `@extensional`. */
export async function theoryOf(
  problem: Problem,
  goal: Goal | undefined,
  breach: string | undefined,
  budget: Budget,
  report?: Report,
): Promise<Theory> {
  const notHorn = isExtensional(problem.program)
    ? (breach ?? interference(problem, goal))
    : undefined;
  const direct = isExtensional(problem.program) && notHorn === undefined;
  const embedding = await embed(
    direct ? embedDirectly(problem) : problem,
    goal ?? [],
    budget,
    report,
  );
  const { database, program } = embedding;
  const normalized = goal && admitGoal(embedding, goal);
  const query = direct && normalized ? skolemizeGoal(normalized) : { facts: [], goal: normalized };
  return {
    dictionary: database.dictionary,
    tables: new Map(Array.from(database.relations, (relation) => [relation.name, relation])),
    program: { ...program, rules: program.rules.concat(query.facts) },
    goal: query.goal,
    notHorn,
    source: { problem, goal },
  };
}
