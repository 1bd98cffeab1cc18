import { anyRowOf } from '../compiler/analysis/select-relevant.js';
import type { Problem } from '../embedding/problem.js';
import { isSchemaMolecule, replacedRules } from '../embedding/standard-use.js';
import type { Budget } from '../engine/budget.js';
import { conditionKey, isNonMonotonic, variablesOf } from '../logic/atom.js';
import { DATA } from '../logic/molecule.js';
import type { Goal } from '../logic/program.js';
import { instantiate } from '../logic/substitution.js';

import { Reasoner } from '../reasoner/reasoner.js';
import type { Clash, Entailment } from '../reasoner/results.js';
import {
  ANY,
  claimOfCondition,
  claimOfStatement,
  FALSE,
  isOpen,
  statementOfCondition,
} from '../verify/claims.js';
import { Argument, CONTRADICTION } from './argument.js';
import type { Proof } from './steps.js';

export interface Proved {
  readonly proof: Proof;
  /** That of the proof, which need not be the one that the verdict came with. */
  readonly witness: ReadonlyMap<string, string> | null;
  readonly clash?: Clash;
}

/** A proof need not wait for rules that make terms without end. */
const UNTIL_PROVED = { isFinal: (proved: Proved | undefined): boolean => proved !== undefined };

/** Of a proof that ends in a constraint. */
function clashOf({ steps, rules }: Proof): Clash | undefined {
  const rule = rules[steps.length - 1];
  const premises = steps[steps.length - 1].premises.map(
    (premise) => claimOfStatement(steps[premise - 1]).terms,
  );
  if (rule === undefined) return undefined;
  const texts = new Map<string, string>();
  for (const [place, condition] of rule.body.entries())
    for (const [column, term] of claimOfCondition(condition).terms.entries())
      if (isOpen(term) && premises[place][column] !== ANY)
        texts.set(term.slice(1), premises[place][column]);
  return { rule, facts: instantiate(rule.body, texts) };
}

/** Without the rules from schema triples to schema triples, a proof on fresh constants follows the direct embedding. */
function withoutShortcuts(problem: Problem): Problem {
  const { program } = problem;
  const replaced = replacedRules(program);
  const rules = program.rules.filterNot(
    (rule) =>
      replaced.has(rule) && rule.head.every(isSchemaMolecule) && rule.body.some(isSchemaMolecule),
  );
  return { ...problem, program: { ...program, rules } };
}

/** Reasons a second time, storing what a proof needs. It keeps its model from one proof to the next. */
export class ProofFinder {
  readonly reasoner: Reasoner;
  private direct?: Reasoner;

  constructor(private readonly problem: Problem) {
    this.reasoner = new Reasoner(problem, undefined, { storeImplicit: true });
  }

  /** With no goal, a proof of `false`. Undefined where the rules give none. */
  async prove(
    goal: Goal | undefined,
    { consistent, generalized = [], witness }: Partial<Omit<Entailment, 'verdict'>>,
    budget: Budget,
  ): Promise<Proved | undefined> {
    // The goal's names can take part in a clash. Only then does a proof from inconsistent data mention the goal.
    const refuted =
      goal === undefined || consistent === false ? await this.refute(budget) : undefined;
    if (goal === undefined || refuted !== undefined) return refuted;
    if (generalized.length === 0) return this.derive(this.reasoner, goal, new Set(), budget);
    const universal = new Set(generalized.map(conditionKey));
    // A schema triple with a variable is proved of the witness's term.
    const open = goal.filter((condition) =>
      universal.has(conditionKey(instantiate([condition], witness ?? new Map())[0])),
    );
    const fixed = new Map(Array.from(variablesOf(open), (name) => [name, witness!.get(name)!]));
    this.direct ??= new Reasoner(withoutShortcuts(this.problem), undefined, {
      storeImplicit: true,
    });
    return (
      (await this.derive(this.direct, goal, universal, budget, fixed)) ??
      this.derive(this.reasoner, goal, universal, budget, fixed)
    );
  }

  /** `universal` has the keys of the conditions to prove on fresh constants. */
  private derive(
    reasoner: Reasoner,
    goal: Goal,
    universal: ReadonlySet<string>,
    budget: Budget,
    fixed: ReadonlyMap<string, string> = new Map(),
  ): Promise<Proved | undefined> {
    const instance = instantiate(goal, fixed);
    return reasoner.ask(
      instance,
      universal.size > 0 ? [anyRowOf({ predicate: DATA, arity: 3 })] : [],
      budget,
      async (scope, normalized) => {
        const argument = new Argument(this.problem, scope, budget);
        const { steps } = argument;
        const proved = new Map<number, number | undefined>();
        for (const [place, condition] of normalized.entries()) {
          if (condition.kind === 'atom' && universal.has(conditionKey(condition)))
            proved.set(place, await argument.generalize(condition));
        }
        if ([...proved.values()].includes(undefined)) return undefined;
        const statement = {
          goal: goal.map(statementOfCondition),
        };
        const [conditions, written] = [normalized, instance].map((whole) =>
          whole.filter((_, place) => !proved.has(place)),
        );
        const conclude = (rest: number[]): number => {
          const others = rest.values();
          return steps.add({
            kind: 'goal',
            premises: goal.map((_, place) => proved.get(place) ?? others.next().value!),
            ...statement,
          });
        };
        const last = await argument.establish({ conditions, written, statement, conclude });
        if (last === undefined) return undefined;
        const proof = steps.finish(
          steps.states(last).predicate === FALSE
            ? steps.add({ kind: 'goal', premises: [last], ...statement })
            : last,
        );
        return { proof, witness: argument.witness && new Map([...fixed, ...argument.witness]) };
      },
      goal.some(isNonMonotonic) ? {} : UNTIL_PROVED,
    );
  }

  private refute(budget: Budget): Promise<Proved | undefined> {
    return this.reasoner.ask(
      [],
      [],
      budget,
      async (scope) => {
        const argument = new Argument(this.problem, scope, budget);
        const last = await argument.establish(CONTRADICTION);
        const proof = last === undefined ? undefined : argument.steps.finish(last);
        return proof && { proof, witness: null, clash: clashOf(proof) };
      },
      UNTIL_PROVED,
    );
  }
}
