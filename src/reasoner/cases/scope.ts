// Supposing that a term has a value. The term's facts are copied to the value's literal, so the terms of one value meet there.
// The model of the case is what remains when each such term is replaced by its literal, and goals are asked in those words.
import { anyRowOf } from '../../compiler/analysis/select-relevant.js';
import { demand } from '../../compiler/deferrals.js';
import type { Step } from '../../compiler/plan.js';
import { freshVariables, helperStep, withArg } from '../../compiler/rewriting.js';
import type { Region } from '../../datatypes/regions.js';
import type { Budget } from '../../engine/budget.js';
import { atom, mapTerms, termsOf, type Atom } from '../../logic/atom.js';
import { isBuiltin } from '../../logic/builtins.js';
import type { Goal } from '../../logic/program.js';
import { isFact } from '../../logic/rule.js';
import { constant, isConstant } from '../../logic/term.js';
import type { Workspace } from '../workspace.js';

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

/** Any fact of each predicate that the program or its tables define. */
function sourceForms({ database, embedding }: Workspace): Atom[] {
  const arities = new Map(Array.from(database.relations, ({ name, arity }) => [name, arity]));
  for (const { head } of embedding.program.rules)
    for (const { predicate, args } of head) arities.set(predicate, args.length);
  return [...arities]
    .filter(([name]) => !isBuiltin(name) && !name.startsWith('#'))
    .map(([predicate, arity]) => anyRowOf({ predicate, arity }));
}

function namesInRules({ database, embedding }: Workspace): Set<number> {
  const conditions = embedding.program.rules
    .toArray()
    .flatMap((rule) => (isFact(rule) ? [] : [...rule.head, ...rule.body]));
  const texts = new Set(
    conditions
      .flatMap((condition) => termsOf(condition).filter(isConstant))
      .map(({ text }) => text),
  );
  return new Set(Array.from(texts, (text) => database.dictionary.intern(text)));
}

/** A workspace in which guesses can be made, one set within another. */
export class CaseScope {
  /** By each guessed term, the constant that stands for it: its value's literal, or itself. */
  readonly standIns = new Map<number, number>();
  private readonly forms: readonly Atom[];
  /** A rule knows these terms by name, so they get the facts of their values too. */
  private readonly pinned: ReadonlySet<number>;

  /** The workspace is saturated, and is as before when `work` is done. */
  static open<T>(
    workspace: Workspace,
    budget: Budget,
    work: (scope: CaseScope) => Promise<T>,
  ): Promise<T> {
    const { database } = workspace;
    const { compare } = database;
    return workspace.tentatively(async () => {
      const scope = new CaseScope(workspace, budget);
      workspace.evaluator.add(scope.forms.flatMap(copyingSteps));
      database.compare = (operator, left, right): boolean =>
        compare(operator, scope.standIn(left), scope.standIn(right));
      try {
        await workspace.saturate(budget);
        return await work(scope);
      } finally {
        database.compare = compare;
      }
    });
  }

  private constructor(
    readonly workspace: Workspace,
    readonly budget: Budget,
  ) {
    this.forms = sourceForms(workspace);
    this.pinned = namesInRules(workspace);
  }

  standIn(term: number): number {
    return this.standIns.get(term) ?? term;
  }

  /** A normalized goal in the words of the present case. */
  reword(goal: Goal): Goal {
    const { dictionary } = this.workspace.database;
    return goal.map((condition) =>
      mapTerms(condition, (term) => {
        const standIn = isConstant(term)
          ? this.standIns.get(dictionary.intern(term.text))
          : undefined;
        return standIn === undefined ? term : constant(dictionary.text(standIn));
      }),
    );
  }

  /** Runs `work` on the workspace saturated with guesses about terms that have none yet, and takes them back. */
  suppose<T>(guesses: readonly Guess[], work: () => Promise<T>): Promise<T> {
    const { workspace, budget } = this;
    return workspace.tentatively(async () => {
      try {
        const constants = new Map<number, number>();
        for (let at = 0; at < guesses.length; at++) {
          this.assume(guesses[at], constants);
          if (at % PACE === 0 && budget.due)
            await budget.pause('evaluating', workspace.database.factCount);
        }
        if (guesses.some(({ term }) => this.pinned.has(term))) this.wakeRules();
        await workspace.saturate(budget);
        return await work();
      } finally {
        for (const { term } of guesses) this.standIns.delete(term);
      }
    });
  }

  private assume({ term, region, value }: Guess, constants: Map<number, number>): void {
    const { workspace } = this;
    if (value === undefined) {
      this.standIns.set(term, term);
      workspace.assume('$region', [term, workspace.vocabulary.termOf(region)]);
      return;
    }
    let literal = constants.get(value);
    if (literal === undefined)
      constants.set(value, (literal = workspace.vocabulary.admitWitness(value)));
    this.standIns.set(term, literal);
    workspace.assume(SAME_VALUE, [term, literal]);
    if (this.pinned.has(term)) workspace.assume(SAME_VALUE, [literal, term]);
  }

  /** What a rule concludes of a term that it names may be dormant or implicit, and now serve a goal that names the literal. */
  private wakeRules(): void {
    const { workspace, forms } = this;
    workspace.require(forms);
    workspace.evaluator.add(
      forms.flatMap(copyingSteps).flatMap((step) => demand(workspace.plan, step)),
    );
  }
}
