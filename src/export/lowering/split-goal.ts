import { shortenBody } from '../../compiler/passes/shorten-bodies.js';
import type { Step } from '../../compiler/plan.js';
import { atomOver } from '../../compiler/rewriting.js';
import {
  computes,
  isAtom,
  mapTerms,
  occurrencesIn,
  variablesOf,
  type Atom,
  type Condition,
} from '../../logic/atom.js';
import type { Goal } from '../../logic/program.js';
import type { Rule } from '../../logic/rule.js';
import { isVariable, variable } from '../../logic/term.js';
import { componentsOf, type Component } from '../../match/components.js';
import { decompose, deepest } from '../../match/decomposition.js';
import { finish } from '../../engine/work.js';

/** A goal up to this length, or one that computes, stays one rule. */
const MAX_BODY = 6;

/** Small, safe rules along the goal's tree decomposition that derive the nullary `head` exactly when the goal holds. */
export function splitGoal(goal: Goal, head: Atom): Rule[] {
  if (goal.length <= MAX_BODY || goal.some(computes)) return [{ head: [head], body: goal }];
  const splitter = new Splitter(goal);
  const parts = finish(componentsOf(goal, (name) => splitter.isShared(name))).map((component) =>
    splitter.fold(component),
  );
  const steps: Step[] = [...splitter.rules, { head: [head], body: parts }];
  return steps.flatMap((step, serial) => shortenBody(step, `goal${serial}`));
}

class Splitter {
  readonly rules: Step[] = [];
  /** For each variable that several conditions share, a positive atom that has it. */
  private readonly binders = new Map<string, Atom>();
  private wildcards = 0;

  constructor(goal: Goal) {
    const uses = occurrencesIn(goal);
    for (const binder of goal.filter(isAtom))
      for (const name of variablesOf([binder]))
        if (uses.get(name) !== 1) this.binders.set(name, binder);
  }

  isShared(name: string): boolean {
    return this.binders.has(name);
  }

  /** One condition that holds exactly when the component does: each bag becomes a predicate over its separator. */
  fold(component: Component): Condition {
    const { variables, conditions, columns } = component;
    if (variables.length === 0)
      return variablesOf(conditions).size === 0 ? conditions[0] : this.define([], conditions);
    const decomposition = finish(decompose(component, 0));
    const { order, ranks, separators, core } = decomposition;
    const bags: Condition[][] = order.map(() => []);
    const bagOf = (scope: readonly number[]): Condition[] => {
      const rank = ranks[deepest(scope, decomposition)];
      return bags[rank < core ? 0 : rank];
    };
    conditions.forEach((condition, at) => bagOf(columns[at]).push(condition));
    for (let rank = order.length - 1; rank >= core; rank--) {
      const separator = separators[order[rank]];
      const kept = separator.map((number) => variables[number]);
      bagOf(separator).push(this.define(kept, this.guarded(bags[rank])));
    }
    return this.define([], this.guarded(bags[0]));
  }

  /** Atoms first. A variable that only the bag's tests have is bound by a projection of an atom from elsewhere in the goal. */
  private guarded(bag: readonly Condition[]): Condition[] {
    const atoms = bag.filter(isAtom);
    const tests = bag.filter((condition) => !isAtom(condition));
    const bound = variablesOf(atoms);
    for (const name of variablesOf(tests)) {
      const binder = this.binders.get(name);
      if (binder === undefined || bound.has(name)) continue;
      atoms.push(
        mapTerms(binder, (term) =>
          isVariable(term) && term.name !== name ? variable(`_#g${++this.wildcards}`) : term,
        ),
      );
    }
    return [...atoms, ...tests];
  }

  private define(names: readonly string[], body: readonly Condition[]): Atom {
    const helper = atomOver(`_goal${this.rules.length + 1}#0`, names);
    this.rules.push({ head: [helper], body });
    return helper;
  }
}
