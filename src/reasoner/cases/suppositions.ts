// Supposing that a term has a value. The term's facts are copied to the value's literal, so the terms of one value meet there.
// The model of the case is what remains when each such term is replaced by its literal, and goals are asked in those words.
import { anyRowOf } from '../../compiler/analysis/select-relevant.js';
import type { Step } from '../../compiler/plan.js';
import { freshVariables, helperStep, withArg } from '../../compiler/rewriting.js';
import type { Region } from '../../datatypes/regions.js';
import type { Budget } from '../../engine/budget.js';
import { atom, isAtom, mapTerms, termsOf, type Atom } from '../../logic/atom.js';
import { isBuiltin, TRIPLE } from '../../logic/builtins.js';
import type { Goal } from '../../logic/program.js';
import { isFact } from '../../logic/rule.js';
import { constant, isConstant, type Term } from '../../logic/term.js';
import { isTripleAtom } from '../../logic/triple-term.js';
import type { Scope } from '../scope.js';

/** Rows (from, to): two names of one value in the present case. Each fact about the first is copied to the second. */
export const SAME_VALUE = '#sameValue';

const PACE = 1 << 12;

/** A supposition over ids: the term lies in the region, and has the literal's value if there is one. */
export interface Guess {
  readonly term: number;
  readonly region: Region;
  readonly value?: number;
}

function copyingSteps(form: Atom): Step[] {
  const [from, to] = freshVariables('v', 2);
  return form.args.map((_, column) =>
    helperStep(
      'cases',
      withArg(form, column, to),
      atom(SAME_VALUE, from, to),
      withArg(form, column, from),
    ),
  );
}

/** Any fact of each predicate that the program or its tables define, and of `$triple`, which relates resources too. */
function sourceForms({ relations, program, vocabulary }: Scope): Atom[] {
  const arities = new Map(Array.from(relations, ({ name, arity }) => [name, arity]));
  for (const { head } of program.rules)
    for (const { predicate, args } of head) arities.set(predicate, args.length);
  return [...arities]
    .filter(([name]) =>
      name === TRIPLE ? vocabulary.tripleTerms.size > 0 : !isBuiltin(name) && !name.startsWith('#'),
    )
    .map(([predicate, arity]) => anyRowOf({ predicate, arity }));
}

function namesInRules({ dictionary, program }: Scope): Set<number> {
  const conditions = program.rules
    .toArray()
    .flatMap((rule) => (isFact(rule) ? [] : [...rule.head, ...rule.body]));
  const texts = new Set(
    conditions
      .flatMap((condition) => termsOf(condition).filter(isConstant))
      .map(({ text }) => text),
  );
  return new Set(Array.from(texts, (text) => dictionary.intern(text)));
}

/** A scope in which guesses can be made, one set within another. */
export class Suppositions {
  /** How much of `MOST_TRIALS` the question has used. */
  trials = 0;
  private readonly forms: readonly Atom[];
  /** A rule knows these terms by name, so they get the facts of their values too. */
  private readonly pinned: ReadonlySet<number>;

  /** The scope is saturated, and is as before when `work` is done. */
  static open<T>(
    scope: Scope,
    budget: Budget,
    work: (supposed: Suppositions) => Promise<T>,
  ): Promise<T> {
    return scope.tentatively(async () => {
      const supposed = new Suppositions(scope, budget);
      scope.addRules(supposed.forms.flatMap(copyingSteps));
      await scope.saturate(budget);
      return work(supposed);
    });
  }

  private constructor(
    readonly scope: Scope,
    readonly budget: Budget,
  ) {
    this.forms = sourceForms(scope);
    this.pinned = namesInRules(scope);
  }

  /** A normalized goal in the words of the present case. A built-in other than `$triple` is about the name itself. */
  reword(goal: Goal): Goal {
    const { dictionary, standIns } = this.scope;
    const reworded = (term: Term): Term => {
      const standIn = isConstant(term) ? standIns.get(dictionary.intern(term.text)) : undefined;
      return standIn === undefined ? term : constant(dictionary.text(standIn));
    };
    return goal.map((condition) =>
      isAtom(condition) && isBuiltin(condition.predicate) && !isTripleAtom(condition)
        ? condition
        : mapTerms(condition, reworded),
    );
  }

  /** Runs `work` under guesses about terms that have none yet, and takes them back. */
  suppose<T>(guesses: readonly Guess[], work: () => Promise<T>): Promise<T> {
    const { scope, budget } = this;
    return scope.tentatively(async () => {
      try {
        const constants = new Map<number, number>();
        for (let at = 0; at < guesses.length; at++) {
          this.assume(guesses[at], constants);
          if (at % PACE === 0 && budget.due) await budget.pause('evaluating', scope.factCount);
        }
        // What a rule concludes of a term that it names may be implicit, and now serve the literal.
        if (guesses.some(({ term }) => this.pinned.has(term)))
          scope.supply(this.forms.flatMap(copyingSteps));
        await scope.saturate(budget);
        return await work();
      } finally {
        for (const { term } of guesses) scope.standIns.delete(term);
      }
    });
  }

  private assume({ term, region, value }: Guess, constants: Map<number, number>): void {
    const { scope } = this;
    if (value === undefined) {
      scope.standIns.set(term, term);
      scope.assume('$region', [term, scope.vocabulary.termOf(region)]);
      return;
    }
    let literal = constants.get(value);
    if (literal === undefined)
      constants.set(value, (literal = scope.vocabulary.admitWitness(value)));
    scope.standIns.set(term, literal);
    scope.assume(SAME_VALUE, [term, literal]);
    if (this.pinned.has(term)) scope.assume(SAME_VALUE, [literal, term]);
  }
}
