import { atom, isAtom, mapTerms, variablesOf, type Atom, type Condition } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import { isVariable, variable } from '../logic/term.js';
import { componentsOf, type Component } from './components.js';
import { decompose, deepest } from './decomposition.js';
import { finish } from './work.js';

const MAX_BODY = 6;

/** Small, safe rules along the goal's tree decomposition that derive the nullary `head` exactly when the goal holds. */
export function splitGoal(goal: Goal, head: Atom): Rule[] {
  if (goal.length <= MAX_BODY) return [{ head: [head], body: goal }];
  const splitter = new Splitter(goal);
  const parts = finish(componentsOf(goal, (name) => splitter.isShared(name))).map((component) =>
    splitter.fold(component),
  );
  const body = splitter.shorten(parts, new Set());
  return [...splitter.rules, { head: [head], body }];
}

class Splitter {
  readonly rules: Rule[] = [];
  /** For each variable that several conditions share, a positive atom that has it. */
  private readonly binders = new Map<string, Atom>();
  private wildcards = 0;

  constructor(goal: Goal) {
    const uses = new Map<string, number>();
    for (const condition of goal)
      for (const name of variablesOf([condition])) uses.set(name, (uses.get(name) ?? 0) + 1);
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
      bagOf(separator).push(
        this.define(kept, this.shorten(this.guarded(bags[rank]), new Set(kept))),
      );
    }
    return this.define([], this.shorten(this.guarded(bags[0]), new Set()));
  }

  /** A short body that says the same about the `kept` variables. A long one becomes a chain of rules. */
  shorten(conditions: readonly Condition[], kept: ReadonlySet<string>): Condition[] {
    const lastUses = new Map<string, number>();
    conditions.forEach((condition, at) =>
      variablesOf([condition]).forEach((name) => lastUses.set(name, at)),
    );
    let body: Condition[] = [];
    conditions.forEach((condition, at) => {
      if (body.length === MAX_BODY) {
        const needed = [...variablesOf(body)].filter(
          (name) => kept.has(name) || (lastUses.get(name) ?? 0) >= at,
        );
        body = [this.define(needed, body)];
      }
      body.push(condition);
    });
    return body;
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
    const helper: Atom = { ...atom(`_goal${this.rules.length + 1}#0`), args: names.map(variable) };
    this.rules.push({ head: [helper], body });
    return helper;
  }
}
