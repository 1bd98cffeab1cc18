import type { Budget } from '../engine/budget.js';
import { ruleName, type Rule } from '../logic/rule.js';
import { isTripleText, mapLeaves } from '../logic/term-text.js';
import type { Scope } from '../reasoner/scope.js';
import { ANY, statementOf } from '../verify/claims.js';
import type { ProofStep } from '../verify/proof.js';
import type { Derivation, Premise } from './derivation.js';
import { OPEN } from './patterns.js';
import type { Prover } from './prover.js';

export interface Proof {
  readonly steps: readonly ProofStep[];
  /** By step, the rule that it applies. */
  readonly rules: readonly (Rule | undefined)[];
}

type Draft = Omit<ProofStep, 'step' | 'rule'>;

const FRESH = '_:g1_';

const keyOf = (premise: Premise): string =>
  `${'kind' in premise && premise.kind === 'absence' ? 'not ' : ''}${premise.predicate} ${premise.terms}`;

/** Numbers derivations, each after its premises and each fact once. Nothing here recurses, since a proof may be very deep. */
export class StepList {
  private readonly drafts: Draft[] = [];
  private readonly rules: (Rule | undefined)[] = [];
  private readonly numbers = new Map<string, number>();
  /** The steps that rest on an assumption or a witness, with their keys. They hold only until the model is rolled back. */
  private readonly passing = new Map<number, string>();
  /** The scope uses a fresh term again after a rollback, so the proof names them itself: by their serial numbers. */
  private readonly names = new Map<number, string>();
  private named = 0;

  constructor(
    private readonly scope: Scope,
    private readonly prover: Prover,
    private readonly budget: Budget,
  ) {}

  add(draft: Draft, rule?: Rule): number {
    this.rules.push(rule);
    return this.drafts.push(draft);
  }

  states(step: number): Draft {
    return this.drafts[step - 1];
  }

  textOf(term: number): string {
    const text = term === OPEN ? ANY : this.scope.dictionary.text(term);
    if (isTripleText(text) && text.includes(FRESH))
      return mapLeaves(text, (leaf) => this.textOf(this.scope.dictionary.intern(leaf)));
    if (!text.startsWith(FRESH)) return text;
    const serial = Number(text.slice(FRESH.length));
    if (!this.names.has(serial)) this.names.set(serial, `${FRESH}${++this.named}`);
    return this.names.get(serial)!;
  }

  /** Adds the proof of a premise, and gives the number of its last step. */
  async prove(root: Premise): Promise<number> {
    const { prover, budget } = this;
    const stack: { derivation: Derivation; premises: number[] }[] = [];
    const proved: number[] = [];
    const visit = (premise: Premise): void => {
      const known = this.numbers.get(keyOf(premise));
      if (known !== undefined) (stack.at(-1)?.premises ?? proved).push(known);
      else
        stack.push({
          derivation: 'kind' in premise ? premise : prover.derive(premise),
          premises: [],
        });
    };
    for (visit(root); stack.length > 0;) {
      const { derivation, premises } = stack[stack.length - 1];
      if (premises.length < derivation.premises.length)
        visit(prover.hypotheses.onValues(derivation.premises[premises.length]));
      else {
        stack.pop();
        // The fact may have turned up among its own premises, with a shorter proof.
        if (!this.numbers.has(keyOf(derivation))) this.record(derivation, premises);
        visit(derivation);
      }
      if (budget.due) await budget.pause('writing', this.drafts.length);
    }
    return proved[0];
  }

  /** Call it at a checkpoint, and what it gives at the rollback. */
  enter(): () => void {
    const [steps, { freshTerms }] = [this.drafts.length, this.scope];
    return () => {
      for (const [step, key] of this.passing)
        if (step > steps && this.passing.delete(step)) this.numbers.delete(key);
      for (const serial of this.names.keys()) if (serial > freshTerms) this.names.delete(serial);
    };
  }

  /** The steps that `last` rests on, numbered without gaps. */
  finish(last: number): Proof {
    const numbers = new Int32Array(last + 1);
    numbers[last] = 1;
    for (let old = last; old > 0; old--)
      if (numbers[old] > 0)
        for (const premise of this.drafts[old - 1].premises) numbers[premise] = 1;
    const steps: ProofStep[] = [];
    const rules: (Rule | undefined)[] = [];
    for (let old = 1; old <= last; old++) {
      if (numbers[old] === 0) continue;
      const { kind, premises, ...statement } = this.drafts[old - 1];
      const rule = this.rules[old - 1];
      numbers[old] = rules.push(rule);
      steps.push({
        step: numbers[old],
        kind,
        rule: rule ? ruleName(rule) : kind,
        premises: premises.map((premise) => numbers[premise]),
        ...statement,
      });
    }
    return { steps, rules };
  }

  private record(derivation: Derivation, premises: number[]): void {
    const { kind, predicate, terms, shape, rule, file, witnesses } = derivation;
    const texts = terms.map((term) => this.textOf(term));
    const statement = statementOf({ predicate, terms: texts, not: kind === 'absence', shape });
    const made =
      witnesses &&
      Object.fromEntries(Array.from(witnesses, ([name, term]) => [`?${name}`, this.textOf(term)]));
    const step = this.add(
      {
        kind,
        premises,
        ...statement,
        ...(file !== undefined && { file }),
        ...(made && { witnesses: made }),
      },
      rule,
    );
    this.numbers.set(keyOf(derivation), step);
    const mentionsFresh = texts.some((text) => text.includes(FRESH));
    if (
      kind === 'assumption' ||
      mentionsFresh ||
      premises.some((premise) => this.passing.has(premise))
    )
      this.passing.set(step, keyOf(derivation));
  }
}
