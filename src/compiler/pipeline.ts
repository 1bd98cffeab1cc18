// Rules → plan. Each pass takes the result of the one before as an ordinary program.
import type { Rule } from '../logic/rule.js';
import { assignLevels } from './passes/assign-levels.js';
import { copyLevels } from './passes/copy-levels.js';
import { deferEquality } from './passes/defer-equality.js';
import { deferTransitivity } from './passes/defer-transitivity.js';
import { foldInPlace } from './passes/fold-in-place.js';
import { inlineOnDemand } from './passes/inline-on-demand.js';
import { joinBuiltinsFirst } from './passes/join-builtins-first.js';
import { lowerAggregates } from './passes/lower-aggregates.js';
import { lowerConstraints } from './passes/lower-constraints.js';
import { lowerExists } from './passes/lower-exists.js';
import { lowerNegation } from './passes/lower-negation.js';
import { shortenBodies } from './passes/shorten-bodies.js';
import { skipTautologies } from './passes/skip-tautologies.js';
import { splitHeads } from './passes/split-heads.js';
import { splitTautologies } from './passes/split-tautologies.js';
import { unfoldImplicit } from './passes/unfold-implicit.js';
import type { Pass, PassOptions, Plan } from './plan.js';

/** `datalog` is any outside engine that runs stratified Datalog, such as Soufflé. */
export type BackEnd = 'engine' | 'spark' | 'datalog';

const ALL: readonly BackEnd[] = ['engine', 'spark', 'datalog'];

/** Every pass, in the order in which they run, with the back ends that take it. */
export const PASSES: ReadonlyMap<string, readonly [Pass, readonly BackEnd[]]> = new Map([
  ['assign-levels', [assignLevels, ALL]],
  ['lower-aggregates', [lowerAggregates, ['engine']]],
  ['lower-negation', [lowerNegation, ['engine', 'spark']]],
  ['lower-constraints', [lowerConstraints, ALL]],
  ['lower-exists', [lowerExists, ['engine']]],
  ['split-heads', [splitHeads, ALL]],
  ['inline-on-demand', [inlineOnDemand, ['datalog', 'spark']]],
  ['copy-levels', [copyLevels, ['datalog']]],
  ['shorten-bodies', [shortenBodies, ['engine', 'spark']]],
  ['defer-equality', [deferEquality, ['engine']]],
  ['defer-transitivity', [deferTransitivity, ['engine']]],
  ['skip-tautologies', [skipTautologies, ['engine']]],
  ['split-tautologies', [splitTautologies, ['spark']]],
  ['unfold-implicit', [unfoldImplicit, ['engine']]],
  ['join-builtins-first', [joinBuiltinsFirst, ['engine']]],
  ['fold-in-place', [foldInPlace, ['engine']]],
]);

export interface CompileOptions extends PassOptions {
  readonly backEnd?: BackEnd;
  /** The name of the pass after which to stop. */
  readonly until?: string;
}

export function compile(rules: Iterable<Rule>, options: CompileOptions): Plan {
  const { backEnd = 'engine', until, question = [] } = options;
  let plan: Plan = {
    drafts: [...rules, ...question].map((rule) => ({ ...rule, origin: rule })),
    facts: [],
    steps: [],
    procedures: [],
    levels: 0,
    constraints: [],
    reliances: [],
    obligations: [],
    aggregations: [],
    deferrals: [],
  };
  for (const [name, [pass, backEnds]] of PASSES) {
    if (backEnds.includes(backEnd)) plan = pass(plan, options);
    if (name === until) break;
  }
  return plan;
}
