// The outline of a proof: the goal's match, a clash, a split into cases, or an inclusion proved on fresh constants.
import { inclusionOf } from '../embedding/extensional.js';
import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { computes, isAtom, termsOf, type Atom } from '../logic/atom.js';
import { DATA } from '../logic/molecule.js';
import { RDF_TYPE } from '../logic/names.js';
import type { Goal } from '../logic/program.js';
import { instantiate } from '../logic/substitution.js';
import { iriText } from '../logic/term-text.js';
import { isConstant, termKey } from '../logic/term.js';
import { withinCase } from '../reasoner/cases/cases.js';
import { CHASE_DEPTH_IN_CASE } from '../reasoner/cases/trials.js';
import { Chase } from '../reasoner/chase/chase.js';
import { chase } from '../reasoner/chase/method.js';
import { assumePremise, sideConditions } from '../reasoner/extensional/inclusions.js';
import { answer } from '../reasoner/methods.js';
import { holds, whether } from '../reasoner/question.js';
import type { Case } from '../reasoner/results.js';
import type { Scope } from '../reasoner/scope.js';
import { statementOfCondition, FALSE, SAME_VALUE, statementOf } from '../verify/claims.js';
import type { ProofStep } from '../verify/proof.js';
import type { Fact } from './history.js';
import { OPEN } from './patterns.js';
import { Prover } from './prover.js';
import { StepList } from './steps.js';

/** A verdict that rests on more cases than this lists them, and proves none. */
export const MOST_CASES_PROVED = 1000;

/** What to prove. With no `conditions` it is `false`. */
export interface Target {
  /** Normalized, and as the user wrote them. */
  readonly conditions?: Goal;
  readonly written?: Goal;
  readonly statement: Pick<ProofStep, 'goal' | 'triple' | 'predicate' | 'terms'>;
  /** Gives the step that states the target, from one step for each condition. */
  readonly conclude: (premises: number[]) => number;
}

export const CONTRADICTION: Target = {
  statement: { predicate: FALSE, terms: [] },
  conclude: ([clash]) => clash,
};

const factTarget = (fact: Atom): Target => ({
  conditions: [fact],
  statement: statementOfCondition(fact),
  conclude: ([step]) => step,
});

/** Each method gives the number of a step, or undefined where it finds no proof. A step that states `false` does for any target. */
export class Argument {
  readonly steps: StepList;
  /** Of the last target that was proved without cases. */
  witness: Map<string, string> | null = null;
  private readonly prover: Prover;

  constructor(
    problem: Problem,
    private readonly scope: Scope,
    private readonly budget: Budget,
  ) {
    this.prover = new Prover(problem, scope);
    this.steps = new StepList(scope, this.prover, budget);
  }

  establish(target: Target): Promise<number | undefined> {
    return this.within(async () => {
      const finding = await answer(this.scope, whether(target.conditions, this.budget), chase);
      if (!holds(finding)) return undefined;
      const { cases } = finding;
      return cases === undefined
        ? this.readOff(target, target.conditions)
        : this.split(target, cases);
    });
  }

  /** A normalized schema triple under `@extensional`. */
  async generalize(triple: Atom): Promise<number | undefined> {
    const { scope, prover, steps } = this;
    const premises = await this.within(async () => {
      const [x, y] = await assumePremise(scope, triple, this.budget);
      const { premise, conclusion } = inclusionOf(triple, x, y);
      prover.hypotheses = prover.hypotheses.with(
        [{ predicate: DATA, terms: premise.args.map((term) => this.id(termKey(term))) }],
        [this.id(x.text), this.id(y.text)],
      );
      const assumption = prover.hypotheses.assumptions.at(-1)!;
      const assumed = await steps.prove(assumption);
      const target = factTarget(conclusion);
      const terms = conclusion.args.map((term) => steps.textOf(this.id(termKey(term))));
      return [
        assumed,
        await this.establish({ ...target, statement: statementOf({ predicate: DATA, terms }) }),
      ];
    });
    for (const side of sideConditions(triple))
      premises.push(await this.establish(factTarget(side)));
    return premises.every((step) => step !== undefined)
      ? steps.add({ kind: 'generalization', premises, ...factTarget(triple).statement })
      : undefined;
  }

