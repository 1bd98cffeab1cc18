import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { anyRowOf } from '../compiler/select-relevant.js';
import { conditionKey } from '../logic/atom.js';
import { DATA } from '../logic/molecule.js';
import type { Goal } from '../logic/program.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { Entailment } from '../reasoner/results.js';
import { claimOfCondition, FALSE, statementOf } from '../verify/claims.js';
import { Argument, CONTRADICTION } from './argument.js';
import type { Proof } from './steps.js';

export interface Proved {
  readonly proof: Proof;
  /** That of the proof, which need not be the one that the verdict came with. */
  readonly witness: ReadonlyMap<string, string> | null;
}

/** Reasons a second time, storing what a proof needs. It keeps its model from one proof to the next. */
export class ProofFinder {
  private readonly reasoner: Reasoner;

  constructor(private readonly problem: Problem) {
    this.reasoner = new Reasoner(problem, undefined, { storeImplicit: true });
  }

  /** With no goal, a proof of `false`. Undefined where the rules give none. */
  async prove(goal: Goal | undefined, { consistent, generalized = [] }: Pick<Entailment, 'consistent' | 'generalized'>, budget: Budget): Promise<Proved | undefined> {
    // The goal's names can take part in a clash. Only then does a proof from inconsistent data mention the goal.
    const refuted = goal === undefined || consistent === false ? await this.refute(budget) : undefined;
    if (goal === undefined || refuted !== undefined) return refuted;
    const universal = new Set(generalized.map(conditionKey));
    return this.reasoner.ask(goal, universal.size > 0 ? [anyRowOf({ predicate: DATA, arity: 3 })] : [], budget, async (workspace, normalized) => {
      const argument = new Argument(this.problem, workspace, budget);
      const { steps } = argument;
      const proved = new Map<number, number | undefined>();
      for (const [place, condition] of normalized.entries()) {
        if (condition.kind === 'atom' && universal.has(conditionKey(condition))) proved.set(place, await argument.generalize(condition));
      }
      if ([...proved.values()].includes(undefined)) return undefined;
      const statement = { goal: goal.map((condition) => statementOf(claimOfCondition(condition))) };
      const [conditions, written] = [normalized, goal].map((whole) => whole.filter((_, place) => !proved.has(place)));
      const conclude = (rest: number[]): number => {
        const others = rest.values();
        return steps.add({ kind: 'goal', premises: goal.map((_, place) => proved.get(place) ?? others.next().value!), ...statement });
      };
      const last = await argument.establish({ conditions, written, statement, conclude });
      if (last === undefined) return undefined;
      const proof = steps.finish(steps.states(last).predicate === FALSE ? steps.add({ kind: 'goal', premises: [last], ...statement }) : last);
      return { proof, witness: argument.witness };
    });
  }

  private refute(budget: Budget): Promise<Proved | undefined> {
    return this.reasoner.ask([], [], budget, async (workspace) => {
      const argument = new Argument(this.problem, workspace, budget);
      const last = await argument.establish(CONTRADICTION);
      return last === undefined ? undefined : { proof: argument.steps.finish(last), witness: null };
    });
  }
}