  /** From the facts as they stand. `asked` is the target's conditions in the words of the present case. */
  private async readOff(
    { conditions = [], written = conditions, conclude }: Target,
    asked: Goal | undefined,
  ): Promise<number | undefined> {
    const { scope, prover, steps } = this;
    const match =
      scope.clashes > 0 || asked === undefined ? undefined : await scope.match(asked, this.budget);
    // A goal that computes is matched by rules, and what they demanded is taken back.
    if (match !== undefined && asked!.some(computes)) {
      const texts = Array.from(match, ([name, id]) => [name, scope.dictionary.text(id)] as const);
      await scope.demand(instantiate(asked!.filter(isAtom), new Map(texts)), [], this.budget);
    }
    prover.refresh();
    this.witness = null;
    if (match === undefined) return scope.clashes > 0 ? steps.prove(prover.clash()) : undefined;
    const premises: number[] = [];
    for (const [place, found] of prover.instanceOf(asked!, match).entries()) {
      const spelled = (goal: Goal): number[] =>
        termsOf(goal[place]).map((term, column) =>
          isConstant(term) ? this.id(term.text) : found.terms[column],
        );
      const { hypotheses } = prover;
      premises.push(
        await steps.prove(
          conditions[place].kind === 'not' || computes(conditions[place])
            ? found
            : hypotheses.restated(
                hypotheses.restated(found, spelled(conditions)),
                spelled(written),
              ),
        ),
      );
    }
    this.witness = new Map(Array.from(match, ([name, term]) => [name, steps.textOf(term)]));
    return conclude(premises);
  }

  /** The premises are the datatypes that the split terms are known to lie in, and then one step for each case. */
  private async split(target: Target, cases: readonly Case[]): Promise<number | undefined> {
    if (cases.length > MOST_CASES_PROVED) return undefined;
    const { scope, prover, steps, budget } = this;
    const premises: number[] = [];
    prover.refresh();
    for (const term of new Set(cases.flat().map((supposition) => supposition.term)))
      for (const fact of this.narrowestTypes(this.id(term))) premises.push(await steps.prove(fact));
    for (const supposed of cases) {
      const branch = await this.within(() =>
        withinCase(scope, supposed, budget, async (inCase) => {
          const facts = supposed.map((supposition) => {
            const term = this.id(supposition.term);
            return 'value' in supposition
              ? { predicate: SAME_VALUE, terms: [term, scope.standIns.get(term)!] }
              : prover.history.first('$region', [term, OPEN])!;
          });
          prover.hypotheses = prover.hypotheses.with(
            facts.map(({ predicate, terms }) => ({ predicate, terms })),
          );
          await new Chase(scope).deepen(CHASE_DEPTH_IN_CASE, budget);
          return this.readOff(target, target.conditions && inCase.reword(target.conditions));
        }),
      );
      if (branch === undefined) return undefined;
      premises.push(branch);
    }
    this.witness = null;
    return steps.add({ kind: 'cases', premises, ...target.statement });
  }

  /** Facts `term : datatype`, each of which leaves the term fewer regions than the older ones do. */
  private narrowestTypes(term: number): Fact[] {
    const { vocabulary, dictionary } = this.scope;
    let { regions } = vocabulary;
    let known = false;
    const datatypes = new Map(
      Array.from(vocabulary.recognized.keys(), (iri) => [iriText(iri), iri]),
    );
    return [...this.prover.history.facts(DATA, [term, this.id(RDF_TYPE), OPEN])].filter(
      ({ terms }) => {
        const iri = datatypes.get(dictionary.text(terms[2]));
        const left = regions.filter(
          (region) => iri !== undefined && region.datatypes.includes(iri),
        );
        if (iri === undefined || (known && left.length === regions.length)) return false;
        [regions, known] = [left, true];
        return true;
      },
    );
  }

  /** Does some work, and takes back what it adds to the model and to the hypotheses. Its steps stay. */
  private async within<T>(work: () => Promise<T>): Promise<T> {
    const { hypotheses } = this.prover;
    const leave = this.steps.enter();
    try {
      return await this.scope.tentatively(work);
    } finally {
      leave();
      this.prover.hypotheses = hypotheses;
    }
  }

  private id(text: string): number {
    return this.scope.dictionary.intern(text);
  }
}
